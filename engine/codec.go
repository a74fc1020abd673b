package engine

import (
	"math"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/hierarchy"
	"github.com/pdaas/sqlite-pdaas/engine/internal/pack"
)

// encoding numbers the layout that Encode writes. Any other is refused, which
// costs its owner one rebuild.
const encoding = 1

// Encode returns the roads with their finished index, for [DecodeRoads]. The
// bytes are a cache: another version of this package may refuse them.
func (r *Roads) Encode(stop Interrupt) ([]byte, error) {
	var w pack.Writer
	n, x := r.network, r.index
	w.Int(encoding)
	pack.WriteInts(&w, n.nodes)
	pack.WriteInts(&w, n.edges)
	pack.WriteInts(&w, n.source)
	pack.WriteInts(&w, n.target)
	pack.WriteInts(&w, x.rank)
	for _, m := range metrics {
		w.Costs(n.cost[m])
	}
	if w.Flag(r.Indexed()); !r.Indexed() {
		return w.Data, nil
	}
	w.Int(x.ordered.Arcs)
	w.Int(x.ordered.Triangles)
	w.Int(x.ordered.Height)
	x.shape.Write(&w)
	for _, m := range metrics {
		weights, err := r.weights(m, stop)
		if err != nil && !isUnusable(err) {
			return nil, err
		}
		if w.Flag(err == nil); err == nil {
			weights.Write(&w)
		}
	}
	return w.Data, nil
}

// DecodeRoads restores what [Roads.Encode] returned. It refuses data that would
// make a search misbehave, but telling a damaged cost from a true one is the
// job of a checksum.
func DecodeRoads(data []byte) (*Roads, error) {
	r := pack.NewReader(data)
	r.Require(r.Int() == encoding)
	n := &network{
		nodes: pack.ReadInts[NodeID](r, math.MinInt64, math.MaxInt64),
		edges: pack.ReadInts[int64](r, math.MinInt64, math.MaxInt64),
	}
	last := graph.Node(len(n.nodes) - 1)
	n.source, n.target = pack.ReadInts(r, 0, last), pack.ReadInts(r, 0, last)
	rank := pack.ReadInts(r, 0, last)
	r.Require(rises(n.nodes) && rises(n.edges) && len(n.source) == len(n.edges) && len(n.target) == len(n.edges))
	r.Require(len(rank) == len(n.nodes) && isPermutation(rank))
	for _, m := range metrics {
		if costs := r.Costs(); len(costs) > 0 && r.Require(len(costs) == len(n.edges)) {
			n.cost[m] = costs
		}
	}
	roads := &Roads{network: n, profiles: [2]*profile{{}, {}}}
	var shape *hierarchy.Shape
	var ordered hierarchy.Extent
	if r.Flag() {
		ordered = hierarchy.Extent{Arcs: r.Int(), Triangles: r.Int(), Height: r.Int()}
		shape = hierarchy.ReadShape(r, len(n.nodes))
		for _, m := range metrics {
			if r.Flag() {
				roads.profiles[m].weights.Set(hierarchy.ReadWeights(r, shape))
			}
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	roads.index = newIndex(n, shape, rank, ordered)
	return roads, nil
}

// Verify works out the costs of the index anew, to see whether those that were
// decoded are true.
func (r *Roads) Verify(stop Interrupt) error {
	if r.Indexed() && !r.index.shape.Covers(r.index.ranked(r.network.source), r.index.ranked(r.network.target)) {
		return ErrBadIndex
	}
	fresh := &Roads{network: r.network, index: r.index, profiles: [2]*profile{{}, {}}}
	for _, m := range metrics {
		got := r.profiles[m].weights.Peek()
		if got == nil {
			continue
		}
		want, err := fresh.weights(m, stop)
		if err != nil && !isUnusable(err) {
			return err
		} else if err != nil || !slices.EqualFunc(got.Cost[:], want.Cost[:], slices.Equal) {
			return ErrBadIndex
		}
	}
	return nil
}

func rises[T ~int64](ids []T) bool {
	for i := 1; i < len(ids); i++ {
		if ids[i-1] >= ids[i] {
			return false
		}
	}
	return true
}

func isPermutation(rank []graph.Node) bool {
	seen := make([]bool, len(rank))
	for _, v := range rank {
		if seen[v] {
			return false
		}
		seen[v] = true
	}
	return true
}
