package paper

import (
	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/heap"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// dual is the paper's dual Dijkstra, Algorithms 3 and 4. A package is resolved
// when the forward scan has settled its pickup and the backward scan its
// dropoff, and reported when it comes before the front of the queue.
//
// The resolved packages are ranked beside the queue instead of within it. The
// order of events is the same, and the queue that nodes pass through stays small.
type dual struct {
	*scans
	index     *Index
	trip      graph.Trip
	connected bool
	ranking   heap.Ranking
	// unmeasured holds resolved packages of Unknown length, under a lower bound:
	// most never come to the front, and measuring one is a search of its own.
	unmeasured heap.Heap[int32]
}

// Dual starts the dual Dijkstra.
func (x *Index) Dual(trip graph.Trip) graph.Search {
	d := &dual{scans: newScans(x.graph), index: x, trip: trip}
	d.ranking.Reset(trip.K, trip.Limit(graph.Infinity))
	d.reach(graph.Forward, trip.Source, 0)
	d.reach(graph.Backward, trip.Target, 0)
	return d
}

func (d *dual) Next(poll work.Poll) (*graph.Match, error) {
	if !d.connected {
		// No package costs less than the direct route, so none is held up by this.
		if err := d.connect(poll, d.resolve); err != nil {
			return nil, err
		}
		d.connected = true
		d.ranking.Limit = min(d.ranking.Limit, d.trip.Limit(d.meeting))
	}
	for d.meeting < graph.Infinity {
		floor := min(d.queue.Min(), d.unmeasured.Min())
		if match := d.ranking.Next(floor); match != nil || floor > d.ranking.Limit {
			return match, nil
		}
		if err := d.advance(floor, poll); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// advance handles whatever is at the front.
func (d *dual) advance(front graph.Cost, poll work.Poll) error {
	if d.unmeasured.Min() == front {
		_, pkg := d.unmeasured.Pop()
		length, err := d.index.measure(pkg, poll)
		if err != nil {
			return err
		}
		d.rank(pkg, length)
		return poll.Check()
	}
	dir, v, err := d.step(poll)
	if v != graph.None {
		d.resolve(dir, v)
	}
	return err
}

// resolve queues the packages at v whose other end the other scan has settled.
func (d *dual) resolve(dir graph.Direction, v graph.Node) {
	for _, stop := range d.index.stopsAt(dir, v) {
		if !d.isSettled(dir.Reverse(), stop.other) {
			continue
		}
		d.effort.PackagesQueued++
		if length := d.index.packages[stop.pkg].Length; length != graph.Unknown {
			d.rank(stop.pkg, length)
		} else {
			d.unmeasured.Push(d.costAt(dir, v)+d.costAt(dir.Reverse(), stop.other), stop.pkg)
		}
	}
}

func (d *dual) rank(pkg int32, length graph.Cost) {
	p := d.index.packages[pkg]
	p.Length = length
	d.ranking.Add(graph.Match{Package: p, ToPickup: d.costAt(graph.Forward, p.Pickup), FromDropoff: d.costAt(graph.Backward, p.Dropoff)})
}

func (d *dual) Direct() graph.Cost   { return d.meeting }
func (d *dual) Effort() graph.Effort { return d.effort }
func (d *dual) Close()               { d.close() }
