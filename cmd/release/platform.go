package main

import (
	"bytes"
	"debug/elf"
	"fmt"
	"slices"
	"strings"
)

// A processor has one name in wheels and another in npm.
type processor struct{ python, node string }

var processors = map[string]processor{
	"amd64": {python: "x86_64", node: "x64"},
	"arm64": {python: "aarch64", node: "arm64"},
}

// A platform is what the library needs of a Linux system.
type platform struct {
	processor
	// glibc is N if glibc 2.N or later is all that it needs, and otherwise 0.
	glibc int
}

// oldestGlibc is the floor of the manylinux tags that pip accepts on every processor.
const oldestGlibc = 17

var glibcLibraries = []string{"libc.so.6", "libdl.so.2", "libm.so.6", "libpthread.so.0", "libresolv.so.2"}

// inspect reads the platform from the library itself, because the symbol
// versions that it asks for depend on the machine that linked it.
func inspect(library []byte, cpu processor) (platform, error) {
	object, err := elf.NewFile(bytes.NewReader(library))
	if err != nil {
		return platform{}, err
	}
	needs, err := object.DynamicVersionNeeds()
	if err != nil {
		needs = nil // musl has no symbol versions.
	}
	libraries, err := object.ImportedLibraries()
	if err != nil {
		return platform{}, err
	}
	var versions []string
	for _, need := range needs {
		for _, version := range need.Needs {
			versions = append(versions, version.Dep)
		}
	}
	return platform{cpu, leastGlibc(libraries, versions)}, nil
}

// leastGlibc returns the value of [platform.glibc] for an object that needs
// these libraries and symbol versions.
func leastGlibc(libraries, versions []string) int {
	foreign := func(name string) bool {
		return !slices.Contains(glibcLibraries, name) && !strings.HasPrefix(name, "ld-linux")
	}
	if len(versions) == 0 || slices.ContainsFunc(libraries, foreign) {
		return 0
	}
	least := oldestGlibc
	for _, version := range versions {
		var minor int
		if _, err := fmt.Sscanf(version, "GLIBC_2.%d", &minor); err != nil {
			return 0
		}
		least = max(least, minor)
	}
	return least
}

// wheelTag lets pip refuse a system that is too old. The plain linux tag
// promises nothing but the processor.
func (p platform) wheelTag() string {
	if p.glibc == 0 {
		return "py3-none-linux_" + p.python
	}
	return fmt.Sprintf("py3-none-manylinux_2_%d_%s", p.glibc, p.python)
}
