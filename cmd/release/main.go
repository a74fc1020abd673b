// Command release builds, for the machine it runs on, an archive with the pdaas
// command and the loadable library, a Python wheel and an npm tarball. Run it
// anywhere in a clone; it needs Go and a C compiler.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"
)

const (
	product = "sqlite-pdaas"
	summary = "A SQLite extension that finds the packages a trip can deliver with the least detour"
)

func main() {
	var out string
	status := 2 // Until the arguments are accepted, an error is wrong usage.
	cmd := &cobra.Command{
		Use:          "release",
		Short:        "Build the release archive, the Python wheel and the npm tarball",
		Example:      "  go run ./cmd/release",
		Args:         cobra.NoArgs,
		SilenceUsage: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			status = 1
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			return run(ctx, out, cmd.OutOrStdout())
		},
	}
	cmd.Flags().StringVarP(&out, "out", "o", "dist", "write the packages to `FOLDER`")
	cmd.SetErrPrefix("release:")
	if cmd.Execute() != nil {
		os.Exit(status)
	}
}

// run writes the packages and their checksums to a folder, and lists them.
func run(ctx context.Context, out string, stdout io.Writer) error {
	r, err := build(ctx)
	if err != nil {
		return err
	}
	var packages []file
	for _, pack := range []func() (file, error){r.archive, r.wheel, r.npm} {
		packed, err := pack()
		if err != nil {
			return err
		}
		packages = append(packages, packed)
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	for _, f := range append(packages, checksums(packages)) {
		path := filepath.Join(out, f.name)
		if err := replace(path, f.data); err != nil {
			return err
		}
		fmt.Fprintln(stdout, path)
	}
	return nil
}

// replace writes a file whole or not at all.
func replace(path string, data []byte) error {
	partial := path + ".partial"
	defer os.Remove(partial)
	if err := os.WriteFile(partial, data, 0o644); err != nil {
		return err
	}
	return os.Rename(partial, path)
}
