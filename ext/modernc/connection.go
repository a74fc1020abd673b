package modernc

import (
	"unsafe"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// connection implements [host.Conn], and holds the adapter's state for one
// SQLite connection.
type connection struct {
	tls     *libc.TLS // the C stack of the callback now running
	db      uintptr
	tables  []host.Table
	session host.Session

	// owners counts the entries that SQLite has yet to destroy. An application
	// may replace any one of them, so only the last marks the connection's end.
	owners int

	buffers   uintptr      // a buffers, in SQLite's memory
	arguments []host.Value // a stack, because callbacks nest
	idle      []*cursor    // closed, and kept for the next query
}

// buffers spares the common calls a trip to the allocator, which takes a
// process-wide lock.
type buffers struct {
	short    [1024]byte // text or a blob on its way to SQLite
	mainName [len("main") + 1]byte
}

// openConnection returns a connection with one owner, the caller.
func openConnection(tls *libc.TLS, db uintptr, extension host.Extension) (*connection, error) {
	var b buffers
	copy(b.mainName[:], "main")
	c := &connection{tls: tls, db: db, tables: extension.Tables, owners: 1, buffers: allocate(tls, b)}
	if c.buffers == 0 {
		return nil, errNoMemory
	}
	c.session = extension.Open(c)
	return c, nil
}

// enter must precede every call into the session, which may call back.
func (c *connection) enter(tls *libc.TLS) *connection {
	c.tls = tls
	return c
}

// release drops an owner, and after the last ends the session.
func (c *connection) release(tls *libc.TLS) {
	if c.owners--; c.owners > 0 {
		return
	}
	c.enter(tls).session.Close()
	for _, idle := range c.idle {
		idle.free(tls)
	}
	sqlite3.Xsqlite3_free(tls, c.buffers)
}

// check turns the result of the latest call on the connection into an error.
func (c *connection) check(code int32) error {
	if code == sqlite3.SQLITE_OK {
		return nil
	}
	return &host.Error{
		Code:    int(sqlite3.Xsqlite3_extended_errcode(c.tls, c.db)),
		Message: libc.GoString(sqlite3.Xsqlite3_errmsg(c.tls, c.db)),
	}
}

func (c *connection) Writing() bool {
	mainName := c.buffers + unsafe.Offsetof(buffers{}.mainName)
	return sqlite3.Xsqlite3_txn_state(c.tls, c.db, mainName) == sqlite3.SQLITE_TXN_WRITE
}

func (c *connection) LastInsertID() int64 {
	return sqlite3.Xsqlite3_last_insert_rowid(c.tls, c.db)
}

func (c *connection) SetLastInsertID(id int64) {
	sqlite3.Xsqlite3_set_last_insert_rowid(c.tls, c.db, id)
}
