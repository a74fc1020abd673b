package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

// Real maps and tables shrink 5 to 30 times. The allowance lets small,
// repetitive files through.
const (
	maxExpansion = 200
	allowance    = 32 << 20
)

// MaxContent returns how many bytes a compressed file of some size may hold.
func MaxContent(stored int64) int64 { return allowance + maxExpansion*stored }

// decompress returns the content of a file that is plain, gzip or bzip2.
func decompress(stored *meter) (*bufio.Reader, error) {
	content := bufio.NewReaderSize(stored, bufferSize)
	start, err := content.Peek(10)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	var expanded io.Reader
	switch {
	case bytes.HasPrefix(start, []byte("\x1f\x8b")):
		if expanded, err = gzip.NewReader(content); err != nil {
			return nil, err
		}
	case bytes.HasPrefix(start, []byte("BZh")) && bytes.HasSuffix(start, []byte("1AY&SY")):
		expanded = bzip2.NewReader(content)
	case bytes.HasPrefix(start, []byte("\xfd7zXZ")), bytes.HasPrefix(start, []byte("\x28\xb5\x2f\xfd")):
		return nil, errors.New("the file is compressed with xz or zstd; decompress it first")
	default:
		return content, nil
	}
	return bufio.NewReaderSize(&expansion{from: expanded, stored: stored}, bufferSize), nil
}

// An expansion stops a decompressor whose output passes MaxContent.
type expansion struct {
	from   io.Reader
	stored *meter
	done   int64
}

func (e *expansion) Read(p []byte) (int, error) {
	n, err := e.from.Read(p)
	if e.done += int64(n); e.done > MaxContent(e.stored.done) {
		return 0, fmt.Errorf("the file expands more than %d times; if that is right, decompress it first", maxExpansion)
	}
	return n, err
}
