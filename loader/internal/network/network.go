// Package network is what the readers of road formats share with the writer of
// the road tables.
package network

import (
	"context"

	"github.com/pdaas/sqlite-pdaas/loader/internal/input"
)

// Files names the files of one network. Only Edges is required.
type Files struct {
	Edges, Nodes, Durations string
	// Open opens a file and reports the progress of reading it.
	Open func(ctx context.Context, path string) (*input.File, error)
}

// A Node is a row of road_nodes.
type Node struct {
	ID       int64
	Lon, Lat float64
	Located  bool // whether Lon and Lat are known
}

// An Edge is a row of road_edges.
type Edge struct {
	Source, Target     int64
	Distance, Duration float64
	Timed              bool // whether Duration is known
}

// A Sink receives a network in any order. A reader gives it each node once,
// and that includes both ends of every edge.
type Sink interface {
	Node(context.Context, Node) error
	Edge(context.Context, Edge) error
}
