package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"
)

// Options say what [Run] measures.
type Options struct {
	Data    string // the folder of real data
	Work    string // an existing folder, where imported databases stay for later runs
	Program string // the pdaas command
	// Rows are some of [Rows]. None means all.
	Rows []string
	// Small puts Rome in place of every network. It tries the benchmark out and
	// checks that the contenders agree; its figures say nothing about the targets.
	Small    bool
	Progress io.Writer
}

// suite is one run. After an error the rest of a row does nothing.
type suite struct {
	Options
	scale
	ctx     context.Context
	scratch string
	imports map[string]time.Duration
	probes  []*probe
	report  Report
	err     error
}

// The rows that time imports come first, so that the others can use their databases.
var rows = []struct {
	name    string
	measure func(*suite)
}{
	{"import-roads", (*suite).importRoads},
	{"import-packages", (*suite).importPackages},
	{"far", (*suite).far},
	{"pgrouting", (*suite).pgRouting},
	{"eps", (*suite).tightLimit},
	{"local", func(s *suite) { s.againstRS(s.local, blockTrips, 100) }},
	{"depots", func(s *suite) { s.againstRS(s.depots, blockTrips, 15) }},
	{"taxi", func(s *suite) { s.againstRS(s.taxi, blockTrips, 15) }},
	{"counts", (*suite).everyCount},
	{"million", (*suite).tenfold},
	{"large", func(s *suite) { s.againstRS(s.large, 30, 30) }},
	{"start", (*suite).start},
	{"memory", (*suite).memory},
	{"batch", (*suite).batch},
	{"changes", (*suite).changes},
	{"writer", (*suite).writer},
	{"connections", (*suite).connections},
}

// Rows lists the measurements in the order in which they run.
func Rows() (names []string) {
	for _, r := range rows {
		names = append(names, r.name)
	}
	return names
}

// Run measures the extension against its targets. A row that fails, as when two
// contenders disagree, gives an error and no figures; the other rows still run.
// The program must call [Child] first of all.
func Run(ctx context.Context, options Options) (Report, error) {
	for _, name := range options.Rows {
		if !slices.Contains(Rows(), name) {
			return Report{}, fmt.Errorf("there is no row %q; choose from %s", name, strings.Join(Rows(), ", "))
		}
	}
	scratch, err := os.MkdirTemp(options.Work, "scratch-")
	if err != nil {
		return Report{}, err
	}
	defer os.RemoveAll(scratch)
	s := &suite{Options: options, scale: fullScale(), ctx: ctx, scratch: scratch, imports: map[string]time.Duration{}}
	if options.Small {
		s.scale = smallScale()
	}
	var failures []error
	for _, r := range rows {
		if ctx.Err() == nil && (len(options.Rows) == 0 || slices.Contains(options.Rows, r.name)) {
			failures = append(failures, s.row(r.name, r.measure))
		}
	}
	return s.report, errors.Join(append(failures, ctx.Err())...)
}

func (s *suite) row(name string, measure func(*suite)) error {
	// No row collects the garbage of the one before.
	debug.FreeOSMemory()
	fmt.Fprintln(s.Progress, name)
	start, before := time.Now(), s.report
	s.err = nil
	measure(s)
	if s.disconnect(); s.err != nil {
		s.report = before
		fmt.Fprintln(s.Progress, "  failed:", s.err)
		return fmt.Errorf("%s: %w", name, s.err)
	}
	fmt.Fprintf(s.Progress, "  %.1f s\n", time.Since(start).Seconds())
	return nil
}

// ok records an error, and reports whether the row has had none.
func (s *suite) ok(err error) bool {
	if s.err == nil {
		s.err = err
	}
	return s.err == nil
}

func (s *suite) add(work string, measured, against Sample, goal Goal, target float64) {
	s.report.Speed = append(s.report.Speed, Line{work, measured, against, goal, target})
}
