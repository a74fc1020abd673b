package main

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"strings"
)

const module = "github.com/pdaas/sqlite-pdaas"

// A release is what the packages are made from.
type release struct {
	source                    fs.FS // the clone
	version                   string
	platform                  platform
	command, library, licence file
}

// build compiles the command and the library.
func build(ctx context.Context) (*release, error) {
	cpu, known := processors[runtime.GOARCH]
	if runtime.GOOS != "linux" || !known {
		return nil, fmt.Errorf("there are no packages for %s/%s; docs/install.md shows how to build each part", runtime.GOOS, runtime.GOARCH)
	}
	root, err := output(exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", module))
	if err != nil {
		return nil, fmt.Errorf("run this in a clone of %s: %w", product, err)
	}
	scratch, err := os.MkdirTemp("", "pdaas-release-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)

	compile := func(name, cgo string, args ...string) (file, error) {
		target := filepath.Join(scratch, name)
		cmd := exec.CommandContext(ctx, "go", append([]string{"build", "-trimpath", "-ldflags=-s -w", "-o", target}, args...)...)
		cmd.Dir, cmd.Env = root, append(os.Environ(), "CGO_ENABLED="+cgo)
		if _, err := output(cmd); err != nil {
			return file{}, err
		}
		data, err := os.ReadFile(target)
		return file{name: name, data: data, executable: true}, err
	}
	r := &release{source: os.DirFS(root)}
	if r.library, err = compile("pdaas.so", "1", "-buildmode=c-shared", "./ext/loadable"); err != nil {
		return nil, fmt.Errorf("building the library, which needs a C compiler: %w", err)
	}
	if r.command, err = compile("pdaas", "0", "./cmd/pdaas"); err != nil {
		return nil, fmt.Errorf("building the command: %w", err)
	}
	if r.platform, err = inspect(r.library.data, cpu); err != nil {
		return nil, fmt.Errorf("reading the library: %w", err)
	}
	if r.licence, err = r.read("LICENSE"); err != nil {
		return nil, err
	}
	// Asking the program keeps the packages' version equal to pdaas_version().
	banner, err := output(exec.CommandContext(ctx, filepath.Join(scratch, r.command.name), "--version"))
	if err != nil {
		return nil, err
	}
	r.version = strings.TrimPrefix(banner, "pdaas ")
	return r, nil
}

// read returns a file of the clone, named without its folder.
func (r *release) read(name string) (file, error) {
	data, err := fs.ReadFile(r.source, name)
	return file{name: path.Base(name), data: data}, err
}

// readAll returns files from one folder of the clone.
func (r *release) readAll(folder string, names ...string) (files []file, err error) {
	for _, name := range names {
		f, err := r.read(path.Join(folder, name))
		if err != nil {
			return nil, err
		}
		files = append(files, f)
	}
	return files, nil
}

// output runs a program and returns what it prints. Its complaints go to the user.
func output(cmd *exec.Cmd) (string, error) {
	cmd.Stderr = os.Stderr
	stdout, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", cmd, err)
	}
	return strings.TrimSpace(string(stdout)), nil
}
