package edgelist

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/pdaas/sqlite-pdaas/loader/internal/input"
	"github.com/pdaas/sqlite-pdaas/loader/internal/network"
	"github.com/pdaas/sqlite-pdaas/loader/internal/sheet"
)

// A table is a sheet that keeps its first fault in err, so that its reader
// takes a whole row and then checks once.
type table struct {
	sheet      *sheet.Sheet
	path       string
	sink       network.Sink
	names      []string // of the columns; without a header, their numbers
	headerless bool
	row        sheet.Row
	rows       int
	commented  int // the comments that have as many fields as a row
	err        error
}

// A column is one of a table's. The zero value is one that the table lacks,
// whose cells are all blank.
type column struct {
	name   string
	number int // from 1
}

func (c column) exists() bool { return c.number > 0 }

func (c column) inSheet() *sheet.Column { return &sheet.Column{Name: c.name, Index: c.number - 1} }

// openTable takes for the header the first row that has a name from each list.
func openTable(file *input.File, options sheet.Options, sink network.Sink, required ...[]string) (*table, error) {
	options.IsHeader = func(cells []string) bool {
		candidate := table{names: cells}
		return !slices.ContainsFunc(required, func(names []string) bool { return !candidate.has(names...) })
	}
	s, err := sheet.Open(file, options)
	if err != nil {
		return nil, err
	}
	t := &table{sheet: s, path: file.Path(), sink: sink, names: s.Header(), headerless: s.Header() == nil}
	for t.headerless && len(t.names) < s.Width() {
		t.names = append(t.names, strconv.Itoa(len(t.names)+1))
	}
	return t, nil
}

// all returns the columns that have any of some names, in the order of the names.
func (t *table) all(names ...string) (found []column) {
	for _, name := range names {
		key := sheet.Key(name)
		for i, cell := range t.names {
			if cell != "" && (cell == name || key != "" && sheet.Key(cell) == key) {
				found = append(found, column{name, i + 1})
			}
		}
	}
	return found
}

func (t *table) has(names ...string) bool { return len(t.all(names...)) > 0 }

// find returns the first of all.
func (t *table) find(names ...string) column {
	found := append(t.all(names...), column{})
	if len(found) > 1 && found[0].name == found[1].name {
		t.failf("two columns are named %s; rename one", found[0].name)
	}
	return found[0]
}

// require returns the column that the user chose with a flag, or else one with
// a usual name.
func (t *table) require(chosen, flag string, usual []string) column {
	if chosen != "" {
		usual = []string{chosen}
	}
	c := t.find(usual...)
	if !c.exists() {
		t.failf("no column is named %s; choose one with %s (%s)", usual[0], flag, t.sheet.DescribeHeader())
	}
	return c
}

// next moves to the next row, and reports whether there is one.
func (t *table) next() bool {
	for t.err == nil {
		row, err := t.sheet.Next()
		_, count := strconv.ParseUint(strings.TrimRight(strings.Join(row.Cells(), " "), " "), 10, 64)
		switch {
		case errors.Is(err, io.EOF):
			if t.commented > 0 {
				t.notef("rows left out as comments, because they start with #: %d", t.commented)
			}
			return false
		case t.rows == 0 && count == nil:
			// Anywhere later, a lone number is more likely a row that was cut short.
			t.notef("line %d has only the number %s, which was passed over as a count", row.Line, row.Cells()[0])
		case len(row.Cells()) > 0 && sheet.IsComment(row.Cells()[0]):
			if err == nil {
				t.commented++
			}
		case err == nil && slices.Contains([]string{"total", "totals", "sum", "grand total"}, strings.ToLower(row.Cells()[0])):
			t.fail(row.Errorf("this looks like a row of totals; delete it"))
		default:
			t.row, t.err = row, err
			t.rows++
			return err == nil
		}
	}
	return false
}

func (t *table) text(c column) string {
	if !c.exists() {
		return ""
	}
	return t.row.Cell(c.inSheet())
}

func (t *table) integer(c column) int64 {
	n, err := t.row.Integer(c.inSheet())
	t.fail(err)
	return n
}

func (t *table) number(c column) float64 {
	x, err := t.row.Number(c.inSheet())
	t.fail(err)
	return x
}

func (t *table) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

// failf records a fault of the current row or, before the first, of the header.
func (t *table) failf(format string, args ...any) {
	if t.rows == 0 {
		t.fail(t.sheet.Errorf(format, args...))
	} else {
		t.fail(t.row.Errorf(format, args...))
	}
}

func (t *table) notef(format string, args ...any) {
	t.sink.Note("%s: "+format, append([]any{t.path}, args...)...)
}
