package book

import (
	"math"
	"math/bits"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/minplus"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// overlap is the open dropoff cells in one word of a page's bitmap.
type overlap struct {
	cells              uint64
	pickup, page, word int32
}

// hit is a group of packages whose two cells are both open.
type hit struct {
	page            *page
	group           int32
	pickup, dropoff int32
}

// candidate is a package that has passed the cheap bound.
type candidate struct {
	bound                  graph.Cost
	hit, pkg, record, size int32
}

// join resolves the packages of which this round opened the last cell. Each
// step fetches what the next will read, for all of them at once.
func (s *search) join(reach graph.Cost, poll work.Poll) error {
	for _, cell := range s.pickups[s.joined:] {
		for i := range s.book.pages[cell] {
			minplus.Prefetch(s.book.pages[cell][i].words)
			minplus.Prefetch(s.book.pages[cell][i].before)
		}
	}
	s.overlaps = s.overlaps[:0]
	s.overlap(s.pickups[:s.joined], s.fresh)
	s.overlap(s.pickups[s.joined:], s.open)
	s.hits = s.hits[:0]
	for _, o := range s.overlaps {
		p := &s.book.pages[o.pickup][o.page]
		if !p.surveyed.done.Load() {
			if err := s.surveyor.survey(s.book.overlay, p, poll); err != nil {
				return err
			}
		}
		s.findHits(p, o)
	}
	s.candidates = s.candidates[:0]
	for i := range s.hits {
		s.sift(int32(i))
	}
	// The likeliest go first. They lower the limit, which spares fetching the rest.
	s.resolveBetween(math.MinInt64, reach)
	s.resolveBetween(reach, graph.Infinity)
	return nil
}

// resolveBetween resolves the candidates whose bound is above low and at most high.
func (s *search) resolveBetween(low, high graph.Cost) {
	high = min(high, s.ranking.Limit)
	s.chosen = s.chosen[:0]
	for _, c := range s.candidates {
		if low < c.bound && c.bound <= high {
			p := s.hits[c.hit].page
			minplus.Prefetch(p.landmarks[c.record:][:c.size])
			minplus.Prefetch(p.packages[c.pkg:][:1])
			s.chosen = append(s.chosen, c)
		}
	}
	for _, c := range s.chosen {
		if c.bound <= s.ranking.Limit {
			s.resolve(c)
		}
	}
}

// overlap notes where the pages of some pickup cells name any of the partners.
func (s *search) overlap(pickups []int32, partners []uint64) {
	// Open cells are neighbours, so most words of their bitmap are empty.
	s.busyWords = s.busyWords[:0]
	for i, word := range partners {
		if word != 0 {
			s.busyWords = append(s.busyWords, int32(i))
		}
	}
	for _, cell := range pickups {
		for i := range s.book.pages[cell] {
			words, firstWord := s.book.pages[cell][i].words, s.book.pages[cell][i].firstWord
			n := len(s.overlaps)
			found := slices.Grow(s.overlaps, len(s.busyWords))[:n+len(s.busyWords)]
			for _, word := range s.busyWords {
				if at := uint(word - firstWord); at < uint(len(words)) {
					// Writing first and counting after leaves no branch to mispredict.
					both := words[at] & partners[word]
					found[n] = overlap{cells: both, pickup: cell, page: int32(i), word: word}
					n += int((both | -both) >> 63)
				}
			}
			s.overlaps = found[:n]
		}
	}
}

func (s *search) findHits(p *page, o overlap) {
	for cells := o.cells; cells != 0; cells &= cells - 1 {
		dropoff := o.word<<6 + int32(bits.TrailingZeros64(cells))
		group := p.groupOf(dropoff)
		minplus.Prefetch(p.groups[group : group+2])
		s.hits = append(s.hits, hit{page: p, group: group, pickup: o.pickup, dropoff: dropoff})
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
			s.candidates = append(s.candidates, candidate{bound: bound, hit: i, pkg: pkg, record: record, size: size})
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
		toPickup = minplus.Leg(s.labels, graph.Forward, entries, record[1:])
	}
	if !localDropoff {
		fromDropoff = minplus.Leg(s.labels, graph.Backward, exits, record[1+len(entries):])
	}
	if localPickup && length+fromDropoff <= s.ranking.Limit {
		toPickup = forward.Local(p.Pickup, s.labels)
	}
	if localDropoff && toPickup+length <= s.ranking.Limit {
		fromDropoff = backward.Local(p.Dropoff, s.labels)
	}
	if toPickup+length+fromDropoff <= s.ranking.Limit {
		match := graph.Match{Package: *p, ToPickup: toPickup, FromDropoff: fromDropoff}
		match.Length = length
		s.ranking.Add(match)
	}
}
