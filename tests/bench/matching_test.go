package bench_test

import (
	"testing"

	"github.com/pdaas/sqlite-pdaas/tests/bench"
	"github.com/pdaas/sqlite-pdaas/tests/internal/rig"
)

// BenchmarkMatching takes 10,000 of New York's taxi rides as trips, and the rest
// as packages.
func BenchmarkMatching(b *testing.B) {
	path := rig.DataSet{Roads: rig.NewYork, Packages: "ny-packages-taxi.csv.gz", Trips: "ny-trips-taxi.csv"}.Build(b, rig.Modernc)
	// The packages are in random order, so the first are a fair sample.
	rig.Pdaas(b, "query", path, `
		CREATE TEMP TABLE moved AS SELECT * FROM packages ORDER BY id LIMIT 10000 - (SELECT count(*) FROM trips);
		INSERT INTO trips (source, target) SELECT pickup, dropoff FROM moved;
		DELETE FROM packages WHERE id IN (SELECT id FROM moved)`)

	for b.Loop() {
		figures, err := bench.Matching(path)
		rig.Check(b, err)
		for _, f := range figures {
			b.ReportMetric(f.Value, f.Name)
		}
	}
	b.ReportMetric(0, "ns/op")
}
