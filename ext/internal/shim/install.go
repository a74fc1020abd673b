// Package shim connects an extension to any SQLite that is written in C. It
// links no SQLite itself: an adapter collects the routines of its host and
// passes them, with each connection, to pd_install in shim.h.
//
// The C half receives SQLite's callbacks and serves rows from a batch, so that
// Go is called once for a batch and not once for a cell.
package shim

// #include "shim.h"
import "C"

import (
	"errors"
	"runtime/cgo"
	"sync"
	"unsafe"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

var registry struct {
	sync.Mutex
	extensions []*host.Extension
}

// installed holds an installation for each live session.
var installed sync.Map

type installation struct {
	db        C.pd_ref
	extension *host.Extension
}

// Register adds extension to those that pd_install gives to a connection.
func Register(extension host.Extension) {
	registry.Lock()
	defer registry.Unlock()
	registry.extensions = append(registry.extensions, &extension)
}

//export pdGoInstall
func pdGoInstall(api *C.pd_api, db C.pd_ref, message **C.char) C.int {
	registry.Lock()
	extensions := registry.extensions
	registry.Unlock()

	for _, extension := range extensions {
		if err := install(api, installation{db, extension}); err != nil {
			return report(api, message, err)
		}
	}
	return C.PD_OK
}

// install starts a session and creates its functions and tables. Loading twice
// changes nothing: SQLite would refuse to replace them under a running statement.
func install(api *C.pd_api, target installation) error {
	if _, done := installed.Load(target); done {
		return nil
	}
	c := &connection{installation: target, c: C.pd_open(api, target.db)}
	if c.c == nil {
		return errNoMemory
	}
	c.c.handle = C.uintptr_t(cgo.NewHandle(c))
	c.session = target.extension.Open(c)
	defer C.pd_release(c.c)

	callback := C.pd_callback(c.c)
	if callback == nil {
		return errors.New("pdaas is already loaded into too many copies of SQLite in this process")
	}
	for i, function := range target.extension.Functions {
		var flags C.int = C.PD_UTF8 | C.PD_INNOCUOUS
		if function.Writes {
			flags = C.PD_UTF8 | C.PD_DIRECTONLY
		}
		if err := c.check(C.pd_add_function(c.c, C.int(i), cString(function.Name), flags, callback)); err != nil {
			return err
		}
	}
	for i, table := range target.extension.Tables {
		code := C.pd_add_table(c.c, C.int(i), cString(table.Name), cString(table.Schema), C.int(table.Columns))
		if err := c.check(code); err != nil {
			return err
		}
	}
	installed.Store(target, c)
	return nil
}

//export pdGoClose
func pdGoClose(conn *C.pd_conn) {
	c := connectionOf(conn)
	c.session.Close()
	installed.CompareAndDelete(c.installation, c)
	cgo.Handle(conn.handle).Delete()
}

//export pdGoCall
func pdGoCall(conn *C.pd_conn, function C.int, context C.pd_ref, count C.int) {
	c := connectionOf(conn)
	args := c.pushArguments(count)
	defer c.popArguments(args)
	result, err := c.session.Call(int(function), args)
	if err != nil {
		C.pd_result_error(conn, context, cString(err.Error()), C.int(host.CodeOf(err)))
		return
	}
	C.pd_result(conn, context, lend(&result))
}

// report leaves err where SQLite looks for a message, and returns the code for
// the callback to return.
func report(api *C.pd_api, message **C.char, err error) C.int {
	C.pd_set_message(api, message, cString(err.Error()))
	return C.int(host.CodeOf(err))
}

// cString returns s for C to read during one call.
func cString(s string) *C.char {
	return (*C.char)(unsafe.Pointer(unsafe.StringData(s + "\x00")))
}
