package order

// graph is undirected, with each edge listed at both ends.
type graph struct {
	first, head []int32
}

func (g graph) size() int { return len(g.first) - 1 }

func (g graph) neighbours(v int32) []int32 { return g.head[g.first[v]:g.first[v+1]] }

func (g graph) degree(v int32) int { return int(g.first[v+1] - g.first[v]) }

// hops sets dist to the number of edges between source and each node of a
// connected graph. The queue is scratch space for one entry a node.
func (g graph) hops(source int32, dist, queue []int32) {
	fill(dist, -1)
	dist[source] = 0
	queue = append(queue[:0], source)
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		for _, w := range g.neighbours(v) {
			if dist[w] < 0 {
				dist[w] = dist[v] + 1
				queue = append(queue, w)
			}
		}
	}
}

// part is a piece of the roads that is still to be ordered. It numbers its
// nodes from zero.
type part struct {
	graph
	ids   []int32 // the caller's number for each node
	slots []int32 // the stretch of the order that the part fills
	above int     // how many separator nodes enclose it
}

// split gives the separator the last of p's slots and shares the others among
// the connected parts that remain. These are numbered breadth first, which
// keeps neighbours close in memory.
func (p part) split(separator []int32) []part {
	const unseen, removed = -1, -2
	local := make([]int32, p.size())
	fill(local, unseen)
	rest := p.size() - len(separator)
	for i, v := range separator {
		local[v] = removed
		p.slots[rest+i] = p.ids[v]
	}
	var (
		parts []part
		slots = p.slots
		ids   = make([]int32, 0, rest)
		first = make([]int32, 0, rest+2)
		head  = make([]int32, 0, len(p.head))
	)
	for root := range int32(p.size()) {
		if local[root] != unseen {
			continue
		}
		// Each part takes the unused ends of the three arrays.
		local[root] = 0
		ids, first, head = append(ids[len(ids):], root), append(first[len(first):], 0), head[len(head):]
		for i := 0; i < len(ids); i++ {
			for _, w := range p.neighbours(ids[i]) {
				if local[w] == unseen {
					local[w] = int32(len(ids))
					ids = append(ids, w)
				}
				if local[w] != removed {
					head = append(head, local[w])
				}
			}
			ids[i] = p.ids[ids[i]]
			first = append(first, int32(len(head)))
		}
		parts = append(parts, part{graph{first, head}, ids, slots[:len(ids)], p.above + len(separator)})
		slots = slots[len(ids):]
	}
	return parts
}

func fill[T any](s []T, value T) {
	for i := range s {
		s[i] = value
	}
}

// resized returns a slice of n arbitrary values, in s's memory if that suffices.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

// countUp sets each element to its index.
func countUp(s []int32) []int32 {
	for i := range s {
		s[i] = int32(i)
	}
	return s
}
