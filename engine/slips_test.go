package engine_test

import (
	"slices"
	"testing"

	"github.com/pdaas/sqlite-pdaas/engine"
)

// arc is a source, a target and a cost; parcel is an id, a pickup and a dropoff.
type (
	arc    [3]int64
	parcel [3]int64
)

func bothWays(arcs ...arc) []arc {
	for _, a := range slices.Clone(arcs) {
		arcs = append(arcs, arc{a[1], a[0], a[2]})
	}
	return arcs
}

func edgesOf(arcs []arc) (edges []engine.Edge) {
	for i, a := range arcs {
		edges = append(edges, engine.Edge{
			ID: int64(i + 1), Source: engine.NodeID(a[0]), Target: engine.NodeID(a[1]), Cost: [2]engine.Cost{engine.Cost(a[2]), engine.Unknown},
		})
	}
	return edges
}

func marketOf(t *testing.T, arcs []arc, parcels ...parcel) *engine.Market {
	t.Helper()
	var packages []engine.Package
	for _, p := range parcels {
		packages = append(packages, engine.Package{ID: p[0], Pickup: engine.NodeID(p[1]), Dropoff: engine.NodeID(p[2])})
	}
	return engine.NewMarket(newRoads(t, nil, edgesOf(arcs)), packages)
}

// TestSlipsOfThePaper has a case for each place where the paper's pseudocode,
// followed to the letter, gives a wrong answer. docs/architecture.md lists them.
func TestSlipsOfThePaper(t *testing.T) {
	// 1 — 2 — 3, with a side street from 2 to 4 and on to 5.
	street := bothWays(arc{1, 2, 10}, arc{2, 3, 10}, arc{2, 4, 3}, arc{4, 5, 4})
	const anyDetour = engine.Infinite
	for _, c := range []struct {
		name    string
		arcs    []arc
		parcels []parcel
		query   engine.Query
		want    [][3]int64 // package, detour, direct
	}{
		{
			"packages wait at s and at t", street, []parcel{{1, 1, 2}, {2, 2, 3}, {3, 1, 3}},
			engine.Query{Source: 1, Target: 3, K: -1, Eps: anyDetour}, [][3]int64{{1, 0, 20}, {2, 0, 20}, {3, 0, 20}},
		},
		{
			"the limit is inclusive", street, []parcel{{1, 4, 4}, {2, 5, 5}},
			engine.Query{Source: 1, Target: 3, K: -1, Eps: 6}, [][3]int64{{1, 6, 20}},
		},
		{
			"a limit of 0 admits a package on the way", street, []parcel{{1, 1, 3}, {2, 4, 4}},
			engine.Query{Source: 1, Target: 3, K: -1, Eps: 0}, [][3]int64{{1, 0, 20}},
		},
		{
			"the best package does not bound the second", street, []parcel{{1, 2, 2}, {2, 5, 5}, {3, 4, 4}},
			engine.Query{Source: 1, Target: 3, K: 3, Eps: anyDetour}, [][3]int64{{1, 0, 20}, {3, 6, 20}, {2, 14, 20}},
		},
		{
			"a round trip's direct route is nothing, not the shortest cycle", street, []parcel{{1, 4, 4}, {2, 5, 5}},
			engine.Query{Source: 2, Target: 2, K: -1, Eps: 8}, [][3]int64{{1, 6, 0}},
		},
		{
			"a resolved package only bounds the direct route",
			[]arc{{1, 2, 1}, {2, 3, 100}, {3, 4, 1}, {1, 5, 30}, {5, 6, 30}, {6, 4, 30}}, []parcel{{1, 2, 3}},
			engine.Query{Source: 1, Target: 4, K: 1, Eps: anyDetour}, [][3]int64{{1, 12, 90}},
		},
		{
			"a package that both scans meet is reported once", street, []parcel{{1, 2, 4}},
			engine.Query{Source: 1, Target: 3, K: 5, Eps: anyDetour}, [][3]int64{{1, 6, 20}},
		},
		{
			"costs may be zero, and ties still go by id", bothWays(arc{1, 2, 0}, arc{2, 3, 0}, arc{3, 4, 0}), []parcel{{1, 4, 4}, {2, 1, 1}},
			engine.Query{Source: 1, Target: 1, K: 1, Eps: 0}, [][3]int64{{1, 0, 0}},
		},
		{
			"a leg may have no route", []arc{{1, 2, 5}, {2, 3, 5}, {2, 4, 1}, {5, 2, 1}}, []parcel{{1, 2, 4}, {2, 5, 2}, {3, 2, 1}, {4, 2, 3}},
			engine.Query{Source: 1, Target: 3, K: -1, Eps: anyDetour}, [][3]int64{{4, 0, 10}},
		},
		{
			"the trip may have no route", []arc{{2, 1, 5}}, []parcel{{1, 1, 2}},
			engine.Query{Source: 1, Target: 2, K: -1, Eps: anyDetour}, nil,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, q := marketOf(t, c.arcs, c.parcels...), c.query
			for _, q.Algorithm = range engine.Algorithms() {
				var got [][3]int64
				for _, match := range find(t, m, q) {
					got = append(got, [3]int64{match.PackageID, int64(match.Detour()), int64(match.Direct)})
				}
				if !slices.Equal(got, c.want) {
					t.Errorf("%s: got %v, want %v", q.Algorithm, got, c.want)
				}
			}
		})
	}
}
