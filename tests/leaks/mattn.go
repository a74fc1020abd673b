package leaks

// long long sqlite3_memory_used(void);
import "C"

import _ "github.com/mattn/go-sqlite3" // links SQLite

// mattnMemory returns the bytes that the driver's SQLite holds. It is here
// because a test file cannot use cgo.
func mattnMemory() int64 { return int64(C.sqlite3_memory_used()) }
