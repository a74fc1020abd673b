package modernc

import (
	"sync"
	"sync/atomic"
)

// handles numbers Go objects, so that SQLite can hold them without a pointer.
//
// Reading takes no lock, as it happens for every column of every row. That is
// safe because a handle belongs to one connection, which never reads its slot
// while adding or removing it.
type handles[T any] struct {
	slots atomic.Pointer[[]*T]

	mu     sync.Mutex
	vacant []uintptr
}

func (h *handles[T]) get(handle uintptr) *T {
	return (*h.slots.Load())[handle]
}

func (h *handles[T]) add(object *T) uintptr {
	h.mu.Lock()
	defer h.mu.Unlock()
	var slots []*T
	if current := h.slots.Load(); current != nil {
		slots = *current
	}
	if last := len(h.vacant) - 1; last >= 0 {
		handle := h.vacant[last]
		h.vacant = h.vacant[:last]
		slots[handle] = object
		return handle
	}
	slots = append(slots, object)
	h.slots.Store(&slots)
	return uintptr(len(slots) - 1)
}

func (h *handles[T]) remove(handle uintptr) {
	h.mu.Lock()
	defer h.mu.Unlock()
	(*h.slots.Load())[handle] = nil
	h.vacant = append(h.vacant, handle)
}
