package state

import (
	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/ext/internal/schema"
)

// knownSchema is the schema that a connection last found sound.
type knownSchema struct {
	version, name int64
	committed     bool // whether it was seen outside a write transaction
	followed      bool // see isFollowed
}

// nameSchema returns a name for the connection's schema, which is never 0, and
// verifies the schema if the name is new.
//
// SQLite's version alone will not do. A rollback gives it back, and the next
// change takes the same number. So the name covers the schema's text too, and
// only a committed version is trusted to stand for that text.
func (t *Tracker) nameSchema() (int64, error) {
	version, _, err := t.db.Int("PRAGMA main.schema_version")
	if err != nil || t.schema.committed && t.schema.version == version {
		return t.schema.name, err
	}
	now := knownSchema{version: version, committed: !t.db.Writing()}
	err = t.db.Each("SELECT group_concat(sql, ';') FROM main.sqlite_schema", 1, func(row db.Row) error {
		now.name = checksum(version, row[0].Bytes) | 1
		return nil
	})
	if err == nil && now.name != t.schema.name {
		t.facts, err = schema.Verify(t.db)
	}
	if err == nil {
		now.followed, err = t.isFollowed()
	}
	if err != nil {
		now = knownSchema{}
	}
	t.schema = now
	return now.name, err
}
