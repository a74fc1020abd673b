package modernc

import (
	"slices"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// readValue stores a sqlite3_value in v, without copying its bytes. It returns
// false if SQLite ran out of memory while producing them.
func readValue(tls *libc.TLS, value uintptr, v *host.Value) bool {
	var bytes uintptr
	switch sqlite3.Xsqlite3_value_type(tls, value) {
	case sqlite3.SQLITE_INTEGER:
		*v = host.IntValue(sqlite3.Xsqlite3_value_int64(tls, value))
		return true
	case sqlite3.SQLITE_FLOAT:
		*v = host.RealValue(sqlite3.Xsqlite3_value_double(tls, value))
		return true
	case sqlite3.SQLITE_TEXT:
		*v = host.Value{Type: host.Text}
		bytes = sqlite3.Xsqlite3_value_text(tls, value)
	case sqlite3.SQLITE_BLOB:
		*v = host.Value{Type: host.Blob}
		bytes = sqlite3.Xsqlite3_value_blob(tls, value)
	default:
		*v = host.Value{}
		return true
	}
	// The size comes second because fetching text may change its encoding.
	size := int(sqlite3.Xsqlite3_value_bytes(tls, value))
	if bytes == 0 {
		return v.Type == host.Blob && size == 0 // only an empty blob has no address
	}
	v.Bytes = array[byte](bytes, size)
	return true
}

// pushArguments reads the arguments of a callback. Whether or not it fails,
// the caller passes them to popArguments.
func (c *connection) pushArguments(argc int32, argv uintptr) ([]host.Value, error) {
	start := len(c.arguments)
	end := start + int(argc)
	c.arguments = slices.Grow(c.arguments, int(argc))[:end]
	args := c.arguments[start:end:end]
	for i, value := range array[uintptr](argv, int(argc)) {
		if !readValue(c.tls, value, &args[i]) {
			return args, errNoMemory
		}
	}
	return args, nil
}

func (c *connection) popArguments(args []host.Value) {
	start := len(c.arguments) - len(args)
	clear(c.arguments[start:]) // they point into memory that SQLite will free
	c.arguments = c.arguments[:start]
}

// export copies b into SQLite's memory for the very next bind or result call,
// and returns the destructor to pass with it. Empty bytes get an address too,
// or SQLite would take them for NULL; 0 means that memory ran out.
func (c *connection) export(tls *libc.TLS, b []byte) (address, destructor uintptr) {
	if short := at[buffers](c.buffers).short[:]; len(b) <= len(short) {
		copy(short, b)
		return c.buffers, sqlite3.SQLITE_TRANSIENT
	}
	return cString(tls, b), callback(sqlite3.Xsqlite3_free)
}

// setResult makes v the result of a function, or the content of a column.
func (c *connection) setResult(tls *libc.TLS, context uintptr, v *host.Value) {
	switch v.Type {
	case host.Null:
		sqlite3.Xsqlite3_result_null(tls, context)
	case host.Integer:
		sqlite3.Xsqlite3_result_int64(tls, context, v.Int)
	case host.Real:
		sqlite3.Xsqlite3_result_double(tls, context, v.Float)
	default:
		bytes, destructor := c.export(tls, v.Bytes)
		size := uint64(len(v.Bytes))
		switch {
		case bytes == 0:
			sqlite3.Xsqlite3_result_error_nomem(tls, context)
		case v.Type == host.Text:
			sqlite3.Xsqlite3_result_text64(tls, context, bytes, size, destructor, sqlite3.SQLITE_UTF8)
		default:
			sqlite3.Xsqlite3_result_blob64(tls, context, bytes, size, destructor)
		}
	}
}

// setError makes a function fail with err.
func setError(tls *libc.TLS, context uintptr, err error) {
	message := cString(tls, err.Error())
	if message == 0 {
		sqlite3.Xsqlite3_result_error_nomem(tls, context)
		return
	}
	defer sqlite3.Xsqlite3_free(tls, message)
	// In this order: setting the message also sets the code to SQLITE_ERROR.
	sqlite3.Xsqlite3_result_error(tls, context, message, -1)
	sqlite3.Xsqlite3_result_error_code(tls, context, int32(host.CodeOf(err)))
}
