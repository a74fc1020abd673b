// Package heap is the engine's priority queue.
package heap

import "github.com/pdaas/sqlite-pdaas/engine/internal/graph"

// Item is a value under a cost.
type Item[T any] struct {
	Key   graph.Cost
	Value T
}

// Heap yields the item of least key; equal keys come in no set order. It has
// four children to a node, which halves the levels and fills a cache line.
type Heap[T any] struct{ items []Item[T] }

const arity = 4

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.items) }

// Clear empties the heap and keeps its memory.
func (h *Heap[T]) Clear() { h.items = h.items[:0] }

// Min returns the least key, or Infinity if the heap is empty.
func (h *Heap[T]) Min() graph.Cost {
	if len(h.items) == 0 {
		return graph.Infinity
	}
	return h.items[0].Key
}

// Push adds an item.
func (h *Heap[T]) Push(key graph.Cost, value T) {
	h.items = append(h.items, Item[T]{})
	h.rise(len(h.items)-1, Item[T]{key, value})
}

// Pop removes an item of least key.
func (h *Heap[T]) Pop() (graph.Cost, T) {
	n := len(h.items) - 1
	top, last := h.items[0], h.items[n]
	// The last item usually belongs near the bottom, so the hole sinks all the
	// way without comparing against it. The choice among four children is
	// arithmetic because a branch on it is mispredicted most of the time.
	items, hole := h.items, 0
	for child := 1; child+arity <= n; child = arity*hole + 1 {
		c := items[child : child+arity]
		left, right := less(c[1].Key, c[0].Key), 2+less(c[3].Key, c[2].Key)
		least := left + (right-left)&-less(min(c[2].Key, c[3].Key), min(c[0].Key, c[1].Key))
		items[hole] = c[least&3]
		hole = child + least
	}
	if child := arity*hole + 1; child < n {
		for other := child + 1; other < n; other++ {
			if items[other].Key < items[child].Key {
				child = other
			}
		}
		items[hole], hole = items[child], child
	}
	h.rise(hole, last)
	h.items = items[:n]
	return top.Key, top.Value
}

// rise puts item at the hole or above it.
func (h *Heap[T]) rise(hole int, item Item[T]) {
	items := h.items
	for hole > 0 {
		parent := (hole - 1) / arity
		if items[parent].Key <= item.Key {
			break
		}
		items[hole], hole = items[parent], parent
	}
	items[hole] = item
}

func less(a, b graph.Cost) int {
	if a < b {
		return 1
	}
	return 0
}
