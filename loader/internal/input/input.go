// Package input opens the files that are imported. It is the one place that
// decompresses and decodes them, limits their size and words their errors.
package input

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// MaxLine is the greatest length of a line of text, in bytes.
const MaxLine = 1 << 20

const bufferSize = 64 << 10

// A File reads the decompressed content of a file. The errors of reading it
// name the file.
type File struct {
	path    string
	file    *os.File
	content *bufio.Reader
	unwatch func() bool
}

// Open opens a file, gzipped or not, whatever its name. Reading fails once ctx
// has ended. If report is not nil it is told, as reading goes on, how many of
// the stored bytes are done; the total of a pipe is 0.
func Open(ctx context.Context, path string, report func(done, total int64)) (*File, error) {
	f := &File{path: path}
	var err error
	if f.file, err = os.Open(path); err != nil {
		return nil, f.named(err)
	}
	// Closing ends a read that is waiting on a pipe.
	f.unwatch = context.AfterFunc(ctx, func() { _ = f.file.Close() })
	stored := &meter{ctx: ctx, from: f.file, report: report}
	if info, err := f.file.Stat(); err == nil && info.Mode().IsRegular() {
		stored.total = info.Size()
	}
	if f.content, err = decompress(stored); err != nil {
		f.Close()
		return nil, f.named(err)
	}
	return f, nil
}

// Path returns the path that the file was opened with.
func (f *File) Path() string { return f.path }

// Read implements io.Reader.
func (f *File) Read(p []byte) (int, error) {
	n, err := f.content.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = f.named(err)
	}
	return n, err
}

// Peek returns the next n bytes of the content, or as many as there are,
// without consuming them. An error recurs on the next read.
func (f *File) Peek(n int) []byte {
	start, _ := f.content.Peek(n)
	return start
}

// Close releases the file. Nothing was written, so there is nothing to report.
func (f *File) Close() {
	f.unwatch()
	_ = f.file.Close()
}

// Errorf returns an error about a line of the file.
func (f *File) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s line %d: %w", f.path, line, fmt.Errorf(format, args...))
}

// named returns an error of the system or the decompressor as one about the file.
func (f *File) named(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%s: the compressed data ends early; the file is truncated", f.path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", f.path, err)
}

// A meter counts the bytes read, until its context ends.
type meter struct {
	ctx         context.Context
	from        io.Reader
	done, total int64
	report      func(done, total int64)
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.from.Read(p)
	m.done += int64(n)
	if m.report != nil && n > 0 {
		m.report(m.done, m.total)
	}
	if cancelled := m.ctx.Err(); cancelled != nil {
		return 0, cancelled
	}
	return n, err
}
