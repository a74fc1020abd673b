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

// join resolves the packages of which this round opened the last cell.
func (s *search) join(poll work.Poll) error {
	s.hits = s.hits[:0]
	for i, cell := range s.pickups {
		partners := s.open
		if i < s.joined {
			partners = s.fresh
		}
		for j := range s.book.pages[cell] {
			s.findHits(cell, &s.book.pages[cell][j], partners)
		}
	}
	for _, h := range s.hits {
		landmarks, err := s.surveyor.landmarks(s.book.overlay, h.page, poll)
		if err != nil {
			return err
		}
		s.resolve(h, landmarks)
	}
	return nil
}

func (s *search) findHits(pickup int32, p *page, partners []uint64) {
	for _, w := range p.words {
		for both := w.cells & partners[w.index]; both != 0; both &= both - 1 {
			bit := bits.TrailingZeros64(both)
			group := w.firstGroup + int32(bits.OnesCount64(w.cells&(1<<bit-1)))
			s.hits = append(s.hits, hit{page: p, group: group, pickup: pickup, dropoff: w.index*64 + int32(bit)})
		}
	}
}

// resolve ranks those packages of a group that are within the limit.
func (s *search) resolve(h hit, landmarks []graph.Cost) {
	from, to := &s.cells[h.pickup], &s.cells[h.dropoff]
	outside := from.nearest[graph.Forward] + to.nearest[graph.Backward]
	forward, backward := &s.scans[graph.Forward], &s.scans[graph.Backward]
	entries, exits := s.boundary(from, graph.Forward), s.boundary(to, graph.Backward)
	first, end := h.page.groups[h.group], h.page.groups[h.group+1]
	for i := first.first; i < end.first; i++ {
		// The cheapest way to one cell, between the two, and on from the other.
		if outside+landmarks[i] > s.ranking.Limit {
			continue
		}
		record := landmarks[first.record+(i-first.first)*(1+from.size+to.size):]
		length := record[0]
		toPickup, fromDropoff := minplus.Dot(entries, record[1:]), minplus.Dot(exits, record[1+from.size:])
		p := &h.page.packages[i]
		if h.pickup == forward.Cell && forward.IsLocal(p.Pickup) {
			toPickup = forward.Local(p.Pickup, entries)
		}
		if h.dropoff == backward.Cell && backward.IsLocal(p.Dropoff) {
			fromDropoff = backward.Local(p.Dropoff, exits)
		}
		if toPickup+length+fromDropoff <= s.ranking.Limit {
			match := graph.Match{Package: *p, ToPickup: toPickup, FromDropoff: fromDropoff}
			match.Length = length
			s.ranking.Add(match)
		}
	}
}
