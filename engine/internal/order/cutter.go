package order

import (
	"math"

	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

var (
	PeelShare = 100
	Poles     = 4
	PolesBig  = 4
	Big       = 2000
	Seed      = 0.1
	Bulk      = 0.25
	Step      = 0.05
	Alpha     = 1.0
	Mode      = 0
	MinBal    = 0.1
	Effort    = 40
)

// cutter finds separators in the manner of InertialFlowCutter (Gottesbüren,
// Hamann, Uhl, Wagner). Two sides grow from the ends of an axis, the smaller one
// first, which yields ever larger and better balanced separators. A cutter
// reuses its memory from one graph to the next.
type cutter struct {
	axes
	flow
	annexed [2]int // how far each side has advanced along the axis

	best     []int32
	bestCost float64
}

// separate returns the best separator that it finds in a connected graph, or
// none if all are too large or too lopsided. The next call overwrites it.
func (c *cutter) separate(g graph, poll work.Poll) ([]int32, error) {
	c.best, c.bestCost = c.best[:0], math.Inf(1)
	poles := Poles
	if g.size() > Big {
		poles = PolesBig
	}
	if g.size() < 32 {
		poles = 3
	}
	if err := c.survey(g, poles, poll); err != nil {
		return nil, err
	}
	for to := range poles {
		for from := range to {
			c.project(from, to)
			c.reset(g)
			if err := c.sweep(poll); err != nil {
				return nil, err
			}
		}
	}
	return c.best, nil
}

// worth says how much it helps to cut a graph into sides of these sizes.
func worth(a, b int) float64 {
	x, y := float64(a), float64(b)
	switch Mode {
	case 1:
		return math.Pow(x*y, Alpha)
	case 2:
		return math.Pow(x*math.Log((x+y)/x)+y*math.Log((x+y)/y), Alpha)
	}
	return math.Pow(min(x, y), Alpha)
}

// limit returns the size beyond which not even a perfectly balanced separator
// beats the best.
func (c *cutter) limit() int {
	return int(min(maxSeparator, c.bestCost*worth(c.size()/2, (c.size()-1)/2)))
}

// sweep considers the separators along the current axis.
func (c *cutter) sweep(poll work.Poll) error {
	c.annexed = [2]int{}
	for end := range c.sides {
		c.advance(end, 1+int(Seed*float64(c.size())))
	}
	ok, err := c.sides[0].saturate(c.limit(), poll)
	for ok {
		end := 0
		if c.sides[1].reach() < c.sides[0].reach() {
			end = 1
		}
		s := &c.sides[end]
		s.settle()
		rest := c.size() - s.settled - len(s.border)
		c.consider(s.border, s.settled, rest)
		v, free := c.piercing(end)
		switch {
		case v < 0 || s.settled >= rest:
			return nil
		case free:
			s.pierceFree(v)
			continue
		case c.paths >= c.limit():
			return nil
		}
		if !c.leap(end) {
			s.pierce(v)
		}
		ok, err = s.other.saturate(c.limit(), poll)
	}
	return err
}

// consider keeps a separator between a and b nodes if it is the best so far.
func (c *cutter) consider(separator []int32, a, b int) {
	if min(a, b) == 0 || float64(max(a, b)) > (1-MinBal)*float64(c.size()) {
		return
	}
	if cost := float64(len(separator)) / worth(a, b); cost < c.bestCost {
		c.best, c.bestCost = append(c.best[:0], separator...), cost
	}
}

// piercing picks the node of a side's separator to annex next, or -1. It prefers
// one that keeps the separator's size, and then one near the side's own end.
func (c *cutter) piercing(end int) (best int32, free bool) {
	s := &c.sides[end]
	best = -1
	for _, v := range s.border {
		if !s.mayAnnex(v) {
			continue
		}
		f := s.isFree(v)
		if best < 0 || f && !free || f == free && c.depth(end, v) < c.depth(end, best) {
			best, free = v, f
		}
	}
	return best, free
}

// leap annexes many nodes at once, if that is due.
func (c *cutter) leap(end int) bool {
	n := float64(c.size())
	until := Bulk
	if c.effort > Effort*c.size() {
		until = 0.5
	}
	before := c.sides[end].settled
	for c.sides[end].settled == before && float64(c.annexed[end]) < until*n {
		c.advance(end, 1+int(Step*n))
	}
	return c.sides[end].settled > before
}

// advance gives a side the next nodes from its end of the axis.
func (c *cutter) advance(end, count int) {
	s := &c.sides[end]
	for stop := min(c.annexed[end]+count, c.size()); c.annexed[end] < stop; c.annexed[end]++ {
		if v := c.fromEnd(end, c.annexed[end]); s.mayAnnex(v) {
			s.annex(v)
		}
	}
}
