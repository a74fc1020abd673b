package dimacs

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/pdaas/sqlite-pdaas/loader/internal/input"
)

// A scanner reads the lines of a DIMACS file other than comments. It keeps its
// first error, so that a line's fields can be read with one check at the end.
type scanner struct {
	file   *input.File
	text   *bufio.Reader
	line   int
	fields []string
	err    error
}

func newScanner(file *input.File) *scanner {
	return &scanner{file: file, text: bufio.NewReader(file.Text())}
}

// next moves to the next line, and reports whether there is one.
func (s *scanner) next() bool {
	for s.err == nil {
		line, err := s.text.ReadString('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			s.err = err
		}
		if line == "" || s.err != nil {
			break
		}
		s.line++
		s.fields = s.fields[:0]
		for field := range strings.FieldsSeq(line) {
			s.fields = append(s.fields, field)
		}
		if len(s.fields) > 0 && s.fields[0][0] != 'c' {
			return true
		}
	}
	return false
}

// failf records an error about the current line, unless there is an earlier one.
func (s *scanner) failf(format string, args ...any) {
	if s.err == nil {
		s.err = s.file.Errorf(s.line, format, args...)
	}
}

// A form describes a kind of line: its lower-case words stand for themselves
// and its capitals for values.
type form []string

func (f form) String() string { return strings.Join(f, " ") }

// has reports whether the current line has the form, and fails if it has not.
func (s *scanner) has(f form) bool {
	ok := len(s.fields) == len(f)
	for i := 0; ok && i < len(f) && f[i][0] >= 'a'; i++ {
		ok = s.fields[i] == f[i]
	}
	if !ok {
		s.failf("expected a DIMACS line %q, found %s", f, input.Quote(strings.Join(s.fields, " ")))
	}
	return ok
}

// problem moves to the problem line, which comes first.
func (s *scanner) problem(f form) bool {
	if s.next() {
		return s.has(f)
	}
	if s.err == nil {
		s.err = fmt.Errorf("%s has no DIMACS problem line %q", s.file.Path(), f)
	}
	return false
}

// record moves to the next of the lines that the problem line promised, of
// which done have been read.
func (s *scanner) record(f form, noun string, done, promised int64) bool {
	more := s.next()
	switch {
	case !more && done < promised:
		s.failf("the file ends after %d of the %d %s on its problem line; is it truncated?", done, promised, noun)
	case more && s.has(f) && done == promised:
		s.failf("more %s than the %d on the problem line", noun, promised)
	}
	return more && s.err == nil
}

// integer returns a field that must be a whole number from least to most.
func (s *scanner) integer(field int, name string, least, most int64) int64 {
	n, err := strconv.ParseInt(s.fields[field], 10, 64)
	if err != nil || n < least || n > most {
		s.failf("%s %s is not a whole number from %d to %d", name, input.Quote(s.fields[field]), least, most)
	}
	return n
}

// weight returns a field that must be a cost.
func (s *scanner) weight(field int) float64 {
	w, err := strconv.ParseFloat(s.fields[field], 64)
	if err != nil || w < 0 || math.IsNaN(w) || math.IsInf(w, 0) {
		s.failf("weight %s is not a finite number, 0 or more", input.Quote(s.fields[field]))
	}
	return w
}
