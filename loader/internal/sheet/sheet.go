// Package sheet reads files of rows under a header, whatever their format.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/pdaas/sqlite-pdaas/loader/internal/input"
)

// A format returns the cells of one record after another, with the line on
// which each starts, and then io.EOF.
type format func() (cells []string, line int, err error)

// A Sheet is an open file whose header has been read.
type Sheet struct {
	file   *input.File
	read   format
	header Row
}

// A Column is one of a sheet's columns.
type Column struct {
	Name  string
	index int
}

// A Row is one record. It is valid until the next is read.
type Row struct {
	Line  int
	cells []string
	file  *input.File
}

// Open reads the header of a file.
func Open(file *input.File) (*Sheet, error) {
	s := &Sheet{file: file, read: csvFormat(file)}
	header, err := s.nextFilled()
	if errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s is empty; it needs a header row", file.Path())
	}
	if err != nil {
		return nil, err
	}
	s.header = header
	s.header.cells = slices.Clone(header.cells)
	return s, nil
}

// Find returns the column of that name, in any letter case, or nil.
func (s *Sheet) Find(name string) (*Column, error) {
	var found *Column
	for i, cell := range s.header.cells {
		if !strings.EqualFold(cell, name) {
			continue
		}
		if found != nil {
			return nil, s.header.Errorf("two columns are named %s; rename one", name)
		}
		found = &Column{Name: name, index: i}
	}
	return found, nil
}

// Require is Find for a column that must be there.
func (s *Sheet) Require(name string) (*Column, error) {
	found, err := s.Find(name)
	if err == nil && found == nil {
		err = s.header.Errorf("no column is named %s; the header is %s", name, input.Quote(strings.Join(s.header.cells, ",")))
	}
	return found, err
}

// Next returns the next row that is not empty, or io.EOF.
func (s *Sheet) Next() (Row, error) {
	row, err := s.nextFilled()
	if err == nil && len(row.cells) != len(s.header.cells) {
		err = row.Errorf("the header has %d fields, but this row has %d", len(s.header.cells), len(row.cells))
	}
	return row, err
}

func (s *Sheet) nextFilled() (Row, error) {
	for {
		cells, line, err := s.read()
		if err != nil {
			return Row{}, err
		}
		filled := false
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
			filled = filled || cells[i] != ""
		}
		if filled {
			return Row{Line: line, cells: cells, file: s.file}, nil
		}
	}
}

// Integer returns a cell as a whole number. It accepts 12.0, which spreadsheets
// write, but not 1.2E+15, which has lost digits.
func (r Row) Integer(c *Column) (int64, error) {
	cell := r.cells[c.index]
	if cell == "" {
		return 0, r.Errorf("%s is blank", c.Name)
	}
	whole, fraction, _ := strings.Cut(cell, ".")
	n, err := strconv.ParseInt(whole, 10, 64)
	if errors.Is(err, strconv.ErrRange) {
		return 0, r.Errorf("%s %s does not fit in 64 bits", c.Name, input.Quote(cell))
	}
	if err != nil || strings.Trim(fraction, "0") != "" {
		return 0, r.Errorf("%s %s is not a whole number", c.Name, input.Quote(cell))
	}
	return n, nil
}

// Errorf returns an error that names the row's file and line.
func (r Row) Errorf(format string, args ...any) error {
	return r.file.Errorf(r.Line, format, args...)
}
