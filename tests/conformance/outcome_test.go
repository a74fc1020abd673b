package conformance_test

import (
	"encoding/hex"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// outcome is what a statement gives, in a form that is the same on every host.
type outcome struct {
	rows    []string // each as [formatRow] writes it
	failure string
}

var codeNames = map[int]string{5: "BUSY", 6: "LOCKED", 8: "READONLY", 13: "FULL", 19: "CONSTRAINT", 20: "MISMATCH"}

// failed returns the outcome for SQLite's message and result code.
func failed(message string, code int) outcome {
	const sqliteError = 1
	code &= 0xff
	if name, known := codeNames[code]; known {
		message += " [" + name + "]"
	} else if code != sqliteError {
		message += fmt.Sprintf(" [%d]", code)
	}
	return outcome{failure: message}
}

// meets reports whether the outcome is the wanted one, in whose error "..." stands
// for some text.
func (o outcome) meets(want outcome) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(want.failure), `\.\.\.`, `.+`)
	return slices.Equal(o.rows, want.rows) && regexp.MustCompile("(?s)^"+pattern+"$").MatchString(o.failure)
}

func (o outcome) String() string {
	switch {
	case o.failure != "":
		return "--! " + o.failure
	case len(o.rows) == 0:
		return "no rows"
	}
	return "--> " + strings.Join(o.rows, "\n--> ")
}

// formatRow writes values as SQL literals. Two rows read the same only if their
// values and types are the same.
func formatRow(values []any) string {
	literals := make([]string, len(values))
	for i, value := range values {
		switch v := value.(type) {
		case nil:
			literals[i] = "NULL"
		case int64:
			literals[i] = strconv.FormatInt(v, 10)
		case float64:
			if literals[i] = strconv.FormatFloat(v, 'f', -1, 64); !strings.Contains(literals[i], ".") {
				literals[i] += ".0"
			}
		case string:
			literals[i] = "'" + strings.ReplaceAll(v, "'", "''") + "'"
		case []byte:
			literals[i] = fmt.Sprintf("x'%x'", v)
		default:
			literals[i] = fmt.Sprintf("%T(%[1]v)", v)
		}
	}
	return strings.Join(literals, ", ")
}

// literal matches a value and the comma or line end after it.
var literal = regexp.MustCompile(`^ *(?:(NULL)|'((?:[^']|'')*)'|[xX]'([[:xdigit:]]*)'|(-?\d+)|(-?\d[\d.e+-]*))(,|\n)`)

// parseRows reads lines of SQL literals, and returns them as [formatRow] writes them.
func parseRows(text string) (rows []string, err error) {
	var values []any
	for text != "" {
		match := literal.FindStringSubmatch(text)
		if match == nil {
			return nil, fmt.Errorf("%.40q does not start with an SQL literal", text)
		}
		value, err := parseLiteral(match)
		if err != nil {
			return nil, err
		}
		if values, text = append(values, value), text[len(match[0]):]; match[6] == "\n" {
			rows, values = append(rows, formatRow(values)), nil
		}
	}
	return rows, nil
}

func parseLiteral(match []string) (any, error) {
	null, text, blob, integer, decimal := match[1], match[2], match[3], match[4], match[5]
	switch {
	case null != "":
		return nil, nil
	case integer != "":
		return strconv.ParseInt(integer, 10, 64)
	case decimal != "":
		return strconv.ParseFloat(decimal, 64)
	case strings.HasPrefix(strings.TrimSpace(match[0]), "'"):
		return strings.ReplaceAll(text, "''", "'"), nil
	}
	return hex.DecodeString(blob)
}
