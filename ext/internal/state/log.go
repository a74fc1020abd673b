package state

import (
	"cmp"
	"slices"

	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// changeLog is the name of one of the two logs.
type changeLog string

const (
	roadLog    changeLog = "main.pdaas_road_log"
	packageLog changeLog = "main.pdaas_package_log"
)

// mark is the entry of a log up to which something is up to date, and the
// schema under which it got there.
type mark struct {
	seq, nonce   int64
	schema, seal int64
}

func (m mark) is(nonce int64, at stamp) bool { return m.nonce == nonce && m.seal == at.seal }

// end returns the mark of a log's last entry.
func (t *Tracker) end(log changeLog, at stamp) (mark, error) {
	m := mark{schema: at.schema, seal: at.seal}
	err := t.db.Each("SELECT seq, nonce FROM "+string(log)+" ORDER BY seq DESC LIMIT 1", 2, func(row db.Row) error {
		m.seq, m.nonce = row[0].Int, row[1].Int
		return nil
	})
	return m, err
}

// isPast reports whether a mark is in the connection's log, so that the entries
// after it tell all that has changed since.
func (t *Tracker) isPast(log changeLog, m mark, at stamp) (bool, error) {
	nonce, found, err := t.db.Int("SELECT nonce FROM "+string(log)+" WHERE seq = ?", host.IntValue(m.seq))
	return found && m.is(nonce, at), err
}

// latestPast returns the known state whose mark comes last in a log, or nil.
func (t *Tracker) latestPast(log changeLog, known []*State, markOf func(*State) mark, at stamp) (*State, error) {
	slices.SortStableFunc(known, func(a, b *State) int { return cmp.Compare(markOf(b).seq, markOf(a).seq) })
	for _, s := range known {
		if past, err := t.isPast(log, markOf(s), at); past || err != nil {
			return s, err
		}
	}
	return nil, nil
}

// accountsFor reports whether a table has the rows that the log since a mark
// leads one to expect. They are counted only if OR REPLACE could have removed
// some unseen: through a UNIQUE index, which may have come and gone.
func (t *Tracker) accountsFor(table string, expected int64, since mark, at stamp) (bool, error) {
	if since.schema == at.schema && !slices.Contains(t.facts.Unique, table) {
		return true, nil
	}
	rows, err := t.db.Count(table)
	return rows == expected, err
}

// distinct sorts ids and drops the repeats.
func distinct(ids []int64) []int64 {
	slices.Sort(ids)
	return slices.Compact(ids)
}
