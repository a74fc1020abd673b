//go:build !cgo

package mattn

import (
	"errors"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

func register(host.Extension) error {
	return errors.New("cannot register the extension: go-sqlite3 needs cgo; build with CGO_ENABLED=1, or use ext/modernc")
}
