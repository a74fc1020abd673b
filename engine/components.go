package engine

import (
	"iter"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
)

// Component is a greatest set of nodes that all have routes to each other.
type Component struct {
	// ID is the least id among its nodes.
	ID   NodeID
	Size int
}

// Components is the strongly connected components of the open roads.
type Components struct {
	network *network
	number  []int32 // by place
	all     []Component
	largest Component
}

// Components finds the components, or returns those found before.
func (r *Roads) Components(stop Interrupt) (*Components, error) {
	return r.profiles[Distance].components.Get(stop, func() (*Components, error) {
		n := r.network
		open := graph.Edges{Source: n.source, Target: n.target, Cost: n.cost[Distance]}
		if open.Cost == nil {
			open.Cost = unknowns(len(n.edges))
		}
		number, count := graph.New(len(n.nodes), open).Components()
		c := &Components{network: n, number: number, all: make([]Component, count)}
		for place, id := range n.nodes {
			if c.all[number[place]].Size++; c.all[number[place]].Size == 1 {
				c.all[number[place]].ID = id
			}
		}
		for _, other := range c.all {
			if other.Size > c.largest.Size || other.Size == c.largest.Size && other.ID < c.largest.ID {
				c.largest = other
			}
		}
		return c, nil
	})
}

// Largest returns the component of most nodes, and of those the least ID.
func (c *Components) Largest() Component { return c.largest }

// Of returns the component of a node, which has Size 0 if there is no such node.
func (c *Components) Of(id NodeID) Component {
	if place, found := c.network.place(id); found {
		return c.all[c.number[place]]
	}
	return Component{}
}

// Nodes ranges over the nodes, by id.
func (c *Components) Nodes() iter.Seq[NodeID] {
	return func(yield func(NodeID) bool) {
		for _, id := range c.network.nodes {
			if !yield(id) {
				return
			}
		}
	}
}
