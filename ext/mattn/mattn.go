// Package mattn adds the extension to github.com/mattn/go-sqlite3, the SQLite
// driver that uses cgo. Importing it also imports that driver. It needs no
// build tag, and works under the driver's own.
package mattn

import (
	"sync"

	_ "github.com/mattn/go-sqlite3" // registers the "sqlite3" driver, and links SQLite

	"github.com/pdaas/sqlite-pdaas/ext/internal/functions"
)

var registerOnce = sync.OnceValue(func() error { return register(functions.Extension) })

// Register gives the extension to every connection that the "sqlite3" driver
// opens from now on, so call it before [database/sql.Open]. It may be called
// any number of times, from any goroutine. In a program built without cgo it
// returns an error.
func Register() error { return registerOnce() }
