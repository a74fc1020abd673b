package tripmap

import (
	"fmt"
	"strings"
)

// maxText is the most characters shown of a value in a user's column.
const maxText = 200

// A Match is a row of find_package, with the package's own columns.
type Match struct {
	Rank, Package, Pickup, Dropoff  int64
	Detour, Total                   float64
	ToPickup, Delivery, FromDropoff float64
	Extras                          []Extra
}

// An Extra is a value in a column that the user added to packages.
type Extra struct{ Name, Text string }

func (m *Map) readMatches(s snapshot) error {
	var name string
	var names []string
	err := s.each([]any{&name}, func() error {
		names = append(names, name)
		return nil
	}, `SELECT name FROM pragma_table_xinfo('packages')
		WHERE lower(name) NOT IN ('id', 'pickup', 'dropoff', 'driver', 'assigned_at')`)
	if err != nil {
		return err
	}

	var row Match
	fields := []any{&row.Rank, &row.Package, &row.Pickup, &row.Dropoff,
		&row.Detour, &row.Total, &row.ToPickup, &row.Delivery, &row.FromDropoff}
	columns := "f.rank, f.package_id, f.pickup, f.dropoff, f.detour, f.total, f.to_pickup, f.delivery, f.from_dropoff"
	texts := make([]string, len(names))
	for i, name := range names {
		fields, columns = append(fields, &texts[i]), columns+", "+asText(name)
	}
	return s.each(fields, func() error {
		row.Extras = nil
		for i, text := range texts {
			if text != "" {
				row.Extras = append(row.Extras, Extra{names[i], strings.ToValidUTF8(text, "\uFFFD")})
			}
		}
		m.Matches = append(m.Matches, row)
		return nil
	}, "SELECT "+columns+" FROM find_package(?, ?, ?, ?, ?) f CROSS JOIN packages p ON p.id = f.package_id ORDER BY f.rank",
		m.From, m.To, m.K, m.Eps, m.Metric)
}

// asText returns the SQL that turns a column of packages into a short text.
func asText(column string) string {
	return fmt.Sprintf(`CASE
		WHEN typeof(%[1]s) = 'blob' THEN length(%[1]s) || ' bytes'
		WHEN length(%[1]s) > %[2]d THEN substr(%[1]s, 1, %[2]d) || '…'
		ELSE coalesce(CAST(%[1]s AS TEXT), '') END`, `p."`+strings.ReplaceAll(column, `"`, `""`)+`"`, maxText)
}
