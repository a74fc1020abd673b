// Package modernc adds the extension to modernc.org/sqlite, the SQLite driver
// that needs no C compiler. Importing it also imports that driver.
package modernc

import (
	"sync"

	"github.com/pdaas/sqlite-pdaas/ext/internal/functions"
)

var registerOnce = sync.OnceValue(func() error { return register(functions.Extension) })

// Register gives the extension to every connection that the "sqlite" driver
// opens from now on, so call it before [database/sql.Open]. It may be called
// any number of times, from any goroutine.
func Register() error { return registerOnce() }
