package state

import "github.com/pdaas/sqlite-pdaas/ext/internal/db"

// SQLite keeps its cached pages for as long as a counter in the file's first
// page stays the same. A follower (litestream restore -f) changes the counter
// only if the primary wrote that page, which most commits in WAL mode do not. A
// connection to the copy would go on reading an old stamp, or old pages among
// new ones. So on such a copy every look starts with an empty page cache.

// isFollowed reports whether a follower may be writing the file: Litestream has
// put its table there, and the file is not in WAL mode, as a primary always is.
func (t *Tracker) isFollowed() (followed bool, err error) {
	_, marked, err := t.db.Int("SELECT 1 FROM main.sqlite_schema WHERE name = '_litestream_seq'")
	if !marked || err != nil || t.db.Writing() {
		return false, err
	}
	err = t.db.Once("PRAGMA main.journal_mode", 1, func(row db.Row) error {
		followed = string(row[0].Bytes) != "wal"
		return nil
	})
	return followed, err
}

// forgetPages drops the cached pages that no open cursor stands on.
func (t *Tracker) forgetPages() error {
	return t.db.Once("PRAGMA shrink_memory", 0, db.Ignore)
}
