package loader_test

import (
	"strings"
	"testing"

	"github.com/pdaas/sqlite-pdaas/loader"
)

func TestPackagesAndTrips(t *testing.T) {
	db := triangleDB(t)
	for _, content := range []string{
		gzipped(t, "id,pickup,dropoff\n-9223372036854775808,1,2\n"),
		"\uFEFFDropoff , note,PICKUP\r\n\r\n 3.0 ,\"a,\nb\",\"1\"\r\n,,\r\n",
	} {
		added, err := loader.Packages(t.Context(), db, loader.RowOptions{File: write(t, "p.csv", content)})
		check(t, err)
		if added.Rows != 1 {
			t.Errorf("added %+v from %q", added, content)
		}
	}
	expectRows(t, db, "SELECT id, pickup, dropoff FROM packages", "[-9223372036854775808 1 2][5 2 3][6 1 3]")
	expectRows(t, db, "SELECT * FROM landmark_queue", "")

	_, err := loader.Trips(t.Context(), db, loader.RowOptions{File: write(t, "t.csv", "id,source,target\n5,1,3\n2,2,2\n")})
	check(t, err)
	expectRows(t, db, "SELECT * FROM trips", "[2 2 2][5 1 3]")
}

func TestBadRows(t *testing.T) {
	db := triangleDB(t)
	const header = "id,pickup,dropoff\n"
	for _, c := range []struct{ content, message string }{
		{"\n", "p.csv is empty"},
		{"id,from,to\n", `p.csv line 1: no column is named pickup; the header is "id,from,to"`},
		{"pickup,dropoff,Pickup\n", "line 1: two columns are named pickup"},
		{header + "1,1,2\n\n2,1,9\n", "p.csv line 4: dropoff 9 is not in road_nodes"},
		{header + "1,1,2\n1,2,3\n", "line 3: id 1 is also on line 2"},
		{header + "5,1,2\n", "line 2: id 5 is already in packages"},
		{header + ",1,2\n", "line 2: id is blank"},
		{header + "1,1.5,2\n", `line 2: pickup "1.5" is not a whole number`},
		{header + "1.2E+15,1,2\n", `line 2: id "1.2E+15" is not a whole number`},
		{header + "9223372036854775808,1,2\n", "does not fit in 64 bits"},
		{header + "1,1\n", "line 2: the header has 3 fields, but this row has 2"},
		{header + "1,\"1,2\n2,1,2\n", "line 2: extraneous or missing"},
		{"pickup,dropoff\n" + strings.Repeat("1,2\n", 400) + "x,2\n", `line 402: pickup "x"`},
	} {
		expectRefusal(t, db, c.message, func() (loader.Summary, error) {
			return loader.Packages(t.Context(), db, loader.RowOptions{File: write(t, "p.csv", c.content)})
		})
	}
	expectRefusal(t, db, "t.csv line 2: source 4 is not in road_nodes", func() (loader.Summary, error) {
		return loader.Trips(t.Context(), db, loader.RowOptions{File: write(t, "t.csv", "source,target\n4,1\n")})
	})
}

func TestRowsNeedRoads(t *testing.T) {
	db := newDB(t)
	_, err := loader.Packages(t.Context(), db, loader.RowOptions{File: write(t, "p.csv", "pickup,dropoff\n1,2\n")})
	if err == nil || !strings.Contains(err.Error(), "no roads") {
		t.Errorf("got error %v", err)
	}
	expectRows(t, db, "SELECT name FROM sqlite_schema", "")
}
