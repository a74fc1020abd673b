//go:build !purego

package minplus

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
)

// vectors says whether the processor has AVX-512, the first set of instructions
// with a minimum of 64-bit integers.
var vectors = cpu.X86.HasAVX512F && cpu.X86.HasBMI2

//go:noescape
func extendVectors(to, labels []graph.Cost, at []int32, matrix []graph.Cost)

//go:noescape
func prefetch(start unsafe.Pointer, size uintptr)
