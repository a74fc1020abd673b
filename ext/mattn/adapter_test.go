//go:build cgo

package mattn

import (
	"errors"
	"sync"
	"testing"

	"github.com/mattn/go-sqlite3"

	"github.com/pdaas/sqlite-pdaas/ext/internal/hosttest"
)

var registerFake = sync.OnceValue(func() error { return register(hosttest.Extension) })

func needFake(t testing.TB) {
	t.Helper()
	if err := registerFake(); err != nil {
		t.Fatal(err)
	}
}

func TestAdapter(t *testing.T) {
	needFake(t)
	hosttest.Run(t, hosttest.Driver{Name: "sqlite3", Code: func(err error) int {
		e, _ := errors.AsType[sqlite3.Error](err)
		return int(e.ExtendedCode)
	}})
}
