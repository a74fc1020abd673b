//go:build cgo

package ext_test

import "github.com/pdaas/sqlite-pdaas/ext/mattn"

func init() { drivers["sqlite3"] = mattn.Register }
