// Command cmd measures every target of speed and memory in one run, through SQL.
// It prints Markdown tables, and plots query time against package count.
//
//	PDAAS_DATA=... go run ./tests/bench/cmd
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/pdaas/sqlite-pdaas/tests/bench"
)

func main() {
	bench.Child()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := command().ExecuteContext(ctx)
	stop()
	if err != nil {
		os.Exit(1)
	}
}

func command() *cobra.Command {
	options := bench.Options{Data: os.Getenv("PDAAS_DATA")}
	var plot string
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Measure every target of speed and memory, on the data under PDAAS_DATA",
		Long: `Measure every target of speed and memory, on the data under PDAAS_DATA.
It fails if contenders disagree, but not for a missed target.

Rows: ` + strings.Join(bench.Rows(), " "),
		Example: `  go run ./tests/bench/cmd > figures.md
  go run ./tests/bench/cmd --work /tmp/bench --rows far,eps`,
		Args:         cobra.NoArgs,
		SilenceUsage: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			options.Progress = cmd.ErrOrStderr()
			return run(cmd.Context(), options, plot, cmd.OutOrStdout())
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&options.Rows, "rows", nil, "measure only the rows of these `NAMES` (default all)")
	flags.StringVar(&options.Work, "work", "", "keep imported databases in `FOLDER` for later runs; empty it when their format changes")
	flags.StringVar(&options.Program, "pdaas", "", "run this `PROGRAM` as pdaas (default one built from this checkout)")
	flags.StringVar(&plot, "plot", "query-time.png", "write the plot of the row counts to `FILE`")
	flags.BoolVar(&options.Small, "small", false, "try the benchmark out, with Rome in place of every network")
	return cmd
}

func run(ctx context.Context, options bench.Options, plot string, stdout io.Writer) error {
	if options.Data == "" {
		return errors.New("PDAAS_DATA is not set; it names the folder of real road networks")
	}
	temporary, err := os.MkdirTemp("", "pdaas-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(temporary)
	if options.Work == "" {
		options.Work = temporary
	}
	if err := os.MkdirAll(options.Work, 0o777); err != nil {
		return err
	}
	machine := describeMachine()
	if options.Program == "" {
		options.Program = filepath.Join(temporary, "pdaas.exe")
		build := exec.CommandContext(ctx, "go", "build", "-o", options.Program, "github.com/pdaas/sqlite-pdaas/cmd/pdaas")
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("cannot build pdaas; run from the checkout or give --pdaas: %w: %s", err, output)
		}
	}

	// The rows that succeeded are worth printing even if others failed.
	report, err := bench.Run(ctx, options)
	if options.Small {
		report.Notes = append(report.Notes, "Rome stood in for every network, so these figures say nothing about the targets.")
	}
	if len(report.Speed)+len(report.Live) > 0 || err == nil {
		_, printing := io.WriteString(stdout, markdown(report, machine))
		err = errors.Join(err, printing)
	}
	if len(report.Curves) > 0 {
		err = errors.Join(err, drawCurves(report.Curves, plot))
	}
	return err
}
