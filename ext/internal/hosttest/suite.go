// Package hosttest checks an adapter against the promises of package host. It
// uses a fake extension, so a failure here is the adapter's alone.
package hosttest

import (
	"database/sql"
	"fmt"
	"strings"
	"testing"
)

// Driver is a database/sql driver on which [Extension] is registered.
type Driver struct {
	Name string
	// Code returns the extended result code in one of the driver's errors.
	Code func(error) int
}

// Run runs the suite. It counts what the fake holds in the whole process, so
// no other connection of the driver may open or close meanwhile.
func Run(t *testing.T, driver Driver) {
	for _, test := range []struct {
		name string
		run  func(database)
	}{
		{"Arguments", testArguments},
		{"RoundTrips", testRoundTrips},
		{"UTF16", testUTF16},
		{"Errors", testErrors},
		{"Reentrancy", testReentrancy},
		{"Transactions", testTransactions},
		{"UntrustedSchema", testUntrustedSchema},
		{"Interrupt", testInterrupt},
		{"Batches", testBatches},
		{"Plans", testPlans},
		{"ReadOnlyTables", testReadOnlyTables},
		{"CachedStatements", testCachedStatements},
		{"ManyConnections", testManyConnections},
	} {
		t.Run(test.name, func(t *testing.T) {
			before := holdings()
			db := open(t, driver)
			defer func() {
				if err := db.pool.Close(); err != nil {
					t.Errorf("closing: %v", err)
				}
				if after := holdings(); after != before {
					t.Errorf("closing left %s; want %s", after, before)
				}
			}()
			test.run(db)
		})
	}
}

func holdings() string {
	return fmt.Sprintf("%d sessions, %d tables, %d cursors and %d statements",
		held.sessions.Load(), held.tables.Load(), held.cursors.Load(), held.statements.Load())
}

// database is a single in-memory connection and the test that uses it.
type database struct {
	*testing.T
	driver Driver
	pool   *sql.DB
}

func open(t *testing.T, driver Driver) database {
	t.Helper()
	pool, err := sql.Open(driver.Name, ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	pool.SetMaxOpenConns(1)
	return database{t, driver, pool}
}

func (db database) exec(script string) {
	db.Helper()
	if _, err := db.pool.Exec(script); err != nil {
		db.Fatalf("%s: %v", script, err)
	}
}

// column returns the rows of a one-column query, joined by spaces.
func (db database) column(query string, args ...any) (string, error) {
	rows, err := db.pool.Query(query, args...)
	if err != nil {
		return "", err
	}
	defer rows.Close()
	var cells []string
	for rows.Next() {
		var cell any
		if err := rows.Scan(&cell); err != nil {
			return "", err
		}
		cells = append(cells, fmt.Sprint(cell))
	}
	return strings.Join(cells, " "), rows.Err()
}

func (db database) expect(want, query string, args ...any) {
	db.Helper()
	if got, err := db.column(query, args...); err != nil || got != want {
		db.Errorf("%s %v\n got %q, error %v\nwant %q", query, args, got, err, want)
	}
}

func (db database) expectError(code int, message, query string, args ...any) {
	db.Helper()
	got, err := db.column(query, args...)
	if err == nil {
		db.Errorf("%s %v\n got %q\nwant the error %q", query, args, got, message)
	} else if db.driver.Code(err) != code || !strings.Contains(err.Error(), message) {
		db.Errorf("%s %v\n got code %d, %q\nwant code %d, %q", query, args, db.driver.Code(err), err, code, message)
	}
}
