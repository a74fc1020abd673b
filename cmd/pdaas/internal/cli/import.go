package cli

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/database"
	"github.com/pdaas/sqlite-pdaas/loader"
)

func importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import",
		Short: "Load roads, packages or trips from a file",
		Long: `Load roads, packages or trips from a file, gzipped or not.
An import is all or nothing: after a bad line or Ctrl-C the database is as it was.`,
		Example: `  pdaas import roads city.db roads.gr.gz
  pdaas import packages city.db packages.csv
  pdaas import trips city.db trips.csv`,
		RunE: needSubcommand,
	}
	cmd.AddCommand(
		importRoadsCommand(),
		importRowsCommand("package", "pickup and dropoff", loader.Packages),
		importRowsCommand("trip", "source and target", loader.Trips),
	)
	return cmd
}

func importRoadsCommand() *cobra.Command {
	var options loader.RoadOptions
	cmd := &cobra.Command{
		Use:   "roads DB FILE",
		Short: "Load a road network from DIMACS files",
		Long:  "Load a road network from a DIMACS .gr file and store its index.\nThe database is created if it does not exist.",
		Example: `  pdaas import roads bay.db USA-road-d.BAY.gr.gz
  pdaas import roads ny.db USA-road-d.NY.gr.gz --nodes USA-road-d.NY.co.gz --durations USA-road-t.NY.gr.gz`,
		Args: arguments(2, "DB", "FILE"),
		RunE: action(func(cmd *cobra.Command, args []string) error {
			var added loader.Summary
			err := withProgress(cmd, args[0], database.Create, func(db *sql.DB, show func(loader.Progress)) (err error) {
				options.File, options.Progress = args[1], show
				added, err = loader.Roads(cmd.Context(), db, options)
				return err
			})
			if errors.Is(err, loader.ErrRoadsExist) {
				return fmt.Errorf("%s already has roads; add --replace to replace them", args[0])
			}
			if err != nil {
				return err
			}
			return resultf(cmd, "Imported %s and %s.", counted(added.Nodes, "node"), counted(added.Edges, "edge"))
		}),
	}
	flags := cmd.Flags()
	flags.StringVar(&options.Nodes, "nodes", "", "read the nodes' coordinates from this .co `FILE`")
	flags.StringVar(&options.Durations, "durations", "", "read durations from this .gr `FILE`, which lists the same arcs")
	flags.BoolVar(&options.Undirected, "undirected", false, "make every arc a two-way road")
	flags.BoolVar(&options.Replace, "replace", false, "replace the roads that the database has")
	return cmd
}

type rowImport func(context.Context, *sql.DB, loader.RowOptions) (loader.Summary, error)

func importRowsCommand(noun, columns string, load rowImport) *cobra.Command {
	return &cobra.Command{
		Use:   noun + "s DB FILE",
		Short: fmt.Sprintf("Add %ss from a CSV file", noun),
		Long: fmt.Sprintf("Add %ss from a CSV file with a header row.\n"+
			"The columns %s hold node ids. A column id is optional.", noun, columns),
		Example: fmt.Sprintf("  pdaas import %[1]ss city.db %[1]ss.csv", noun),
		Args:    arguments(2, "DB", "FILE"),
		RunE: action(func(cmd *cobra.Command, args []string) error {
			var added loader.Summary
			err := withProgress(cmd, args[0], database.Existing, func(db *sql.DB, show func(loader.Progress)) (err error) {
				added, err = load(cmd.Context(), db, loader.RowOptions{File: args[1], Progress: show})
				return err
			})
			if err != nil {
				return err
			}
			return resultf(cmd, "Imported %s.", counted(added.Rows, noun))
		}),
	}
}
