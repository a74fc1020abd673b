// Package work spreads long computations over the cores and lets the caller
// interrupt them.
package work

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Poll is called now and then during long work; an error ends the work and
// becomes its result. A Poll may consult a SQLite connection, so it is only
// ever called on the goroutine that it was given to. A nil Poll never fails.
type Poll func() error

// Check calls p, if there is one.
func (p Poll) Check() error {
	if p == nil {
		return nil
	}
	return p()
}

// pollInterval is how often a goroutine that only waits calls its Poll.
const pollInterval = 5 * time.Millisecond

var errAbandoned = errors.New("abandoned after another failure")

// Workers returns the number of goroutines that [Each] uses at most.
func Workers() int { return runtime.GOMAXPROCS(0) }

// Each runs task for every i below n, in rising order of start, on up to
// workers goroutines, and returns the first error. A task gets its worker's
// number and a Poll of its own. A panic in a task is returned as an error:
// on a goroutine of ours it would kill the host process.
func Each(poll Poll, workers, n int, task func(poll Poll, worker, i int) error) error {
	var (
		next    atomic.Int64
		failure atomic.Pointer[error]
		group   sync.WaitGroup
	)
	fail := func(err error) {
		if err != nil {
			failure.CompareAndSwap(nil, new(err))
		}
	}
	abandoned := func() error {
		if failure.Load() != nil {
			return errAbandoned
		}
		return nil
	}
	for worker := range min(workers, n) {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					fail(fmt.Errorf("internal error: %v", cause))
				}
			}()
			for i := int(next.Add(1) - 1); i < n && abandoned() == nil; i = int(next.Add(1) - 1) {
				fail(task(abandoned, worker, i))
			}
		})
	}
	done := make(chan struct{})
	go func() {
		group.Wait()
		close(done)
	}()
	fail(Await(poll, done))
	<-done
	if err := failure.Load(); err != nil {
		return *err
	}
	return nil
}

// Await waits to receive from ready, or for poll to fail.
func Await(poll Poll, ready <-chan struct{}) error {
	tick := time.NewTicker(pollInterval)
	defer tick.Stop()
	for {
		select {
		case <-ready:
			return nil
		case <-tick.C:
			if err := poll.Check(); err != nil {
				return err
			}
		}
	}
}
