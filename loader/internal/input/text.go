package input

import (
	"bytes"
	"strconv"
)

// text passes a file's content through for as long as it looks like text.
type text struct {
	file   *File
	line   int // the number of the current line
	length int // how much of that line has been read
}

func (t *text) Read(p []byte) (int, error) {
	n, err := t.file.Read(p)
	checked := 0
	for piece := range bytes.Lines(p[:n]) {
		if bytes.IndexByte(piece, 0) >= 0 {
			return checked, t.file.Errorf(t.line, "this is not UTF-8 text; is the file binary, or saved as UTF-16?")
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

// Quote returns a value from a file in a form fit for an error message.
func Quote(value string) string {
	const limit = 60
	if len(value) > limit {
		return strconv.Quote(value[:limit]) + "..."
	}
	return strconv.Quote(value)
}
