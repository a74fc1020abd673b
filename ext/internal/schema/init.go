package schema

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/sql"
)

// Init creates or repairs the schema. It writes nothing if that is sound.
func Init(d *db.DB) error {
	c, err := readCatalogue(d)
	if err != nil {
		return err
	}
	facts, err := c.verify(d)
	if err != nil && !errors.Is(err, ErrNoSchema) && !errors.Is(err, ErrIncomplete) {
		return err
	}
	watched := err == nil && facts.Sealed
	if watched && c.hasIndexes() {
		return nil
	}
	if err := c.checkTables(d); err != nil {
		return err
	}
	script := statements(sql.Tables)
	if !watched {
		for _, o := range watchers() {
			script = append(script, fmt.Sprintf("DROP %s IF EXISTS main.%s", o.kind, o.name))
		}
		for _, o := range watchers() {
			// Unqualified, a trigger would follow a temporary table of the same name.
			script = append(script, strings.Replace(o.sql, o.name, "main."+o.name, 1))
		}
		script = append(script, statements(sql.Restart)...)
	}
	return d.Atomically(func() error {
		for _, statement := range script {
			if err := d.Once(statement, 0, db.Ignore); err != nil {
				return err
			}
		}
		return nil
	})
}

// hasIndexes reports whether the indexes exist, which only speed depends on.
func (c catalogue) hasIndexes() bool {
	for _, statement := range statements(sql.Tables) {
		if rest, isIndex := strings.CutPrefix(statement, "CREATE INDEX IF NOT EXISTS main."); isIndex {
			if _, found := c[strings.Fields(rest)[0]]; !found {
				return false
			}
		}
	}
	return true
}
