package shim

// #include "shim.h"
import "C"

import (
	"slices"
	"unsafe"

	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// receive fills out with the values that C has just left on the connection,
// without copying their bytes.
func (c *connection) receive(out []host.Value) {
	values := unsafe.Slice((*C.pd_value)(c.c.values.data), len(out))
	for i := range values {
		switch v := &values[i]; v.kind {
		case C.PD_INTEGER:
			out[i] = host.IntValue(int64(v.integer))
		case C.PD_FLOAT:
			out[i] = host.RealValue(float64(v.real))
		case C.PD_TEXT:
			out[i] = host.Value{Type: host.Text, Bytes: bytesOf(v)}
		case C.PD_BLOB:
			out[i] = host.BlobValue(bytesOf(v))
		default:
			out[i] = host.Value{}
		}
	}
}

func bytesOf(v *C.pd_value) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(v.bytes)), v.integer)
}

// lend returns v as C reads it. The bytes are still v's own.
func lend(v *host.Value) C.pd_value {
	switch v.Type {
	case host.Integer:
		return C.pd_value{kind: C.PD_INTEGER, integer: C.int64_t(v.Int)}
	case host.Real:
		return C.pd_value{kind: C.PD_FLOAT, real: C.double(v.Float)}
	case host.Text:
		return lendBytes(C.PD_TEXT, v.Bytes)
	case host.Blob:
		return lendBytes(C.PD_BLOB, v.Bytes)
	default:
		return C.pd_value{kind: C.PD_NULL}
	}
}

func lendBytes(kind C.int, b []byte) C.pd_value {
	v := C.pd_value{kind: kind, integer: C.int64_t(len(b))}
	if len(b) > 0 {
		v.bytes = (*C.char)(unsafe.Pointer(&b[0]))
	}
	return v
}

// pushArguments receives the arguments of a callback, which the caller then
// passes to popArguments.
func (c *connection) pushArguments(count C.int) []host.Value {
	start := len(c.arguments)
	end := start + int(count)
	c.arguments = slices.Grow(c.arguments, int(count))[:end]
	args := c.arguments[start:end:end]
	c.receive(args)
	return args
}

func (c *connection) popArguments(args []host.Value) {
	start := len(c.arguments) - len(args)
	clear(c.arguments[start:]) // they point into memory that SQLite will free
	c.arguments = c.arguments[:start]
}
