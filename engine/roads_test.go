package engine_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/pdaas/sqlite-pdaas/engine"
)

func Example() {
	road := func(id int64, from, to engine.NodeID, km float64) engine.Edge {
		return engine.Edge{ID: id, Source: from, Target: to, Cost: [2]engine.Cost{engine.CostOf(km), engine.Unknown}}
	}
	roads, _ := engine.NewRoads(nil, []engine.Edge{road(1, 1, 2, 5), road(2, 1, 3, 2.1), road(3, 3, 2, 3.2)}, nil, nil)
	market := engine.NewMarket(roads, []engine.Package{{ID: 7, Pickup: 3, Dropoff: 2}})

	search, _ := market.Find(engine.Query{Source: 1, Target: 2, K: 3, Eps: engine.Infinite}, nil)
	defer search.Close()
	for search.Next() {
		fmt.Println(search.Match().PackageID, search.Match().Detour().Float())
	}
	// Output: 7 0.3
}

func TestCostsCountToSixPlaces(t *testing.T) {
	for x, want := range map[float64]engine.Cost{
		0.1: 100_000, 0.0000004: 0, 0.0000006: 1, 138.03300000000002: 138_033_000,
		123456789012.5: 123456789012_500_000, math.MaxFloat64: engine.Infinite - 1, math.Inf(1): engine.Infinite, -2: engine.Unknown,
	} {
		if got := engine.CostOf(x); got != want {
			t.Errorf("CostOf(%v) = %d, want %d", x, got, want)
		}
	}
	if got := (engine.CostOf(0.1) + engine.CostOf(0.2)).Float(); got != 0.3 {
		t.Errorf("0.1 + 0.2 = %v", got)
	}
}

func TestUnusableQueries(t *testing.T) {
	sound := marketOf(t, []arc{{1, 2, 5}})
	huge := marketOf(t, []arc{{1, 2, 1 << 58}, {2, 3, 1 << 58}, {3, 4, 1}})
	for _, c := range []struct {
		market *engine.Market
		query  engine.Query
		is     error
		naming string
	}{
		{sound, engine.Query{Source: 1, Target: 9}, engine.ErrUnknownNode, "9"},
		{sound, engine.Query{Source: 1, Target: 2, Metric: engine.Duration}, engine.ErrMissingCost, "edge 1"},
		{huge, engine.Query{Source: 1, Target: 2}, engine.ErrOverflow, "edge 3"},
	} {
		for _, c.query.Algorithm = range engine.Algorithms() {
			if _, err := c.market.Find(c.query, nil); !errors.Is(err, c.is) || !strings.Contains(err.Error(), c.naming) {
				t.Errorf("%+v: got %v, want %v naming %s", c.query, err, c.is, c.naming)
			}
		}
	}
}

func TestCostsJustShortOfOverflow(t *testing.T) {
	const leg = 1 << 58
	m := marketOf(t, []arc{{1, 2, leg}, {2, 1, leg}}, parcel{1, 2, 1})
	for _, algorithm := range engine.Algorithms() {
		got := find(t, m, engine.Query{Source: 1, Target: 2, K: 1, Eps: engine.Infinite, Algorithm: algorithm})
		if len(got) != 1 || got[0].Total() != 3*leg {
			t.Errorf("%s: got %+v", algorithm, got)
		}
	}
}
