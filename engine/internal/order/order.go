// Package order ranks the nodes of a road network for a customizable contraction
// hierarchy, by nested dissection: a small separator goes last, after the parts
// that it leaves, and each of those is ordered the same way. It looks at the
// topology alone, so one order serves every metric.
package order

import (
	"cmp"
	"errors"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// ErrNotRoadLike is returned for a graph without small separators, whose
// hierarchy would take quadratic memory and cubic time.
var ErrNotRoadLike = errors.New("the graph is not like a road network: no small set of nodes separates it")

const (
	// maxSeparator is the size of the largest separator accepted. It turns into
	// a clique of two million arcs.
	maxSeparator = 2000
	// maxHeight bounds the separator nodes that enclose any one part.
	maxHeight = 5000
	// batches is roughly how many tasks the graph is cut into before a worker
	// finishes its part alone.
	batches = 16
)

// Dissect returns the nodes in the order of contraction (least important first).
// The graph is undirected, in CSR form: the neighbours of v are
// head[first[v]:first[v+1]], each edge is listed at both ends, and there are no
// loops or duplicates. It may be empty or disconnected.
//
// The order does not depend on the number of cores. It is not a postorder of
// its elimination tree. A graph of up to 2,000 nodes is never refused.
func Dissect(first, head []int32, poll work.Poll) ([]int32, error) {
	if err := poll.Check(); err != nil {
		return nil, err
	}
	n := max(len(first)-1, 0)
	order := make([]int32, n)
	if n == 0 {
		return order, nil
	}
	var parts []part
	// As a task, so that the caller is polled even during a pass over all nodes.
	err := work.Each(poll, 1, 1, func(poll work.Poll, _, _ int) error {
		core, err := peel(part{graph: graph{first, head}, ids: countUp(make([]int32, n)), slots: order}, poll)
		if err == nil {
			parts = core.split(nil)
		}
		return err
	})
	if err == nil {
		err = dissectAll(parts, poll)
	}
	if err != nil {
		return nil, err
	}
	return order, nil
}

// dissectAll orders connected parts. It works in waves: a large part is cut once
// and its pieces join the next wave, where all workers can share them.
func dissectAll(parts []part, poll work.Poll) error {
	total := 0
	for _, p := range parts {
		total += p.size()
	}
	cutters := make([]cutter, work.Workers())
	for len(parts) > 0 {
		slices.SortFunc(parts, func(a, b part) int { return b.size() - a.size() })
		pieces := make([][]part, len(parts))
		err := work.Each(poll, len(cutters), len(parts), func(poll work.Poll, worker, i int) (err error) {
			if parts[i].size() <= total/batches {
				return cutters[worker].finish(parts[i], poll)
			}
			pieces[i], err = cutters[worker].divide(parts[i], poll)
			return err
		})
		if err != nil {
			return err
		}
		parts = slices.Concat(pieces...)
	}
	return nil
}

// finish orders all of a connected part.
func (c *cutter) finish(p part, poll work.Poll) error {
	for stack := []part{p}; len(stack) > 0; {
		top := len(stack) - 1
		pieces, err := c.divide(stack[top], poll)
		if err != nil {
			return err
		}
		stack = append(stack[:top], pieces...)
	}
	return nil
}

// divide orders a separator of a connected part and returns the pieces left.
func (c *cutter) divide(p part, poll work.Poll) ([]part, error) {
	n := p.size()
	if p.above > maxHeight {
		return nil, ErrNotRoadLike
	}
	if len(p.head) == n*(n-1) && n <= maxSeparator {
		copy(p.slots, p.ids) // in a clique, any order is as good as another
		return nil, nil
	}
	separator, err := c.separate(p.graph, poll)
	if err != nil {
		return nil, err
	}
	if len(separator) == 0 {
		if n > maxSeparator {
			return nil, ErrNotRoadLike
		}
		separator = countUp(make([]int32, n))
		slices.SortStableFunc(separator, func(v, w int32) int { return cmp.Compare(p.degree(v), p.degree(w)) })
	}
	return p.split(separator), nil
}
