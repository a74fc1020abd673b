package order

import (
	"math/bits"
	"testing"

	"pgregory.net/rapid"
)

// separates reports whether removing a set of nodes leaves no way from one set to another.
func separates(g graph, removed, from, to uint) bool {
	for before := uint(0); before != from; {
		before = from
		for v := range int32(g.size()) {
			for _, w := range g.neighbours(v) {
				from |= (from >> v & 1) << w &^ removed
			}
		}
	}
	return from&to == 0
}

// settledSet returns a side's nodes as bits.
func settledSet(s *side) (set uint) {
	for v := range s.size() {
		if s.status[v] == settled {
			set |= 1 << v
		}
	}
	return set
}

// checkSmallest compares a settled side's border with every smaller set of nodes.
func checkSmallest(t *rapid.T, s *side, from, to uint) {
	var cut uint
	for _, v := range s.border {
		cut |= 1 << v
	}
	if len(s.border) != s.paths || cut&(from|to) != 0 || !separates(s.graph, cut, from, to) {
		t.Fatalf("%v is no separator for %d paths", s.border, s.paths)
	}
	for set := range uint(1) << s.size() {
		if set&(from|to) == 0 && bits.OnesCount(set) < s.paths && separates(s.graph, set, from, to) {
			t.Fatalf("the set %b is smaller than %v", set, s.border)
		}
	}
}

func TestSeparatorsStaySmallestAsSidesGrow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const n = 14
		node := rapid.Int32Range(0, n-1)
		var f flow
		f.reset(shape(n, func(int) []int { return rapid.SliceOfN(rapid.IntRange(0, n-1), 1, 3).Draw(t, "ends") }))
		for step := range 30 {
			s, v := &f.sides[step%2], node.Draw(t, "node")
			if !s.mayAnnex(v) {
				continue
			}
			free := s.onBorder[v] && s.isFree(v)
			switch {
			case free:
				s.pierceFree(v)
			case s.onBorder[v]:
				s.pierce(v)
			default:
				s.annex(v)
			}
			if !free {
				if ok, err := s.other.saturate(n, nil); !ok {
					t.Fatalf("gave up: %v", err)
				}
			}
			from, to := settledSet(s), settledSet(s.other)
			s.settle()
			checkSmallest(t, s, from, to)
			// The other side moves next, and only a settled side may pierce.
			s.other.settle()
			checkSmallest(t, s.other, to, from)
		}
	})
}
