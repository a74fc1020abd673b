package heap

import (
	"cmp"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
)

// Ranking holds the matches that a search has resolved and not yet reported,
// and hands them out by total, then by package id.
type Ranking struct {
	// Limit is the greatest total that can still be reported. It falls to the
	// k-th best total once k matches are known.
	Limit graph.Cost

	k       int
	matches []graph.Match
	waiting Heap[int32]    // matches by total
	best    Heap[struct{}] // the k least totals, negated
	tied    []int32        // matches of one total, by falling id
}

// Reset starts a ranking of which at most k matches will be read, or any number
// if k is negative.
func (r *Ranking) Reset(k int, limit graph.Cost) {
	r.k, r.Limit = k, limit
	r.matches, r.tied = r.matches[:0], r.tied[:0]
	r.waiting.Clear()
	r.best.Clear()
}

// Add enters a match, unless its total is beyond the limit.
func (r *Ranking) Add(match graph.Match) {
	total := match.Total()
	if total > r.Limit {
		return
	}
	r.waiting.Push(total, int32(len(r.matches)))
	r.matches = append(r.matches, match)
	if r.k <= 0 {
		return
	}
	r.best.Push(-total, struct{}{})
	if r.best.Len() > r.k {
		r.best.Pop()
	}
	if r.best.Len() == r.k {
		r.Limit = min(r.Limit, -r.best.Min())
	}
}

// Next returns the best match, provided that its total is below the floor, a
// bound on all that have yet to be added. An equal total must wait, because a
// package of smaller id may still tie with it.
func (r *Ranking) Next(floor graph.Cost) *graph.Match {
	if len(r.tied) == 0 {
		total := r.waiting.Min()
		if total >= floor || total > r.Limit {
			return nil
		}
		for r.waiting.Min() == total {
			_, i := r.waiting.Pop()
			r.tied = append(r.tied, i)
		}
		slices.SortFunc(r.tied, func(a, b int32) int { return cmp.Compare(r.matches[b].ID, r.matches[a].ID) })
	}
	last := len(r.tied) - 1
	match := &r.matches[r.tied[last]]
	r.tied = r.tied[:last]
	return match
}

// Waiting returns the number of matches not yet handed out.
func (r *Ranking) Waiting() int { return r.waiting.Len() + len(r.tied) }

// Added returns the number of matches entered since the reset.
func (r *Ranking) Added() int { return len(r.matches) }
