package edgelist

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pdaas/sqlite-pdaas/loader/internal/input"
	"github.com/pdaas/sqlite-pdaas/loader/internal/network"
)

// An edgeReader turns the rows of a table into edges.
type edgeReader struct {
	*table
	layout
	nodes *nodeSet
	sink  network.Sink

	// A street that is not one-way may be listed once or, as OSMnx does, in both
	// directions. Only the end of the file tells which reverses are missing.
	listed   map[[2]int64]bool // the rows that are not one-way
	reverses []network.Edge

	ids                    map[int64]bool
	edges, unused, untimed int
}

func readEdges(ctx context.Context, files network.Files, options Options, nodes *nodeSet, sink network.Sink) error {
	file, err := files.Open(ctx, files.Edges)
	if err != nil {
		return err
	}
	defer file.Close()
	t, err := openTable(file, options.Sheet, sink, append([]string{options.Source}, sourceNames...), append([]string{options.Target}, targetNames...))
	if err != nil {
		return err
	}
	r := &edgeReader{table: t, layout: newLayout(t, options), nodes: nodes, sink: sink, listed: map[[2]int64]bool{}, ids: map[int64]bool{}}
	if files.Nodes != "" {
		r.ends = [2][2]column{}
	}
	if !nodes.mayBeDegrees() {
		r.geometry = column{}
	} else if r.geometry.exists() {
		t.fail(sink.KeepShapes(ctx))
	}
	for t.next() {
		r.readRow(ctx)
	}
	if options.Undirected {
		if r.oneway.exists() || r.gate[1].exists() {
			t.notef("--undirected opens the one-way streets in both directions too")
		}
	} else {
		r.addReverses(ctx)
	}
	if t.err == nil && r.edges == 0 {
		return fmt.Errorf("%s has no edges", file.Path())
	}
	if r.unused > 0 {
		t.notef("rows left out as closed, or for a negative cost each way: %d", r.unused)
	}
	if r.untimed > 0 {
		t.notef("edges with a blank %s: %d; the metric 'duration' needs them all", r.duration[0].name, r.untimed)
	}
	return t.err
}

func (r *edgeReader) readRow(ctx context.Context) {
	r.checkID()
	ends := [2]int64{r.integer(r.source), r.integer(r.target)}
	for i, id := range ends {
		r.nodes.use(id, r.point(r.ends[i]))
	}
	shape := r.nodes.bends(r.text(r.geometry), ends)
	open := r.directions()
	if open == [2]bool{} || r.closed.exists() && r.yes(r.closed) {
		r.unused++
		return
	}
	for way := range open {
		if !open[way] {
			continue
		}
		e := network.Edge{Source: ends[way], Target: ends[1-way], Distance: r.cost(r.distance[way]), Shape: shape}
		if e.Timed = r.text(r.duration[way]) != ""; e.Timed {
			e.Duration = r.cost(r.duration[way])
		}
		if way == 1 {
			e.Shape = slices.Clone(shape)
			slices.Reverse(e.Shape)
		}
		if way == 1 && open[0] && r.oneway.exists() {
			r.listed[ends], r.reverses = true, append(r.reverses, e)
		} else {
			r.add(ctx, e)
		}
	}
}

// checkID tests the assumption that the first column is an id. A source in its
// place would repeat at the first junction.
func (r *edgeReader) checkID() {
	if !r.id.exists() {
		return
	}
	id := r.integer(r.id)
	if r.ids[id] {
		r.failf("%d repeats in the first column, so that is not an edge id; %s", id, nameColumns)
	}
	r.ids[id] = true
}

// directions returns whether the row's road runs forward, and in reverse.
func (r *edgeReader) directions() [2]bool {
	forward := !r.gate[0].exists() || r.number(r.gate[0]) >= 0
	switch {
	case r.gate[1].exists():
		return [2]bool{forward, r.number(r.gate[1]) >= 0}
	case !r.oneway.exists() || !forward:
		return [2]bool{forward, false}
	case r.text(r.oneway) == "-1":
		return [2]bool{false, true}
	}
	return [2]bool{true, !r.yes(r.oneway)}
}

// yes reads a flag, which a blank does not set.
func (r *edgeReader) yes(c column) bool {
	// PostgreSQL's t and f are lower case. In shapefiles T and F are directions.
	switch cell := r.text(c); {
	case cell == "t" || slices.Contains([]string{"true", "yes", "y", "1", "1.0"}, strings.ToLower(cell)):
		return true
	case cell != "f" && !slices.Contains([]string{"false", "no", "n", "0", "0.0", ""}, strings.ToLower(cell)):
		r.failf("%s %s is not one of true, false, yes, no, 1, 0", c.name, input.Quote(cell))
	}
	return false
}

func (r *edgeReader) cost(c column) float64 {
	cost := r.number(c)
	if cost < 0 {
		r.failf("%s %s is negative; only in cost and reverse_cost does that mean no such direction", c.name, r.text(c))
	}
	return cost
}

func (r *edgeReader) add(ctx context.Context, e network.Edge) {
	if r.err != nil {
		return
	}
	if r.edges++; r.duration[0].exists() && !e.Timed {
		r.untimed++
	}
	r.nodes.weigh(e)
	r.fail(r.sink.Edge(ctx, e))
}

func (r *edgeReader) addReverses(ctx context.Context) {
	missing := slices.DeleteFunc(r.reverses, func(e network.Edge) bool { return r.listed[[2]int64{e.Source, e.Target}] })
	for _, e := range missing {
		r.add(ctx, e)
	}
	if len(missing) > 0 {
		r.notef("streets that are not one-way and were listed once, now in both directions: %d", len(missing))
	}
}
