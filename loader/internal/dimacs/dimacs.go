// Package dimacs reads the graph (.gr) and coordinate (.co) files of the 9th
// DIMACS Implementation Challenge.
package dimacs

import (
	"context"
	"math"

	"github.com/pdaas/sqlite-pdaas/loader/internal/input"
	"github.com/pdaas/sqlite-pdaas/loader/internal/network"
)

var (
	graphProblem      = form{"p", "sp", "NODES", "ARCS"}
	arcLine           = form{"a", "SOURCE", "TARGET", "WEIGHT"}
	coordinateProblem = form{"p", "aux", "sp", "co", "NODES"}
	coordinateLine    = form{"v", "NODE", "LON", "LAT"}
)

const (
	// perDegree is the number of coordinate units in a degree.
	perDegree = 1_000_000
	// maxUnjoined limits the nodes beyond those that the arcs could touch. They
	// take no room in the file, so a mistyped count could fill the disk.
	maxUnjoined = 1_000_000
)

// Read gives sink the network in files. Its nodes are numbered from 1.
func Read(ctx context.Context, files network.Files, sink network.Sink) error {
	file, err := files.Open(ctx, files.Edges)
	if err != nil {
		return err
	}
	defer file.Close()
	distances := newGraph(file)

	var durations *graph
	if files.Durations != "" {
		// This file is read in step with the other, whose progress tells for both.
		file, err := input.Open(ctx, files.Durations, nil)
		if err != nil {
			return err
		}
		defer file.Close()
		durations = newGraph(file)
	}
	if err := readEdges(ctx, distances, durations, sink); err != nil {
		return err
	}

	if files.Nodes != "" {
		return readCoordinates(ctx, files, distances.nodes, sink)
	}
	for id := range distances.nodes {
		if err := sink.Node(ctx, network.Node{ID: id + 1}); err != nil {
			return err
		}
	}
	return nil
}

// A graph is a .gr file that is being read.
type graph struct {
	*scanner
	nodes, arcs int64 // as on the problem line
	done        int64
}

func newGraph(file *input.File) *graph {
	g := &graph{scanner: newScanner(file)}
	if g.problem(graphProblem) {
		g.nodes = g.integer(2, "the node count", 1, math.MaxInt32)
		g.arcs = g.integer(3, "the arc count", 0, math.MaxInt32)
		if g.nodes > 2*g.arcs+maxUnjoined {
			g.failf("%d nodes are far more than %d arcs can join; is the count right?", g.nodes, g.arcs)
		}
	}
	return g
}

// arc returns the next arc, with its weight as the distance.
func (g *graph) arc() (edge network.Edge, ok bool) {
	if !g.record(arcLine, "arcs", g.done, g.arcs) {
		return edge, false
	}
	g.done++
	edge.Source = g.integer(1, "source", 1, g.nodes)
	edge.Target = g.integer(2, "target", 1, g.nodes)
	edge.Distance = g.weight(3)
	return edge, g.err == nil
}

// readEdges gives sink the arcs of distances. durations may be nil.
func readEdges(ctx context.Context, distances, durations *graph, sink network.Sink) error {
	if durations != nil && (durations.nodes != distances.nodes || durations.arcs != distances.arcs) {
		durations.failf("%d nodes and %d arcs, but %s has %d and %d; the two files must list the same arcs",
			durations.nodes, durations.arcs, distances.file.Path(), distances.nodes, distances.arcs)
	}
	for {
		edge, ok := distances.arc()
		if distances.err != nil {
			return distances.err
		}
		if durations != nil {
			timed, _ := durations.arc()
			if timed.Source != edge.Source || timed.Target != edge.Target {
				durations.failf("arc %d to %d, but line %d of %s has %d to %d; the two files must list the same arcs in the same order",
					timed.Source, timed.Target, distances.line, distances.file.Path(), edge.Source, edge.Target)
			}
			if durations.err != nil {
				return durations.err
			}
			edge.Duration, edge.Timed = timed.Distance, true
		}
		if !ok {
			return nil
		}
		if err := sink.Edge(ctx, edge); err != nil {
			return err
		}
	}
}

// readCoordinates gives sink the nodes of a .co file, which must list them all.
func readCoordinates(ctx context.Context, files network.Files, nodes int64, sink network.Sink) error {
	file, err := files.Open(ctx, files.Nodes)
	if err != nil {
		return err
	}
	defer file.Close()
	s := newScanner(file)
	if s.problem(coordinateProblem) {
		if n := s.integer(4, "the node count", 1, math.MaxInt32); n != nodes {
			s.failf("%d nodes, but %s has %d; the two files must describe the same network", n, files.Edges, nodes)
		}
	}
	seen := make([]bool, nodes+1)
	for done := int64(0); s.record(coordinateLine, "nodes", done, nodes); done++ {
		id := s.integer(1, "node", 1, nodes)
		lon := s.integer(2, "longitude (in millionths of a degree)", -180*perDegree, 180*perDegree)
		lat := s.integer(3, "latitude (in millionths of a degree)", -90*perDegree, 90*perDegree)
		if s.err == nil && seen[id] {
			s.failf("node %d is listed twice", id)
		}
		if s.err != nil {
			break
		}
		seen[id] = true
		node := network.Node{ID: id, Lon: float64(lon) / perDegree, Lat: float64(lat) / perDegree, Located: true}
		if err := sink.Node(ctx, node); err != nil {
			return err
		}
	}
	return s.err
}
