//go:build !(linux || darwin || freebsd)

package main

import "time"

const clockName = "wall clock"

var started = time.Now()

// clock returns the time since the program started.
func clock() time.Duration { return time.Since(started) }
