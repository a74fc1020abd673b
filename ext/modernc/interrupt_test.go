package modernc

import (
	"context"
	"errors"
	"testing"
)

func TestInterruptible(t *testing.T) {
	db := openFake(t)
	defer db.Close()
	conn, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()

	// The context ends between statements. The next gives its first row at once,
	// and looks for a second for ever.
	const endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n WHERE i = 1"
	ctx, cancel := context.WithCancel(t.Context())
	err = Interruptible(ctx, conn, func() error {
		cancel()
		rows, err := conn.QueryContext(t.Context(), endless)
		if err != nil {
			return err
		}
		defer rows.Close()
		for rows.Next() {
		}
		return rows.Err()
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancelled context", err)
	}
	if _, err := conn.ExecContext(t.Context(), "CREATE TABLE later (x)"); err != nil {
		t.Errorf("the next statement: %v", err)
	}

	ctx, cancel = context.WithCancel(t.Context())
	err = Interruptible(ctx, conn, func() error {
		defer cancel()
		return errors.Join(conn.Close(), db.Close())
	})
	if err != nil {
		t.Errorf("closing the connection within work: %v", err)
	}
}
