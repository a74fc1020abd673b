package hosttest

import (
	"fmt"
	"strings"
	"sync"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// countTo returns a query for the integers from 1 to n.
func countTo(n int) string {
	return fmt.Sprintf(`WITH RECURSIVE c(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM c WHERE i < %d)
		SELECT i FROM c WHERE i <= %[1]d`, n)
}

func testBatches(db database) {
	// These sizes end on an empty batch, a partial one, and after several.
	for _, table := range Extension.Tables {
		var want []string
		for n := range 8 {
			db.expect(strings.Join(want, " "),
				"SELECT value || ':' || position || ':' || rowid FROM "+table.Name+"(?)", countTo(n))
			want = append(want, fmt.Sprintf("%d:%[1]d:%d", n+1, firstRowID+n))
		}
	}
	db.expect(strings.TrimSpace(strings.Repeat("ran "+countTo(4)+" ", 4)), "SELECT sql FROM fake_rows(?)", countTo(4))

	// No batch is fetched before it is needed, and only fake_rows reads ahead.
	late := "SELECT 1 UNION ALL SELECT fake_fail('read ahead')"
	db.expect("1", "SELECT value FROM fake_single_rows(?) LIMIT 1", late)
	db.expectError(host.CodeError, "read ahead", "SELECT value FROM fake_rows(?) LIMIT 1", late)
}

func testPlans(db database) {
	db.exec("CREATE TABLE queries(text); INSERT INTO queries VALUES ('VALUES (1), (2)'), ('SELECT 0 WHERE 0'), ('SELECT 3')")
	db.expect("1 2 3", "SELECT value FROM fake_rows, queries WHERE sql = text")
	db.expect("11 21 22", `SELECT a.value || b.value FROM fake_rows('VALUES (1), (2)') AS a,
		fake_rows('SELECT 1 UNION ALL SELECT 2 LIMIT ' || a.value) AS b`)
	db.expect("2", "SELECT value FROM fake_rows WHERE position = 2 AND sql = ? AND value > 0", countTo(4))

	for _, rejected := range []string{
		"SELECT value FROM fake_rows",
		"SELECT value FROM fake_rows WHERE sql > 'SELECT 1'",
		"SELECT value FROM fake_rows CROSS JOIN queries WHERE sql = text",
	} {
		db.expectError(host.CodeError, "no query solution", rejected)
	}

	const unsorted = "SELECT value FROM fake_rows('VALUES (2), (3), (1)') ORDER BY "
	db.expect("2 3 1", unsorted+"value")
	db.expect("3 2 1", unsorted+"value DESC")
	db.expect("1 3 2", unsorted+"position DESC")
}

func testReadOnlyTables(db database) {
	db.expectError(host.CodeError, "may not be modified", "INSERT INTO fake_rows(value) VALUES (1)")
	db.expectError(host.CodeError, "no such module", "CREATE VIRTUAL TABLE t USING fake_rows")
}

// Run checks that closing the connection released the statement left cached here.
func testCachedStatements(db database) {
	tables, statements := held.tables.Load(), held.statements.Load()
	for _, change := range []string{"CREATE TABLE t(v)", "VACUUM", "BEGIN; DROP TABLE t; ROLLBACK", "ALTER TABLE t ADD w"} {
		db.exec(change)
		db.expect("0", "SELECT value FROM fake_rows('SELECT count(*) FROM t')")
		if n := held.tables.Load() - tables; n != 1 {
			db.Errorf("after %s: %d tables are connected; want 1", change, n)
		}
		if n := held.statements.Load() - statements; n != 1 {
			db.Errorf("after %s: %d statements are cached; want 1", change, n)
		}
	}
}

// Connections that come and go must not disturb those that are reading.
func testManyConnections(db database) {
	var group sync.WaitGroup
	for worker := range 8 {
		other := open(db.T, db.driver)
		other.pool.SetMaxIdleConns(0) // a new connection for each query
		group.Go(func() {
			defer other.pool.Close()
			for n := range 10 {
				other.expect(fmt.Sprint(worker*n), "SELECT count(fake_echo(value)) FROM fake_rows(?)", countTo(worker*n))
			}
		})
	}
	group.Wait()
}
