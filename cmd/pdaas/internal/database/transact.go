package database

import (
	"context"
	"database/sql"
)

// Transact runs work in a write transaction, which it commits if work succeeds.
func Transact(ctx context.Context, db *sql.DB, work func(*sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err := work(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// InTransaction reports whether a connection has a transaction open. The driver
// has no method that tells, but SQLite refuses to begin a second.
func InTransaction(conn *sql.Conn) bool {
	_, err := conn.ExecContext(context.Background(), "BEGIN; COMMIT")
	return err != nil
}
