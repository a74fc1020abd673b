package main

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	imagedraw "image/draw"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/pdaas/sqlite-pdaas/engine"
)

const (
	panelWidth   vg.Length = 270
	panelHeight  vg.Length = 215
	legendHeight vg.Length = 26
	gap          vg.Length = 10

	dotsPerInch = 128
)

// figure is one image: a row of panels for each experiment, a column for each measure.
type figure struct {
	name    string
	panels  [][]*plot.Plot
	results []result
}

// drawFigures draws the results in a folder, and lists the files it writes there.
func drawFigures(folder string, stdout io.Writer) error {
	results, err := readResults(filepath.Join(folder, resultsFile))
	if err != nil {
		return err
	}
	figures, err := arrange(results)
	if err != nil {
		return err
	}
	for _, f := range figures {
		var encoded bytes.Buffer
		if err := png.Encode(&encoded, f.render()); err != nil {
			return err
		}
		path := filepath.Join(folder, f.name+".png")
		if err := os.WriteFile(path, encoded.Bytes(), 0o666); err != nil {
			return err
		}
		fmt.Fprintln(stdout, path)
	}
	return nil
}

// arrange sorts results into figures, leaving out the experiments that have none.
func arrange(results []result) ([]*figure, error) {
	var figures []*figure
	for _, e := range experiments {
		own := filter(results, func(r result) bool { return r.experiment == e.name })
		if len(own) == 0 {
			continue
		}
		var row []*plot.Plot
		for _, m := range measures {
			p, err := panel(e, m, own)
			if err != nil {
				return nil, fmt.Errorf("cannot plot %s: %w", e.name, err)
			}
			row = append(row, p)
		}
		if len(figures) == 0 || figures[len(figures)-1].name != e.figure {
			figures = append(figures, &figure{name: e.figure})
		}
		f := figures[len(figures)-1]
		f.panels, f.results = append(f.panels, row), append(f.results, own...)
	}
	return figures, nil
}

func filter(results []result, keep func(result) bool) []result {
	return slices.DeleteFunc(slices.Clone(results), func(r result) bool { return !keep(r) })
}

func (f *figure) render() image.Image {
	width, height := panelWidth*vg.Length(len(measures)), panelHeight*vg.Length(len(f.panels))+legendHeight
	canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
	whole := draw.New(canvas)
	tiles := draw.Tiles{
		Rows: len(f.panels), Cols: len(measures),
		PadTop: legendHeight, PadBottom: gap / 2, PadLeft: gap / 2, PadRight: gap, PadX: gap, PadY: gap,
	}
	for i, row := range f.panels {
		for j, p := range row {
			p.Draw(tiles.At(whole, j, i))
		}
	}
	f.drawLegend(whole, vg.Point{X: 2 * gap, Y: height - legendHeight/2})

	// A palette keeps the file small.
	small := image.NewPaletted(canvas.Image().Bounds(), palette())
	imagedraw.Draw(small, small.Bounds(), canvas.Image(), image.Point{}, imagedraw.Src)
	return small
}

// drawLegend draws one line of legend for all the panels.
func (f *figure) drawLegend(c draw.Canvas, at vg.Point) {
	text := f.panels[0][0].X.Label.TextStyle
	text.XAlign, text.YAlign = draw.XLeft, draw.YCenter
	entry := func(glyph draw.GlyphStyle, label string) {
		glyph.Radius++
		c.DrawGlyph(glyph, at)
		c.FillText(text, at.Add(vg.Point{X: gap * 0.8}), label)
		at.X += text.Width(label) + 2.6*gap
	}
	for _, a := range engine.Algorithms() {
		if slices.ContainsFunc(f.results, func(r result) bool { return r.algorithm == a }) {
			entry(marker(colours[a], false), string(a))
		}
	}
	if slices.ContainsFunc(f.results, result.outOfTime) {
		entry(marker(black, true), "out of time: mean over the trips begun")
	}
}

// palette has the tints between white and each colour, for smooth edges.
func palette() color.Palette {
	const tints = 16
	p := color.Palette{color.White}
	for _, a := range engine.Algorithms() {
		c := colours[a]
		for i := 1; i <= tints; i++ {
			tint := func(v uint8) uint8 { return uint8(255 - (255-int(v))*i/tints) }
			p = append(p, color.RGBA{tint(c.R), tint(c.G), tint(c.B), 255})
		}
	}
	return p
}
