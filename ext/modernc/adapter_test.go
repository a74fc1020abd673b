package modernc

import (
	"database/sql"
	"errors"
	"sync"
	"testing"

	"modernc.org/sqlite"

	"github.com/pdaas/sqlite-pdaas/ext/internal/hosttest"
)

var registerFake = sync.OnceValue(func() error { return register(hosttest.Extension) })

func needFake(t testing.TB) {
	t.Helper()
	if err := registerFake(); err != nil {
		t.Fatal(err)
	}
}

func openFake(t testing.TB) *sql.DB {
	t.Helper()
	needFake(t)
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	db.SetMaxOpenConns(1)
	return db
}

func TestAdapter(t *testing.T) {
	needFake(t)
	hosttest.Run(t, hosttest.Driver{Name: "sqlite", Code: func(err error) int {
		if e, ok := errors.AsType[*sqlite.Error](err); ok {
			return e.Code()
		}
		return 0
	}})
}

func (h *handles[T]) live() int {
	h.mu.Lock()
	defer h.mu.Unlock()
	if slots := h.slots.Load(); slots != nil {
		return len(*slots) - len(h.vacant)
	}
	return 0
}

func TestCloseReleasesHandles(t *testing.T) {
	entriesBefore, cursorsBefore := entries.live(), cursors.live()
	db := openFake(t)
	for range 3 {
		if _, err := db.Exec("SELECT * FROM fake_rows('SELECT 1') a, fake_rows('SELECT 2') b"); err != nil {
			t.Fatal(err)
		}
	}
	if n := cursors.live() - cursorsBefore; n != 2 {
		t.Errorf("the connection keeps %d cursors; want the 2 that were open at once", n)
	}
	if err := db.Close(); err != nil {
		t.Fatal(err)
	}
	if e, c := entries.live()-entriesBefore, cursors.live()-cursorsBefore; e != 0 || c != 0 {
		t.Errorf("closing left %d entries and %d cursors", e, c)
	}
}

// BenchmarkCrossing sets each way through the adapter beside the same work in plain SQL.
func BenchmarkCrossing(b *testing.B) {
	db := openFake(b)
	defer db.Close()
	const fill = `CREATE TABLE t AS
		WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < 100000) SELECT i FROM c`
	if _, err := db.Exec(fill); err != nil {
		b.Fatal(err)
	}
	for _, bench := range []struct{ name, query string }{
		{"TenRows/Plain", "SELECT sum(i) FROM (SELECT i FROM t LIMIT 10)"},
		{"TenRows/Table", "SELECT sum(value) FROM fake_rows('SELECT i FROM t LIMIT 10')"},
		{"Scan/Plain", "SELECT sum(abs(i)) FROM t"},
		{"Scan/Function", "SELECT sum(fake_echo(i)) FROM t"},
		{"Scan/Step", "SELECT fake_query('SELECT i FROM t')"},
		{"Scan/Table", "SELECT sum(value) FROM fake_rows('SELECT i FROM t')"},
	} {
		b.Run(bench.name, func(b *testing.B) {
			stmt, err := db.Prepare(bench.query)
			if err != nil {
				b.Fatal(err)
			}
			defer stmt.Close()
			b.ReportAllocs()
			for b.Loop() {
				var sum int64
				if err := stmt.QueryRow().Scan(&sum); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
