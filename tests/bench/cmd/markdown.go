package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	human "github.com/dustin/go-humanize" //nolint:misspell // the name of the module
	"github.com/jedib0t/go-pretty/v6/table"

	"github.com/pdaas/sqlite-pdaas/tests/bench"
)

const legend = `Queries ask for k = 10 unless stated. A ratio is between two medians of this run.
The number of timed runs is in brackets; with fewer than 100, p99 is the slowest.`

func markdown(report bench.Report, machine string) string {
	var parts []string
	for _, section := range []struct {
		title string
		lines []bench.Line
	}{{"Speed and memory", report.Speed}, {"Live data", report.Live}, {"Every package count and k", report.Counts}} {
		if len(section.lines) > 0 {
			parts = append(parts, "## "+section.title, tabulate(section.lines))
		}
	}
	parts = append(append(parts, legend), report.Notes...)
	return strings.Join(append(parts, "## Hardware", machine), "\n\n") + "\n"
}

func tabulate(lines []bench.Line) string {
	t := table.NewWriter()
	t.AppendHeader(table.Row{"Work", "Measured", "Median", "p99", "Against", "Median", "p99", "Ratio", "Target", "Result"})
	for _, l := range lines {
		row := append(table.Row{l.Work}, cells(l.Measured)...)
		row = append(row, cells(l.Against)...)
		t.AppendRow(append(row, verdict(l)...))
	}
	return t.RenderMarkdown()
}

func cells(s bench.Sample) table.Row {
	if s.Runs == 0 {
		return table.Row{s.Name, quantity(s.Median, s.Unit), ""}
	}
	return table.Row{fmt.Sprintf("%s (%d)", s.Name, s.Runs), quantity(s.Median, s.Unit), quantity(s.P99, s.Unit)}
}

func verdict(l bench.Line) table.Row {
	ratio, bound, result := number(l.Ratio())+"×", "≥ ", "**missed**"
	switch l.Goal {
	case bench.Faster:
		ratio += " as fast"
	case bench.Within:
		bound = "≤ "
	}
	if l.Target == 0 {
		return table.Row{ratio, "", ""}
	}
	if l.Met() {
		result = "met"
	}
	return table.Row{ratio, bound + number(l.Target) + "×", result}
}

func quantity(value float64, unit bench.Unit) string {
	switch {
	case unit == bench.PerSecond:
		return number(value) + " a second"
	case unit == bench.Seconds && value >= 1:
		return number(value) + " s"
	}
	value, prefix := human.ComputeSI(value)
	return number(value) + " " + prefix + map[bench.Unit]string{bench.Seconds: "s", bench.Bytes: "B"}[unit]
}

// number keeps three significant digits, and all those before the point.
func number(value float64) string {
	if math.Abs(value) >= 100 {
		return human.Commaf(math.Round(value))
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}
