//go:build !amd64 || purego

package minplus

import (
	"unsafe"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
)

const vectors = false

func extendVectors(to, labels []Pair, at []int32, forward, backward []graph.Cost) {
	extendPortable(to, labels, at, forward, backward)
}

func surveyVectors(labels []Pair, at []int32) (forward, backward, sum graph.Cost) {
	return surveyPortable(labels, at)
}

func prefetch(unsafe.Pointer, uintptr) {}

func prefetchBoth(_, _ unsafe.Pointer) {}
