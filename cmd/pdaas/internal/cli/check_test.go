package cli

import (
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	enterFolder(t)
	refuse(t, exitFailure, "no pdaas schema", "check", ":memory:")
	succeed(t, "import", "roads", "city.db", "roads.gr")
	succeed(t, "import", "packages", "city.db", "packages.csv")
	expect(t, "No faults.\n", "check", "city.db")

	succeed(t, "query", "city.db", "UPDATE pdaas_index SET checksum = ~checksum; INSERT INTO landmark_queue VALUES (99)")
	got := run(t.Context(), nil, "check", "city.db")
	if got.status != exitFailure || got.stderr != "pdaas: city.db has 2 faults\n" ||
		!strings.Contains(got.stdout, "package 99") || !strings.Contains(got.stdout, "index is damaged") {
		t.Errorf("a damaged database: %+v", got)
	}

	succeed(t, "landmarks", "city.db")
	expect(t, "No faults.\n", "check", "city.db")
}
