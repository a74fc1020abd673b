package book

import (
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/minplus"
	"github.com/pdaas/sqlite-pdaas/engine/internal/overlay"
)

// openCell is what the scans know of a cell.
type openCell struct {
	// nearest is each scan's least cost at the boundary. It is -Infinity in the
	// cell where the scan starts, whose boundary a route need not cross.
	nearest      [2]graph.Cost
	labels, size int32 // where the costs at the boundary are
}

// advance opens every region whose bound is at most reach.
func (s *search) advance(reach graph.Cost) {
	clear(s.fresh)
	s.joined = len(s.pickups)
	waiting := s.frontier
	s.frontier, s.floor = s.spare[:0], graph.Infinity
	for _, c := range waiting {
		s.consider(c, reach)
	}
	s.spare = waiting
}

// consider opens a region, keeps it for a later round, or drops it.
func (s *search) consider(c closed, reach graph.Cost) {
	if c.bound <= reach {
		s.openRegion(c, reach)
	} else if c.bound <= s.ranking.Limit {
		s.frontier = append(s.frontier, c)
		s.floor = min(s.floor, c.bound)
	}
}

// openRegion extends both scans to a region's bag and considers its children.
func (s *search) openRegion(c closed, reach graph.Cost) {
	o := s.book.overlay
	r := &o.Regions[c.region]
	bag, boundary := len(s.labels[0]), int(r.BoundarySize)
	for _, dir := range graph.Directions {
		all := slices.Grow(s.labels[dir], boundary+int(r.SeparatorSize))[:bag+boundary+int(r.SeparatorSize)]
		s.labels[dir] = all
		for i, slot := range o.Slots(r) {
			all[bag+i] = all[int(c.bag)+int(slot)]
		}
		if r.SeparatorSize == 0 {
			continue
		}
		separator, table := graph.Fill(all[bag+boundary:]), o.Table(r, dir)
		minplus.Spread(separator, all[bag:bag+boundary], table)
		if scan := &s.scans[dir]; r.Holds(scan.Cell) {
			minplus.Spread(separator, scan.Separator(r), table[boundary*len(separator):])
		}
		s.effort.NodesSettled += len(separator)
	}
	if r.IsCell() {
		s.openCell(r.FirstCell, int32(bag), int32(boundary))
	}
	for child := r.FirstChild; child < r.EndChild; child++ {
		if s.book.ends[child] > 0 {
			s.consider(closed{bound: s.bound(&o.Regions[child], bag), region: child, bag: int32(bag)}, reach)
		}
	}
}

// bound returns a lower bound on any trip that stops within a region.
func (s *search) bound(r *overlay.Region, parentBag int) graph.Cost {
	if r.Holds(s.scans[graph.Forward].Cell) || r.Holds(s.scans[graph.Backward].Cell) {
		return s.direct
	}
	// Such a trip crosses the boundary, so it costs no less than the cheapest
	// trip by way of a boundary node.
	forward, backward := s.labels[graph.Forward][parentBag:], s.labels[graph.Backward][parentBag:]
	least := graph.Infinity
	for _, slot := range s.book.overlay.Slots(r) {
		least = min(least, forward[slot]+backward[slot])
	}
	return least
}

func (s *search) openCell(cell, labels, size int32) {
	c := &s.cells[cell]
	c.labels, c.size = labels, size
	for _, dir := range graph.Directions {
		c.nearest[dir] = -graph.Infinity
		if cell != s.scans[dir].Cell {
			c.nearest[dir] = minplus.Least(s.boundary(c, dir))
		}
	}
	s.open[cell/64] |= 1 << (cell % 64)
	s.fresh[cell/64] |= 1 << (cell % 64)
	if len(s.book.pages[cell]) > 0 {
		s.pickups = append(s.pickups, cell)
	}
}

// boundary returns a scan's costs at the boundary of an open cell.
func (s *search) boundary(c *openCell, dir graph.Direction) []graph.Cost {
	return s.labels[dir][c.labels:][:c.size]
}
