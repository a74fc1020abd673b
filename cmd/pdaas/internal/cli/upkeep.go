package cli

import (
	"database/sql"

	"github.com/spf13/cobra"

	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/database"
	"github.com/pdaas/sqlite-pdaas/cmd/pdaas/internal/output"
	"github.com/pdaas/sqlite-pdaas/loader"
)

func landmarksCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "landmarks DB",
		Short: "Store the landmarks of the packages in the queue",
		Long: `Store the road index, if it is stale, and the landmarks of the queued packages.
Answers are exact without them; they only come sooner with them.`,
		Example: "  pdaas landmarks city.db",
		Args:    arguments(1, "DB"),
		RunE: action(func(cmd *cobra.Command, args []string) error {
			var count int64
			err := withProgress(cmd, args[0], database.Existing, func(db *sql.DB, show func(loader.Progress)) error {
				show(loader.Progress{Step: "computing landmarks"})
				return database.Transact(cmd.Context(), db, func(tx *sql.Tx) error {
					return tx.QueryRowContext(cmd.Context(), "SELECT compute_landmarks()").Scan(&count)
				})
			})
			if err != nil {
				return err
			}
			return resultf(cmd, "Stored the landmarks of %s.", counted(count, "package"))
		}),
	}
}

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "status DB",
		Short:   "Show counts, the queue and the state of the index",
		Example: "  pdaas status city.db\n  pdaas status city.db --format json",
		Args:    arguments(1, "DB"),
	}
	format := formatFlag(cmd)
	cmd.RunE = action(func(cmd *cobra.Command, args []string) error {
		return database.With(cmd.Context(), args[0], database.Existing, func(db *sql.DB) error {
			return output.Print(cmd.Context(), cmd.OutOrStdout(), *format, db, "SELECT name, value FROM pdaas_status")
		})
	})
	return cmd
}
