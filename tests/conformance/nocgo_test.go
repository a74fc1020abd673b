//go:build !cgo

package conformance_test

import (
	"testing"

	"github.com/pdaas/sqlite-pdaas/tests/need"
)

func mattnHost(t *testing.T) host {
	t.Helper()
	need.Missing(t, "mattn's driver needs cgo")
	return nil
}
