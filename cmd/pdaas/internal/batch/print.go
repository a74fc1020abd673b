package batch

import (
	"bytes"
	"context"
	"database/sql"
	"io"

	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/output"
)

// A frame is what a format puts around and between runs of rows. Each chunk is
// printed as a whole result, so joining them means taking their frames off.
type frame struct{ head, between, tail string }

// Tables have no frame, and stay apart: aligning them as one would hold every row.
var frames = map[output.Format]frame{
	output.CSV:  {head: columnNames() + "\n"},
	output.JSON: {"[", ",\n ", "]\n"},
}

// Print writes the matches of every trip to w, by trip id and then rank. It
// raises db's limit of open connections.
func Print(ctx context.Context, db *sql.DB, o Options, w io.Writer, format output.Format) error {
	f := frames[format]
	produce := func(s search) ([]byte, error) {
		var text bytes.Buffer
		err := output.Print(ctx, &text, format, s, "")
		return bytes.TrimSuffix(bytes.TrimPrefix(text.Bytes(), []byte(f.head)), []byte(f.tail)), err
	}
	// The head waits for the first row, so that an early failure prints nothing.
	before, rest := f.head, f.head+f.tail
	err := run(ctx, db, o, produce, func(rows []byte) error {
		if len(rows) == 0 {
			return nil
		}
		if err := write(w, before); err != nil {
			return err
		}
		before, rest = f.between, f.tail
		_, err := w.Write(rows)
		return err
	})
	if err != nil {
		return err
	}
	return write(w, rest)
}

func write(w io.Writer, text string) (err error) {
	if text != "" {
		_, err = io.WriteString(w, text)
	}
	return err
}
