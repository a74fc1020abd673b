package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"
)

// A load is some clients, each of which keeps to one replica.
type load struct {
	primary  service
	replicas []service
	trips    []trip
	clients  int
	duration time.Duration

	finds, forwarded, writes, refusals atomic.Int64 // in this phase
	assigned                           sync.Map     // of package ids
}

// repeat has every client take a step for random trips until the time is up.
func (l *load) repeat(step func(service, trip) error) (report string, err error) {
	start, failures := time.Now(), make([]error, l.clients)
	var clients sync.WaitGroup
	for i := range l.clients {
		clients.Go(func() {
			for failures[i] == nil && time.Since(start) < l.duration {
				err := step(l.replicas[i%len(l.replicas)], l.trips[rand.IntN(len(l.trips))])
				if !errors.Is(err, errBusy) {
					failures[i] = err
				}
			}
		})
	}
	clients.Wait()
	seconds := time.Since(start).Seconds()
	return fmt.Sprintf("%6.0f finds/s %6.0f writes/s   %d finds forwarded, %d offers already taken",
		float64(l.finds.Swap(0))/seconds, float64(l.writes.Swap(0))/seconds, l.forwarded.Swap(0), l.refusals.Swap(0),
	), errors.Join(failures...)
}

func (l *load) find(s service, t trip) error {
	_, err := l.offers(s, t)
	return err
}

// offers returns the ids of a trip's best packages.
func (l *load) offers(s service, t trip) (ids []int64, err error) {
	matches, local, err := s.find(t)
	if err != nil {
		return nil, err
	}
	if l.finds.Add(1); !local {
		l.forwarded.Add(1)
	}
	for _, m := range matches {
		ids = append(ids, m.PackageID)
	}
	return ids, nil
}

// add ships a package from the start of a trip to the end of another.
func (l *load) add(s service, t trip) error {
	err := s.add(t.Source, l.trips[rand.IntN(len(l.trips))].Target)
	if err == nil {
		l.writes.Add(1)
	}
	return err
}

// drive looks for offers. One driver in ten then takes the best that is still
// free, and a shipper adds a package in its place.
func (l *load) drive(s service, t trip) error {
	ids, err := l.offers(s, t)
	if err != nil || rand.IntN(10) > 0 {
		return err
	}
	for _, id := range ids {
		if err := s.assign(id); errors.Is(err, errTaken) {
			l.refusals.Add(1)
			continue
		} else if err != nil {
			return err
		}
		l.writes.Add(1)
		if _, twice := l.assigned.LoadOrStore(id, true); twice {
			return fmt.Errorf("package %d was assigned twice", id)
		}
		return l.add(s, t)
	}
	return nil
}
