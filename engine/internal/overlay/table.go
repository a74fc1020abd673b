package overlay

import (
	"math"
	"slices"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/hierarchy"
	"github.com/pdaas/sqlite-pdaas/engine/internal/large"
	"github.com/pdaas/sqlite-pdaas/engine/internal/minplus"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// Table returns the costs that a scan adds on its way to a region's separator, by
// routes that stay within the region: a row for each node of the boundary and
// then of the separator, and a column for each of the separator. Forward they
// lead from the row to the column, backward from the column to the row.
func (o *Overlay) Table(r *Region, dir graph.Direction) []graph.Cost {
	size := r.tableSize()
	if r.twoWay {
		dir = graph.Forward
	}
	return o.tables[int(r.table)+int(dir)*size:][:size]
}

func (r *Region) tableSize() int {
	return (int(r.BoundarySize) + int(r.SeparatorSize)) * int(r.SeparatorSize)
}

// Prefetch starts to load what a scan reads to enter a region.
func (o *Overlay) Prefetch(r *Region) {
	size := int(r.BoundarySize) * int(r.SeparatorSize)
	minplus.Prefetch(o.Table(r, graph.Forward)[:size])
	if !r.twoWay {
		minplus.Prefetch(o.Table(r, graph.Backward)[:size])
	}
	minplus.Prefetch(o.Regions[r.FirstChild:r.EndChild])
	minplus.Prefetch(o.gates[r.childBoundaries[0]:r.childBoundaries[1]])
}

func (b *builder) fillTables(poll work.Poll) error {
	total := 0
	for _, s := range b.separators {
		total += len(graph.Directions) * b.Regions[s.region].tableSize()
	}
	// On road maps the tables are smaller than the hierarchy.
	if total > min(1<<24+8*len(b.Head), math.MaxInt32) {
		return hierarchy.ErrTooLarge
	}
	b.tables = large.Make[graph.Cost](total)[:0]
	rowAt := make([]int, b.Extent.Height)
	for _, s := range b.separators {
		r := &b.Regions[s.region]
		start, size := len(b.tables), r.tableSize()
		r.table, b.tables = int32(start), b.tables[:start+2*size]
		graph.Fill(b.tables[start:])
		b.fillTable(r, s.nodes, rowAt)
		// Where no street is one-way, sharing halves what searches must fetch.
		if r.twoWay = slices.Equal(b.Table(r, graph.Forward), b.Table(r, graph.Backward)); r.twoWay {
			b.tables = b.tables[:start+size]
		}
		if s.region%64 == 0 {
			if err := poll.Check(); err != nil {
				return err
			}
		}
	}
	return nil
}

// fillTable works down the separator. A route between a node and a higher one
// leaves the lower by one of its upward arcs, and what remains of it joins two
// nodes that are already in the table.
func (b *builder) fillTable(r *Region, nodes []graph.Node, rowAt []int) {
	for row, depth := range b.Depths(r) {
		rowAt[depth] = row
	}
	boundary, width := int(r.BoundarySize), len(nodes)
	for column, v := range nodes {
		slot := boundary + column
		rowAt[b.Depth[v]] = slot
		for _, dir := range graph.Directions {
			table, mirror := b.Table(r, dir), b.Table(r, dir.Reverse())
			table[slot*width+column] = 0
			for a := b.First[v]; a < b.First[v+1]; a++ {
				via, cost := rowAt[b.HeadDepth[a]], b.Cost[dir.Reverse()][a]
				if via < boundary {
					table[via*width+column] = min(table[via*width+column], cost)
					continue
				}
				for row := range slot {
					table[row*width+column] = min(table[row*width+column], table[row*width+via-boundary]+cost)
				}
			}
			for higher := range column {
				mirror[slot*width+higher] = table[(boundary+higher)*width+column]
			}
		}
	}
}

// Bytes returns the memory that the overlay adds to its hierarchy.
func (o *Overlay) Bytes() int64 {
	return graph.Bytes(o.Regions) + graph.Bytes(o.Cells, o.cellOf, o.gates) + graph.Bytes(o.trunk) + graph.Bytes(o.depths) + graph.Bytes(o.tables)
}
