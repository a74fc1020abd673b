// Package database opens the command's databases, with the extension loaded.
package database

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	sqlite3 "modernc.org/sqlite/lib"

	"github.com/pdaas/sqlite-pdaas/ext/modernc"
)

// Memory is the path of an empty database that lasts as long as the command.
const Memory = ":memory:"

// settings make a writer wait up to 30 seconds for another, and take its lock
// when its transaction begins, since it cannot wait for it later.
const settings = "_pragma=busy_timeout(30000)&_txlock=immediate"

// A Mode says whether the file must exist.
type Mode int

const (
	// Existing refuses a missing file.
	Existing Mode = iota
	// Create makes the file if it is missing.
	Create
	// New makes the file, and refuses one that exists.
	New
)

// With opens a database, calls work and closes it again. If it made the file
// and work fails, it removes the file.
func With(ctx context.Context, path string, mode Mode, work func(*sql.DB) error) error {
	created, err := prepareFile(path, mode)
	if err != nil {
		return err
	}
	db, err := open(ctx, path)
	if err == nil {
		err = work(db)
		// Another process may have filled the new file in the meantime.
		created = created && (err == nil || mode == New || !hasTables(db))
		err = errors.Join(err, db.Close())
	}
	if err != nil && created {
		for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
			_ = os.Remove(path + suffix)
		}
	}
	return err
}

// prepareFile makes sure that the file exists, and reports whether it made it.
func prepareFile(path string, mode Mode) (created bool, err error) {
	if path == Memory {
		return false, nil
	}
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return false, fmt.Errorf("%s is a directory, not a database", path)
	case err == nil && mode == New:
		return false, fmt.Errorf("%s already exists; name a new file", path)
	case !errors.Is(err, fs.ErrNotExist):
		return false, err
	case mode == Existing:
		return false, fmt.Errorf("%s does not exist; create it with pdaas import roads or pdaas demo --db", path)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return false, err
	}
	return true, file.Close()
}

func hasTables(db *sql.DB) bool {
	var found bool
	err := db.QueryRow("SELECT EXISTS (SELECT 1 FROM sqlite_schema)").Scan(&found)
	return err == nil && found
}

// open connects to a database that exists, in WAL mode if it can be written.
func open(ctx context.Context, path string) (*sql.DB, error) {
	if err := modernc.Register(); err != nil {
		return nil, err
	}
	if path == Memory {
		return connect(ctx, Memory)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// As a URI, the path may hold any character, even ? and %.
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: settings}
	db, err := connect(ctx, uri.String()+"&mode=rw&_pragma=journal_mode(WAL)")
	if cannotWrite(err) {
		db, err = connect(ctx, uri.String()+"&mode=ro")
	}
	// Even a reader of a WAL database makes files beside it. Where it cannot,
	// and no log is there, the file alone is the whole database.
	if cannotWrite(err) {
		if _, statErr := os.Stat(path + "-wal"); errors.Is(statErr, fs.ErrNotExist) {
			db, err = connect(ctx, uri.String()+"&mode=ro&immutable=1")
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return db, nil
}

func cannotWrite(err error) bool {
	code := primaryCode(err)
	return code == sqlite3.SQLITE_READONLY || code == sqlite3.SQLITE_CANTOPEN
}

// connect opens one connection and proves that it can read.
func connect(ctx context.Context, source string) (*sql.DB, error) {
	db, err := sql.Open("sqlite", source)
	if err != nil {
		return nil, err
	}
	// A second connection to :memory: would be another database.
	db.SetMaxOpenConns(1)
	if _, err := db.ExecContext(ctx, "PRAGMA schema_version"); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}
