package overlay

import (
	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// Table returns the costs that a scan adds between a region's bag and its
// separator, by routes that stay within the region: a row for each node of the
// bag and a column for each of the separator. Forward they lead from the row to
// the column, backward from the column to the row.
func (o *Overlay) Table(r *Region, dir graph.Direction) []graph.Cost {
	size := r.tableSize()
	return o.tables[r.table+int(dir)*size:][:size]
}

func (r *Region) tableSize() int {
	return (int(r.BoundarySize) + int(r.SeparatorSize)) * int(r.SeparatorSize)
}

func (b *builder) fillTables(poll work.Poll) error {
	size := 0
	for _, s := range b.separators {
		r := &b.Regions[s.region]
		r.table = size
		size += len(graph.Directions) * r.tableSize()
	}
	b.tables = graph.Fill(make([]graph.Cost, size))
	for _, s := range b.separators {
		b.fillTable(&b.Regions[s.region], s.nodes)
		if err := poll.Check(); err != nil {
			return err
		}
	}
	return nil
}

// fillTable works down the separator. A route between a node and a higher one
// leaves the lower by one of its upward arcs, and what remains of it joins two
// nodes that are already in the table.
func (b *builder) fillTable(r *Region, nodes []graph.Node) {
	b.placeBag(r, b.slotAt)
	boundary, width := int(r.BoundarySize), len(nodes)
	for column, v := range nodes {
		slot := boundary + column
		for _, dir := range graph.Directions {
			table, mirror := b.Table(r, dir), b.Table(r, dir.Reverse())
			table[slot*width+column] = 0
			for a := b.First[v]; a < b.First[v+1]; a++ {
				via, cost := int(b.slotAt[b.HeadDepth[a]]), b.Cost[dir.Reverse()][a]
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
	return graph.Bytes(o.Regions) + graph.Bytes(o.Cells, o.cellOf) + graph.Bytes(o.trunk) + graph.Bytes(o.slots, o.depths) + graph.Bytes(o.tables)
}
