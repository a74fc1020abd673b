package database

import (
	"context"
	"database/sql"
	"errors"
	"reflect"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"
)

// A Session is one connection, on which a user's statements share a transaction
// and temporary tables.
type Session struct {
	conn   *sql.Conn
	handle uintptr // SQLite's, valid until Close
}

// NewSession takes a connection from the pool.
func NewSession(ctx context.Context, db *sql.DB) (*Session, error) {
	conn, err := db.Conn(ctx)
	if err != nil {
		return nil, err
	}
	s := &Session{conn: conn}
	// The driver has no method that interrupts, or that gives out its handle.
	err = conn.Raw(func(driverConn any) error {
		field := reflect.Indirect(reflect.ValueOf(driverConn)).FieldByName("db")
		if field.Kind() != reflect.Uintptr {
			return errors.New("this version of modernc.org/sqlite is not supported; build with the one in go.mod")
		}
		s.handle = uintptr(field.Uint())
		return nil
	})
	if err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return s, nil
}

// Close gives the connection back.
func (s *Session) Close() error { return s.conn.Close() }

// InTransaction reports whether a transaction is open.
func (s *Session) InTransaction() bool {
	tls := libc.NewTLS()
	defer tls.Close()
	return sqlite3.Xsqlite3_get_autocommit(tls, s.handle) == 0
}

// Interruptible calls work, and stops its running statement when ctx ends. By
// itself the driver stops a query only until its first row, so a long search
// for the second could not be cancelled.
func (s *Session) Interruptible(ctx context.Context, work func(*sql.Conn) error) error {
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(interrupted)
		tls := libc.NewTLS()
		defer tls.Close()
		sqlite3.Xsqlite3_interrupt(tls, s.handle)
	})
	// A late interrupt would hit the next statement, or a closed connection.
	defer func() {
		if !stop() {
			<-interrupted
		}
	}()
	return work(s.conn)
}
