package modernc

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"reflect"
	"sync"
	"time"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"
)

// interruptInterval is how often an interrupt is repeated. SQLite forgets one
// that arrives between two statements.
const interruptInterval = 10 * time.Millisecond

// Interruptible calls work and, once ctx ends, stops whatever it runs on conn.
// By itself the driver stops a query only until its first row, so a long search
// for the second cannot be cancelled.
//
// If work fails after ctx has ended, the error wraps that of ctx. No interrupt
// outlasts the call, so roll back after it rather than within work.
func Interruptible(ctx context.Context, conn *sql.Conn, work func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	interrupt, err := interrupter(conn)
	if err != nil {
		return err
	}
	finished, quiet := make(chan struct{}), make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(quiet)
		for {
			interrupt()
			select {
			case <-finished:
				return
			case <-time.After(interruptInterval):
			}
		}
	})
	// A late interrupt would hit the caller's next statement.
	defer func() {
		close(finished)
		if !stop() {
			<-quiet
		}
	}()
	err = work()
	if ended := ctx.Err(); err != nil && ended != nil && !errors.Is(err, ended) {
		return fmt.Errorf("%w: %w", ended, err)
	}
	return err
}

// interrupter returns a function that interrupts a connection. The driver has no
// method that does, or that gives out its handle.
func interrupter(conn *sql.Conn) (interrupt func(), err error) {
	err = conn.Raw(func(driverConn any) error {
		var handle reflect.Value
		if v := reflect.Indirect(reflect.ValueOf(driverConn)); v.Kind() == reflect.Struct && v.Type().PkgPath() == "modernc.org/sqlite" {
			handle = v.FieldByName("db")
		}
		closing, ok := driverConn.(sync.Locker)
		if !ok || handle.Kind() != reflect.Uintptr {
			return fmt.Errorf("cannot interrupt a %T; use modernc.org/sqlite, unwrapped, at the version in this module's go.mod", driverConn)
		}
		interrupt = func() {
			// The driver frees the handle, and zeroes it, under this lock.
			closing.Lock()
			defer closing.Unlock()
			if db := uintptr(handle.Uint()); db != 0 {
				tls := libc.NewTLS()
				defer tls.Close()
				sqlite3.Xsqlite3_interrupt(tls, db)
			}
		}
		return nil
	})
	return interrupt, err
}
