package edgelist

import (
	"context"
	"fmt"
	"slices"

	"github.com/pdaas/sqlite-pdaas/loader/internal/network"
	"github.com/pdaas/sqlite-pdaas/loader/internal/sheet"
)

var (
	nodeNames = []string{"osmid", "node_id", "id", "node", "vertex", "vertex_id"}
	lonNames  = []string{"lon", "lng", "long", "longitude"}
	latNames  = []string{"lat", "latitude"}
	xNames    = []string{"x", "x_coord", "easting"}
	yNames    = []string{"y", "y_coord", "northing"}
)

// A nodeSet collects the nodes of the node list and those that the edges use.
type nodeSet struct {
	path  string // of the file that gives the coordinates
	nodes []network.Node
	place map[int64]int
	kind  string // degrees or planar, once known

	listed, shared, located int
	beyond                  *network.Node // the first that cannot be in degrees
	evidence                evidence
}

// read takes in the node list.
func (s *nodeSet) read(ctx context.Context, files network.Files, options sheet.Options, sink network.Sink) error {
	file, err := files.Open(ctx, files.Nodes)
	if err != nil {
		return err
	}
	defer file.Close()
	t, err := openTable(file, options, sink, nodeNames, slices.Concat(lonNames, xNames))
	if err != nil {
		return err
	}
	if t.headerless && len(t.names) == 3 {
		t.names = []string{"id", "x", "y"}
		t.notef("there is no header, so the columns were read as id, x, y")
	}
	// A projected OSMnx graph has both pairs.
	id, pair := t.find(nodeNames...), [2]column{t.find(lonNames...), t.find(latNames...)}
	if !pair[0].exists() || !pair[1].exists() || s.kind == planar && t.has(xNames...) {
		pair = [2]column{t.find(xNames...), t.find(yNames...)}
	} else if s.kind == "" {
		s.kind = degrees
	}
	if !id.exists() || !pair[0].exists() || !pair[1].exists() {
		t.failf("a node list needs a header with id, and lon and lat or x and y; %s", t.sheet.DescribeHeader())
	}
	for t.next() {
		n := t.point(pair)
		n.ID = t.integer(id)
		if _, twice := s.place[n.ID]; twice {
			t.failf("node %d is listed twice", n.ID)
		}
		s.add(n)
	}
	if s.path, s.listed = files.Nodes, len(s.nodes); t.err == nil && s.listed == 0 {
		return fmt.Errorf("%s has no nodes", s.path)
	}
	return t.err
}

// point returns a node without an id, which is located unless both cells are blank.
func (t *table) point(pair [2]column) network.Node {
	if t.text(pair[0]) == "" && t.text(pair[1]) == "" {
		return network.Node{}
	}
	return network.Node{Lon: t.number(pair[0]), Lat: t.number(pair[1]), Located: true}
}

func (s *nodeSet) add(n network.Node) {
	s.place[n.ID], s.nodes = len(s.nodes), append(s.nodes, n)
	if n.Located {
		s.located++
	}
	if s.beyond == nil && !inDegrees(n.Lon, n.Lat) {
		s.beyond = &s.nodes[len(s.nodes)-1]
	}
}

// use records the end of an edge, with the coordinates that its row gives.
func (s *nodeSet) use(id int64, n network.Node) {
	if place, known := s.place[id]; !known {
		n.ID = id
		s.add(n)
	} else if place < s.listed {
		s.shared++
	}
}

func (s *nodeSet) get(id int64) network.Node { return s.nodes[s.place[id]] }

// write gives sink every node.
func (s *nodeSet) write(ctx context.Context, sink network.Sink) error {
	if s.listed > 0 && s.shared == 0 {
		return fmt.Errorf("%s has none of the edges' nodes; the two files must describe the same network", s.path)
	}
	if s.located > 0 {
		if err := s.settleKind(ctx, sink); err != nil {
			return err
		}
	}
	if missing := len(s.nodes) - s.located; missing > 0 && s.listed+s.located > 0 {
		sink.Note("%s: nodes without coordinates: %d of %d", s.path, missing, len(s.nodes))
	}
	for _, n := range s.nodes {
		if err := sink.Node(ctx, n); err != nil {
			return err
		}
	}
	return nil
}
