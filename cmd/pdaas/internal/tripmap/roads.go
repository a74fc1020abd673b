package tripmap

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxRoads bounds the size of the page and the time that it takes to draw.
	maxRoads = 150_000
	// fastFactor times the median speed makes a road a main road.
	fastFactor = 1.25
)

// A road is an edge as it is drawn, together with its reverse.
type road struct {
	from, to point
	bends    line
	speed    float32 // 0 if unknown
	closed   bool
}

// roadLayers holds encoded lines for each style of road.
type roadLayers struct {
	Minor  []byte `json:"minor"`
	Main   []byte `json:"main"`
	Closed []byte `json:"closed"`
}

func (r road) reversed() road {
	r.from, r.to, r.bends = r.to, r.from, slices.Clone(r.bends)
	slices.Reverse(r.bends)
	return r
}

func comparePoints(a, b point) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }

func compareCourses(a, b road) int {
	if order := comparePoints(a.from, b.from); order != 0 {
		return order
	}
	return cmp.Or(comparePoints(a.to, b.to), slices.CompareFunc(a.bends, b.bends, comparePoints))
}

// readRoads returns each road once, leaving out those with an end that has no coordinates.
func readRoads(s snapshot, p *plane) (roads []road, err error) {
	var source, target, closed int64
	var speed float64
	var shape string
	err = s.each([]any{&source, &target, &closed, &speed, &shape}, func() error {
		from, hasFrom := p.nodes[source]
		to, hasTo := p.nodes[target]
		if hasFrom && hasTo {
			r := road{p.project(from), p.project(to), p.bends(shape), float32(speed), closed != 0}
			if comparePoints(r.from, r.to) > 0 {
				r = r.reversed()
			}
			roads = append(roads, r)
		}
		return nil
	}, "SELECT source, target, closed, coalesce(distance / duration, 0.0), "+p.shape+" FROM road_edges e")
	return merge(roads), err
}

// merge makes one road of those with the same course. It is closed if all are.
func merge(roads []road) []road {
	slices.SortFunc(roads, compareCourses)
	merged := roads[:0]
	for _, r := range roads {
		if n := len(merged); n > 0 && compareCourses(merged[n-1], r) == 0 {
			last := &merged[n-1]
			last.speed, last.closed = max(last.speed, r.speed), last.closed && r.closed
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}

// nearest keeps the limit roads that are nearest to a sample of the points.
func nearest(roads []road, points line, limit int) []road {
	if len(roads) <= limit {
		return roads
	}
	const samples = 128
	stride := len(points)/samples + 1
	gaps := make([]int64, len(roads))
	for i, r := range roads {
		gap := int64(math.MaxInt64)
		for j := 0; j < len(points); j += stride {
			x, y := int64(r.from[0]-points[j][0]), int64(r.from[1]-points[j][1])
			gap = min(gap, x*x+y*y)
		}
		gaps[i] = gap
	}
	tooFar := slices.Sorted(slices.Values(gaps))[limit]
	kept := make([]road, 0, limit)
	for i, r := range roads {
		if gaps[i] < tooFar {
			kept = append(kept, r)
		}
	}
	return kept
}

// layers sorts roads by style. The tables know no road classes, so speed stands in.
func layers(roads []road) roadLayers {
	speeds := []float32{0}
	for _, r := range roads {
		speeds = append(speeds, r.speed)
	}
	slices.Sort(speeds)
	fast := speeds[len(speeds)/2] * fastFactor
	var minor, main, closed []road
	for _, r := range roads {
		switch {
		case r.closed:
			closed = append(closed, r)
		case r.speed > fast:
			main = append(main, r)
		default:
			minor = append(minor, r)
		}
	}
	return roadLayers{encode(chain(minor)), encode(chain(main)), encode(chain(closed))}
}
