// Package pack writes and reads the columns of numbers that make up the stored
// index. Its input may be damaged, so a [Reader] allocates no more than a small
// multiple of what it was given, and checks every value against a range.
package pack

import (
	"encoding/binary"
	"errors"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
)

// ErrMalformed means that the data is not what a Writer wrote.
var ErrMalformed = errors.New("the stored data is malformed")

// Writer appends to Data.
type Writer struct{ Data []byte }

// Int writes one number.
func (w *Writer) Int(x int64) { w.Data = binary.AppendVarint(w.Data, x) }

// Flag writes yes or no.
func (w *Writer) Flag(yes bool) {
	if yes {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// WriteInts writes a column as differences, which are small where ids rise or
// neighbours are near.
func WriteInts[T ~int32 | ~int64](w *Writer, column []T) {
	w.Int(int64(len(column)))
	previous := int64(0)
	for _, x := range column {
		w.Int(int64(x) - previous)
		previous = int64(x)
	}
}

// The codes of the costs that are not numbers.
const (
	codeUnknown = iota
	codeInfinity
	codeZero
)

// Costs writes a column as multiples of its greatest common divisor: most
// networks use far fewer than six decimal places.
func (w *Writer) Costs(column []graph.Cost) {
	unit := graph.Cost(0)
	for _, cost := range column {
		if cost != graph.Unknown && cost != graph.Infinity {
			for unit != 0 && cost%unit != 0 {
				unit, cost = cost%unit, unit
			}
			if unit == 0 {
				unit = cost
			}
		}
	}
	unit = max(unit, 1)
	w.Int(int64(len(column)))
	w.Int(int64(unit))
	for _, cost := range column {
		code := uint64(cost/unit) + codeZero
		switch cost {
		case graph.Unknown:
			code = codeUnknown
		case graph.Infinity:
			code = codeInfinity
		}
		w.Data = binary.AppendUvarint(w.Data, code)
	}
}

// Reader consumes what a Writer wrote. After a fault it returns zeros and empty
// columns, so a decoder need only ask Err before it trusts them.
type Reader struct {
	data   []byte
	faulty bool
}

// NewReader reads data, and keeps no reference to it in what it returns.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

// Require records a fault unless ok holds, and reports whether all is well.
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.data, r.faulty = nil, true
	}
	return !r.faulty
}

// Err returns ErrMalformed if there was a fault or if data is left over.
func (r *Reader) Err() error {
	if !r.Require(len(r.data) == 0) {
		return ErrMalformed
	}
	return nil
}

func (r *Reader) code() uint64 {
	code, size := binary.Uvarint(r.data)
	if !r.Require(size > 0) {
		return 0
	}
	r.data = r.data[size:]
	return code
}

// Int reads one number.
func (r *Reader) Int() int64 {
	code := r.code()
	return int64(code>>1) ^ -int64(code&1)
}

// Flag reads yes or no.
func (r *Reader) Flag() bool { return r.Int() != 0 }

// length reads the length of a column, each value of which takes a byte or more.
func (r *Reader) length() int {
	if n := r.Int(); r.Require(n >= 0 && n <= int64(len(r.data))) {
		return int(n)
	}
	return 0
}

// ReadInts reads a column whose values lie from low to high inclusive.
func ReadInts[T ~int32 | ~int64](r *Reader, low, high T) []T {
	column := make([]T, r.length())
	x := int64(0)
	for i := range column {
		if x += r.Int(); !r.Require(x >= int64(low) && x <= int64(high)) {
			return nil
		}
		column[i] = T(x)
	}
	return column
}

// Costs reads a column of costs.
func (r *Reader) Costs() []graph.Cost {
	column := make([]graph.Cost, r.length())
	unit := graph.Cost(r.Int())
	if !r.Require(unit > 0) {
		return nil
	}
	most := uint64(graph.Infinity/unit) + codeZero
	for i := range column {
		switch code := r.code(); {
		case !r.Require(code <= most):
			return nil
		case code == codeUnknown:
			column[i] = graph.Unknown
		case code == codeInfinity:
			column[i] = graph.Infinity
		default:
			column[i] = graph.Cost(code-codeZero) * unit
		}
	}
	return column
}
