package hierarchy

import (
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// pollEvery is how many nodes a loop handles between polls.
const pollEvery = 1 << 10

// Contract builds the shape that results from removing the nodes of an
// undirected graph in the given order, each time joining the neighbours left.
// Any order is correct; a poor one ends in ErrTooLarge. rank maps the nodes of
// the graph to those of the shape.
func Contract(first, head, order []int32, budget Extent, poll work.Poll) (s *Shape, rank []graph.Node, err error) {
	n := len(order)
	s = &Shape{First: make([]int32, n+1)}
	rank, s.Parent = postorder(order, eliminationTree(first, head, order))
	if s.measureTree(); !s.Extent.within(budget) {
		return nil, nil, ErrTooLarge
	}
	original := make([]int32, n)
	for v, r := range rank {
		original[r] = int32(v)
	}

	// A node inherits the upper neighbours of its children.
	s.Head = make([]graph.Node, 0, len(head)*3/2)
	joined := make([]graph.Node, n) // the last node that was joined to this one, plus 1
	for v := range graph.Node(n) {
		join := func(u graph.Node) {
			if u > v && joined[u] != v+1 {
				joined[u] = v + 1
				s.Head = append(s.Head, u)
			}
		}
		for _, u := range head[first[original[v]]:first[original[v]+1]] {
			join(rank[u])
		}
		for child := range s.Children(v) {
			for _, u := range s.Head[s.First[child]:s.First[child+1]] {
				join(u)
			}
		}
		upper := s.Head[s.First[v]:]
		slices.Sort(upper)
		s.First[v+1] = int32(len(s.Head))
		if s.Extent.addNode(len(upper)); !s.Extent.within(budget) {
			return nil, nil, ErrTooLarge
		}
		if v%pollEvery == 0 {
			if err := poll.Check(); err != nil {
				return nil, nil, err
			}
		}
	}
	s.Head = slices.Clone(s.Head)
	s.measureArcs()
	return s, rank, nil
}

// eliminationTree returns each node's parent, or -1, without contracting: a
// node adopts the trees that hold its earlier neighbours.
func eliminationTree(first, head, order []int32) []int32 {
	const unseen = -1
	parent := slices.Repeat([]int32{-1}, len(order))
	top := slices.Repeat([]int32{unseen}, len(order)) // an ancestor, or the node itself for a root
	for _, v := range order {
		top[v] = v
		for _, u := range head[first[v]:first[v+1]] {
			for top[u] != unseen && u != v {
				next := top[u]
				if next == u {
					parent[u], next = v, v
				}
				top[u], u = v, next
			}
		}
	}
	return parent
}

// postorder numbers a forest so that each subtree is a range that ends at its
// root. It returns the numbers, and the parents in that numbering.
func postorder(order, parent []int32) (rank, rankParent []graph.Node) {
	n := len(order)
	size := make([]graph.Node, n)
	for _, v := range order {
		size[v]++
		if parent[v] >= 0 {
			size[parent[v]] += size[v]
		}
	}
	rank, rankParent = make([]graph.Node, n), make([]graph.Node, n)
	free := make([]graph.Node, n+1) // under each node plus 1, the highest number not given out
	free[0] = graph.Node(n - 1)
	for _, v := range slices.Backward(order) {
		r := free[parent[v]+1]
		free[parent[v]+1] -= size[v]
		rank[v], free[v+1], rankParent[r] = r, r-1, graph.None
		if parent[v] >= 0 {
			rankParent[r] = rank[parent[v]]
		}
	}
	return rank, rankParent
}

// Neighbours returns the undirected graph beneath some edges, without loops or
// repeats: the neighbours of v are head[first[v]:first[v+1]].
func Neighbours(n int, source, target []graph.Node) (first, head []int32) {
	first, head = graph.Group(n, func(add func(graph.Node, int32)) {
		for e, a := range source {
			if b := target[e]; a != b {
				add(a, int32(b))
				add(b, int32(a))
			}
		}
	})
	kept := head[:0]
	for v := range n {
		all := head[first[v]:first[v+1]]
		slices.Sort(all)
		first[v] = int32(len(kept))
		kept = append(kept, slices.Compact(all)...)
	}
	first[n] = int32(len(kept))
	return first, kept
}
