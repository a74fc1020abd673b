package modernc

import (
	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// cTable is a virtual table as SQLite holds it.
type cTable struct {
	base  sqlite3.Tsqlite3_vtab
	entry uintptr // a handle in entries
}

func tableAt(address uintptr) *entry { return entries.get(at[cTable](address).entry) }

// tableModule has no xCreate, which makes its tables eponymous-only, and no
// xUpdate, which makes them read-only.
func tableModule() sqlite3.Tsqlite3_module {
	return sqlite3.Tsqlite3_module{
		FiVersion:    1,
		FxConnect:    callback(onConnect),
		FxDisconnect: callback(onDisconnect),
		FxBestIndex:  callback(onBestIndex),
		FxOpen:       callback(onCursorOpen),
		FxClose:      callback(onCursorClose),
		FxFilter:     callback(onFilter),
		FxNext:       callback(onNext),
		FxEof:        callback(onEOF),
		FxColumn:     callback(onColumn),
		FxRowid:      callback(onRowID),
	}
}

func onConnect(tls *libc.TLS, db, handle uintptr, _ int32, _, out, message uintptr) int32 {
	table := entries.get(handle)
	c := table.conn.enter(tls)
	schema := cString(tls, c.tables[table.index].Schema)
	if schema == 0 {
		return sqlite3.SQLITE_NOMEM
	}
	defer sqlite3.Xsqlite3_free(tls, schema)

	code := sqlite3.Xsqlite3_declare_vtab(tls, db, schema)
	if code == sqlite3.SQLITE_OK {
		code = sqlite3.Xsqlite3_vtab_config(tls, db, sqlite3.SQLITE_VTAB_INNOCUOUS, 0)
	}
	if err := c.check(code); err != nil {
		*at[uintptr](message) = cString(tls, err.Error())
		return code
	}
	address := allocate(tls, cTable{entry: handle})
	if address == 0 {
		return sqlite3.SQLITE_NOMEM
	}
	*at[uintptr](out) = address
	c.session.Connect()
	return sqlite3.SQLITE_OK
}

func onDisconnect(tls *libc.TLS, address uintptr) int32 {
	tableAt(address).conn.enter(tls).session.Disconnect()
	sqlite3.Xsqlite3_free(tls, at[cTable](address).base.FzErrMsg)
	sqlite3.Xsqlite3_free(tls, address)
	return sqlite3.SQLITE_OK
}

func onBestIndex(tls *libc.TLS, address, infoAddress uintptr) int32 {
	info := at[sqlite3.Tsqlite3_index_info](infoAddress)
	constraints := make([]host.Constraint, info.FnConstraint)
	for i, term := range array[sqlite3.Tsqlite3_index_constraint](info.FaConstraint, len(constraints)) {
		constraints[i] = host.Constraint{
			Column: int(term.FiColumn),
			Equal:  term.Fop == sqlite3.SQLITE_INDEX_CONSTRAINT_EQ || term.Fop == sqlite3.SQLITE_INDEX_CONSTRAINT_IS,
			Usable: term.Fusable != 0,
		}
	}
	order := make([]host.Ordering, info.FnOrderBy)
	for i, term := range array[sqlite3.Tsqlite3_index_orderby](info.FaOrderBy, len(order)) {
		order[i] = host.Ordering{Column: int(term.FiColumn), Descending: term.Fdesc != 0}
	}

	table := tableAt(address)
	plan, ok := table.conn.enter(tls).session.Plan(table.index, constraints, order, info.FcolUsed)
	if !ok {
		return sqlite3.SQLITE_CONSTRAINT
	}
	usage := array[sqlite3.Tsqlite3_index_constraint_usage](info.FaConstraintUsage, len(constraints))
	for i, position := range plan.Argument {
		usage[i].FargvIndex = int32(position)
		usage[i].Fomit = libc.BoolUint8(position > 0)
	}
	info.FidxNum = int32(plan.Number)
	info.ForderByConsumed = libc.Bool32(plan.Ordered)
	info.FestimatedCost = plan.Cost
	info.FestimatedRows = plan.Rows
	return sqlite3.SQLITE_OK
}

// failTable leaves err where SQLite looks for a table's error, and returns the
// code for the callback to return.
func failTable(tls *libc.TLS, address uintptr, err error) int32 {
	table := &at[cTable](address).base
	sqlite3.Xsqlite3_free(tls, table.FzErrMsg)
	table.FzErrMsg = cString(tls, err.Error())
	return int32(host.CodeOf(err))
}
