//go:build cgo

package mattn

import (
	"database/sql"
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

func TestRowsCrossWithoutAllocating(t *testing.T) {
	needFake(t)
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	const rows = 5000
	const count = "WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 5000) "
	for query, byFake := range map[string]float64{
		count + "SELECT count(fake_echo('row ' || i)) FROM c":              0,
		"SELECT fake_query('" + count + "SELECT i FROM c')":                0,
		"SELECT max(value) FROM fake_rows('" + count + "SELECT i FROM c')": rows / 3, // once a batch
	} {
		allocations := testing.AllocsPerRun(1, func() {
			var got int
			if err := db.QueryRow(query).Scan(&got); err != nil || got != rows {
				t.Errorf("%s: got %d, error %v", query, got, err)
			}
		})
		if allocations > byFake+rows/50 {
			t.Errorf("%s: %v allocations for %d rows", query, allocations, rows)
		}
	}
}
