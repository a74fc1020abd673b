// Package minplus holds the engine's inner loops: products of vectors and
// matrices in which min takes the place of + and + takes the place of ×.
//
// Every operand is at most Infinity, and so is every result.
package minplus

import "github.com/pdaas/sqlite-pdaas/engine/internal/graph"

// Dot returns the least a[i] + b[i]. b is at least as long as a.
func Dot(a, b []graph.Cost) graph.Cost {
	least := graph.Infinity
	b = b[:len(a)]
	for i, x := range a {
		least = min(least, x+b[i])
	}
	return least
}

// Spread lowers each to[j] to the least from[i] + matrix[i][j], for a matrix
// that is stored row after row.
func Spread(to, from, matrix []graph.Cost) {
	for i, x := range from {
		for j, y := range matrix[i*len(to):][:len(to)] {
			to[j] = min(to[j], x+y)
		}
	}
}

// Least returns the least cost, or Infinity if there is none.
func Least(costs []graph.Cost) graph.Cost {
	least := graph.Infinity
	for _, x := range costs {
		least = min(least, x)
	}
	return least
}
