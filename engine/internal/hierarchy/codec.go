package hierarchy

import (
	"math"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/pack"
)

// Write stores the shape.
func (s *Shape) Write(w *pack.Writer) {
	pack.WriteInts(w, s.First)
	pack.WriteInts(w, s.Head)
}

// ReadShape restores a shape of n nodes and checks all that searches rely on.
// It returns nil after a fault.
func ReadShape(r *pack.Reader, n int) *Shape {
	s := &Shape{
		First:  pack.ReadInts[int32](r, 0, math.MaxInt32),
		Head:   pack.ReadInts(r, 0, graph.Node(n-1)),
		Parent: make([]graph.Node, n),
	}
	if !r.Require(len(s.First) == n+1 && s.First[0] == 0 && int(s.First[n]) == len(s.Head) && slices.IsSorted(s.First)) {
		return nil
	}
	for v := graph.Node(n - 1); v >= 0; v-- {
		upper := s.Head[s.First[v]:s.First[v+1]]
		s.Extent.addNode(len(upper))
		s.Parent[v] = graph.None
		if len(upper) == 0 {
			continue
		}
		parent := upper[0]
		s.Parent[v] = parent
		if !r.Require(parent > v && isSubsequence(upper[1:], s.Head[s.First[parent]:s.First[parent+1]])) {
			return nil
		}
	}
	s.measureTree()
	for v, parent := range s.Parent {
		// Ranges that nest within their parents' are the subtrees themselves.
		r.Require(parent == graph.None || s.Leftmost(graph.Node(v)) >= s.Leftmost(parent))
	}
	if !r.Require(s.Extent.Height <= MaxHeight) {
		return nil
	}
	s.measureArcs()
	return s
}

func isSubsequence(part, whole []graph.Node) bool {
	for _, v := range whole {
		if len(part) == 0 {
			break
		}
		if v == part[0] {
			part = part[1:]
		}
	}
	return len(part) == 0
}

// Write stores the costs of the arcs.
func (w *Weights) Write(to *pack.Writer) {
	for _, costs := range w.Cost {
		to.Costs(costs)
	}
}

// ReadWeights restores the costs of a shape's arcs.
func ReadWeights(r *pack.Reader, s *Shape) *Weights {
	w := &Weights{Shape: s}
	for dir := range w.Cost {
		w.Cost[dir] = r.Costs()
		r.Require(len(w.Cost[dir]) == len(s.Head) && !slices.Contains(w.Cost[dir], graph.Unknown))
	}
	return w
}
