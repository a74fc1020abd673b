// Lets Go's runtime live in a process that knows nothing of it.
#include "shim.h"

const char pd_fork_message[] =
	"pdaas cannot run in a process that was forked after the extension was loaded; "
	"load it only after forking, or spawn the process instead";

#ifdef _WIN32 // which has neither forks nor signal stacks

int pd_enter(void) { return 1; }
void pd_watch_signals(void) {}

#else

#include <pthread.h>
#include <signal.h>
#include <time.h>

#ifndef CLOCK_MONOTONIC_COARSE
#define CLOCK_MONOTONIC_COARSE CLOCK_MONOTONIC
#endif

// A fork copies only the calling thread, so in the child Go's runtime would wait
// for ever on the others.
static int forked;

static void note_fork(void) { forked = 1; }

// The runtime starts as the library loads, so the watch starts then too. A flag
// spares each row the system call that comparing process ids would cost.
__attribute__((constructor)) static void watch_for_forks(void) { pthread_atfork(NULL, NULL, note_fork); }

// A handler that ran on a goroutine's small stack would overwrite its neighbour,
// so each must run on the signal stack. The runtime sees to the handlers that it
// finds at the start, but Node adds some later, for a child process or a listener.
static void move_to_signal_stack(int number) {
	struct sigaction seen, replaced;
	if (sigaction(number, NULL, &seen) != 0 || seen.sa_flags & SA_ONSTACK) return;
	if (seen.sa_handler == SIG_DFL || seen.sa_handler == SIG_IGN) return;
	seen.sa_flags |= SA_ONSTACK;
	if (sigaction(number, &seen, &replaced) == 0 && replaced.sa_handler != seen.sa_handler) {
		sigaction(number, &replaced, NULL); // another thread has just changed it
	}
}

static int watching;
static long checked; // the millisecond of the latest look at the handlers

void pd_watch_signals(void) { __atomic_store_n(&watching, 1, __ATOMIC_RELAXED); }

// Nothing announces a new handler, and looking costs a system call a signal, so
// this looks once in a tick of the clock.
static void check_handlers(void) {
	enum { last_standard_signal = 31 };
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
	long millisecond = now.tv_sec % 1000000 * 1000 + now.tv_nsec / 1000000;
	if (__atomic_load_n(&checked, __ATOMIC_RELAXED) == millisecond) return;
	__atomic_store_n(&checked, millisecond, __ATOMIC_RELAXED);
	for (int number = 1; number <= last_standard_signal; number++) move_to_signal_stack(number);
}

int pd_enter(void) {
	if (forked) return 0;
	if (__atomic_load_n(&watching, __ATOMIC_RELAXED)) check_handlers();
	return 1;
}

#endif
