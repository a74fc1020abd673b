package main

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pdaas/sqlite-pdaas/engine"
)

// measure is one of the three things that the paper records of a search.
type measure struct {
	label string
	of    func(result) float64
}

var measures = []measure{
	{"time (ms)", func(r result) float64 { return r.milliseconds }},
	{"greatest queue size", func(r result) float64 { return r.maxQueue }},
	{"packages queued", func(r result) float64 { return r.packagesQueued }},
}

var black = color.RGBA{A: 255}

// colours gives a method and its variant with landmarks two shades of one hue.
var colours = map[engine.Algorithm]color.RGBA{
	engine.Auto:                    black,
	engine.DualDijkstra:            {0, 84, 166, 255},
	engine.DualDijkstraLandmarks:   {86, 180, 233, 255},
	engine.SingleDijkstra:          {200, 50, 20, 255},
	engine.SingleDijkstraLandmarks: {240, 165, 0, 255},
	engine.Ridesharing:             {0, 158, 115, 255},
	engine.NoSharing:               {120, 50, 160, 255},
	engine.MergedForward:           {230, 130, 190, 255},
	engine.ThreeQueues:             {140, 135, 110, 255},
}

func marker(c color.Color, outOfTime bool) draw.GlyphStyle {
	if outOfTime {
		return draw.GlyphStyle{Color: c, Radius: 4, Shape: draw.TriangleGlyph{}}
	}
	return draw.GlyphStyle{Color: c, Radius: 2.2, Shape: draw.CircleGlyph{}}
}

// panel plots one measure of one experiment, with a curve for each algorithm.
func panel(e experiment, m measure, results []result) (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = e.title, e.axis.name, m.label
	for size, styles := range map[vg.Length][]*draw.TextStyle{
		11: {&p.Title.TextStyle},
		10: {&p.X.Label.TextStyle, &p.Y.Label.TextStyle},
		9:  {&p.X.Tick.Label, &p.Y.Tick.Label},
	} {
		for _, style := range styles {
			style.Font.Variant, style.Font.Size = "Sans", size
		}
	}
	p.Title.Padding = 4
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 207}, color.Gray{Y: 207}
	p.Add(grid)

	x := fitDecades(results, func(r result) float64 { return r.value })
	y := fitDecades(results, m.of)
	for _, a := range e.algorithms {
		own := filter(results, func(r result) bool { return r.algorithm == a })
		points := make(plotter.XYs, len(own))
		for i, r := range own {
			points[i] = plotter.XY{X: x.place(r.value), Y: y.place(m.of(r))}
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		line.Color, line.Width = colours[a], 1.3
		if a == engine.Auto {
			line.Width = 2.6 // It is drawn first, and must show where another covers it.
		}
		marks.GlyphStyleFunc = func(i int) draw.GlyphStyle { return marker(colours[a], own[i].outOfTime()) }
		p.Add(line, marks)
	}
	x.apply(&p.X)
	y.apply(&p.Y)
	return p, nil
}

// decades is a logarithmic axis from one power of ten to another. If a value is
// 0, the axis has one more decade at the bottom, whose foot stands for 0.
type decades struct {
	low, high int
	hasZero   bool
}

func fitDecades(results []result, value func(result) float64) decades {
	var d decades
	least, most := math.Inf(1), 0.0
	for _, r := range results {
		if v := value(r); v > 0 && !math.IsInf(v, 1) {
			least, most = min(least, v), max(most, v)
		} else {
			d.hasZero = true
		}
	}
	if most > 0 {
		// The slack keeps an exact power of ten from being rounded into the next decade.
		const slack = 1e-9
		d.low, d.high = int(math.Floor(math.Log10(least)+slack)), int(math.Ceil(math.Log10(most)-slack))
	}
	if d.hasZero || d.low == d.high {
		d.low--
	}
	return d
}

func (d decades) place(v float64) float64 { return max(v, math.Pow10(d.low)) }

func (d decades) apply(axis *plot.Axis) {
	var ticks plot.ConstantTicks
	for power := d.low; power <= d.high; power++ {
		tick := plot.Tick{Value: math.Pow10(power), Label: number(math.Pow10(power))}
		if prefix, ok := map[int]string{1: "k", 2: "M", 3: "G"}[power/3]; ok {
			tick.Label = number(math.Pow10(power%3)) + prefix
		}
		if d.hasZero && power == d.low {
			tick.Label = "0"
		}
		ticks = append(ticks, tick)
	}
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, ticks
	axis.Min, axis.Max = math.Pow10(d.low), math.Pow10(d.high)
}
