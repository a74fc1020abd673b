package shim

// #include "shim.h"
import "C"

import (
	"slices"
	"unsafe"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

//export pdGoConnect
func pdGoConnect(conn *C.pd_conn) { connectionOf(conn).session.Connect() }

//export pdGoDisconnect
func pdGoDisconnect(conn *C.pd_conn) { connectionOf(conn).session.Disconnect() }

//export pdGoPlan
func pdGoPlan(conn *C.pd_conn, table C.int, info *C.pd_plan) C.int {
	constraints := make([]host.Constraint, info.constraint_count)
	for i, term := range unsafe.Slice(info.constraints, len(constraints)) {
		constraints[i] = host.Constraint{
			Column: int(term.column),
			Equal:  term.op == C.PD_INDEX_CONSTRAINT_EQ || term.op == C.PD_INDEX_CONSTRAINT_IS,
			Usable: term.usable != 0,
		}
	}
	order := make([]host.Ordering, info.order_count)
	for i, term := range unsafe.Slice(info.order, len(order)) {
		order[i] = host.Ordering{Column: int(term.column), Descending: term.descending != 0}
	}

	plan, ok := connectionOf(conn).session.Plan(int(table), constraints, order, uint64(info.used))
	if !ok {
		return C.PD_CONSTRAINT
	}
	usage := unsafe.Slice(info.usage, len(constraints))
	for i, position := range plan.Argument {
		usage[i] = C.pd_usage{position: C.int(position), omit: C.uint8_t(cBool(position > 0))}
	}
	info.number = C.int(plan.Number)
	info.ordered = cBool(plan.Ordered)
	info.cost = C.double(plan.Cost)
	info.rows = C.int64_t(plan.Rows)
	return C.PD_OK
}

func cBool(b bool) C.int {
	if b {
		return 1
	}
	return 0
}

//export pdGoFilter
func pdGoFilter(cursor *C.pd_cursor, plan, count C.int) C.int {
	c := connectionOf(cursor.entry.conn)
	args := c.pushArguments(count)
	defer c.popArguments(args)
	if cursor.slot == 0 {
		cursor.slot = c.addCursor(c.session.Cursor(int(cursor.entry.index)))
	}
	batch, err := c.cursors[cursor.slot-1].Filter(int(plan), args)
	return c.load(cursor, batch, err)
}

//export pdGoMore
func pdGoMore(cursor *C.pd_cursor) C.int {
	c := connectionOf(cursor.entry.conn)
	batch, err := c.cursors[cursor.slot-1].More()
	return c.load(cursor, batch, err)
}

//export pdGoCloseCursor
func pdGoCloseCursor(cursor *C.pd_cursor) {
	c := connectionOf(cursor.entry.conn)
	c.cursors[cursor.slot-1].Close()
	c.cursors[cursor.slot-1] = nil
}

// addCursor returns the slot, from 1, where it put source.
func (c *connection) addCursor(source host.Cursor) C.int {
	i := slices.Index(c.cursors, nil)
	if i < 0 {
		i, c.cursors = len(c.cursors), append(c.cursors, nil)
	}
	c.cursors[i] = source
	return C.int(i + 1)
}

// load moves cursor to the start of batch, or reports why there is none.
func (c *connection) load(cursor *C.pd_cursor, batch *host.Batch, err error) C.int {
	if err == nil {
		err = c.store(cursor, batch)
	}
	if err != nil {
		cursor.at, cursor.end, cursor.last = 0, 0, 1
		return report(&c.c.api, &cursor.head.table.message, err)
	}
	cursor.hidden = C.int(len(batch.Hidden))
	cursor.at = C.size_t(len(batch.Hidden))
	cursor.end = cursor.at + C.size_t(len(batch.Cells))
	cursor.rowid = C.int64_t(batch.RowID)
	cursor.last = cBool(batch.Last)
	return C.PD_OK
}

// store copies a batch into the cursor, as C may keep no pointer into Go's memory.
func (c *connection) store(cursor *C.pd_cursor, batch *host.Batch) error {
	parts := [...][]host.Value{batch.Hidden, batch.Cells}
	count, size := 0, 0
	for _, part := range parts {
		count += len(part)
		for i := range part {
			size += len(part[i].Bytes)
		}
	}
	if !c.reserve(&cursor.cells, count*C.sizeof_pd_value) || !c.reserve(&cursor.bytes, size) {
		return errNoMemory
	}
	cells := unsafe.Slice((*C.pd_value)(cursor.cells.data), count)[:0]
	bytes := unsafe.Slice((*byte)(cursor.bytes.data), size)[:0]
	for _, part := range parts {
		for _, v := range part {
			if start := len(bytes); len(v.Bytes) > 0 {
				bytes = append(bytes, v.Bytes...)
				v.Bytes = bytes[start:]
			}
			cells = append(cells, lend(&v))
		}
	}
	return nil
}

// reserve calls C only when the buffer must grow.
func (c *connection) reserve(buffer *C.pd_buffer, size int) bool {
	return C.size_t(size) <= buffer.size || C.pd_reserve(c.c, buffer, C.size_t(size)) != 0
}
