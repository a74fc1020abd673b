package output

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"
)

// A jsonEncoder prints an array with one object on each line. It writes the
// objects itself because a map would lose the order of the columns.
type jsonEncoder struct {
	out     *bufio.Writer
	keys    []string
	started bool
}

func newJSON(out *bufio.Writer, columns []string) encoder {
	e := &jsonEncoder{out: out}
	// Joins repeat names such as id, and a JSON reader would keep only the last.
	used := map[string]bool{}
	for _, name := range columns {
		key := name
		for n := 2; used[key]; n++ {
			key = fmt.Sprintf("%s:%d", name, n)
		}
		used[key] = true
		e.keys = append(e.keys, jsonValue(key))
	}
	return e
}

func (e *jsonEncoder) row(values []any) error {
	members := make([]string, len(values))
	for i, value := range values {
		members[i] = e.keys[i] + ":" + jsonValue(value)
	}
	before := "["
	if e.started {
		before = ",\n "
	}
	e.started = true
	_, err := e.out.WriteString(before + "{" + strings.Join(members, ",") + "}")
	return err
}

func (e *jsonEncoder) end() error {
	last := "[]\n"
	if e.started {
		last = "]\n"
	}
	_, err := e.out.WriteString(last)
	return err
}

func jsonValue(value any) string {
	if value == nil {
		return "null"
	}
	if isNumber(value) {
		return plain(value)
	}
	quoted, _ := json.Marshal(plain(value)) // a string always encodes
	return string(quoted)
}
