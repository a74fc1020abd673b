package input

import (
	"bytes"
	"io"
	"strconv"
)

// text passes a file's content through for as long as it looks like text.
type text struct {
	file    *File
	from    io.Reader
	afterCR bool // the last byte was \r
	line    int  // the number of the current line
	length  int  // how much of that line has been read
}

func (t *text) Read(p []byte) (int, error) {
	n, err := t.from.Read(p)
	n = t.unifyLineEnds(p[:n])
	checked := 0
	for piece := range bytes.Lines(p[:n]) {
		if bytes.IndexByte(piece, 0) >= 0 {
			return checked, t.file.Errorf(t.line, "this is not UTF-8 text; is the file binary?")
		}
		if t.length += len(piece); t.length > MaxLine {
			return checked, t.file.Errorf(t.line, "the line is longer than %d bytes", MaxLine)
		}
		if piece[len(piece)-1] == '\n' {
			t.line, t.length = t.line+1, 0
		}
		checked += len(piece)
	}
	return n, err
}

// unifyLineEnds turns \r\n, \r and the Ctrl-Z with which DOS ends a file into
// \n, and returns the new length.
func (t *text) unifyLineEnds(p []byte) int {
	const ctrlZ = 0x1a
	if !t.afterCR && bytes.IndexByte(p, '\r') < 0 && bytes.IndexByte(p, ctrlZ) < 0 {
		return len(p)
	}
	kept := p[:0]
	for _, b := range p {
		switch {
		case b == '\n' && t.afterCR:
		case b == '\r', b == ctrlZ:
			kept = append(kept, '\n')
		default:
			kept = append(kept, b)
		}
		t.afterCR = b == '\r'
	}
	return len(kept)
}

// Quote returns a value from a file in a form fit for an error message.
func Quote(value string) string {
	const limit = 60
	if len(value) > limit {
		return strconv.Quote(value[:limit]) + "..."
	}
	return strconv.Quote(value)
}
