package database

import (
	"context"
	"database/sql"
	"errors"
	"reflect"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"
)

// Interruptible calls work with a connection whose running statement stops when
// ctx ends. By itself the driver stops a query only until its first row, so a
// long search for the second could not be cancelled.
func Interruptible(ctx context.Context, db *sql.DB, work func(*sql.Conn) error) error {
	conn, err := db.Conn(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()

	// The driver has no method that interrupts, or that gives out its handle.
	var handle uintptr
	err = conn.Raw(func(driverConn any) error {
		field := reflect.Indirect(reflect.ValueOf(driverConn)).FieldByName("db")
		if field.Kind() != reflect.Uintptr {
			return errors.New("this version of modernc.org/sqlite is not supported; build with the one in go.mod")
		}
		handle = uintptr(field.Uint())
		return nil
	})
	if err != nil {
		return err
	}

	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(interrupted)
		tls := libc.NewTLS()
		defer tls.Close()
		sqlite3.Xsqlite3_interrupt(tls, handle)
	})
	// The handle must not be used once the connection is given back.
	defer func() {
		if !stop() {
			<-interrupted
		}
	}()
	return work(conn)
}
