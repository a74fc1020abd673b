package sheet

import (
	"encoding/csv"
	"errors"

	"github.com/pdaas/sqlite-pdaas/loader/internal/input"
)

// csvFormat reads comma-separated values.
func csvFormat(file *input.File) format {
	reader := csv.NewReader(file.Text())
	reader.FieldsPerRecord = -1 // Sheet.Next words this error better
	reader.TrimLeadingSpace = true
	reader.ReuseRecord = true
	return func() ([]string, int, error) {
		cells, err := reader.Read()
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, 0, file.Errorf(syntax.StartLine, "%w", syntax.Err)
		}
		if err != nil {
			return nil, 0, err
		}
		line, _ := reader.FieldPos(0)
		return cells, line, nil
	}
}
