package tripmap

import (
	"context"
	"database/sql"
)

// A snapshot is the read transaction that a whole map comes from.
type snapshot struct {
	ctx context.Context
	tx  *sql.Tx
}

func (s snapshot) value(into any, query string, args ...any) error {
	return s.tx.QueryRowContext(s.ctx, query, args...).Scan(into)
}

// each scans every row of a query into fields, and calls visit after each.
func (s snapshot) each(fields []any, visit func() error, query string, args ...any) error {
	rows, err := s.tx.QueryContext(s.ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for err == nil && rows.Next() {
		if err = rows.Scan(fields...); err == nil {
			err = visit()
		}
	}
	if err != nil {
		return err
	}
	return rows.Err()
}

func (s snapshot) hasColumn(table, column string) (found bool, err error) {
	err = s.value(&found, "SELECT count(*) FROM pragma_table_xinfo(?) WHERE lower(name) = ?", table, column)
	return found, err
}
