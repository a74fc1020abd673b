// Loadable is the extension as a library that any SQLite from 3.40 on can load:
//
//	go build -buildmode=c-shared -o pdaas.so ./ext/loadable
//	sqlite3 -cmd '.load ./pdaas'
//
// Go's runtime cannot be stopped, so the library stays in memory until the
// process ends, and it refuses to work in a child forked after it was loaded.
package main

// #include "../internal/shim/shim.h"
import "C"

import (
	"github.com/pdaas/sqlite-pdaas/ext/internal/functions"
	"github.com/pdaas/sqlite-pdaas/ext/internal/shim"
)

// A call from C waits until this has run.
func init() { shim.Register(functions.Extension) }

// A library must have a main, though nothing calls it.
func main() {}
