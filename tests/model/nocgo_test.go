//go:build !cgo

package model_test

import (
	"testing"

	"github.com/pdaas/sqlite-pdaas/tests/need"
)

var mattnDriver = driver{name: "sqlite3", register: func(t *testing.T) {
	t.Helper()
	need.Missing(t, "mattn's driver needs cgo")
}}
