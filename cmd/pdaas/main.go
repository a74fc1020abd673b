// Command pdaas imports roads and packages into a SQLite database and finds the
// packages that a trip can deliver with the least detour.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal cancels the work, which rolls back; a later one ends the
	// process. The pause is for wrappers such as timeout, which signal twice.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
