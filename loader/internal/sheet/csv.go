package sheet

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"github.com/pdaas/sqlite-pdaas/loader/internal/input"
)

// sampleBytes is how much text is searched for the delimiter.
const sampleBytes = 64 << 10

// spaces is the delimiter that stands for any run of white space.
const spaces = ' '

// textFormat reads delimited text, and returns the delimiter that it found.
func textFormat(file *input.File, options Options) (format, rune, error) {
	text, err := file.TextIn(options.Encoding)
	if err != nil {
		return nil, 0, err
	}
	start, err := io.ReadAll(io.LimitReader(text, sampleBytes))
	if err != nil {
		return nil, 0, err
	}
	delimiter := findDelimiter(file, start, options)
	return delimited(file, io.MultiReader(bytes.NewReader(start), text), delimiter), delimiter, nil
}

// findDelimiter returns the delimiter that reveals a known header or, failing
// that, gives the most rows one width. Those least likely to occur inside a
// value are tried first and win ties.
func findDelimiter(file *input.File, start []byte, options Options) rune {
	best, most := ',', 0
	for _, delimiter := range []rune{'\t', ';', '|', ',', spaces} {
		records, _ := sample(delimited(file, bytes.NewReader(start), delimiter))
		if knownHeader(records, options) >= 0 {
			return delimiter
		}
		_, count := usualWidth(records)
		// In "1 2 3,5" the comma is a decimal one.
		decimalCommas := count > 0 && delimiter == spaces && best == ',' && allNumbers(records[len(records)/2].cells)
		if count > most || count == most && decimalCommas {
			best, most = delimiter, count
		}
	}
	return best
}

// delimited returns the format of text with a given delimiter.
func delimited(file *input.File, text io.Reader, delimiter rune) format {
	if delimiter == spaces {
		return tidy(file, words(text))
	}
	budget := &rowBudget{from: text}
	reader := csv.NewReader(budget)
	reader.Comma = delimiter
	reader.FieldsPerRecord = -1 // Sheet.Next words this error better
	reader.TrimLeadingSpace = delimiter != '\t'
	line := 0
	return tidy(file, func() (record, error) {
		budget.used = 0
		cells, err := reader.Read()
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return record{}, file.Errorf(syntax.StartLine, `%w; put such a value in quotes and double the quotes inside it`, syntax.Err)
		}
		if errors.Is(err, errLongRow) {
			return record{}, file.Errorf(line+1, "the row is longer than %d bytes; is a quote not closed?", input.MaxLine)
		}
		if err != nil {
			return record{}, err
		}
		line, _ = reader.FieldPos(0)
		return record{line, cells}, nil
	})
}

// words reads lines whose fields are set apart by white space.
func words(text io.Reader) format {
	lines, line := bufio.NewReader(text), 0
	return func() (record, error) {
		content, err := lines.ReadString('\n')
		if err != nil && (content == "" || !errors.Is(err, io.EOF)) {
			return record{}, err
		}
		line++
		return record{line, strings.Fields(content)}, nil
	}
}

var errLongRow = errors.New("long row")

// A rowBudget keeps a quote that is never closed from drawing the rest of a
// file into memory.
type rowBudget struct {
	from io.Reader
	used int
}

func (b *rowBudget) Read(p []byte) (int, error) {
	if b.used > input.MaxLine {
		return 0, errLongRow
	}
	n, err := b.from.Read(p)
	b.used += n
	return n, err
}
