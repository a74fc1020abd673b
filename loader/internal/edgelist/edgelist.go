// Package edgelist reads road networks that are kept as tables: pgRouting's,
// OSMnx's, and plain columns of numbers.
package edgelist

import (
	"context"
	"fmt"

	"github.com/pdaas/sqlite-pdaas/loader/internal/network"
	"github.com/pdaas/sqlite-pdaas/loader/internal/sheet"
)

// The values of Options.Coordinates.
const (
	degrees = "degrees"
	planar  = "planar"
)

// Options holds what the files cannot say for themselves. All of it is optional.
type Options struct {
	// Source, Target, Distance and Duration name columns.
	Source, Target, Distance, Duration string
	// Coordinates is "degrees" or "planar".
	Coordinates string
	// Undirected says that the sink adds the reverse of every edge.
	Undirected bool
	// Sheet applies to both files.
	Sheet sheet.Options
}

// Read gives sink the network in files.
func Read(ctx context.Context, files network.Files, options Options, sink network.Sink) error {
	if c := options.Coordinates; c != "" && c != degrees && c != planar {
		return fmt.Errorf("the coordinates can be %s or %s, not %q", degrees, planar, c)
	}
	if files.Durations != "" {
		return fmt.Errorf("--durations is for DIMACS files; give %s a column named duration instead", files.Edges)
	}
	nodes := &nodeSet{place: map[int64]int{}, kind: options.Coordinates, path: files.Edges}
	if files.Nodes != "" {
		if err := nodes.read(ctx, files, options.Sheet, sink); err != nil {
			return err
		}
	}
	if err := readEdges(ctx, files, options, nodes, sink); err != nil {
		return err
	}
	// The nodes come last, because the edges help to tell degrees from a plane.
	return nodes.write(ctx, sink)
}
