// Package engine finds the packages that cost a driver the least detour. It
// works in memory and knows nothing of SQL or files.
//
// [Roads] is a road network with its index, and a [Market] is a set of packages
// that wait on those roads. Both are immutable and safe for concurrent use: a
// change gives a new value that shares most of its memory with the old one,
// while searches on the old one carry on.
package engine

import (
	"errors"
	"math"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
)

// NodeID is the user's id of a node.
type NodeID int64

// Cost is a distance or a duration in millionths of the user's unit. Costs are
// integers so that they add exactly.
type Cost int64

const (
	// Infinite is the cost of no route, and the detour of no limit.
	Infinite = Cost(graph.Infinity)
	// Unknown is a cost that is not given.
	Unknown = Cost(graph.Unknown)

	costScale = 1e6
)

// CostOf rounds a number to six decimal places. +Inf becomes Infinite, any other
// that is too large to add safely becomes the greatest finite cost, and one that
// is negative or NaN becomes Unknown.
func CostOf(x float64) Cost {
	switch {
	case x < 0 || math.IsNaN(x):
		return Unknown
	case math.IsInf(x, 1):
		return Infinite
	case x >= float64(Infinite/costScale):
		return Infinite - 1
	}
	// Scaling the whole part as an integer keeps large costs exact.
	whole := Cost(x)
	return whole*costScale + Cost(math.Round((x-float64(whole))*costScale))
}

// Float returns a finite cost in the user's unit.
func (c Cost) Float() float64 {
	if c < 1<<53 {
		return float64(c) / costScale
	}
	return float64(c/costScale) + float64(c%costScale)/costScale
}

// Metric chooses one of an edge's two costs. It indexes pairs of costs, so any
// value but these two panics.
type Metric int

// The metrics.
const (
	Distance Metric = iota
	Duration
)

var metrics = [2]Metric{Distance, Duration}

// String returns the metric's name in SQL.
func (m Metric) String() string { return [...]string{"distance", "duration"}[m] }

// Interrupt is called every few milliseconds during long work, and only on the
// goroutine that asked for the work. An error ends the work and becomes its
// result. A nil Interrupt lets the work finish.
type Interrupt = func() error

// Errors that the engine's own wrap.
var (
	// ErrUnknownNode occurs when an id is not among the nodes.
	ErrUnknownNode = errors.New("unknown node")
	// ErrMissingCost occurs when an open edge has no cost in the metric asked for.
	ErrMissingCost = errors.New("missing cost")
	// ErrOverflow occurs when the costs are so large that a trip's could overflow.
	ErrOverflow = errors.New("costs could overflow")
	// ErrBadIndex occurs when [Roads.Verify] finds a fault.
	ErrBadIndex = errors.New("the index does not match the roads")
)

// isUnusable reports whether an error is a fault of one metric's costs, which
// leaves the other metric in use.
func isUnusable(err error) bool { return errors.Is(err, ErrMissingCost) || errors.Is(err, ErrOverflow) }
