//go:build cgo

package leaks

import (
	"testing"

	"github.com/pdaas/sqlite-pdaas/ext/mattn"
	"github.com/pdaas/sqlite-pdaas/tests/internal/rig"
)

func TestMattnLeavesNothing(t *testing.T) {
	rig.Check(t, mattn.Register())
	churnDriver(t, "sqlite3", mattnMemory)
}
