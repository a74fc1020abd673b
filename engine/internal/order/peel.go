package order

import "github.com/pdaas/sqlite-pdaas/engine/internal/work"

// peelShare ends the peeling: a round must take more than one node in so many.
const peelShare = 30

// peel orders the dead ends and chains, which are most of a road network and
// need no flow, and returns the rest. A round contracts only nodes that are not
// adjacent, so it adds one level at most to the elimination tree, and it must
// take a fixed share of the nodes, so the rounds are few.
func peel(p part, poll work.Poll) (part, error) {
	for {
		if err := poll.Check(); err != nil {
			return part{}, err
		}
		taken, count := p.thinNodes()
		if count <= p.size()/peelShare {
			return p, nil
		}
		p = p.contract(taken, count)
	}
}

// thinNodes picks nodes with at most two neighbours, no two of them adjacent.
// Dead ends go first because they need no shortcut.
func (g graph) thinNodes() (taken []bool, count int) {
	taken = make([]bool, g.size())
	blocked := make([]bool, g.size())
	for limit := 1; limit <= 2; limit++ {
		for v := range int32(g.size()) {
			if g.degree(v) > limit || blocked[v] || taken[v] {
				continue
			}
			taken[v] = true
			count++
			for _, w := range g.neighbours(v) {
				blocked[w] = true
			}
		}
	}
	return taken, count
}

// contract gives the taken nodes the first of p's slots and returns the other
// nodes, with an edge in place of each way through a taken one.
func (p part) contract(taken []bool, count int) part {
	size := p.size() - count
	rest := part{
		graph: graph{make([]int32, 1, size+1), make([]int32, 0, len(p.head))},
		ids:   make([]int32, 0, size),
		slots: p.slots[count:],
	}
	local := make([]int32, p.size())
	for v, id := range p.ids {
		if taken[v] {
			p.slots[v-len(rest.ids)] = id
		} else {
			local[v] = int32(len(rest.ids))
			rest.ids = append(rest.ids, id)
		}
	}
	// listedAt names the last node to list each as a neighbour, against duplicates.
	listedAt := countUp(make([]int32, p.size()))
	for v := range int32(p.size()) {
		if taken[v] {
			continue
		}
		listedAt[v] = v
		for i, w := range p.neighbours(v) {
			ends := p.neighbours(v)[i : i+1]
			if taken[w] {
				ends = p.neighbours(w)
			}
			for _, end := range ends {
				if listedAt[end] != v {
					listedAt[end] = v
					rest.head = append(rest.head, local[end])
				}
			}
		}
		rest.first = append(rest.first, int32(len(rest.head)))
	}
	return rest
}
