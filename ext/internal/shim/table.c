// The virtual table behind every table-valued function.
//
// In a forked child, the methods that can fail do, and those that tidy up free
// only what C holds. Cached statements then stay, so SQLite does not finish
// closing the inherited file, which is just as well: it belongs to the parent.
#include "_cgo_export.h"

typedef struct {
	pd_table_head head;
	pd_entry *entry;
	pd_conn *conn; // owned, since the entry is freed first if its module is replaced
} table;

static pd_entry *entry_of(pd_table_head *head) { return ((table *)head)->entry; }

static int refuse_child(pd_entry *entry, char **message) {
	pd_set_message(&entry->conn->api, message, pd_fork_message);
	return PD_ERROR;
}

static int on_connect(pd_ref db, void *data, int count, const char *const *words, pd_table_head **out, char **message) {
	pd_entry *entry = data;
	const pd_api *api = &entry->conn->api;
	if (!pd_enter()) return refuse_child(entry, message);

	int code = api->declare_vtab(db, entry->schema);
	if (code == PD_OK) code = api->vtab_config(db, PD_VTAB_INNOCUOUS);
	if (code != PD_OK) {
		pd_set_message(api, message, api->errmsg(db));
		return code;
	}
	table *t = pd_allocate(api, sizeof *t);
	if (!t) return PD_NOMEM;
	t->entry = entry;
	t->conn = entry->conn;
	t->conn->owners++;
	*out = &t->head;
	pdGoConnect(entry->conn);
	return PD_OK;
}

static int on_disconnect(pd_table_head *head) {
	pd_conn *conn = ((table *)head)->conn;
	if (pd_enter()) pdGoDisconnect(conn);
	conn->api.free(head->message);
	conn->api.free(head);
	pd_release(conn);
	return PD_OK;
}

static int on_plan(pd_table_head *head, pd_plan *plan) {
	pd_entry *entry = entry_of(head);
	if (!pd_enter()) return refuse_child(entry, &head->message);
	return pdGoPlan(entry->conn, entry->index, plan);
}

// The Go half of a cursor waits for the first xFilter, which saves a crossing.
static int on_open(pd_table_head *head, pd_cursor_head **out) {
	pd_entry *entry = entry_of(head);
	pd_cursor *cursor = pd_allocate(&entry->conn->api, sizeof *cursor);
	if (!cursor) return PD_NOMEM;
	cursor->entry = entry;
	*out = &cursor->head;
	return PD_OK;
}

static int on_close(pd_cursor_head *head) {
	pd_cursor *cursor = (pd_cursor *)head;
	pd_conn *conn = cursor->entry->conn;
	if (cursor->slot && pd_enter()) pdGoCloseCursor(cursor);
	conn->api.free(cursor->cells.data);
	conn->api.free(cursor->bytes.data);
	conn->api.free(cursor);
	return PD_OK;
}

static int on_filter(pd_cursor_head *head, int plan, const char *label, int count, pd_ref *arguments) {
	pd_cursor *cursor = (pd_cursor *)head;
	if (!pd_enter()) return refuse_child(cursor->entry, &head->table->message);
	if (!pd_read_arguments(cursor->entry->conn, count, arguments)) return PD_NOMEM;
	return pdGoFilter(cursor, plan, count);
}

static int on_eof(pd_cursor_head *head) {
	pd_cursor *cursor = (pd_cursor *)head;
	return cursor->at >= cursor->end;
}

static int on_next(pd_cursor_head *head) {
	pd_cursor *cursor = (pd_cursor *)head;
	// Even with rows in hand, so that the outcome does not depend on batch sizes.
	if (!pd_enter()) return refuse_child(cursor->entry, &head->table->message);
	cursor->at += cursor->entry->columns;
	cursor->rowid++;
	return on_eof(head) && !cursor->last ? pdGoMore(cursor) : PD_OK;
}

static int on_column(pd_cursor_head *head, pd_ref context, int column) {
	pd_cursor *cursor = (pd_cursor *)head;
	const pd_value *cells = cursor->cells.data;
	int hidden = column - cursor->entry->columns;
	// A column that is given no result reads as NULL.
	if (hidden < cursor->hidden) pd_result(cursor->entry->conn, context, hidden < 0 ? cells[cursor->at + column] : cells[hidden]);
	return PD_OK;
}

static int on_rowid(pd_cursor_head *head, int64_t *out) {
	*out = ((pd_cursor *)head)->rowid;
	return PD_OK;
}

// Without create its tables are eponymous-only, and without update read-only.
const pd_module pd_table_module = {
	.version = 1,
	.connect = on_connect,
	.plan = on_plan,
	.disconnect = on_disconnect,
	.open = on_open,
	.close = on_close,
	.filter = on_filter,
	.next = on_next,
	.eof = on_eof,
	.column = on_column,
	.rowid = on_rowid,
};
