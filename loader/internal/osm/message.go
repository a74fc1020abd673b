package osm

import (
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
)

// A message is the fields of a protocol buffer, in order.
type message []field

type field struct {
	number  protowire.Number
	integer uint64
	bytes   []byte // nil unless the field has a length
}

// parse replaces the message with the one in data, which it goes on to share.
func (m *message) parse(data []byte) error {
	*m = (*m)[:0]
	for len(data) > 0 {
		number, kind, n := protowire.ConsumeTag(data)
		if n < 0 {
			return errDamaged
		}
		data = data[n:]
		f := field{number: number}
		switch kind {
		case protowire.VarintType:
			f.integer, n = protowire.ConsumeVarint(data)
		case protowire.BytesType:
			f.bytes, n = protowire.ConsumeBytes(data)
		default:
			n = protowire.ConsumeFieldValue(number, kind, data)
		}
		if n < 0 {
			return errDamaged
		}
		*m, data = append(*m, f), data[n:]
	}
	return nil
}

// last returns a field that is not repeated, or the zero field.
func (m message) last(number protowire.Number) (found field) {
	for _, f := range m {
		if f.number == number {
			found = f
		}
	}
	return found
}

func (m message) integer(number protowire.Number) uint64 { return m.last(number).integer }
func (m message) bytes(number protowire.Number) []byte   { return m.last(number).bytes }

// all yields each value of a repeated string or message.
func (m message) all(number protowire.Number) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, f := range m {
			if f.number == number && !yield(f.bytes) {
				return
			}
		}
	}
}

// integers returns the values of a repeated integer, packed or not.
func (m message) integers(number protowire.Number) ([]uint64, error) {
	var values []uint64
	for _, f := range m {
		if f.number != number {
			continue
		}
		if f.bytes == nil {
			values = append(values, f.integer)
		}
		for data := f.bytes; len(data) > 0; {
			value, n := protowire.ConsumeVarint(data)
			if n < 0 {
				return nil, errDamaged
			}
			values, data = append(values, value), data[n:]
		}
	}
	return values, nil
}

// sums returns the values of a repeated integer that is stored as differences.
func (m message) sums(number protowire.Number) ([]int64, error) {
	differences, err := m.integers(number)
	values := make([]int64, len(differences))
	var sum int64
	for i, difference := range differences {
		sum += protowire.DecodeZigZag(difference)
		values[i] = sum
	}
	return values, err
}
