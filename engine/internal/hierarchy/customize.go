package hierarchy

import (
	"errors"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/large"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// Weights is a shape with the costs of one metric. An arc costs as much as the
// shortest route between its ends that passes only nodes below both.
type Weights struct {
	*Shape
	// Cost[Forward] is the cost up each arc and Cost[Backward] the cost down it:
	// a scan climbs with those of its direction and descends with the reverse.
	Cost [2][]graph.Cost
	// TwoWay says that the two are equal, and share their memory.
	TwoWay bool
}

var errUncovered = errors.New("the road index has no arc for an edge")

// Customize puts the costs of the edges on a shape that covers them.
func Customize(s *Shape, edges graph.Edges, poll work.Poll) (*Weights, error) {
	w := &Weights{Shape: s}
	var lower *lowerArcs
	err := work.Each(poll, work.Workers(), 3, func(poll work.Poll, _, task int) (err error) {
		if task < len(graph.Directions) {
			return w.placeEdges(graph.Directions[task], edges)
		}
		lower, err = s.lower.Get(poll, s.findLowerArcs)
		return err
	})
	if err != nil {
		return nil, err
	}

	// A node reads only its descendants' arcs, so subtrees are independent.
	roots, trunk := s.split()
	finish := func(poll work.Poll, first, last graph.Node, scratch [][2]graph.Cost) error {
		for v := first; v <= last; v++ {
			w.finishNode(v, lower, scratch)
			if (last-v)%pollEvery == 0 {
				if err := poll.Check(); err != nil {
					return err
				}
			}
		}
		return nil
	}
	scratch := make([][][2]graph.Cost, work.Workers())
	for i := range scratch {
		scratch[i] = make([][2]graph.Cost, s.Extent.Height)
	}
	err = work.Each(poll, len(scratch), len(roots), func(poll work.Poll, worker, i int) error {
		return finish(poll, s.Leftmost(roots[i]), roots[i], scratch[worker])
	})
	for i := 0; i < len(trunk) && err == nil; i++ {
		err = finish(poll, trunk[i], trunk[i], scratch[0])
	}
	if w.TwoWay = slices.Equal(w.Cost[graph.Forward], w.Cost[graph.Backward]); w.TwoWay {
		w.Cost[graph.Backward] = w.Cost[graph.Forward]
	}
	return w, err
}

// Bytes returns the memory that the costs add to the shape.
func (w *Weights) Bytes() int64 {
	if w.TwoWay {
		return graph.Bytes(w.Cost[graph.Forward])
	}
	return graph.Bytes(w.Cost[:]...)
}

// placeEdges gives each arc the cost of its cheapest edge in one direction.
func (w *Weights) placeEdges(dir graph.Direction, edges graph.Edges) error {
	costs := graph.Fill(large.Make[graph.Cost](len(w.Head)))
	low, high := edges.Source, edges.Target
	if dir == graph.Backward {
		low, high = high, low
	}
	for e, cost := range edges.Cost {
		if low[e] >= high[e] {
			continue
		}
		arc, found := w.Arc(low[e], high[e])
		if !found {
			return errUncovered
		}
		costs[arc] = min(costs[arc], cost)
	}
	w.Cost[dir] = costs
	return nil
}

// finishNode lowers the arcs of v to the routes that dip through one lower
// neighbour, whose own arcs are finished.
func (w *Weights) finishNode(v graph.Node, lower *lowerArcs, scratch [][2]graph.Cost) {
	dips := lower.arcs[lower.first[v]:lower.first[v+1]]
	if len(dips) == 0 {
		return
	}
	up, down := w.Cost[graph.Forward], w.Cost[graph.Backward]
	for a := w.First[v]; a < w.First[v+1]; a++ {
		scratch[w.HeadDepth[a]] = [2]graph.Cost{up[a], down[a]}
	}
	for _, dip := range dips {
		fromV, toV := down[dip.arc], up[dip.arc]
		depths := w.HeadDepth[dip.arc+1 : dip.end]
		ups, downs := up[dip.arc+1:][:len(depths)], down[dip.arc+1:][:len(depths)]
		for i, depth := range depths {
			best := &scratch[depth]
			best[0] = min(best[0], fromV+ups[i])
			best[1] = min(best[1], downs[i]+toV)
		}
	}
	for a := w.First[v]; a < w.First[v+1]; a++ {
		up[a], down[a] = scratch[w.HeadDepth[a]][0], scratch[w.HeadDepth[a]][1]
	}
}

// lowerArcs lists, at each node, the arcs that end there and whose tail has
// higher arcs too.
type lowerArcs struct {
	first []int32
	arcs  []lowerArc
}

// lowerArc is an arc and the end of its tail's arcs.
type lowerArc struct{ arc, end int32 }

func (s *Shape) findLowerArcs() (*lowerArcs, error) {
	first, arcs := graph.Group(s.Nodes(), func(add func(graph.Node, lowerArc)) {
		for v := range s.Nodes() {
			for a, end := s.First[v], s.First[v+1]; a < end-1; a++ {
				add(s.Head[a], lowerArc{a, end})
			}
		}
	})
	return &lowerArcs{first, arcs}, nil
}

// split divides the tree into subtrees small enough to keep every core busy,
// and the trunk above them, in rising order.
func (s *Shape) split() (roots, trunk []graph.Node) {
	limit := int32(s.Nodes()/(4*work.Workers()) + 1)
	for v := range graph.Node(s.Nodes()) {
		if parent := s.Parent[v]; s.Size[v] > limit {
			trunk = append(trunk, v)
		} else if parent == graph.None || s.Size[parent] > limit {
			roots = append(roots, v)
		}
	}
	return roots, trunk
}
