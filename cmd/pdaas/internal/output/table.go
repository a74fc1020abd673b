package output

import (
	"bufio"
	"strconv"
	"strings"
	"unicode"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"
)

// A tableEncoder holds all the rows, to align them at the end.
type tableEncoder struct {
	out     *bufio.Writer
	table   table.Writer
	textual []bool // whether each column has a value that is not a number
}

func newTable(out *bufio.Writer, columns []string) encoder {
	e := &tableEncoder{out: out, table: table.NewWriter(), textual: make([]bool, len(columns))}
	style := table.StyleLight
	style.Format.Header = text.FormatDefault
	e.table.SetStyle(style)
	header := make(table.Row, len(columns))
	for i, name := range columns {
		header[i] = printable(name)
	}
	e.table.AppendHeader(header)
	return e
}

func (e *tableEncoder) row(values []any) error {
	cells := make(table.Row, len(values))
	for i, value := range values {
		if value == nil {
			cells[i] = "NULL"
			continue
		}
		cells[i] = printable(plain(value))
		e.textual[i] = e.textual[i] || !isNumber(value)
	}
	e.table.AppendRow(cells)
	return nil
}

func (e *tableEncoder) end() error {
	var numeric []table.ColumnConfig
	for i, textual := range e.textual {
		if !textual {
			numeric = append(numeric, table.ColumnConfig{Number: i + 1, Align: text.AlignRight, AlignHeader: text.AlignRight})
		}
	}
	e.table.SetColumnConfigs(numeric)
	_, err := e.out.WriteString(e.table.Render() + "\n")
	return err
}

// printable escapes control characters, which a terminal would obey.
func printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsControl(r) && r != '\n' {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
