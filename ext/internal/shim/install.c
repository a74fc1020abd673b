// Puts functions and tables on a connection, and takes them off again.
#include <string.h>

#include "_cgo_export.h"

int pd_too_old(const pd_api *api, char **message) {
	if (api->libversion_number() >= 3040000) return 0;
	if (message) *message = api->mprintf("pdaas needs SQLite 3.40 or later, but this program has %s", api->libversion());
	return 1;
}

int pd_install(const pd_api *api, pd_ref db, char **message) {
	if (pd_too_old(api, message)) return PD_ERROR;
	if (!pd_enter()) {
		pd_set_message(api, message, pd_fork_message);
		return PD_ERROR;
	}
	return pdGoInstall((pd_api *)api, db, message);
}

// pd_open returns a connection with one owner, the caller.
pd_conn *pd_open(const pd_api *api, pd_ref db) {
	pd_conn *conn = pd_allocate(api, sizeof *conn);
	if (conn) *conn = (pd_conn){.api = *api, .db = db, .owners = 1};
	return conn;
}

// pd_release drops an owner, and after the last ends the session.
void pd_release(pd_conn *conn) {
	if (--conn->owners > 0) return;
	if (pd_enter()) pdGoClose(conn);
	conn->api.free(conn->values.data);
	conn->api.free(conn);
}

// Once SQLite has been offered an entry it calls destroy_entry, even if it
// refuses the offer.
static pd_entry *new_entry(pd_conn *conn, int index, const char *schema) {
	pd_entry *entry = pd_allocate(&conn->api, sizeof *entry + strlen(schema) + 1);
	if (!entry) return NULL;
	entry->conn = conn;
	entry->index = index;
	strcpy(entry->schema, schema);
	conn->owners++;
	return entry;
}

static void destroy_entry(void *entry) {
	pd_conn *conn = ((pd_entry *)entry)->conn;
	conn->api.free(entry);
	pd_release(conn);
}

static void call(pd_entry *function, pd_ref context, int count, pd_ref *arguments) {
	pd_conn *conn = function->conn;
	if (!pd_enter()) {
		pd_result_error(conn, context, pd_fork_message, PD_ERROR);
	} else if (!pd_read_arguments(conn, count, arguments)) {
		conn->api.result_error_nomem(context);
	} else {
		pdGoCall(conn, function->index, context, count);
	}
}

// A function finds its entry with sqlite3_user_data, so it must know which copy
// of SQLite is calling before it has its entry. Each copy therefore gets a
// callback of its own.
#define COPIES(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7)

typedef void *(*entry_finder)(pd_ref context);

#define DEFINE_CALL(n) \
	static entry_finder finder##n; \
	static void call##n(pd_ref context, int count, pd_ref *arguments) { \
		call(finder##n(context), context, count, arguments); \
	}
COPIES(DEFINE_CALL)

// pd_callback returns the callback for a connection's copy of SQLite, or null if
// all are taken.
pd_function pd_callback(pd_conn *conn) {
	entry_finder wanted = conn->api.user_data, found;
#define CLAIM(n) \
	found = NULL; \
	if (__atomic_compare_exchange_n(&finder##n, &found, wanted, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) || found == wanted) \
		return call##n;
	COPIES(CLAIM)
	return NULL;
}

int pd_add_function(pd_conn *conn, int index, const char *name, int flags, pd_function callback) {
	enum { any_arguments = -1 };
	pd_entry *entry = new_entry(conn, index, "");
	if (!entry) return PD_NOMEM;
	return conn->api.create_function_v2(conn->db, name, any_arguments, flags, entry, callback, NULL, NULL, destroy_entry);
}

int pd_add_table(pd_conn *conn, int index, const char *name, const char *schema, int columns) {
	pd_entry *entry = new_entry(conn, index, schema);
	if (!entry) return PD_NOMEM;
	entry->columns = columns;
	return conn->api.create_module_v2(conn->db, name, &pd_table_module, entry, destroy_entry);
}
