//go:build linux || darwin || freebsd

package main

import (
	"time"

	"golang.org/x/sys/unix"
)

const clockName = "thread's CPU clock"

// clock returns the processor time that the calling thread has used, which
// leaves out the time it waited while other programs ran.
func clock() time.Duration {
	var now unix.Timespec
	// It fails only for a clock that the system lacks, and these systems have it.
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now)
	return time.Duration(now.Nano())
}
