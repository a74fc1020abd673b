package work

import "sync/atomic"

// Lazy holds a value that is built once, by the first goroutine to need it.
// Unlike with sync.Once, a build that fails is tried again by the next caller,
// and waiting for another goroutine's build can be interrupted.
type Lazy[T any] struct {
	value    atomic.Pointer[T]
	building atomic.Pointer[chan struct{}]
}

// Peek returns the value, or nil if it has not been built.
func (l *Lazy[T]) Peek() *T { return l.value.Load() }

// Set supplies the value.
func (l *Lazy[T]) Set(value *T) { l.value.Store(value) }

// Get returns the value, building it if need be.
func (l *Lazy[T]) Get(poll Poll, build func() (*T, error)) (*T, error) {
	for {
		if value := l.value.Load(); value != nil {
			return value, nil
		}
		if other := l.building.Load(); other != nil {
			if err := Await(poll, *other); err != nil {
				return nil, err
			}
			continue
		}
		if err := l.try(build); err != nil {
			return nil, err
		}
		// Builds come in chains, and some have no poll of their own.
		if err := poll.Check(); err != nil {
			return nil, err
		}
	}
}

// try builds the value unless another goroutine got there first.
func (l *Lazy[T]) try(build func() (*T, error)) error {
	done := make(chan struct{})
	if !l.building.CompareAndSwap(nil, &done) {
		return nil
	}
	defer close(done)
	defer l.building.Store(nil)
	if l.value.Load() != nil {
		return nil
	}
	value, err := build()
	if err == nil {
		l.value.Store(value)
	}
	return err
}
