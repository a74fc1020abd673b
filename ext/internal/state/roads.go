package state

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/pdaas/sqlite-pdaas/engine"
	"github.com/pdaas/sqlite-pdaas/ext/internal/db"
	"github.com/pdaas/sqlite-pdaas/ext/internal/host"
)

// roadState is road_nodes and road_edges at one moment.
type roadState struct {
	mark
	roads        *engine.Roads
	nodes, edges int64 // rows
	// digest is that of the stored index, if these are known to be its roads.
	// Stored landmarks name the digest that they were measured on.
	digest atomic.Int64
	places *places
}

// after returns the state that follows r.
func (r *roadState) after(m mark, roads *engine.Roads, nodes, edges int64) *roadState {
	next := &roadState{mark: m, roads: roads, nodes: nodes, edges: edges, places: new(places)}
	if roads == r.roads {
		next.digest.Store(r.digest.Load())
	}
	return next
}

// roadsAt returns the connection's roads, starting from the best there is: a
// known state in its past, the stored index, or any known state for its order.
func (t *Tracker) roadsAt(at stamp, known []*State) (*roadState, error) {
	past, err := t.latestPast(roadLog, known, func(s *State) mark { return s.roads.mark }, at)
	if err != nil {
		return nil, err
	}
	var base *roadState
	if past != nil {
		base = past.roads
	} else if base, err = t.loadIndex(); err != nil {
		return nil, err
	}
	if base == nil && len(known) > 0 {
		base = known[0].roads
	} else if base == nil {
		return t.readRoads(at, new(roadState))
	}
	if base.is(at.roads, at) {
		return base, nil
	}
	if next, err := t.followRoads(at, base); next != nil || err != nil {
		return next, err
	}
	return t.readRoads(at, base)
}

const selectEdges = "SELECT id, source, target, distance, duration, closed FROM main.road_edges"

// followRoads applies the log to base. It returns nil if the log cannot tell
// all that has changed.
func (t *Tracker) followRoads(at stamp, base *roadState) (*roadState, error) {
	if past, err := t.isPast(roadLog, base.mark, at); !past || err != nil {
		return nil, err
	}
	var nodeIDs, edgeIDs []int64
	nodes, edges := base.nodes, base.edges
	err := t.db.Each("SELECT node, edge, growth FROM main.pdaas_road_log WHERE seq > ?", 3, func(row db.Row) error {
		if row[0].Type == host.Integer {
			nodeIDs, nodes = append(nodeIDs, row[0].Int), nodes+row[2].Int
		} else if row[1].Type == host.Integer {
			edgeIDs, edges = append(edgeIDs, row[1].Int), edges+row[2].Int
		}
		return nil
	}, host.IntValue(base.seq))
	if err != nil {
		return nil, err
	}
	end, err := t.end(roadLog, at)
	if err != nil || int64(len(nodeIDs)+len(edgeIDs)) != end.seq-base.seq {
		return nil, err
	}
	for table, rows := range map[string]int64{"road_nodes": nodes, "road_edges": edges} {
		if whole, err := t.accountsFor(table, rows, base.mark, at); !whole || err != nil {
			return nil, err
		}
	}
	changes, err := t.readRoadChanges(distinct(nodeIDs), distinct(edgeIDs))
	if err != nil {
		return nil, err
	}
	roads, err := base.roads.With(changes, t.stop)
	if err != nil {
		return nil, err
	}
	next := base.after(end, roads, nodes, edges)
	if len(nodeIDs) == 0 {
		next.places = base.places
	}
	return next, nil
}

// readRoadChanges reads what has become of some nodes and edges.
func (t *Tracker) readRoadChanges(nodes, edges []int64) (c engine.RoadChanges, err error) {
	for _, id := range nodes {
		if _, found, err := t.db.Int("SELECT 1 FROM main.road_nodes WHERE id = ?", host.IntValue(id)); err != nil {
			return c, err
		} else if found {
			c.Nodes = append(c.Nodes, engine.NodeID(id))
		} else {
			c.DroppedNodes = append(c.DroppedNodes, engine.NodeID(id))
		}
	}
	for _, id := range edges {
		before := len(c.Edges)
		if err := t.db.Each(selectEdges+" WHERE id = ?", 6, collectEdges(&c.Edges), host.IntValue(id)); err != nil {
			return c, err
		}
		if len(c.Edges) == before {
			c.DroppedEdges = append(c.DroppedEdges, id)
		}
	}
	return c, nil
}

// readRoads reads both tables whole, and keeps what still holds of base's index.
func (t *Tracker) readRoads(at stamp, base *roadState) (*roadState, error) {
	end, err := t.end(roadLog, at)
	if err != nil {
		return nil, err
	}
	var nodes []engine.NodeID
	err = t.db.Each("SELECT id FROM main.road_nodes ORDER BY id", 1, func(row db.Row) error {
		nodes = append(nodes, engine.NodeID(row[0].Int))
		return nil
	})
	if err != nil {
		return nil, err
	}
	rows, err := t.db.Count("road_edges")
	if err != nil {
		return nil, err
	}
	edges := make([]engine.Edge, 0, rows)
	if err := t.db.Each(selectEdges+" ORDER BY id", 6, collectEdges(&edges)); err != nil {
		return nil, err
	}
	roads, err := engine.NewRoads(nodes, edges, base.roads, t.stop)
	if err != nil {
		return nil, err
	}
	return base.after(end, roads, int64(len(nodes)), rows), nil
}

// collectEdges appends the rows of selectEdges. It does not lean on the table's
// constraints, which a writer can switch off.
func collectEdges(edges *[]engine.Edge) func(db.Row) error {
	return func(row db.Row) error {
		e := engine.Edge{ID: row[0].Int, Source: engine.NodeID(row[1].Int), Target: engine.NodeID(row[2].Int)}
		if row[1].Type != host.Integer || row[2].Type != host.Integer {
			return fmt.Errorf("edge %d of road_edges has a source or target that is not a node id", e.ID)
		}
		for m, cost := range row[3:5] {
			switch {
			case row[5].Type == host.Integer && row[5].Int != 0:
				e.Cost[m] = engine.Infinite
			case cost.Type == host.Null:
				e.Cost[m] = engine.Unknown
			case cost.Type == host.Real && cost.Float >= 0 && cost.Float <= math.MaxFloat64:
				e.Cost[m] = engine.CostOf(cost.Float)
			default:
				return fmt.Errorf("edge %d of road_edges has a %s that is not a finite number, 0 or more", e.ID, engine.Metric(m))
			}
		}
		*edges = append(*edges, e)
		return nil
	}
}
