package input

import (
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text returns the content as text with \n for every kind of line end and no
// byte order mark. UTF-16 and UTF-32 become UTF-8; other bytes pass as they
// are, since a code page cannot be told from its text and matters only to those
// who keep words. Reading fails on binary content and on a line longer than
// MaxLine.
func (f *File) Text() io.Reader { return f.decode(nil) }

// TextIn is Text for a file in a named encoding, such as windows-1252. What the
// file itself marks takes precedence, and an empty name means none.
func (f *File) TextIn(name string) (io.Reader, error) {
	if name == "" {
		return f.Text(), nil
	}
	named, err := htmlindex.Get(name)
	if err != nil { // the web's list lacks the code pages of DOS
		named, _ = ianaindex.IANA.Encoding(name)
	}
	if named == nil {
		return nil, fmt.Errorf("unknown encoding %s; try a name such as windows-1252, macintosh or shift_jis", Quote(name))
	}
	if named == unicode.UTF8 { // its decoder would hide bad bytes
		named = nil
	}
	return f.decode(named), nil
}

func (f *File) decode(from encoding.Encoding) io.Reader {
	start := f.Peek(4)
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero halves of its first letters.
	zeros := func(at int) bool {
		return len(start) == 4 && start[at] == 0 && start[at+2] == 0 && start[1-at] >= '\t' && start[3-at] >= '\t'
	}
	switch {
	case has("\uFEFF"):
		from = nil
		for bytes.Equal(f.Peek(3), []byte("\uFEFF")) { // some programs add a second
			_, _ = f.content.Discard(3)
		}
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), zeros(1):
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros(0):
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	t := &text{file: f, from: f, line: 1}
	if from != nil {
		t.from = from.NewDecoder().Reader(f)
	}
	return t
}
