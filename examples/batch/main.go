// Command batch works out the best paid offers for each trip, by joining
// find_package with an application's own tables of drivers and fares. It prints
// them as CSV, and writes nothing to the database.
//
//	pdaas demo --db town.db
//	pdaas query town.db < examples/batch/tables.sql
//	go run ./examples/batch -db town.db
package main

import (
	"context"
	_ "embed"
	"encoding/csv"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/pdaas/sqlite-pdaas/ext"
	"github.com/pdaas/sqlite-pdaas/ext/modernc"
)

//go:embed offers.sql
var selectOffers string

// An offer is a match with the application's columns beside it.
type offer struct {
	ext.Match
	Trip   int64   `db:"trip"`
	Driver string  `db:"driver"`
	Fare   float64 `db:"fare"`
	Profit float64 `db:"profit"`
}

func main() {
	log.SetFlags(0)
	path := flag.String("db", "town.db", "the database `file`, with the tables of tables.sql")
	perTrip := flag.Uint("offers", 2, "the most offers for a trip")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Printf("unexpected argument %q; name the database with -db", flag.Arg(0))
		os.Exit(2)
	}
	offers, err := findOffers(context.Background(), *path, *perTrip)
	if err == nil {
		err = writeCSV(os.Stdout, offers)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func findOffers(ctx context.Context, path string, perTrip uint) (offers []offer, err error) {
	if err := modernc.Register(); err != nil {
		return nil, err
	}
	db, err := ext.Open(ctx, "sqlite", path, ext.Options{Mode: ext.ReadOnly})
	if err != nil {
		return nil, err
	}
	defer db.Close()
	// One statement sees one snapshot, whatever is assigned meanwhile.
	err = ext.Classify(db.SelectContext(ctx, &offers, selectOffers, perTrip))
	if err != nil && strings.HasPrefix(err.Error(), "no such table") {
		return nil, fmt.Errorf("%w; the job needs trips, and the tables of examples/batch/tables.sql", err)
	}
	return offers, err
}

func writeCSV(w io.Writer, offers []offer) error {
	records := [][]string{{"trip", "driver", "package_id", "detour", "fare", "profit"}}
	for _, o := range offers {
		// A spreadsheet would run a name such as =A1 as a formula.
		if strings.IndexAny(o.Driver, "=+-@\t\r") == 0 {
			o.Driver = "'" + o.Driver
		}
		records = append(records, []string{
			fmt.Sprint(o.Trip), o.Driver, fmt.Sprint(o.PackageID),
			fmt.Sprintf("%.0f", o.Detour), fmt.Sprintf("%.2f", o.Fare), fmt.Sprintf("%.2f", o.Profit),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}
