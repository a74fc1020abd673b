package batch

import (
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"
	"strings"
)

// A Shard is one of several parts of the trips, which between them hold each trip
// once. The zero value is the whole. It can be the value of a flag.
type Shard struct{ remainder, count int64 }

// has goes by the id alone, so a trip stays in its shard whatever others there are.
func (s Shard) has(id any) bool {
	if s.count == 0 {
		return true
	}
	n, ok := id.(int64)
	if !ok {
		n = int64(crc32.ChecksumIEEE(fmt.Append(nil, id)))
	}
	if n %= s.count; n < 0 {
		n += s.count
	}
	return n == s.remainder
}

// Set implements pflag.Value.
func (s *Shard) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	i, errI := strconv.ParseInt(before, 10, 64)
	n, errN := strconv.ParseInt(after, 10, 64)
	if errI != nil || errN != nil || i < 1 || i > n {
		return errors.New("use I/N with I from 1 to N, such as 2/8")
	}
	*s = Shard{i - 1, n}
	return nil
}

// String implements pflag.Value.
func (s *Shard) String() string { return fmt.Sprintf("%d/%d", s.remainder+1, max(s.count, 1)) }

// Type implements pflag.Value.
func (s *Shard) Type() string { return "I/N" }
