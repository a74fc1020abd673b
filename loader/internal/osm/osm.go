// Package osm reads the roads that a car may use from OpenStreetMap PBF and XML.
//
// It reads the file twice, first for the ways and then for the nodes that the
// roads among them use, so that memory follows the roads and not the file.
package osm

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/paulmach/osm"

	"github.com/pdaas/sqlite-pdaas/loader/internal/network"
)

// credit is the acknowledgement that the data's licence asks for.
const credit = "© OpenStreetMap contributors"

// A road is a way that a car may use.
type road struct {
	id    osm.WayID
	nodes []osm.NodeID
	rule
}

// A point is a node of some road.
type point struct {
	position
	located  bool // false for a node beyond the edge of an extract
	barrier  bool // a car cannot pass
	junction bool // roads come here more than once
	written  bool // the sink has it
}

// An extract is what a file says about roads.
type extract struct {
	roads        []road
	ids          []osm.NodeID // the roads' nodes, sorted
	points       []point      // in the order of ids
	restrictions int
}

// Read gives sink the network in files.Edges, in metres and seconds.
func Read(ctx context.Context, files network.Files, sink network.Sink) error {
	if err := checkFiles(files); err != nil {
		return err
	}
	var x extract
	if err := scan(ctx, files, visitor{way: x.addWay, relation: x.addRelation}); err != nil {
		return err
	}
	if len(x.roads) == 0 {
		return fmt.Errorf("%s has no road that a car may use; is it truncated, or filtered to something else?", files.Edges)
	}
	x.index()
	if err := scan(ctx, files, visitor{node: x.addNode}); err != nil {
		return err
	}

	if err := sink.KeepShapes(ctx); err != nil {
		return err
	}
	b := builder{extract: &x, sink: sink, added: map[int64]bool{}}
	for _, r := range x.roads {
		if err := b.addRoad(ctx, r); err != nil {
			return err
		}
	}
	if b.edges == 0 {
		return fmt.Errorf("%s has roads but not their nodes; export the ways together with the nodes that they use", files.Edges)
	}
	if x.restrictions > 0 {
		sink.Note("turn restrictions are not applied (%d in the file), so a route may make a forbidden turn", x.restrictions)
	}
	if b.clipped > 0 {
		sink.Note("roads that leave the extract (%d) are kept as far as it has their nodes", b.clipped)
	}
	return sink.Credit(ctx, credit)
}

func checkFiles(files network.Files) error {
	if files.Nodes != "" || files.Durations != "" {
		return fmt.Errorf("%s is OpenStreetMap data, which has its own coordinates and speeds; leave out --nodes and --durations", files.Edges)
	}
	if info, err := os.Stat(files.Edges); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is a pipe, but OpenStreetMap data is read twice; save it to a file first", files.Edges)
	}
	return nil
}

func (x *extract) addWay(w *osm.Way) {
	if r, ok := carRule(w.Tags); ok {
		x.roads = append(x.roads, road{id: w.ID, nodes: slices.Compact(w.Nodes.NodeIDs()), rule: r})
	}
}

func (x *extract) addRelation(r *osm.Relation) {
	if kind, _, _ := strings.Cut(r.Tags.Find("type"), ":"); kind == "restriction" {
		x.restrictions++
	}
}

func (x *extract) addNode(n *osm.Node) {
	if p := x.point(n.ID); p != nil {
		p.position, p.located, p.barrier = rounded(n.Lon, n.Lat), true, blocksCars(n.Tags)
	}
}

// index makes a point for each node of the roads, and marks the junctions.
func (x *extract) index() {
	// Extracts that were joined both have the ways that cross their border.
	slices.SortStableFunc(x.roads, func(a, b road) int { return cmp.Compare(a.id, b.id) })
	x.roads = slices.CompactFunc(x.roads, func(a, b road) bool { return a.id == b.id && slices.Equal(a.nodes, b.nodes) })

	for _, r := range x.roads {
		x.ids = append(x.ids, r.nodes...)
	}
	slices.Sort(x.ids)
	uses := x.ids
	x.ids = x.ids[:0]
	for _, id := range uses {
		if last := len(x.ids) - 1; last >= 0 && x.ids[last] == id {
			x.points[last].junction = true
			continue
		}
		x.ids, x.points = append(x.ids, id), append(x.points, point{})
	}
}

// point returns nil for a node that no road uses.
func (x *extract) point(id osm.NodeID) *point {
	if i, found := slices.BinarySearch(x.ids, id); found {
		return &x.points[i]
	}
	return nil
}
