package order

import (
	"errors"
	"flag"
	"math/bits"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// TestMain fixes the properties' seed, unless -rapid.seed or RAPID_SEED gives one.
func TestMain(m *testing.M) {
	if os.Getenv("RAPID_SEED") == "" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// shape joins each of n nodes to those that link names, where they exist.
func shape(n int, link func(v int) []int) graph {
	e := make(edges, n)
	for v := range n {
		for _, w := range link(v) {
			if w >= 0 && w < n {
				e.join(v, w)
			}
		}
	}
	return e.graph()
}

func path(n int) graph { return shape(n, func(v int) []int { return []int{v + 1} }) }
func star(n int) graph { return shape(n, func(int) []int { return []int{0} }) }
func tree(n int) graph { return shape(n, func(v int) []int { return []int{v / 2} }) }

func wheel(n int) graph { return shape(n, func(v int) []int { return []int{0, v + 1} }) }

// band is long and thin, but has no node that peeling could take.
func band(n int) graph { return shape(n, func(v int) []int { return []int{v + 1, v + 2, v + 3} }) }

// islands are cliques of four.
func islands(n int) graph { return shape(n, func(v int) []int { return []int{v ^ 1, v ^ 2, v ^ 3} }) }

func grid(width int) graph {
	return shape(width*width, func(v int) []int {
		if v%width == 0 {
			return []int{v - width}
		}
		return []int{v - width, v - 1}
	})
}

// random joins each node to so many others.
func random(n, links int) graph {
	source := rand.New(rand.NewPCG(1, 2))
	return shape(n, func(int) []int {
		ends := make([]int, links)
		for i := range ends {
			ends[i] = source.IntN(n)
		}
		return ends
	})
}

// anyGraph draws graphs from scattered to dense, and from band-like to random.
func anyGraph(t *rapid.T, maxNodes int) graph {
	n := rapid.IntRange(0, maxNodes).Draw(t, "nodes")
	span := rapid.IntRange(1, maxNodes).Draw(t, "span")
	links := rapid.IntRange(1, 12).Draw(t, "links")
	return shape(n, func(v int) []int {
		return rapid.SliceOfN(rapid.IntRange(v-span, v), 0, links).Draw(t, "ends")
	})
}

func dissect(t fataler, g graph) []int32 {
	order, err := Dissect(g.first, g.head, nil)
	if err != nil {
		t.Fatalf("%d nodes: %v", g.size(), err)
	}
	return order
}

func TestEveryNodeIsOrderedOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := anyGraph(t, 200)
		checkPermutation(t, g, dissect(t, g))
	})
}

func TestNoArraysMeanNoNodes(t *testing.T) {
	if order := dissect(t, graph{}); len(order) != 0 {
		t.Fatalf("got %v", order)
	}
}

func TestHeightIsBounded(t *testing.T) {
	const n, width = 20_000, 60
	log := bits.Len(n)
	for name, c := range map[string]struct {
		graph
		height int
	}{
		"path":    {path(n), 2 * log},
		"star":    {star(n), 2},
		"tree":    {tree(n), 2 * log},
		"wheel":   {wheel(n), 2 * log},
		"band":    {band(n), 3 * log},
		"islands": {islands(n), 4},
		"grid":    {grid(width), 3 * width},
	} {
		if q := measure(t, c.graph, dissect(t, c.graph)); q.maxHeight > c.height {
			t.Errorf("%s: height %d, want at most %d", name, q.maxHeight, c.height)
		}
	}
}

func TestRomeIsShallow(t *testing.T) {
	g := roads(t, "rome99.gr.gz")
	if q := measure(t, g, dissect(t, g)); q.maxHeight > 90 || q.meanHeight > 68 {
		t.Fatalf("%+v", q)
	}
}

func TestOrderDoesNotDependOnCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, g := range []graph{grid(50), random(600, 2)} {
		runtime.GOMAXPROCS(1)
		want := dissect(t, g)
		runtime.GOMAXPROCS(5)
		if !slices.Equal(dissect(t, g), want) {
			t.Errorf("%d nodes: five workers disagree with one", g.size())
		}
	}
}

func TestPollInterrupts(t *testing.T) {
	g, stop := grid(300), errors.New("stop")
	for _, allowed := range []int{0, 1, 20} {
		calls := 0
		order, err := Dissect(g.first, g.head, func() error {
			if calls++; calls > allowed {
				return stop
			}
			return nil
		})
		if !errors.Is(err, stop) || order != nil {
			t.Errorf("after %d polls: %d nodes, error %v", allowed, len(order), err)
		}
	}
}

func TestOnlyLargeTanglesAreRefused(t *testing.T) {
	for _, g := range []graph{random(1000, 3), random(1000, 30), random(200, 400)} {
		checkPermutation(t, g, dissect(t, g))
	}
	for _, g := range []graph{random(30_000, 3), random(4000, 50)} {
		if _, err := Dissect(g.first, g.head, nil); !errors.Is(err, ErrNotRoadLike) {
			t.Errorf("%d nodes: got %v", g.size(), err)
		}
	}
}

func BenchmarkShapes(b *testing.B) {
	for _, c := range []struct {
		name string
		make func(int) graph
		size int
	}{
		{"path", path, 1e6}, {"star", star, 1e6}, {"tree", tree, 1e6}, {"wheel", wheel, 1e6},
		{"band", band, 1e6}, {"islands", islands, 1e6}, {"grid", grid, 500},
	} {
		b.Run(c.name, func(b *testing.B) { benchmark(b, c.make(c.size)) })
	}
}

func BenchmarkRefusal(b *testing.B) {
	for name, g := range map[string]graph{
		"sparse": random(100_000, 2), "expander": random(100_000, 5), "dense": random(3000, 1000),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Dissect(g.first, g.head, nil); !errors.Is(err, ErrNotRoadLike) {
					b.Fatalf("got %v", err)
				}
			}
		})
	}
}
