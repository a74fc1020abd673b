// Command pdaas imports roads and packages into a SQLite database and finds the
// packages that a trip can deliver with the least detour.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal cancels the work, which rolls back; a second ends the process.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
