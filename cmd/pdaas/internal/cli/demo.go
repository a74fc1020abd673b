package cli

import (
	"cmp"
	"database/sql"

	"github.com/spf13/cobra"

	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/database"
	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/demo"
)

func demoCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Generate a town with packages and run some queries on it",
		Example: `  pdaas demo
  pdaas demo --db town.db`,
		Args: arguments(0),
		RunE: action(func(cmd *cobra.Command, _ []string) error {
			err := database.With(cmd.Context(), cmp.Or(path, database.Memory), database.New, func(db *sql.DB) error {
				return demo.Run(cmd.Context(), db, cmd.OutOrStdout())
			})
			if err != nil {
				return err
			}
			if path == "" {
				return resultf(cmd, "\nTo keep the town and query it yourself: pdaas demo --db town.db")
			}
			return resultf(cmd, "\nThe town is in %s. Query it with pdaas query.", path)
		}),
	}
	cmd.Flags().StringVar(&path, "db", "", "keep the town in this new `FILE`")
	return cmd
}
