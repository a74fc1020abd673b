package minplus_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/minplus"
	"github.com/pdaas/sqlite-pdaas/tests/brute"
)

var cost = rapid.Map(
	rapid.OneOf(rapid.Int64Range(0, int64(graph.Infinity)), rapid.Just(int64(graph.Infinity))),
	func(c int64) graph.Cost { return graph.Cost(c) })

func TestExtendEqualsItsPortableTwin(t *testing.T) {
	if !minplus.Vectors {
		t.Skip("this processor or build has no vector version")
	}
	brute.Check(t, func(t *rapid.T) {
		labels := rapid.SliceOfN(cost, 1, 20).Draw(t, "labels")
		at := rapid.SliceOfN(rapid.Int32Range(0, int32(len(labels)-1)), 0, 9).Draw(t, "at")
		for width := range 36 {
			matrix := rapid.SliceOfN(cost, len(at)*width, len(at)*width).Draw(t, "matrix")
			// What lies past the end must be left alone.
			got := slices.Repeat([]graph.Cost{7}, width+16)
			want := slices.Clone(got)
			minplus.Extend(got[:width], labels, at, matrix)
			minplus.ExtendPortable(want[:width], labels, at, matrix)
			if !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}
