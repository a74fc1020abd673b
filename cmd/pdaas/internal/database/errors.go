package database

import (
	"errors"
	"strings"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/pdaas/sqlite-pdaas/ext"
)

// Message returns the text of an error without the class and the code that the
// driver puts around SQLite's own words.
func Message(err error) string {
	cause, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err.Error()
	}
	message := strings.Replace(err.Error(), cause.Error(), ext.Classify(cause).Error(), 1)
	if primaryCode(err) == sqlite3.SQLITE_BUSY {
		message += "; try again when the other program has finished writing"
	}
	return message
}

// primaryCode returns the SQLite result code of an error, without its extension.
func primaryCode(err error) int {
	if cause, ok := errors.AsType[*sqlite.Error](err); ok {
		return cause.Code() & 0xff
	}
	return sqlite3.SQLITE_OK
}
