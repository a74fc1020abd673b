package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/pdaas/sqlite-pdaas/engine"
)

// result is one algorithm at one point of an experiment: one row of the CSV file.
type result struct {
	experiment      string
	value           float64
	algorithm       engine.Algorithm
	trips, finished int
	// These are means over the trips begun. One that was cut short counts with
	// the work it had done by then.
	milliseconds, maxQueue, packagesQueued, nodesSettled, matches float64
}

func (r result) outOfTime() bool { return r.finished < r.trips }

var header = []string{
	"experiment", "value", "algorithm", "trips", "finished", "out_of_time",
	"time_ms", "max_queue", "packages_queued", "nodes_settled", "matches",
}

// number writes a value without an exponent or the noise of scaling it.
func number(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 6, 64), "0"), ".")
}

func (r result) record() []string {
	record := []string{
		r.experiment, number(r.value), string(r.algorithm),
		strconv.Itoa(r.trips), strconv.Itoa(r.finished), strconv.FormatBool(r.outOfTime()),
		fmt.Sprintf("%.4f", r.milliseconds),
	}
	for _, mean := range []float64{r.maxQueue, r.packagesQueued, r.nodesSettled, r.matches} {
		record = append(record, fmt.Sprintf("%.2f", mean))
	}
	return record
}

func writeResults(path string, results []result) error {
	records := [][]string{header}
	for _, r := range results {
		records = append(records, r.record())
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o666)
}

func readResults(path string) ([]result, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(records) < 2 || !slices.Equal(records[0], header) {
		return nil, fmt.Errorf("%s does not hold this command's results; run the experiments first", path)
	}
	results := make([]result, len(records)-1)
	for i, record := range records[1:] {
		r := &results[i]
		fields := []any{
			&r.experiment, &r.value, &r.algorithm, &r.trips, &r.finished, new(bool),
			&r.milliseconds, &r.maxQueue, &r.packagesQueued, &r.nodesSettled, &r.matches,
		}
		for j, field := range fields {
			if _, err := fmt.Sscan(record[j], field); err != nil {
				return nil, fmt.Errorf("%s line %d: %q is not a valid %s", path, i+2, record[j], header[j])
			}
		}
	}
	return results, nil
}
