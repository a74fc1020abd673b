package host

import "bytes"

// Type is a SQLite storage class. The zero Type is NULL.
type Type uint8

// The storage classes.
const (
	Null Type = iota
	Integer
	Real
	Text
	Blob
)

// Value is one SQL value. The zero Value is NULL.
//
// Bytes holds both text and blobs. In a Value that the host hands out, it may
// point into SQLite's own memory: it is valid until the callback returns, or
// until the statement that produced it moves on.
type Value struct {
	Type  Type
	Int   int64
	Float float64
	Bytes []byte
}

// IntValue returns i as an INTEGER.
func IntValue(i int64) Value { return Value{Type: Integer, Int: i} }

// RealValue returns f as a REAL.
func RealValue(f float64) Value { return Value{Type: Real, Float: f} }

// TextValue returns s as TEXT.
func TextValue(s string) Value { return Value{Type: Text, Bytes: []byte(s)} }

// BlobValue returns b as a BLOB, without copying it.
func BlobValue(b []byte) Value { return Value{Type: Blob, Bytes: b} }

// Equal reports whether two values have the same type and content.
func (v Value) Equal(w Value) bool {
	switch {
	case v.Type != w.Type:
		return false
	case v.Type == Integer:
		return v.Int == w.Int
	case v.Type == Real:
		return v.Float == w.Float
	}
	return v.Type == Null || bytes.Equal(v.Bytes, w.Bytes)
}
