package engine

import (
	"errors"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/hierarchy"
	"github.com/pdaas/sqlite-pdaas/engine/internal/large"
	"github.com/pdaas/sqlite-pdaas/engine/internal/order"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// index is the part of the road index that does not depend on costs.
type index struct {
	// shape is nil if the network is not road-like.
	shape *hierarchy.Shape
	// rank takes a node's place in the network to its number in every search.
	rank []graph.Node
	// ids takes that number back to the node's id.
	ids []NodeID
	// ordered is the extent that the shape had when its order was computed.
	ordered hierarchy.Extent
}

func newIndex(n *network, shape *hierarchy.Shape, rank []graph.Node, ordered hierarchy.Extent) *index {
	x := &index{shape: shape, rank: rank, ordered: ordered, ids: large.Make[NodeID](len(rank))}
	for place, v := range rank {
		x.ids[v] = n.nodes[place]
	}
	return x
}

// budget returns the largest hierarchy worth having for a network. Road maps
// need about an eighth of its arcs, and a large square grid over half.
func budget(n *network) hierarchy.Extent {
	size := int64(len(n.nodes) + len(n.edges))
	return hierarchy.Extent{Arcs: 1<<20 + 8*size, Triangles: 1<<28 + 2048*size, Height: hierarchy.MaxHeight}
}

// adapt returns an index for a network, given x for an older one. It keeps the
// whole shape if it can, else the order, unless that has become far worse than
// a new one would be.
func (x *index) adapt(old, n *network, poll work.Poll) (*index, error) {
	if n.sameLayout(old) || x.shape != nil && equal(n.nodes, old.nodes) && x.shape.Covers(x.ranked(n.source), x.ranked(n.target)) {
		return x, nil
	}
	first, head := hierarchy.Neighbours(len(n.nodes), n.source, n.target)
	limit := budget(n)
	if x.shape != nil && len(old.edges) > 0 {
		tolerated := hierarchy.Extent{
			Arcs:      min(limit.Arcs, 2*x.ordered.Arcs+1<<12),
			Triangles: min(limit.Triangles, 8*x.ordered.Triangles+1<<16),
			Height:    4*x.ordered.Height + 1<<6,
		}
		shape, rank, err := hierarchy.Contract(first, head, x.carryOrder(old, n), tolerated, poll)
		if err == nil {
			return newIndex(n, shape, rank, x.ordered), nil
		} else if !errors.Is(err, hierarchy.ErrTooLarge) {
			return nil, err
		}
	}

	nodes, err := order.Dissect(first, head, poll)
	if err != nil {
		return withoutHierarchy(n, err)
	}
	shape, rank, err := hierarchy.Contract(first, head, nodes, limit, poll)
	if err != nil {
		return withoutHierarchy(n, err)
	}
	return newIndex(n, shape, rank, shape.Extent), nil
}

// withoutHierarchy returns the index for a network that is not road-like, if
// that is what the error means.
func withoutHierarchy(n *network, err error) (*index, error) {
	if !errors.Is(err, order.ErrNotRoadLike) && !errors.Is(err, hierarchy.ErrTooLarge) {
		return nil, err
	}
	rank := make([]graph.Node, len(n.nodes))
	for v := range rank {
		rank[v] = graph.Node(v)
	}
	return newIndex(n, nil, rank, hierarchy.Extent{}), nil
}

// carryOrder returns the old order for a new network, with new nodes first.
func (x *index) carryOrder(old, n *network) []int32 {
	nodes := make([]int32, 0, len(n.nodes))
	byRank := make([]int32, len(old.nodes)) // places plus one
	for v, was := range n.placesIn(old) {
		if was == graph.None {
			nodes = append(nodes, int32(v))
		} else {
			byRank[x.rank[was]] = int32(v) + 1
		}
	}
	for _, v := range byRank {
		if v > 0 {
			nodes = append(nodes, v-1)
		}
	}
	return nodes
}

// ranked translates a column of places.
func (x *index) ranked(places []graph.Node) []graph.Node {
	ranks := large.Make[graph.Node](len(places))
	for i, v := range places {
		ranks[i] = x.rank[v]
	}
	return ranks
}
