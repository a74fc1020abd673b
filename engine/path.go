package engine

import (
	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
	"github.com/pdaas/sqlite-pdaas/engine/internal/paper"
	"github.com/pdaas/sqlite-pdaas/engine/internal/work"
)

// Step is a node of a route, and the edge that leaves it.
type Step struct {
	Node NodeID
	// Edge and its Cost are 0 at the last node.
	Edge int64
	Cost Cost
}

// Path returns a shortest route, from the source to the target inclusive. It
// repeats no node, and is empty if there is no route.
func (r *Roads) Path(source, target NodeID, m Metric, stop Interrupt) ([]Step, error) {
	from, to, err := r.ends(source, target)
	if err != nil {
		return nil, err
	}
	g, err := r.plain(m, stop)
	if err != nil {
		return nil, err
	}
	remaining, err := r.towards(g, to, m, stop)
	if err != nil {
		return nil, err
	}
	var steps []Step
	for _, at := range g.Path(from, to, remaining) {
		step := Step{Node: r.index.ids[at.Node]}
		if at.Node != to {
			arc := g.Arcs(graph.Forward, at.Node)[at.Arc]
			step.Edge, step.Cost = r.network.edges[arc.Edge], Cost(arc.Cost)
		}
		steps = append(steps, step)
	}
	return steps, nil
}

func (r *Roads) towards(g *graph.Graph, target graph.Node, m Metric, poll work.Poll) (func(graph.Node) graph.Cost, error) {
	if !r.Indexed() {
		return paper.Towards(g, target, poll)
	}
	w, err := r.weights(m, poll)
	if err != nil {
		return nil, err
	}
	return w.Towards(target), nil
}
