package database

import (
	"errors"
	"regexp"
	"strings"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// Message returns the text of an error without the class and the code that the
// driver puts around SQLite's own words.
func Message(err error) string {
	cause, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err.Error()
	}
	wrapping := regexp.MustCompile(`^(SQL logic error|constraint failed): | \(\d+\)( \(SQLITE_BUSY\))?$`)
	plain := wrapping.ReplaceAllString(cause.Error(), "")
	if primaryCode(err) == sqlite3.SQLITE_BUSY {
		plain += "; try again when the other program has finished writing"
	}
	return strings.Replace(err.Error(), cause.Error(), plain, 1)
}

// primaryCode returns the SQLite result code of an error, without its extension.
func primaryCode(err error) int {
	if cause, ok := errors.AsType[*sqlite.Error](err); ok {
		return cause.Code() & 0xff
	}
	return sqlite3.SQLITE_OK
}
