// Package bench_test measures the extension as a Go program sees it:
//
//	PDAAS_DATA=... go test ./tests/bench -bench . -benchtime 1x
package bench_test

import (
	"database/sql"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pdaas/sqlite-pdaas/tests/internal/rig"
)

func TestMain(m *testing.M) { rig.Main(m) }

// timedTrips is how many trips a round puts to each algorithm.
const timedTrips = 200

// BenchmarkFindPackage compares the default search with the paper's on the same
// trips: Bay Area, 100,000 uniform packages, far trips, k = 10.
func BenchmarkFindPackage(b *testing.B) {
	// The command imports in a process of its own, whose memory does not count.
	roads, packages, tripFile := rig.BayFar.Paths(b)
	path := rig.TempFile(b)
	rig.Pdaas(b, "import", "roads", path, roads)
	rig.Pdaas(b, "import", "packages", path, packages)
	rig.Pdaas(b, "import", "trips", path, tripFile)

	db := rig.Open(b, rig.Modernc, path)
	trips := rig.Trips(b, db)
	timed, others := trips[:timedTrips], trips[timedTrips:]
	auto, dd := prepare(b, db, "auto"), prepare(b, db, "dd")

	// Other trips load the engine, so that the first round meets its trips unseen.
	_, first := auto.run(b, others[:1])
	auto.run(b, others[1:])
	dd.run(b, others[:3])

	var autoTimes, ddTimes []time.Duration
	for b.Loop() {
		got, times := auto.run(b, timed)
		autoTimes = append(autoTimes, times...)
		want, times := dd.run(b, timed)
		ddTimes = append(ddTimes, times...)
		for i, trip := range timed {
			if len(got[i]) != k || !slices.Equal(got[i], want[i]) {
				b.Fatalf("trip %d:\nauto %v\n  dd %v", trip.ID, got[i], want[i])
			}
		}
	}
	b.ReportMetric(0, "ns/op") // the time of a whole round says nothing
	b.ReportMetric(median(autoTimes), "auto-median-µs")
	b.ReportMetric(median(ddTimes), "dd-median-µs")
	b.ReportMetric(median(ddTimes)/median(autoTimes), "dd/auto")
	b.ReportMetric(first[0].Seconds()*1e3, "first-query-ms")
	if size, known := peakResident(); known {
		b.ReportMetric(float64(size)/1e6, "peak-RSS-MB")
	} else {
		b.Log("this system does not report peak resident memory")
	}
}

const k = 10

// search is find_package, prepared for one algorithm.
type search struct{ statement *sql.Stmt }

func prepare(b *testing.B, db *sql.DB, algorithm string) search {
	statement, err := db.Prepare(fmt.Sprintf("SELECT * FROM find_package(?, ?, %d, NULL, 'distance', '%s')", k, algorithm))
	rig.Check(b, err)
	b.Cleanup(func() { rig.Check(b, statement.Close()) })
	return search{statement}
}

// run returns each trip's rows, and how long it took to get and scan them.
func (s search) run(b *testing.B, trips []rig.Trip) (answers [][]rig.Row, times []time.Duration) {
	for _, trip := range trips {
		start := time.Now()
		answer, err := s.query(trip)
		times, answers = append(times, time.Since(start)), append(answers, answer)
		rig.Check(b, err)
	}
	return answers, times
}

func (s search) query(trip rig.Trip) ([]rig.Row, error) {
	rows, err := s.statement.Query(trip.Source, trip.Target)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var row rig.Row
	answer, fields := make([]rig.Row, 0, k), row.Fields()
	for rows.Next() {
		if err := rows.Scan(fields...); err != nil {
			return nil, err
		}
		answer = append(answer, row)
	}
	return answer, rows.Err()
}

// median is in microseconds.
func median(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds() * 1e6
}

// peakResident returns the most bytes that this process has held in RAM. Linux's
// getrusage would not do: it starts from the peak of the parent, the go command.
func peakResident() (size int64, known bool) {
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		return 0, false
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(rest, &size)
	return size << 10, err == nil
}
