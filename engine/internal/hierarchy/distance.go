package hierarchy

import (
	"sync"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/minplus"
)

// Labels holds a scan's costs at one node and its ancestors, indexed by depth.
type Labels []graph.Cost

// Start returns the labels of a scan that begins at v, reusing their memory.
func (s *Shape) Start(labels Labels, v graph.Node) Labels {
	depth := int(s.Depth[v])
	if cap(labels) <= depth {
		labels = make(Labels, s.Extent.Height)
	}
	labels = graph.Fill(labels[:depth+1])
	labels[depth] = 0
	return labels
}

// Climb extends a scan along the upward arcs of v.
func (w *Weights) Climb(dir graph.Direction, labels Labels, v graph.Node) {
	w.ClimbAt(dir, labels, v, int(w.Depth[v]))
}

// PrefetchArcs starts to load what Climb will read.
func (w *Weights) PrefetchArcs(dir graph.Direction, v graph.Node) {
	first, end := w.First[v], w.First[v+1]
	minplus.Prefetch(w.Cost[dir][first:end])
	minplus.Prefetch(w.HeadDepth[first:end])
}

// ClimbAt is Climb for a caller who knows the depth of v.
func (w *Weights) ClimbAt(dir graph.Direction, labels Labels, v graph.Node, at int) {
	first, end := w.First[v], w.First[v+1]
	cost, costs := labels[at], w.Cost[dir][first:end]
	for i, depth := range w.HeadDepth[first:end] {
		labels[depth] = min(labels[depth], cost+costs[i])
	}
}

var labelPairs = sync.Pool{New: func() any { return new([2]Labels) }}

// Distance returns the cost of the shortest route, or Infinity.
func (w *Weights) Distance(source, target graph.Node) graph.Cost {
	labels := labelPairs.Get().(*[2]Labels)
	defer labelPairs.Put(labels)
	labels[graph.Forward] = w.Start(labels[graph.Forward], source)
	labels[graph.Backward] = w.Start(labels[graph.Backward], target)

	for source != target {
		if source == graph.None || target == graph.None {
			return graph.Infinity
		}
		if source < target {
			w.Climb(graph.Forward, labels[graph.Forward], source)
			source = w.Parent[source]
		} else {
			w.Climb(graph.Backward, labels[graph.Backward], target)
			target = w.Parent[target]
		}
	}
	best := graph.Infinity
	for v := source; v != graph.None; v = w.Parent[v] {
		depth := w.Depth[v]
		best = min(best, labels[graph.Forward][depth]+labels[graph.Backward][depth])
		for _, dir := range graph.Directions {
			// Costs are not negative, so a scan that is already too dear stays so.
			if labels[dir][depth] < best {
				w.Climb(dir, labels[dir], v)
			}
		}
	}
	return best
}

// Towards returns a function that gives the cost from any node to the target.
// It remembers what it works out, so near nodes cost little after the first.
func (w *Weights) Towards(target graph.Node) func(graph.Node) graph.Cost {
	climbed := w.Start(nil, target)
	for v := target; v != graph.None; v = w.Parent[v] {
		w.Climb(graph.Backward, climbed, v)
	}
	known := map[graph.Node]graph.Cost{}
	var cost func(graph.Node) graph.Cost
	cost = func(v graph.Node) graph.Cost {
		best, found := known[v]
		if found {
			return best
		}
		if best = graph.Infinity; w.Leftmost(v) <= target && target <= v {
			best = climbed[w.Depth[v]]
		}
		for a := w.First[v]; a < w.First[v+1]; a++ {
			best = min(best, w.Cost[graph.Forward][a]+cost(w.Head[a]))
		}
		known[v] = best
		return best
	}
	return cost
}
