// Package pairing solves the assignment problem on a matrix that it never sees
// whole: it draws each trip's offers, cheapest first, only as far as it must.
//
// The method is the Hungarian one, by shortest augmenting paths. Packages have
// prices, and every trip holds the package that is cheapest for it at those
// prices. Prices are never negative, so an offer that has not been drawn costs
// at least as much as the last that was.
package pairing

import (
	"container/heap"
	"errors"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// Offer is a package, and what it would cost a trip.
type Offer struct {
	Package int64
	Cost    graph.Cost
}

// Source appends the k cheapest offers of a trip, in rising order, or all that
// it has.
type Source func(offers []Offer, trip, k int) ([]Offer, error)

var (
	// ErrCrowded means that the trips compete so hard that the offers to compare
	// would not fit in memory.
	ErrCrowded = errors.New("too many trips compete for the same packages; give a smaller eps, or fewer trips at a time")
	// ErrOverflow means that the costs are too large to sum over all trips.
	ErrOverflow = errors.New("the detours are too large to add up; use a larger unit")
)

const (
	firstDraw  = 8
	mostOffers = 32 << 20 // held at once, at 16 bytes each
)

// value orders first by the trips that go without, then by cost. It does the work
// of a prohibitive cost for no package, and cannot overflow as that would.
type value struct {
	without int64
	cost    graph.Cost
}

func (a value) plus(b value) value  { return value{a.without + b.without, a.cost + b.cost} }
func (a value) minus(b value) value { return value{a.without - b.without, a.cost - b.cost} }
func (a value) less(b value) bool {
	return a.without < b.without || a.without == b.without && a.cost < b.cost
}

// unsafe reports whether adding a few more costs could overflow.
func (a value) unsafe() bool { return a.cost > graph.MaxPath || a.cost < -graph.MaxPath }

const none = -1

type trip struct {
	offers []offer
	whole  bool  // there are no others
	holds  offer // its lot is none if it goes without
}

type offer struct {
	cost graph.Cost
	lot  int32
}

// lot is a package that has been offered.
type lot struct {
	id     int64
	price  value
	holder int32

	// In the search of a round: the cheapest way to take it, by which trip and offer.
	round    int32
	settled  bool
	distance value
	taker    int32
	offered  graph.Cost
}

type solver struct {
	source Source
	poll   work.Poll
	trips  []trip
	lots   []lot
	lotOf  map[int64]int32
	held   int // offers
	drawn  []Offer

	round   int32
	queue   queue
	settled []int32
	best    ending
}

// ending is a way to finish a round: a trip takes a free lot, or goes without.
type ending struct {
	distance value
	trip     int32
	offer    offer
}

// Solve calls paired for each trip that gets a package, in order. As many do as
// is possible, and at the least total cost.
func Solve(trips int, source Source, poll work.Poll, paired func(trip int, with Offer)) error {
	s := solver{source: source, poll: poll, trips: make([]trip, trips), lotOf: map[int64]int32{}}
	for t := range s.trips {
		if err := s.admit(int32(t)); err != nil {
			return err
		}
	}
	for t, trip := range s.trips {
		if trip.holds.lot != none {
			paired(t, Offer{s.lots[trip.holds.lot].id, trip.holds.cost})
		}
	}
	return nil
}

// admit adds a trip, by the cheapest chain of trips that each take over the next
// one's package.
func (s *solver) admit(newcomer int32) error {
	s.round, s.queue, s.settled = newcomer+1, s.queue[:0], s.settled[:0]
	s.trips[newcomer].holds.lot = none
	s.best = ending{value{without: 1}, newcomer, offer{lot: none}}
	s.consider(newcomer, value{}, 0)
	for steps := 0; len(s.queue) > 0 && s.queue[0].distance.less(s.best.distance); steps++ {
		if steps%256 == 0 {
			if err := s.poll.Check(); err != nil {
				return err
			}
		}
		handle, next := s.settle, heap.Pop(&s.queue).(event)
		if next.lot == none {
			handle = s.extend
		}
		if err := handle(next); err != nil {
			return err
		}
	}
	for _, l := range s.settled {
		lot := &s.lots[l]
		if lot.price = lot.price.plus(s.best.distance.minus(lot.distance)); lot.price.unsafe() {
			return ErrOverflow
		}
	}
	s.shift()
	return nil
}

// settle lets the holder of a lot, which some chain would take, look for another.
func (s *solver) settle(e event) error {
	lot := &s.lots[e.lot]
	if lot.settled {
		return nil
	}
	lot.settled, s.settled = true, append(s.settled, e.lot)
	base := lot.distance.minus(lot.price).minus(value{cost: s.trips[lot.holder].holds.cost})
	if base.unsafe() {
		return ErrOverflow
	}
	if without := base.plus(value{without: 1}); without.less(s.best.distance) {
		s.best = ending{without, lot.holder, offer{lot: none}}
	}
	s.consider(lot.holder, base, 0)
	return nil
}

// consider goes through a trip's offers from some place on. The chain that takes
// one costs base, plus the offer, plus the price.
func (s *solver) consider(t int32, base value, from int) {
	trip, floor := &s.trips[t], base
	if from > 0 {
		floor.cost += trip.offers[from-1].cost
	}
	for _, o := range trip.offers[from:] {
		if floor.cost = base.cost + o.cost; !floor.less(s.best.distance) {
			return
		}
		lot := &s.lots[o.lot]
		if lot.holder == none {
			// It has no price, so no later offer can beat it.
			s.best = ending{floor, t, o}
			return
		}
		if distance := floor.plus(lot.price); distance.less(s.best.distance) && (lot.round != s.round || distance.less(lot.distance)) {
			lot.round, lot.settled, lot.distance, lot.taker, lot.offered = s.round, false, distance, t, o.cost
			heap.Push(&s.queue, event{distance: distance, lot: o.lot})
		}
	}
	if !trip.whole {
		heap.Push(&s.queue, event{distance: floor, lot: none, trip: t, base: base})
	}
}

// extend draws more of a trip's offers. It searches from the start again, since
// a search that is kept open takes far more memory than its offers.
func (s *solver) extend(e event) (err error) {
	trip := &s.trips[e.trip]
	had := len(trip.offers)
	k := max(firstDraw, 4*had)
	if s.drawn, err = s.source(s.drawn[:0], int(e.trip), k); err != nil {
		return err
	}
	if s.held += len(s.drawn) - had; s.held > mostOffers {
		return ErrCrowded
	}
	trip.whole = len(s.drawn) < k
	trip.offers = append(make([]offer, 0, len(s.drawn)), trip.offers...)
	for _, o := range s.drawn[had:] {
		l, known := s.lotOf[o.Package]
		if !known {
			l = int32(len(s.lots))
			s.lots, s.lotOf[o.Package] = append(s.lots, lot{id: o.Package, holder: none}), l
		}
		trip.offers = append(trip.offers, offer{o.Cost, l})
	}
	s.consider(e.trip, e.base, had)
	return s.poll.Check()
}

// shift passes the packages along the best chain, from its end back to the newcomer.
func (s *solver) shift() {
	t, takes := s.best.trip, s.best.offer
	if takes.lot == none {
		// No chain leads to a trip that holds nothing, so its offers are done with.
		s.held -= len(s.trips[t].offers)
		s.trips[t].offers = nil
	}
	for {
		leaves := s.trips[t].holds.lot
		if s.trips[t].holds = takes; takes.lot != none {
			s.lots[takes.lot].holder = t
		}
		if leaves == none {
			return
		}
		t, takes = s.lots[leaves].taker, offer{s.lots[leaves].offered, leaves}
	}
}

// event is a lot to settle or, if that is none, a trip to draw more offers for.
type event struct {
	distance, base value
	lot, trip      int32
}

type queue []event

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].distance.less(q[j].distance) }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(e any)        { *q = append(*q, e.(event)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
