package modernc

import (
	"fmt"
	"slices"
	"sync"

	"modernc.org/libc"
	_ "modernc.org/sqlite" // registers the "sqlite" driver
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// registry holds what each new connection receives.
var registry struct {
	sync.Mutex
	extensions []host.Extension
	module     uintptr // the sqlite3_module of every table; lives as long as the process
}

// register has SQLite install extension on every connection it opens. The
// driver's own API cannot do that job: it makes no eponymous tables and hides
// the calling connection.
func register(extension host.Extension) error {
	tls := libc.NewTLS()
	defer tls.Close()
	registry.Lock()
	defer registry.Unlock()

	if registry.module == 0 {
		if registry.module = allocate(tls, tableModule()); registry.module == 0 {
			return fmt.Errorf("cannot register the extension: %w", errNoMemory)
		}
	}
	if code := sqlite3.Xsqlite3_auto_extension(tls, callback(onOpen)); code != sqlite3.SQLITE_OK {
		return fmt.Errorf("cannot register the extension: %s", libc.GoString(sqlite3.Xsqlite3_errstr(tls, code)))
	}
	registry.extensions = append(registry.extensions, extension)
	return nil
}

// onOpen is the entry point that SQLite calls with each new connection.
func onOpen(tls *libc.TLS, db, message, _ uintptr) int32 {
	registry.Lock()
	extensions, module := slices.Clone(registry.extensions), registry.module
	registry.Unlock()

	for _, extension := range extensions {
		if err := install(tls, db, module, extension); err != nil {
			*at[uintptr](message) = cString(tls, err.Error())
			return int32(host.CodeOf(err))
		}
	}
	return sqlite3.SQLITE_OK
}

// install starts a session on db and creates its functions and tables.
func install(tls *libc.TLS, db, module uintptr, extension host.Extension) error {
	c, err := openConnection(tls, db, extension)
	if err != nil {
		return err
	}
	defer c.release(tls)

	for i, function := range extension.Functions {
		var flags int32 = sqlite3.SQLITE_UTF8 | sqlite3.SQLITE_INNOCUOUS
		if function.Writes {
			flags = sqlite3.SQLITE_UTF8 | sqlite3.SQLITE_DIRECTONLY
		}
		const anyArguments = -1
		err := c.create(function.Name, i, func(name, handle uintptr) int32 {
			return sqlite3.Xsqlite3_create_function_v2(tls, db, name, anyArguments, flags, handle,
				callback(onCall), 0, 0, callback(onDestroy))
		})
		if err != nil {
			return err
		}
	}
	for i, table := range extension.Tables {
		err := c.create(table.Name, i, func(name, handle uintptr) int32 {
			return sqlite3.Xsqlite3_create_module_v2(tls, db, name, module, handle, callback(onDestroy))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// entry is one function or table of one connection.
type entry struct {
	conn  *connection
	index int // in the extension's Functions or Tables
}

var entries handles[entry]

// create passes a new entry to SQLite through define. From then on SQLite owns
// it, and calls onDestroy even if define fails.
func (c *connection) create(name string, index int, define func(name, handle uintptr) int32) error {
	cName := cString(c.tls, name)
	if cName == 0 {
		return errNoMemory
	}
	defer sqlite3.Xsqlite3_free(c.tls, cName)
	c.owners++
	return c.check(define(cName, entries.add(&entry{conn: c, index: index})))
}

func onDestroy(tls *libc.TLS, handle uintptr) {
	c := entries.get(handle).conn
	entries.remove(handle)
	c.release(tls)
}

// onCall runs a scalar function.
func onCall(tls *libc.TLS, context uintptr, argc int32, argv uintptr) {
	function := entries.get(sqlite3.Xsqlite3_user_data(tls, context))
	c := function.conn.enter(tls)
	args, err := c.pushArguments(argc, argv)
	defer c.popArguments(args)
	var result host.Value
	if err == nil {
		result, err = c.session.Call(function.index, args)
	}
	if err != nil {
		setError(tls, context, err)
		return
	}
	c.setResult(tls, context, &result)
}
