package host

// Extension is what an adapter registers on every connection.
type Extension struct {
	Functions []Function
	Tables    []Table
	// Open starts the extension's work on one connection. It runs no SQL.
	Open func(Conn) Session
}

// Function describes a scalar function. It is registered for any number of
// arguments and checks the count itself. None is deterministic.
type Function struct {
	Name string
	// Writes makes the function direct-only; the others are innocuous.
	Writes bool
}

// Table describes a table-valued function: an eponymous-only, read-only,
// innocuous virtual table.
type Table struct {
	Name string
	// Schema is the statement for sqlite3_declare_vtab: the visible columns,
	// then one hidden column for each argument.
	Schema string
	// Columns counts the visible columns.
	Columns int
}

// Session is the extension's state on one connection. Functions and tables are
// named by their index in the [Extension]. No method panics. An error goes to
// SQLite with its text unchanged and the code that [CodeOf] gives.
//
// A Session runs statements on its Conn, and their triggers may call it again,
// so an adapter must be re-entrant.
type Session interface {
	// Call runs a scalar function.
	Call(function int, args []Value) (Value, error)
	// Connect and Disconnect follow each successful xConnect and each xDisconnect.
	Connect()
	Disconnect()
	// Plan answers xBestIndex. False means SQLITE_CONSTRAINT: try another join order.
	// used has a bit for each column that the statement mentions.
	Plan(table int, constraints []Constraint, order []Ordering, used uint64) (Plan, bool)
	// Cursor answers xOpen.
	Cursor(table int) Cursor
	// Close is called once, as the connection is destroyed. It runs no SQL.
	Close()
}

// Constraint is a term of the WHERE clause, or an argument of the function.
type Constraint struct {
	Column int
	Equal  bool // the operator is = or IS
	Usable bool
}

// Ordering is a term of the ORDER BY clause.
type Ordering struct {
	Column     int
	Descending bool
}

// Plan is a way to run a table-valued function.
type Plan struct {
	// Number comes back in [Cursor.Filter].
	Number int
	// Argument holds, for each constraint, its position from 1 among the
	// arguments of Filter, or 0. SQLite need not test those that have one.
	Argument []int
	// Ordered says that rows arrive in the order asked for.
	Ordered bool
	Cost    float64
	Rows    int64
}

// Cursor reads a table-valued function. Rows cross in batches because a call
// from C into Go costs more than finding a row does.
type Cursor interface {
	// Filter starts, or starts again, and returns the first batch.
	Filter(plan int, args []Value) (*Batch, error)
	// More returns the batch after one that was not the last.
	More() (*Batch, error)
	Close()
}

// Batch is a run of rows. It is valid until the next call on its cursor, and
// is empty only if it is the last.
type Batch struct {
	// Cells holds the visible columns, row after row.
	Cells []Value
	// Hidden holds the hidden columns, which are the same in every row.
	Hidden []Value
	// RowID is the rowid of the first row; the others count up from it.
	RowID int64
	Last  bool
}
