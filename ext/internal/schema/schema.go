// Package schema creates the tables and triggers, and checks that a database
// still has them.
package schema

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
	"github.com/pdaas/sqlite-pdaas/sql"
)

var (
	// ErrNoSchema means that the database has never been initialised.
	ErrNoSchema = errors.New("the database has no pdaas schema; run SELECT pdaas_init()")
	// ErrIncomplete means that part of the schema is gone.
	ErrIncomplete = errors.New("changes may have gone unseen; run SELECT pdaas_init() to repair the schema")
)

// table is what the extension needs of a table. Each column is a name and, where
// it matters, a declared type.
type table struct {
	name    string
	key     string // the INTEGER PRIMARY KEY, if any
	columns []string
}

var tables = []table{
	{"pdaas_format", "", []string{"version", "identity"}},
	{"road_nodes", "id", []string{"lon REAL", "lat REAL"}},
	{"road_edges", "id", []string{"source INTEGER", "target INTEGER", "distance REAL", "duration REAL", "closed INTEGER"}},
	{"packages", "id", []string{"pickup INTEGER", "dropoff INTEGER", "driver", "assigned_at"}},
	{"landmark_queue", "package_id", nil},
	{"pdaas_road_log", "seq", []string{"nonce", "node", "edge", "growth"}},
	{"pdaas_package_log", "seq", []string{"nonce", "package", "growth"}},
	{"pdaas_index", "part", []string{"checksum", "data"}},
	{"pdaas_landmarks", "block", []string{"checksum", "data"}},
}

// object is an entry of sqlite_schema.
type object struct {
	kind, name, table, sql string
	position               int64
}

// watchers returns the triggers and, last, the view that seals them.
var watchers = sync.OnceValue(func() (all []object) {
	for _, statement := range statements(sql.Triggers()) {
		words := strings.Fields(statement)
		all = append(all, object{kind: strings.ToLower(words[1]), name: words[2], sql: strings.TrimSuffix(statement, ";")})
	}
	return all
})

// statements splits a script, and drops the comments.
func statements(script string) (all []string) {
	var lines []string
	for line := range strings.Lines(script + "\n") {
		if line = strings.TrimRight(line, "\r\n"); line != "" && !strings.HasPrefix(line, "--") {
			lines = append(lines, line)
		} else if len(lines) > 0 {
			all, lines = append(all, strings.Join(lines, "\n")), nil
		}
	}
	return all
}

// catalogue is sqlite_schema, by name in lower case.
type catalogue map[string]object

func readCatalogue(d *db.DB) (catalogue, error) {
	c := catalogue{}
	err := d.Each("SELECT type, lower(name), coalesce(sql, ''), rowid, lower(tbl_name) FROM main.sqlite_schema", 5, func(row db.Row) error {
		o := object{kind: string(row[0].Bytes), name: string(row[1].Bytes), sql: string(row[2].Bytes), position: row[3].Int, table: string(row[4].Bytes)}
		// Triggers have names of their own, which may repeat those of tables.
		if o.kind != "trigger" || strings.HasPrefix(o.name, "pdaas_") {
			c[o.name] = o
		}
		return nil
	})
	return c, err
}

// Facts is what readers need to know of a sound schema.
type Facts struct {
	// Sealed is false if a trigger was made by anything but pdaas_init. The logs
	// can then be trusted only for as long as the schema does not change again.
	Sealed bool
	// Unique names the tables that have a UNIQUE index, through which OR REPLACE
	// can remove a row without firing a trigger.
	Unique []string
}

// Verify checks the format, the tables and the triggers.
func Verify(d *db.DB) (Facts, error) {
	c, err := readCatalogue(d)
	if err != nil {
		return Facts{}, err
	}
	return c.verify(d)
}

func (c catalogue) verify(d *db.DB) (facts Facts, err error) {
	if _, found := c["pdaas_format"]; !found {
		return facts, ErrNoSchema
	}
	if err := c.checkTables(d); err != nil {
		return facts, err
	}
	for _, t := range tables {
		if _, found := c[t.name]; !found {
			return facts, fmt.Errorf("table %s is missing: %w", t.name, ErrIncomplete)
		}
		err := d.Once("PRAGMA main.index_list("+t.name+")", 3, func(row db.Row) error {
			if row[2].Int != 0 {
				facts.Unique = append(facts.Unique, t.name)
			}
			return nil
		})
		if err != nil {
			return facts, err
		}
	}
	last := int64(0)
	for _, want := range watchers() {
		got := c[want.name]
		if !slices.Equal(strings.Fields(got.sql), strings.Fields(want.sql)) {
			return facts, fmt.Errorf("%s %s is missing or altered: %w", want.kind, want.name, ErrIncomplete)
		}
		facts.Sealed, last = got.position > last, max(last, got.position)
	}
	_, found, err := d.Int("SELECT 1 FROM main.pdaas_stamp WHERE roads NOT NULL AND packages NOT NULL")
	if err == nil && !found {
		err = fmt.Errorf("pdaas_format or a change log is empty: %w", ErrIncomplete)
	}
	return facts, err
}

// CheckFormat refuses a format that this release does not know.
func CheckFormat(version int64) error {
	if version > sql.Format {
		return fmt.Errorf("the database has format %d, newer than this release's %d; upgrade sqlite-pdaas", version, sql.Format)
	} else if version < 1 {
		return fmt.Errorf("pdaas_format holds %d, which is no format version", version)
	}
	return nil
}

// checkTables checks the format, then the shape of the tables that exist.
func (c catalogue) checkTables(d *db.DB) error {
	if _, found := c["pdaas_format"]; found {
		// If it has no version column, the check of its shape says so.
		version, found, err := d.Int("SELECT version FROM main.pdaas_format")
		if found {
			err = CheckFormat(version)
		} else if host.CodeOf(err) == host.CodeError {
			err = nil
		}
		if err != nil {
			return err
		}
	}
	for _, t := range tables {
		if o, found := c[t.name]; found {
			if err := t.check(d, o); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t table) check(d *db.DB, o object) error {
	mismatch := func(how string) error {
		return fmt.Errorf("%s %s exists with another shape: %s; rename it, run SELECT pdaas_init(), and copy its rows over", o.kind, t.name, how)
	}
	if o.kind != "table" {
		return mismatch("it is not a table")
	}
	var columns, keys []string
	err := d.Once("PRAGMA main.table_info("+t.name+")", 6, func(row db.Row) error {
		name := strings.ToLower(string(row[1].Bytes))
		typed := name + " " + strings.ToUpper(string(row[2].Bytes))
		if columns = append(columns, name, typed); row[5].Int > 0 {
			keys = append(keys, typed)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, column := range t.columns {
		if !slices.Contains(columns, column) {
			return mismatch("it has no column " + column)
		}
	}
	if t.key != "" && !slices.Equal(keys, []string{t.key + " INTEGER"}) {
		return mismatch(t.key + " is not its INTEGER PRIMARY KEY")
	}
	for _, rule := range t.rules() {
		if !strings.Contains(o.sql, rule) {
			return mismatch("it lacks " + rule)
		}
	}
	return nil
}

// rules returns what the table's definition must say besides its columns: the
// name of each constraint, and AUTOINCREMENT.
func (t table) rules() []string {
	for _, statement := range statements(sql.Tables()) {
		if strings.HasPrefix(statement, "CREATE TABLE IF NOT EXISTS main."+t.name+" ") {
			return rule().FindAllString(statement, -1)
		}
	}
	return nil
}

var rule = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]+"|AUTOINCREMENT`) })
