// Package leaks tests what the extension leaves behind in the process that hosts
// it: after a connection closes, after the library is unloaded, in a forked
// child, and among the signal handlers.
package leaks
