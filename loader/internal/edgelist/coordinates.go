package edgelist

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geo"

	"github.com/pdaas/sqlite-pdaas/loader/internal/network"
)

// evidence counts the edges whose distance is about the metres between their
// ends, if those are in degrees. On a plane it would be off by a factor of 100,000.
type evidence struct{ edges, fit, fitSwapped int }

func inDegrees(lon, lat float64) bool { return math.Abs(lon) <= 180 && math.Abs(lat) <= 90 }

// mayBeDegrees reports whether the nodes so far have coordinates that could be.
func (s *nodeSet) mayBeDegrees() bool { return s.located > 0 && s.kind != planar && s.beyond == nil }

// weigh adds an edge to the evidence.
func (s *nodeSet) weigh(e network.Edge) {
	const enough = 10_000
	a, b := s.get(e.Source), s.get(e.Target)
	if s.evidence.edges == enough || !a.Located || !b.Located || a.ID == b.ID {
		return
	}
	fits := func(from, to orb.Point) bool {
		// A road is no shorter than the straight line, and seldom much longer.
		ratio := e.Distance / geo.Distance(from, to)
		return inDegrees(from[0], from[1]) && ratio > 0.95 && ratio < 1.3
	}
	s.evidence.edges++
	if fits(orb.Point{a.Lon, a.Lat}, orb.Point{b.Lon, b.Lat}) {
		s.evidence.fit++
	}
	if fits(orb.Point{a.Lat, a.Lon}, orb.Point{b.Lat, b.Lon}) {
		s.evidence.fitSwapped++
	}
}

// settleKind decides between degrees and a plane, and tells sink.
func (s *nodeSet) settleKind(ctx context.Context, sink network.Sink) error {
	e := s.evidence
	// Near the equator both orders fit, so the other must be clearly better.
	swapped := 2*e.fitSwapped > e.edges && 4*e.fitSwapped > 5*e.fit
	switch {
	case s.kind == degrees && s.beyond != nil:
		return fmt.Errorf("%s: node %d at (%v, %v) is not in degrees; are lon and lat swapped? If they are on a plane, use --coordinates planar",
			s.path, s.beyond.ID, s.beyond.Lon, s.beyond.Lat)
	case s.kind == degrees:
		if swapped {
			sink.Note("%s: the distances fit better with lon and lat exchanged; are they swapped?", s.path)
		}
		return nil
	case s.kind == "" && swapped:
		return fmt.Errorf("%s: the distances fit if x is the latitude and y the longitude; name the columns lat and lon, or use --coordinates", s.path)
	case s.kind == planar || s.beyond != nil:
		sink.Note("%s: the coordinates are planar, so they are in road_nodes.x and y; lon and lat, which nearest_node needs, are NULL", s.path)
		return sink.KeepPlanar(ctx)
	case 2*e.fit > e.edges:
		sink.Note("%s: x and y were read as lon and lat, because the distances then fit as metres", s.path)
		return nil
	}
	return fmt.Errorf("%s: x and y could be degrees or planar; say which with --coordinates degrees or --coordinates planar", s.path)
}

// bends returns the inner points of a WKT line, from the first of two nodes to
// the second. A shape is only for drawing, so any other geometry gives none.
func (s *nodeSet) bends(geometry string, ends [2]int64) (shape [][2]float64) {
	if geometry == "" {
		return nil
	}
	line, err := wkt.UnmarshalLineString(geometry)
	if err != nil || len(line) < 3 || slices.ContainsFunc(line, func(p orb.Point) bool { return !inDegrees(p[0], p[1]) }) {
		return nil
	}
	// Some exports give both directions of a street the same line.
	source := s.get(ends[0])
	if at := (orb.Point{source.Lon, source.Lat}); source.Located && geo.Distance(at, line[len(line)-1]) < geo.Distance(at, line[0]) {
		line.Reverse()
	}
	for _, p := range line[1 : len(line)-1] {
		shape = append(shape, p)
	}
	return shape
}
