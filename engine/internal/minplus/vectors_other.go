//go:build !amd64 || purego

package minplus

import (
	"unsafe"

	"github.com/pdaas/sqlite-pdaas/engine/internal/graph"
)

const vectors = false

func extendVectors(to, labels []graph.Cost, at []int32, matrix []graph.Cost) {
	extendPortable(to, labels, at, matrix)
}

func prefetch(unsafe.Pointer, uintptr) {}
