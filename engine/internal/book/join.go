package book

import (
	"math/bits"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/minplus"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// hit is a group of packages whose two cells are both open.
type hit struct {
	page            *page
	group           int32
	pickup, dropoff int32
}

// candidate is a package that has passed the cheap bound.
type candidate struct {
	bound            graph.Cost
	hit, pkg, record int32
}

// join resolves the packages of which this round opened the last cell. Each
// step fetches what the next will read, for all of them at once.
func (s *search) join(poll work.Poll) error {
	for _, cell := range s.pickups[s.joined:] {
		for i := range s.book.pages[cell] {
			minplus.Prefetch(s.book.pages[cell][i].words)
		}
	}
	s.hits = s.hits[:0]
	for i, cell := range s.pickups {
		partners := s.open
		if i < s.joined {
			partners = s.fresh
		}
		for j := range s.book.pages[cell] {
			p, before := &s.book.pages[cell][j], len(s.hits)
			if s.findHits(cell, p, partners); len(s.hits) > before && !p.surveyed.done.Load() {
				if err := s.surveyor.survey(s.book.overlay, p, poll); err != nil {
					return err
				}
			}
		}
	}
	s.candidates = s.candidates[:0]
	for i := range s.hits {
		s.sift(int32(i))
	}
	for _, c := range s.candidates {
		if c.bound <= s.ranking.Limit {
			s.resolve(c)
		}
	}
	return nil
}

func (s *search) findHits(pickup int32, p *page, partners []uint64) {
	for _, w := range p.words {
		for both := w.cells & partners[w.index]; both != 0; both &= both - 1 {
			bit := bits.TrailingZeros64(both)
			group := w.firstGroup + int32(bits.OnesCount64(w.cells&(1<<(bit&63)-1)))
			minplus.Prefetch(p.groups[group : group+2])
			s.hits = append(s.hits, hit{page: p, group: group, pickup: pickup, dropoff: w.index*64 + int32(bit)})
		}
	}
}

// sift keeps those packages of a group that pass the cheap bound: the cheapest
// way to one cell, between the two, and on from the other.
func (s *search) sift(i int32) {
	h := &s.hits[i]
	pickup, dropoff := &s.cells[h.pickup], &s.cells[h.dropoff]
	outside := pickup.to + dropoff.from
	g := &h.page.groups[h.group]
	bound := outside + g.bound
	if bound > s.ranking.Limit {
		return
	}
	end, size := h.page.groups[h.group+1].first, int32(1+len(pickup.gates)+len(dropoff.gates))
	for pkg, record := g.first, g.record; pkg < end; pkg, record = pkg+1, record+size {
		if end-g.first > 1 {
			bound = outside + h.page.landmarks[pkg]
		}
		if bound <= s.ranking.Limit {
			minplus.Prefetch(h.page.landmarks[record : record+size])
			minplus.Prefetch(h.page.packages[pkg : pkg+1])
			s.candidates = append(s.candidates, candidate{bound: bound, hit: i, pkg: pkg, record: record})
		}
	}
}

// resolve works out a package's exact total, and ranks it.
func (s *search) resolve(c candidate) {
	h := &s.hits[c.hit]
	entries, exits := s.cells[h.pickup].gates, s.cells[h.dropoff].gates
	record, p := h.page.landmarks[c.record:], &h.page.packages[c.pkg]
	forward, backward := &s.scans[graph.Forward], &s.scans[graph.Backward]
	localPickup := h.pickup == forward.Cell && forward.IsLocal(p.Pickup)
	localDropoff := h.dropoff == backward.Cell && backward.IsLocal(p.Dropoff)

	// A local leg is dear to work out, so it waits until the rest leaves room for it.
	length := record[0]
	var toPickup, fromDropoff graph.Cost
	if !localPickup {
		toPickup = minplus.DotAt(s.labels[graph.Forward], entries, record[1:])
	}
	if !localDropoff {
		fromDropoff = minplus.DotAt(s.labels[graph.Backward], exits, record[1+len(entries):])
	}
	if localPickup && length+fromDropoff <= s.ranking.Limit {
		toPickup = forward.Local(p.Pickup, s.labels[graph.Forward])
	}
	if localDropoff && toPickup+length <= s.ranking.Limit {
		fromDropoff = backward.Local(p.Dropoff, s.labels[graph.Backward])
	}
	if toPickup+length+fromDropoff <= s.ranking.Limit {
		match := graph.Match{Package: *p, ToPickup: toPickup, FromDropoff: fromDropoff}
		match.Length = length
		s.ranking.Add(match)
	}
}
