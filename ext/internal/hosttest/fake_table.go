package hosttest

import (
	"fmt"
	"slices"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// The columns of the fake tables.
const (
	columnValue = iota
	columnPosition
	columnSQL
)

const (
	planNumber = 7
	firstRowID = 1 << 40
)

// batchRows is the size of each table's batches.
var batchRows = []int{3, 1}

// rowsTable describes name(sql), which numbers from 1 the rows of sql's first column.
func rowsTable(name string) host.Table {
	return host.Table{Name: name, Schema: "CREATE TABLE x(value, position, sql HIDDEN)", Columns: 2}
}

// Plan claims that rows arrive sorted by ascending value. They need not, which
// lets a test see whether SQLite heard the claim.
func (*session) Plan(_ int, constraints []host.Constraint, order []host.Ordering, _ uint64) (host.Plan, bool) {
	i := slices.Index(constraints, host.Constraint{Column: columnSQL, Equal: true, Usable: true})
	if i < 0 {
		return host.Plan{}, false
	}
	plan := host.Plan{
		Number:   planNumber,
		Argument: make([]int, len(constraints)),
		Ordered:  slices.Equal(order, []host.Ordering{{Column: columnValue}}),
		Cost:     1,
		Rows:     10,
	}
	plan.Argument[i] = 1
	return plan, true
}

func (s *session) Cursor(table int) host.Cursor {
	held.cursors.Add(1)
	return &cursor{session: s, size: batchRows[table]}
}

// cursor steps a nested statement, which stays open between batches.
type cursor struct {
	session *session
	size    int
	sql     string
	stmt    host.Stmt
	read    int64
	batch   host.Batch
}

func (c *cursor) Filter(plan int, args []host.Value) (*host.Batch, error) {
	c.stop()
	if plan != planNumber || len(args) != 1 {
		return nil, fmt.Errorf("unexpected plan %d with %d arguments", plan, len(args))
	}
	c.sql, c.read = string(args[0].Bytes), 0
	// Unlike the argument, so that a row survives only if SQLite omits its own test.
	c.batch = host.Batch{Hidden: []host.Value{host.TextValue("ran " + c.sql)}}
	stmt, err := c.session.borrow(c.sql)
	if err != nil {
		return nil, err
	}
	c.stmt = stmt
	return c.More()
}

func (c *cursor) More() (*host.Batch, error) {
	if c.batch.Last {
		return nil, fmt.Errorf("asked for more after the last of %d rows", c.read)
	}
	c.batch.Cells, c.batch.RowID = c.batch.Cells[:0], firstRowID+c.read
	row := make([]host.Value, 1)
	for range c.size {
		ok, err := c.stmt.Step(row)
		if err != nil {
			return nil, err
		}
		if !ok {
			c.batch.Last = true
			break
		}
		c.read++
		c.batch.Cells = append(c.batch.Cells, clone(row[0]), host.IntValue(c.read))
	}
	return &c.batch, nil
}

func (c *cursor) Close() {
	c.stop()
	held.cursors.Add(-1)
}

func (c *cursor) stop() {
	if c.stmt != nil {
		c.session.giveBack(c.sql, c.stmt)
		c.stmt = nil
	}
}
