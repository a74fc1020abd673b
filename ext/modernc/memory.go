package modernc

import (
	"unsafe"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// The driver is C translated to Go. Its pointers are integers that address
// memory outside the Go heap, and it must never be given any other kind: the
// collector could not see them.

var errNoMemory = &host.Error{Code: sqlite3.SQLITE_NOMEM, Message: "out of memory"}

// at views SQLite's memory as a T.
func at[T any](address uintptr) *T {
	return *(**T)(unsafe.Pointer(&address))
}

// array views SQLite's memory as n values of T.
func array[T any](address uintptr, n int) []T {
	return unsafe.Slice(at[T](address), n)
}

// callback returns a function pointer as the translated C spells it: the bits
// of a func value. f must be a top-level function, whose value never moves.
func callback[F any](f F) uintptr {
	return *(*uintptr)(unsafe.Pointer(&f))
}

// allocate copies v, which holds no Go pointer, into memory for sqlite3_free.
// It returns 0 when there is none.
func allocate[T any](tls *libc.TLS, v T) uintptr {
	address := sqlite3.Xsqlite3_malloc64(tls, uint64(unsafe.Sizeof(v)))
	if address != 0 {
		*at[T](address) = v
	}
	return address
}

// cString is like allocate, for bytes, and ends them with a NUL.
func cString[S string | []byte](tls *libc.TLS, s S) uintptr {
	address := sqlite3.Xsqlite3_malloc64(tls, uint64(len(s))+1)
	if address != 0 {
		bytes := array[byte](address, len(s)+1)
		bytes[copy(bytes, s)] = 0
	}
	return address
}
