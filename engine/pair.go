package engine

import (
	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/pairing"
)

// Pairing gives a package to a trip.
type Pairing struct {
	// Trip is a place in the list of trips.
	Trip      int
	PackageID int64
	Detour    Cost
}

// Pair gives each trip at most one package and each package at most one trip: as
// many pairings as there can be, and of those the least total detour. They come
// in the order of the trips, whose K is ignored.
func (m *Market) Pair(trips []Query, stop Interrupt) (pairings []Pairing, err error) {
	source := func(offers []pairing.Offer, trip, k int) ([]pairing.Offer, error) {
		q := trips[trip]
		q.K = k
		search, err := m.Find(q, stop)
		if err != nil {
			return nil, err
		}
		for search.Next() {
			offers = append(offers, pairing.Offer{Package: search.Match().PackageID, Cost: graph.Cost(search.Match().Detour())})
		}
		return offers, search.Err()
	}
	err = pairing.Solve(len(trips), source, stop, func(trip int, with pairing.Offer) {
		pairings = append(pairings, Pairing{Trip: trip, PackageID: with.Package, Detour: Cost(with.Cost)})
	})
	return pairings, err
}
