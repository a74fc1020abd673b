package graph

import "github.com/pdaas/sqlite-pdaas/engine/internal/work"

// Package is a waiting package, placed on the graph.
type Package struct {
	ID              int64
	Length          Cost // from pickup to dropoff; may be Unknown
	Pickup, Dropoff Node
}

// Trip is the question that every search answers.
type Trip struct {
	Source, Target Node
	// K is the most matches that will be read; negative for no limit.
	K int
	// Eps is the greatest detour, inclusive; Infinity for no limit.
	Eps Cost
}

// Limit returns the greatest total that the trip allows, given its direct cost.
func (t Trip) Limit(direct Cost) Cost { return min(direct+t.Eps, Infinity-1) }

// Match is a package with all three of its legs known.
type Match struct {
	Package
	ToPickup, FromDropoff Cost
}

// Total returns the cost of the trip with the package.
func (m *Match) Total() Cost { return m.ToPickup + m.Length + m.FromDropoff }

// Effort counts the work of a search, in the paper's measures.
type Effort struct {
	NodesSettled, MaxQueue, PackagesQueued int
}

// Search yields matches by total, then by package id.
type Search interface {
	// Next returns the next match, or nil when there is none. The match is valid
	// until the next call. The caller stops after Trip.K matches.
	Next(work.Poll) (*Match, error)
	// Direct returns the cost from source to target, once Next has given a match.
	Direct() Cost
	Effort() Effort
	// Close gives the search's memory back for reuse.
	Close()
}
