package osm

import (
	"context"
	"encoding/binary"
	"hash/fnv"
	"math"
	"slices"

	"github.com/paulmach/osm"

	"github.com/pdaas/sqlite-pdaas/loader/internal/network"
)

const (
	// spacing is the greatest length of an edge, in metres, so that a place on
	// a road is within half of it from a node.
	spacing = 100
	// maxParts limits the edges of one straight. Real ones are shorter than
	// 200 km, and a misplaced node should not fill the disk.
	maxParts = 2000
	// addedIDs is the size of the range of added nodes' ids. They have at most
	// 15 digits, which spreadsheets and JavaScript keep exactly.
	addedIDs = 1 << 48
)

// A builder cuts roads into edges.
type builder struct {
	*extract
	sink           network.Sink
	added          map[int64]bool // the ids of nodes that are not OpenStreetMap's
	edges, clipped int

	// The edge in the making.
	speed  [2]float64
	source int64
	length float64
	bends  []position
}

// addRoad adds each run of a road's nodes that the file has. Joining the runs
// would invent a short cut.
func (b *builder) addRoad(ctx context.Context, r road) error {
	points := make([]*point, len(r.nodes))
	for i, id := range r.nodes {
		points[i] = b.point(id)
	}
	missing := func(p *point) bool { return !p.located }
	b.speed = r.speed
	if slices.ContainsFunc(points, missing) {
		b.clipped++
	} else if r.crossing > 0 {
		b.keepTimetable(points, r.crossing)
	}
	for start := 0; start < len(points); {
		end := start
		for end < len(points) && !missing(points[end]) {
			end++
		}
		if end-start > 1 {
			if err := b.addRun(ctx, r.nodes[start:end], points[start:end], r.ferry); err != nil {
				return err
			}
		}
		start = end + 1
	}
	return nil
}

// keepTimetable sets the speed at which a whole crossing takes some seconds.
func (b *builder) keepTimetable(points []*point, seconds float64) {
	var length float64
	for i := 1; i < len(points); i++ {
		length += metres(points[i-1].position, points[i].position)
	}
	for direction, speed := range b.speed {
		if speed > 0 && length > 0 {
			b.speed[direction] = length / seconds * kmhPerMetreASecond
		}
	}
}

// addRun adds the edges along some points. A ferry gets no nodes for spacing,
// because nothing is picked up at sea.
func (b *builder) addRun(ctx context.Context, ids []osm.NodeID, points []*point, ferry bool) (err error) {
	if b.source, err = b.node(ctx, ids[0], points[0]); err != nil {
		return err
	}
	for i := 1; i < len(points); i++ {
		p := points[i]
		if ferry {
			b.length += metres(points[i-1].position, p.position)
		} else if err := b.addStraight(ctx, points[i-1].position, p.position); err != nil {
			return err
		}
		last := i == len(points)-1
		if !last && !p.junction && !p.barrier && (ferry || b.length+metres(p.position, points[i+1].position) <= spacing) {
			b.bends = append(b.bends, p.position)
			continue
		}
		target, err := b.node(ctx, ids[i], p)
		if err != nil {
			return err
		}
		if err := b.endEdge(ctx, target); err != nil {
			return err
		}
		if p.barrier && !last {
			if b.source, err = b.node(ctx, ids[i], p); err != nil {
				return err
			}
		}
	}
	return nil
}

// addStraight extends the edge to a position, in equal parts if it is far.
func (b *builder) addStraight(ctx context.Context, from, to position) error {
	length := metres(from, to)
	parts := min(max(math.Ceil(length/spacing), 1), maxParts)
	for part := 1.0; part < parts; part++ {
		target, err := b.addedNode(ctx, between(from, to, part/parts))
		if err != nil {
			return err
		}
		b.length += length / parts
		if err := b.endEdge(ctx, target); err != nil {
			return err
		}
	}
	b.length += length / parts
	return nil
}

// endEdge writes the edge in each open direction, and starts the next.
func (b *builder) endEdge(ctx context.Context, target int64) error {
	edge := network.Edge{Source: b.source, Target: target, Distance: hundredths(b.length), Timed: true, Shape: b.bends}
	for _, speed := range b.speed {
		if speed > 0 {
			edge.Duration = hundredths(b.length / speed * kmhPerMetreASecond)
			if err := b.sink.Edge(ctx, edge); err != nil {
				return err
			}
			b.edges++
		}
		edge.Source, edge.Target, edge.Shape = edge.Target, edge.Source, slices.Clone(edge.Shape)
		slices.Reverse(edge.Shape)
	}
	b.source, b.length, b.bends = target, 0, nil
	return nil
}

// node returns the id under which an edge meets a point. Every side of a
// barrier but the first gets a node of its own: each reaches it, none passes.
func (b *builder) node(ctx context.Context, id osm.NodeID, p *point) (int64, error) {
	switch {
	case !p.written:
		p.written = true
		return int64(id), b.writeNode(ctx, int64(id), p.position)
	case p.barrier:
		return b.addedNode(ctx, p.position)
	default:
		return int64(id), nil
	}
}

// addedNode makes a node that the file does not have. Its id comes from its
// place and not from a count, so that when a newer extract replaces the roads
// a package's node is where it was, or is reported missing.
func (b *builder) addedNode(ctx context.Context, at position) (int64, error) {
	hash := fnv.New64a()
	for _, degrees := range at {
		_, _ = hash.Write(binary.BigEndian.AppendUint64(nil, math.Float64bits(degrees)))
	}
	id := -1 - int64(hash.Sum64()%addedIDs)
	// An editor gives negative ids to nodes that are not uploaded yet.
	for b.added[id] || b.point(osm.NodeID(id)) != nil {
		id--
	}
	b.added[id] = true
	return id, b.writeNode(ctx, id, at)
}

func (b *builder) writeNode(ctx context.Context, id int64, at position) error {
	return b.sink.Node(ctx, network.Node{ID: id, Lon: at[0], Lat: at[1], Located: true})
}
