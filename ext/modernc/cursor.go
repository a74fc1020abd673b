package modernc

import (
	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// cCursor is a cursor as SQLite holds it.
type cCursor struct {
	base   sqlite3.Tsqlite3_vtab_cursor
	handle uintptr // in cursors
}

// cursor hands SQLite the batches of a [host.Cursor], a cell at a time.
type cursor struct {
	conn    *connection
	address uintptr // of its cCursor
	source  host.Cursor
	columns int
	// rest is the current batch less the rows already passed, so the current
	// row is always its first.
	rest host.Batch
}

var cursors handles[cursor]

func cursorAt(address uintptr) *cursor { return cursors.get(at[cCursor](address).handle) }

// spareCursor returns an idle cursor or a new one, or nil if memory ran out.
func (c *connection) spareCursor() *cursor {
	if last := len(c.idle) - 1; last >= 0 {
		spare := c.idle[last]
		c.idle = c.idle[:last]
		return spare
	}
	spare := &cursor{conn: c, address: allocate(c.tls, cCursor{})}
	if spare.address == 0 {
		return nil
	}
	at[cCursor](spare.address).handle = cursors.add(spare)
	return spare
}

func (cur *cursor) free(tls *libc.TLS) {
	cursors.remove(at[cCursor](cur.address).handle)
	sqlite3.Xsqlite3_free(tls, cur.address)
}

// load moves to the start of batch, or reports why there is none.
func (cur *cursor) load(tls *libc.TLS, batch *host.Batch, err error) int32 {
	if err != nil {
		cur.rest = host.Batch{Last: true}
		return failTable(tls, at[cCursor](cur.address).base.FpVtab, err)
	}
	cur.rest = *batch
	return sqlite3.SQLITE_OK
}

func onCursorOpen(tls *libc.TLS, tableAddress, out uintptr) int32 {
	table := tableAt(tableAddress)
	c := table.conn.enter(tls)
	cur := c.spareCursor()
	if cur == nil {
		return sqlite3.SQLITE_NOMEM
	}
	cur.source = c.session.Cursor(table.index)
	cur.columns = c.tables[table.index].Columns
	*at[uintptr](out) = cur.address
	return sqlite3.SQLITE_OK
}

func onCursorClose(tls *libc.TLS, address uintptr) int32 {
	cur := cursorAt(address)
	c := cur.conn.enter(tls)
	cur.source.Close()
	cur.source, cur.rest = nil, host.Batch{}
	c.idle = append(c.idle, cur)
	return sqlite3.SQLITE_OK
}

func onFilter(tls *libc.TLS, address uintptr, plan int32, _ uintptr, argc int32, argv uintptr) int32 {
	cur := cursorAt(address)
	c := cur.conn.enter(tls)
	args, err := c.pushArguments(argc, argv)
	defer c.popArguments(args)
	var batch *host.Batch
	if err == nil {
		batch, err = cur.source.Filter(int(plan), args)
	}
	return cur.load(tls, batch, err)
}

func onNext(tls *libc.TLS, address uintptr) int32 {
	cur := cursorAt(address)
	cur.rest.Cells = cur.rest.Cells[cur.columns:]
	cur.rest.RowID++
	if len(cur.rest.Cells) > 0 || cur.rest.Last {
		return sqlite3.SQLITE_OK
	}
	cur.conn.enter(tls)
	batch, err := cur.source.More()
	return cur.load(tls, batch, err)
}

func onEOF(_ *libc.TLS, address uintptr) int32 {
	return libc.Bool32(len(cursorAt(address).rest.Cells) == 0)
}

func onColumn(tls *libc.TLS, address, context uintptr, column int32) int32 {
	cur := cursorAt(address)
	// A column that is given no result reads as NULL.
	if hidden := int(column) - cur.columns; hidden < 0 {
		cur.conn.setResult(tls, context, &cur.rest.Cells[column])
	} else if hidden < len(cur.rest.Hidden) {
		cur.conn.setResult(tls, context, &cur.rest.Hidden[hidden])
	}
	return sqlite3.SQLITE_OK
}

func onRowID(_ *libc.TLS, address, out uintptr) int32 {
	*at[int64](out) = cursorAt(address).rest.RowID
	return sqlite3.SQLITE_OK
}
