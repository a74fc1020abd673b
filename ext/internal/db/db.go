// Package db runs the extension's own SQL on the connection that called it.
// That connection alone has the caller's snapshot and uncommitted rows, and it
// may be the only way into the database.
package db

import "github.com/pdaas/sqlite-pdaas/ext/internal/host"

// DB is a connection with a cache of statements.
//
// A cached statement would make sqlite3_close fail, and SQLite gives just one
// notice of a close in time: it disconnects the virtual tables. So statements
// are cached only while ours are connected. All of them are, because a cached
// statement can itself keep one connected, through a user's trigger.
type DB struct {
	conn      host.Conn
	idle      map[string]*statement
	tables    []string
	connected int
	anchored  bool // whether all were connected since the last was disconnected
}

type statement struct {
	host.Stmt
	row  Row
	busy bool
}

// Row is the columns of one row. It is valid until the next.
type Row = []host.Value

// New wraps a connection that has the named virtual tables.
func New(conn host.Conn, tables []string) *DB {
	return &DB{conn: conn, idle: map[string]*statement{}, tables: tables}
}

// Connect notes that a virtual table was connected.
func (d *DB) Connect() { d.connected++ }

// Disconnect notes that one was disconnected, and empties the cache.
func (d *DB) Disconnect() {
	d.connected, d.anchored = d.connected-1, false
	cached := d.idle
	d.idle = map[string]*statement{}
	for _, s := range cached {
		if !s.busy {
			s.Close()
		}
	}
}

// Writing reports whether the connection may see rows that are not committed.
func (d *DB) Writing() bool { return d.conn.Writing() }

// acquire returns a statement for the caller's sole use until release.
func (d *DB) acquire(sql string) (*statement, error) {
	s := d.idle[sql]
	if s == nil || s.busy {
		d.anchor()
		prepared, err := d.conn.Prepare(sql)
		if err != nil {
			return nil, err
		}
		s = &statement{Stmt: prepared}
		if d.anchored && d.idle[sql] == nil {
			d.idle[sql] = s
		}
	}
	s.busy = true
	return s, nil
}

// anchor connects the virtual tables, by preparing a statement on each. A
// failure only means that nothing is cached.
func (d *DB) anchor() {
	if d.anchored {
		return
	}
	for _, table := range d.tables {
		s, err := d.conn.Prepare("SELECT 1 FROM main." + table)
		if err != nil {
			return
		}
		s.Close()
	}
	d.anchored = d.connected > 0
}

func (d *DB) release(sql string, s *statement) {
	s.Reset()
	if s.busy = false; d.idle[sql] != s {
		s.Close()
	}
}

// Each runs a statement and calls visit with the first columns of each row.
// Whatever visit reads in turn comes from the same snapshot.
func (d *DB) Each(sql string, columns int, visit func(Row) error, args ...host.Value) error {
	s, err := d.acquire(sql)
	if err != nil {
		return err
	}
	defer d.release(sql, s)
	return s.each(columns, visit, args)
}

func (s *statement) each(columns int, visit func(Row) error, args []host.Value) error {
	if len(args) > 0 {
		if err := s.Bind(args); err != nil {
			return err
		}
	}
	if len(s.row) != columns {
		s.row = make(Row, columns)
	}
	for {
		if more, err := s.Step(s.row); !more || err != nil {
			return err
		}
		if err := visit(s.row); err != nil {
			return err
		}
	}
}

// Once is Each for a statement that is not worth caching.
func (d *DB) Once(sql string, columns int, visit func(Row) error, args ...host.Value) error {
	prepared, err := d.conn.Prepare(sql)
	if err != nil {
		return err
	}
	defer prepared.Close()
	return (&statement{Stmt: prepared}).each(columns, visit, args)
}

// Ignore visits a row by doing nothing.
func Ignore(Row) error { return nil }

// Exec runs a statement for its effect.
func (d *DB) Exec(sql string, args ...host.Value) error { return d.Each(sql, 0, Ignore, args...) }

// Int returns the integer in the first column of a statement's last row, and
// whether there was a row.
func (d *DB) Int(sql string, args ...host.Value) (value int64, found bool, err error) {
	err = d.Each(sql, 1, func(row Row) error {
		value, found = 0, true
		if row[0].Type == host.Integer {
			value = row[0].Int
		}
		return nil
	}, args...)
	return value, found, err
}

// Count returns the number of rows of a table in the main database.
func (d *DB) Count(table string) (int64, error) {
	n, _, err := d.Int("SELECT count(*) FROM main." + table)
	return n, err
}

// Interrupted returns an error once the calling statement has been interrupted.
// Any statement fails then, which needs no sqlite3_is_interrupted (3.41).
func (d *DB) Interrupted() error { return d.Exec("SELECT 1") }
