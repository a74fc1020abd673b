package tripmap

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// segments counts the straight pieces of lines, whichever way they run.
func segments(lines []line) map[[2]point]int {
	counts := map[[2]point]int{}
	for _, l := range lines {
		for i := 1; i < len(l); i++ {
			ends := [2]point{l[i-1], l[i]}
			slices.SortFunc(ends[:], comparePoints)
			counts[ends]++
		}
	}
	return counts
}

func TestChainsHoldEachRoadOnce(t *testing.T) {
	anyPoint := rapid.Custom(func(t *rapid.T) point {
		return point{rapid.Int32Range(-2, 2).Draw(t, "x"), rapid.Int32Range(-2, 2).Draw(t, "y")}
	})
	rapid.Check(t, func(t *rapid.T) {
		var roads []road
		var lines []line
		for _, l := range rapid.SliceOf(rapid.SliceOfN(anyPoint, 2, 4)).Draw(t, "roads") {
			roads = append(roads, road{from: l[0], bends: l[1 : len(l)-1], to: l[len(l)-1]})
			lines = append(lines, l)
		}
		if got, want := segments(chain(roads)), segments(lines); !maps.Equal(got, want) {
			t.Fatalf("drew %v, want %v", got, want)
		}
	})
}

func TestNearestRoadsAreKept(t *testing.T) {
	var roads []road
	for x := range int32(100) {
		roads = append(roads, road{from: point{x, 0}})
	}
	var kept []int32
	for _, r := range nearest(roads, line{{10, 5}, {80, -5}}, 6) {
		kept = append(kept, r.from[0])
	}
	if want := []int32{9, 10, 11, 79, 80, 81}; !slices.Equal(kept, want) {
		t.Errorf("kept the roads at %v, want %v", kept, want)
	}
}

func TestProjectionCrossesTheAntimeridian(t *testing.T) {
	p := plane{origin: position{179.999, 60}, unit: 1}
	if got, want := p.project(position{-179.999, 60.001}), (point{111, -111}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
