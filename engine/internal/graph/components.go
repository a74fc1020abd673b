package graph

// Components numbers the strongly connected components, from 0, and returns the
// number of each node's. This is Kosaraju's method: a backward search from the
// node that a forward one finishes last stays within that node's component.
func (g *Graph) Components() (component []int32, count int) {
	n := g.Nodes()
	finished := make([]Node, 0, n)
	seen := make([]bool, n)
	var path []Step
	for root := range Node(n) {
		if !seen[root] {
			seen[root], path = true, append(path, Step{Node: root})
		}
		for len(path) > 0 {
			at := &path[len(path)-1]
			if arcs := g.Arcs(Forward, at.Node); int(at.Arc) == len(arcs) {
				finished, path = append(finished, at.Node), path[:len(path)-1]
			} else if next := arcs[at.Arc].Head; seen[next] {
				at.Arc++
			} else {
				seen[next], path = true, append(path, Step{Node: next})
			}
		}
	}

	component = make([]int32, n)
	clear(seen)
	var stack []Node
	for i := n - 1; i >= 0; i-- {
		if root := finished[i]; !seen[root] {
			seen[root], stack = true, append(stack, root)
			count++
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			component[v], stack = int32(count-1), stack[:len(stack)-1]
			for _, arc := range g.Arcs(Backward, v) {
				if !seen[arc.Head] {
					seen[arc.Head], stack = true, append(stack, arc.Head)
				}
			}
		}
	}
	return component, count
}
