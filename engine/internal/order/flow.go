package order

import "github.com/pdaas/sqlite-pdaas/engine/internal/work"

// maxPasses bounds the work on one flow, in searches of the whole graph.
const maxPasses = 200

// status is what a node is to one side of a flow.
type status uint8

const (
	open    status = iota
	reached        // the side could send more flow out of it
	settled        // it belongs to the side for good
	goal           // it belongs to the other side for good
)

// flow is a set of paths with no node in common between two sides that only
// ever grow. Once no path can be added, the nodes around all that a side reaches
// are a smallest separator of the two, one on each path (Menger's theorem).
type flow struct {
	graph
	sides [2]side
	paths int
	// visits counts the nodes that searches have reached.
	visits int
}

// side is one end of a flow, and a search of the residual graph from there.
// The two sides mirror each other. They are never adjacent.
type side struct {
	*flow
	other *side
	// terminal is an extra node that stands for any settled one.
	terminal int32
	// back is the next node towards this side on a node's path, or the node
	// itself if it is on no path or is settled.
	back   []int32
	status []status
	// border lists the neighbours of settled nodes, and onBorder marks them.
	// Those that have been settled since are dropped by settle.
	border   []int32
	onBorder []bool
	settled  int

	queue   []int32  // the reached nodes
	origins []origin // how each was reached
	spent   []bool   // by root: whether its search tree has yielded a path
}

// origin places a node in the search forest.
type origin struct{ parent, root int32 }

// reset empties the flow and both sides.
func (f *flow) reset(g graph) {
	f.graph, f.paths, f.visits = g, 0, 0
	n := g.size() + 1
	for i := range f.sides {
		s := &f.sides[i]
		s.flow, s.other, s.terminal, s.settled = f, &f.sides[1-i], int32(g.size()), 0
		s.back = countUp(resized(s.back, n))
		s.status, s.onBorder = resized(s.status, n), resized(s.onBorder, n)
		s.origins, s.spent = resized(s.origins, n), resized(s.spent, n)
		s.border, s.queue = s.border[:0], resized(s.queue, n)[:0]
		clear(s.status)
		clear(s.onBorder)
		s.status[s.terminal] = settled
	}
}

// passes returns the work done so far, in searches of the whole graph.
func (f *flow) passes() int { return f.visits / f.size() }

// reach returns the number of nodes that are settled or reached.
func (s *side) reach() int { return s.settled + len(s.queue) }

// saturate adds paths until there is no room for another, and leaves both
// searches complete. It gives up, with false, beyond limit paths or maxPasses.
func (s *side) saturate(limit int, poll work.Poll) (bool, error) {
	for before := -1; before != s.paths; {
		if err := poll.Check(); err != nil || s.paths > limit || s.passes() > maxPasses {
			return false, err
		}
		before = s.paths
		s.search()
	}
	s.other.search()
	return true, nil
}

// search starts afresh from the border and adds the paths that it finds.
func (s *side) search() {
	for _, v := range s.queue {
		if s.status[v] == reached {
			s.status[v] = open
		}
	}
	s.queue = s.queue[:0]
	s.extend(s.border)
}

// extend searches on from the given border nodes. Each is the root of a tree;
// the trees share no node, so one search can add a path for each.
func (s *side) extend(roots []int32) {
	back, status, origins, queue := s.back, s.status, s.origins, s.queue
	start := len(queue)
	for _, w := range roots {
		if x := back[w]; status[x] == open {
			status[x], origins[x], s.spent[x] = reached, origin{s.terminal, x}, false
			queue = append(queue, x)
		}
	}
	for i := start; i < len(queue); i++ {
		v := queue[i]
		here := origin{v, origins[v].root}
		if s.spent[here.root] {
			continue
		}
		// A path that enters a node in use takes over the rest of that node's
		// path, so the search goes on from the node that was displaced.
		if x := back[v]; status[x] == open {
			status[x], origins[x] = reached, here
			queue = append(queue, x)
		}
		for _, w := range s.neighbours(v) {
			x := back[w]
			if status[x] == open {
				status[x], origins[x] = reached, here
				queue = append(queue, x)
			} else if status[x] == goal {
				s.spent[here.root] = true
				s.augment(v)
				break
			}
		}
	}
	s.visits += len(queue) - start
	s.queue = queue
}

// augment adds the path that the search found to v, a neighbour of the other side.
func (s *side) augment(v int32) {
	ahead, next := s.other.back, s.terminal
	for ; v != s.terminal; v = s.origins[v].parent {
		s.back[next] = v
		next, ahead[v] = ahead[v], next
	}
	// The loop also wrote to the terminal's entry, which must point at itself.
	s.back[next], s.back[s.terminal] = s.terminal, s.terminal
	s.paths++
}

// settle takes in all that a complete search has reached. The border is then a
// smallest separator.
func (s *side) settle() {
	for _, v := range s.queue {
		if next := s.other.back[v]; next != v {
			s.addBorder(next)
		}
		s.own(v)
	}
	s.queue = s.queue[:0]
	kept := s.border[:0]
	for _, v := range s.border {
		if s.status[v] != settled {
			kept = append(kept, v)
		}
	}
	s.border = kept
}

func (s *side) own(v int32) {
	s.status[v], s.other.status[v] = settled, goal
	s.back[v], s.other.back[v] = v, v
	s.settled++
}

func (s *side) addBorder(v int32) {
	if !s.onBorder[v] && s.status[v] != settled {
		s.onBorder[v] = true
		s.border = append(s.border, v)
	}
}

// mayAnnex reports whether v is unclaimed and would keep the sides apart.
func (s *side) mayAnnex(v int32) bool { return s.status[v] < settled && !s.other.onBorder[v] }

// annex settles v, which may be anywhere. The searches are then out of date.
func (s *side) annex(v int32) {
	// The path through v now starts at v, which frees its earlier nodes.
	for u := v; s.back[u] != u; {
		previous := s.back[u]
		s.back[u], s.other.back[u] = u, u
		u = previous
	}
	s.own(v)
	for _, w := range s.neighbours(v) {
		s.addBorder(w)
	}
}

// isFree reports whether annexing v, a node of the separator, leaves no room
// for another path: the other side would have displaced v's successor.
func (s *side) isFree(v int32) bool { return s.other.status[s.other.back[v]] == open }

// pierceFree annexes a free node of the separator and completes the search.
func (s *side) pierceFree(v int32) {
	known := len(s.border)
	s.annex(v)
	s.extend(s.border[known:])
}

// pierce annexes a node of the separator that is not free. The other side's
// search already holds one new path to it.
func (s *side) pierce(v int32) {
	last := s.other.origins[s.other.back[v]].parent
	s.annex(v)
	s.other.augment(last)
}
