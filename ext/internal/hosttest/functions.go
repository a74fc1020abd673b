package hosttest

import (
	"context"
	"fmt"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// More of SQLite's result codes.
const (
	codeRange        = 25
	codeBusySnapshot = 517
	codeNotUnique    = 2067
)

func testArguments(db database) {
	db.expect("", "SELECT fake_describe()")
	db.expect(`null, integer -9223372036854775808, real 2, text "é", blob "\xff\x00"`,
		"SELECT fake_describe(NULL, -9223372036854775808, 2.0, 'é', x'ff00')")
	db.expect(`text "", blob "", text "a\x00b", blob "\x00\x00"`,
		"SELECT fake_describe('', x'', 'a' || char(0) || 'b', zeroblob(2))")
}

// Each value must survive as an argument, result, parameter, column and cell.
func testRoundTrips(db database) {
	values := []string{
		"NULL", "0", "9223372036854775807", "-9223372036854775808", "2.0", "-1.5e-300", "9e999",
		"''", "'naïve 道'", "'a' || char(0) || 'b'", "x''", "x'00'", "x'ff00fe'", "zeroblob(5)",
	}
	// Adapters treat short and long values differently.
	for _, size := range []int{1023, 1024, 1025, 1 << 17} {
		text := fmt.Sprintf("printf('%%.*c', %d, 'x') || 'y'", size-1)
		values = append(values, text, "CAST("+text+" AS BLOB)")
	}
	for _, value := range values {
		for _, trip := range []string{
			"fake_echo(v)",
			"fake_query('SELECT ?', v)",
			"(SELECT value FROM fake_rows(query))",
		} {
			db.expect("1", fmt.Sprintf(`
				SELECT back IS v AND typeof(back) = typeof(v)
				FROM (SELECT v, %s AS back FROM (SELECT %s AS v, ? AS query))`, trip, value), "SELECT "+value)
		}
	}
	db.expect("ab", "SELECT fake_query('SELECT ? || ?', 'a', 'b')")
	db.expect("ab", "SELECT fake_echo('a') || fake_echo('b')")
}

func testUTF16(db database) {
	db.exec("PRAGMA encoding = 'UTF-16le'; CREATE TABLE t(v); INSERT INTO t VALUES ('道 é'), ('')")
	db.expect(`text "道 é" text ""`, "SELECT fake_describe(v) FROM t")
	db.expect("道 é", "SELECT fake_query('SELECT max(v) FROM t')")
}

func testErrors(db database) {
	db.exec("CREATE TABLE t(v UNIQUE); INSERT INTO t VALUES (1)")
	db.expectError(host.CodeError, "100%s naïve", "SELECT fake_fail('100%s naïve')")
	db.expectError(codeBusySnapshot, "wrapped: stale", "SELECT fake_fail('stale', ?)", codeBusySnapshot)
	db.expectError(host.CodeError, "no such table: absent", "SELECT fake_query('SELECT * FROM absent')")
	db.expectError(host.CodeError, "no statement", "SELECT fake_query('-- nothing')")
	db.expectError(codeRange, "out of range", "SELECT fake_query('SELECT ?', 1, 2)")
	db.expectError(codeNotUnique, "UNIQUE constraint failed: t.v", "SELECT fake_write('INSERT INTO t VALUES (1)')")

	const rows = "SELECT value FROM fake_rows(?)"
	failure := fmt.Sprintf("SELECT fake_fail('100%%s stale', %d)", codeBusySnapshot)
	db.expectError(codeBusySnapshot, "wrapped: 100%s stale", rows, failure)
	db.expectError(codeBusySnapshot, "wrapped: 100%s stale", rows, countTo(4)+" UNION ALL "+failure)
	db.expect("1 2", rows, countTo(2))
}

func testReentrancy(db database) {
	const factorial = "SELECT iif(?2 = 0, 1, ?2 * fake_query(?1, ?1, ?2 - 1))"
	db.expect("2432902008176640000", factorial, factorial, 20)

	// Twice, because an adapter may have had to grow its buffers the first time.
	for range 2 {
		db.expect(`text "outer", integer 1`, "SELECT fake_after(?, 'outer', 1)",
			"SELECT fake_describe('inner', 2, 3, 4) FROM fake_rows('SELECT 5')")
	}
	db.expect("10 20 30 40", "SELECT value FROM fake_rows(?)",
		"SELECT 10 * value FROM fake_rows('VALUES (1), (2), (3), (4)')")

	db.exec(`CREATE TABLE t(v); CREATE TABLE log(v);
		CREATE TRIGGER logged AFTER INSERT ON t BEGIN INSERT INTO log VALUES (fake_query('SELECT ? + 1', new.v)); END;
		SELECT fake_write('INSERT INTO t VALUES (?)', 41)`)
	db.expect("42", "SELECT v FROM log")
}

func testTransactions(db database) {
	db.exec("CREATE TABLE t(id INTEGER PRIMARY KEY); CREATE TEMP TABLE scratch(v)")
	db.exec("BEGIN; INSERT INTO scratch SELECT count(*) FROM t")
	db.expect("false", "SELECT fake_writing()")
	db.exec("INSERT INTO t VALUES (1 << 40)")
	db.expect("true", "SELECT fake_writing()")
	db.expect("1", "SELECT fake_query('SELECT count(*) FROM t')")
	db.expect("1099511627776", "SELECT fake_swap_id(-5)")
	db.expect("-5", "SELECT last_insert_rowid()")
	db.exec("ROLLBACK")
	db.expect("false", "SELECT fake_writing()")
	db.expect("0", "SELECT fake_query('SELECT count(*) FROM t')")
}

func testUntrustedSchema(db database) {
	db.exec(`CREATE VIEW reads AS SELECT fake_echo(value) FROM fake_rows('SELECT 1');
		CREATE VIEW writes AS SELECT fake_write('SELECT 1')`)
	for _, trust := range []string{"ON", "OFF"} {
		db.exec("PRAGMA trusted_schema = " + trust)
		db.expect("1", "SELECT * FROM reads")
		db.expect("1", "SELECT fake_write('SELECT 1')")
		db.expectError(host.CodeError, "unsafe use of fake_write", "SELECT * FROM writes")
	}
	db.expectError(host.CodeError, "non-deterministic", "CREATE TABLE t(a, b AS (fake_echo(a)))")
}

func testInterrupt(db database) {
	ctx, cancel := context.WithCancel(db.Context())
	defer cancel()
	go func() {
		select {
		case <-spinning:
			cancel()
		case <-ctx.Done():
		}
	}()
	_, err := db.pool.ExecContext(ctx, "SELECT fake_spin()")
	if err == nil || ctx.Err() == nil {
		db.Fatalf("got error %v; want a cancellation", err)
	}
	if code := <-spun; code != host.CodeInterrupt {
		db.Errorf("the nested statement ended with code %d; want %d", code, host.CodeInterrupt)
	}
	db.expect("1", "SELECT fake_query('SELECT 1')")
}
