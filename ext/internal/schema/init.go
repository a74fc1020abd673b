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
	script := c.strayIndexes()
	if watched && len(script) == 0 {
		return nil
	}
	if err := c.checkTables(d); err != nil {
		return err
	}
	script = append(script, statements(sql.Tables())...)
	if !watched {
		for _, o := range watchers() {
			script = append(script, fmt.Sprintf("DROP %s IF EXISTS main.%s", o.kind, o.name))
		}
		for _, o := range watchers() {
			// Unqualified, a trigger would follow a temporary table of the same name.
			script = append(script, strings.Replace(o.sql, o.name, "main."+o.name, 1))
		}
		script = append(script, statements(sql.Restart())...)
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

// strayIndexes returns the statements that clear the way for the indexes which
// are missing, or which went with a table that was renamed.
func (c catalogue) strayIndexes() (drops []string) {
	for _, statement := range statements(sql.Tables()) {
		if rest, isIndex := strings.CutPrefix(statement, "CREATE INDEX IF NOT EXISTS main."); isIndex {
			if words := strings.Fields(rest); c[words[0]].table != words[2] {
				drops = append(drops, "DROP INDEX IF EXISTS main."+words[0])
			}
		}
	}
	return drops
}
