package main

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"sync"
	"time"

	"github.com/jmoiron/sqlx"

	"github.com/pdaas/sqlite-pdaas/ext"
)

const (
	// turnEvery is the longest that new finds keep Litestream waiting.
	turnEvery = 50 * time.Millisecond
	// updateWait is how long a find waits for an update to end.
	updateWait = 250 * time.Millisecond
	// noticeWithin is time to learn that Litestream has failed. On a fast disk
	// most updates end in a tie, and finds then wait this long.
	noticeWithin = 50 * time.Millisecond
)

var errNoCopy = errors.New("there is no whole copy")

// A followedCopy is a database file that Litestream writes to as we read.
type followedCopy struct {
	path    string
	db      *sqlx.DB
	readers sync.RWMutex
}

// positionFile names the file that Litestream replaces after each complete update.
func positionFile(path string) string { return path + "-txid" }

// find answers from a whole state of the copy, which may be nil, or fails with errNoCopy.
func (c *followedCopy) find(ctx context.Context, q ext.Query) ([]ext.Match, error) {
	if c == nil {
		return nil, errNoCopy
	}
	for deadline := time.Now().Add(updateWait); ; {
		matches, err := c.findIfWhole(ctx, q)
		if !errors.Is(err, errNoCopy) || time.Now().After(deadline) || !pause(ctx, 2*time.Millisecond) {
			return matches, err
		}
	}
}

func (c *followedCopy) findIfWhole(ctx context.Context, q ext.Query) ([]ext.Match, error) {
	c.readers.RLock()
	defer c.readers.RUnlock()
	tx, err := c.db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return nil, errNoCopy
	}
	defer tx.Rollback()
	// The first read takes the lock, so the file stays as isWhole finds it. The
	// test comes before the search, which would remember what it read.
	if _, err := tx.ExecContext(ctx, "PRAGMA schema_version"); err != nil || !c.isWhole() {
		return nil, errNoCopy
	}
	return ext.Find(ctx, tx, q)
}

// isWhole reports whether no page has been written since the last complete update.
// The lock cannot tell, since Litestream lets go of it when it fails or is killed.
func (c *followedCopy) isWhole() bool {
	pages, errPages := os.Stat(c.path)
	position, errPosition := os.Stat(positionFile(c.path))
	if errPages != nil || errPosition != nil {
		return false
	}
	// Writes within one tick of the file system's clock may have come in either
	// order. Had the pages come last, the copy would soon have been withdrawn.
	if pages.ModTime().Equal(position.ModTime()) {
		return time.Since(pages.ModTime()) > noticeWithin
	}
	return pages.ModTime().Before(position.ModTime())
}

// giveTurns lets the finds drain now and then, until ctx ends. The connections of
// a process share one file lock, so finds that overlap would never release it.
func (c *followedCopy) giveTurns(ctx context.Context) {
	for pause(ctx, turnEvery) {
		c.readers.Lock()
		c.readers.Unlock() //nolint:staticcheck // having had the lock is the point
	}
}
