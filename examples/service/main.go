// Command service is a small HTTP service for shippers and drivers.
//
//	pdaas demo --db town.db
//	go run ./examples/service -db town.db
//	curl 'localhost:8080/matches?source=682&target=553&k=3'
//
// It authenticates nobody, and so listens on loopback unless told otherwise.
package main

import (
	"context"
	"errors"
	"flag"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/pdaas/sqlite-pdaas/ext"
	"github.com/pdaas/sqlite-pdaas/ext/modernc"
)

func main() {
	path := flag.String("db", "town.db", "the database `file`, with roads in it")
	address := flag.String("listen", "127.0.0.1:8080", "the `address` to listen on")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Printf("unexpected argument %q; name the database with -db", flag.Arg(0))
		os.Exit(2)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	listener, err := net.Listen("tcp", *address)
	if err == nil {
		err = run(ctx, *path, listener)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// run serves a database, and keeps its landmarks stored, until ctx ends.
func run(ctx context.Context, path string, listener net.Listener) error {
	defer listener.Close()
	if err := modernc.Register(); err != nil {
		return err
	}
	db, err := ext.Open(ctx, "sqlite", path, ext.Options{Mode: ext.ReadWrite})
	if err != nil {
		return err
	}
	defer db.Close()
	// Finds keep a core busy, but writers mostly wait. Connections are kept,
	// because a new one must first check the schema.
	connections := 4 * runtime.GOMAXPROCS(0)
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)

	// Whichever of the two ends first ends the other.
	ctx, cancel := context.WithCancel(ctx)
	worker := make(chan error)
	go func() {
		err := ext.Worker{}.Run(ctx, db)
		cancel()
		worker <- err
	}()
	err = serve(ctx, listener, routes(db))
	cancel()
	return errors.Join(err, <-worker)
}

// serve answers requests until ctx ends, and then finishes those in hand.
func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	const patience = 15 * time.Second
	server := &http.Server{
		Handler:        handler,
		MaxHeaderBytes: 8 << 10,
		ReadTimeout:    patience,
		WriteTimeout:   2 * patience,
		IdleTimeout:    time.Minute,
	}
	defer server.Close()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	log.Printf("listening on http://%s", listener.Addr())
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	return server.Shutdown(grace)
}
