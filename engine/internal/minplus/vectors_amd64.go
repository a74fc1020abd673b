//go:build !purego

package minplus

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
)

var vectors = cpu.X86.HasAVX2

//go:noescape
func extendVectors(to, labels []Pair, at []int32, forward, backward []graph.Cost)

//go:noescape
func surveyVectors(labels []Pair, at []int32) (forward, backward, sum graph.Cost)

//go:noescape
func prefetch(start unsafe.Pointer, size uintptr)

//go:noescape
func prefetchBoth(a, b unsafe.Pointer)
