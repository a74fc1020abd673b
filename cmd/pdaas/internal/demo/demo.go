// Package demo stores a generated town and shows the extension at work on it.
package demo

import (
	"context"
	"database/sql"
	"fmt"
	"io"
	"strings"

	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/database"
	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/output"
	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/town"
)

const seed = 1

// A scene is a statement and the reason to run it.
type scene struct{ caption, sql string }

// Run stores the town in an empty database, then prints some statements with
// their results.
func Run(ctx context.Context, db *sql.DB, w io.Writer) error {
	t := town.Generate(seed)
	if err := database.Transact(ctx, db, func(tx *sql.Tx) error { return store(ctx, tx, t) }); err != nil {
		return err
	}
	trip := t.Trips[0]
	var best int64
	err := db.QueryRowContext(ctx, "SELECT package_id FROM find_package(?, ?)", trip.From, trip.To).Scan(&best)
	if err != nil {
		return err
	}

	_, err = fmt.Fprintf(w, "A generated town with a river, one-way streets and a bypass:\n"+
		"%d nodes, %d edges and %d waiting packages. Costs are metres and seconds.\n",
		len(t.Nodes), len(t.Edges), len(t.Packages))
	if err != nil {
		return err
	}
	for _, s := range scenes(trip, best) {
		if _, err := fmt.Fprintf(w, "\n-- %s\n%s;\n", strings.ReplaceAll(s.caption, "\n", "\n-- "), s.sql); err != nil {
			return err
		}
		if err := output.Print(ctx, w, output.Table, db, s.sql); err != nil {
			return err
		}
	}
	return nil
}

// scenes returns the tour for a trip whose best package is known.
func scenes(trip town.Journey, best int64) []scene {
	match := fmt.Sprintf("SELECT rank, package_id, pickup, dropoff, detour, total, direct\n"+
		"FROM find_package(%d, %d, 3)", trip.From, trip.To)
	return []scene{{
		fmt.Sprintf("A match. A driver crosses the river from node %d to node %d.\n"+
			"Which three packages add the fewest metres?", trip.From, trip.To),
		match,
	}, {
		"A round trip. What can be delivered from home and back in ten minutes?",
		fmt.Sprintf("SELECT package_id, to_pickup, delivery, from_dropoff, total\n"+
			"FROM find_package(%[1]d, %[1]d, 3, 600, 'duration')", trip.From),
	}, {
		"A join. The best package for each trip, if there is one within 300 metres.",
		"SELECT t.id AS trip, t.source, t.target, f.package_id, f.detour\n" +
			"FROM trips t LEFT JOIN find_package(t.source, t.target, 1, 300) f",
	}, {
		"An assignment. The first driver takes the best package.",
		fmt.Sprintf("SELECT assign_package(%d, 'van-1') AS assigned", best),
	}, {
		fmt.Sprintf("The same match again: package %d is no longer on offer.", best),
		match,
	}}
}
