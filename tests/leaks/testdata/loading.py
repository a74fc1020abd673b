"""Loads the library in the less usual ways."""

import _ctypes
import contextlib
import ctypes
import os
import shutil
import signal
import sys
import time
import unittest

from host import DATABASE, LIBRARY, QUERY, SQLITE, answers, connect, has_wal

FOLDER = os.path.dirname(DATABASE)


def mapped(name):
    """Returns the path of a library that is in this process's memory, or None."""
    if not os.path.exists("/proc/self/maps"):
        raise unittest.SkipTest("this system does not list a process's libraries")
    with open("/proc/self/maps") as maps:
        return next((line.split(maxsplit=5)[5].strip() for line in maps if name in line), None)


def refusal(version, number, slots):
    """Returns what the entry point says to a SQLite that has only the early routines."""
    text = ctypes.create_string_buffer(version)
    routines = {
        58: SQLITE.sqlite3_free,
        66: ctypes.CFUNCTYPE(ctypes.c_void_p)(lambda: ctypes.addressof(text)),
        67: ctypes.CFUNCTYPE(ctypes.c_int)(lambda: number),
        69: SQLITE.sqlite3_mprintf,
    }
    table = (ctypes.c_void_p * slots)()
    for slot, routine in routines.items():
        table[slot] = ctypes.cast(routine, ctypes.c_void_p)
    message = ctypes.c_char_p()
    library = ctypes.CDLL(LIBRARY)
    code = library.sqlite3_pdaas_init(None, ctypes.byref(message), table)
    # As SQLite does after a refusal.
    _ctypes.dlclose(library._handle)  # type: ignore[attr-defined]
    return code, (message.value or b"").decode()


class Loading(unittest.TestCase):
    def tearDown(self):
        self.assertFalse(has_wal())

    def test_library_outlives_its_last_connection(self):
        connect().close()
        self.assertIsNotNone(mapped(os.path.basename(LIBRARY)))
        with contextlib.closing(connect()) as db:
            self.assertTrue(answers(db))

    def test_twice_and_under_a_running_statement(self):
        with contextlib.closing(connect()) as db:
            cursor = db.execute("SELECT * FROM find_package(1, 40, -1)")
            db.load_extension(LIBRARY)
            db.execute("SELECT load_extension(?)", (LIBRARY,)).fetchall()
            self.assertEqual(len(cursor.fetchall()), 100)
            self.assertTrue(answers(db))

    def test_second_copy_replaces_the_first(self):
        copy = shutil.copy(LIBRARY, os.path.join(FOLDER, "pdaas2.so"))
        with contextlib.closing(connect()) as db:
            self.assertTrue(answers(db))
            db.load_extension(copy)
            self.assertTrue(answers(db))

    def test_application_replaces_a_function(self):
        with contextlib.closing(connect()) as db:
            db.create_function("pdaas_version", -1, lambda: "mine")
            self.assertTrue(answers(db))

    def test_memory_runs_out_a_little_later_each_time(self):
        def limit(size):
            SQLITE.sqlite3_hard_heap_limit64(ctypes.c_int64(size))
            SQLITE.sqlite3_soft_heap_limit64(ctypes.c_int64(size))

        # Not through the sqlite3 module, which crashes if there is no memory for a message.
        def attempt(spare):
            db = ctypes.c_void_p()
            SQLITE.sqlite3_open(DATABASE.encode(), ctypes.byref(db))
            SQLITE.sqlite3_enable_load_extension(db, 1)
            limit(SQLITE.sqlite3_memory_used() + spare)
            code = SQLITE.sqlite3_load_extension(db, LIBRARY.encode(), None, None)
            code = code or SQLITE.sqlite3_exec(db, QUERY.encode(), None, None, None)
            limit(0)
            self.assertEqual(SQLITE.sqlite3_close(db), 0)
            return code == 0

        baseline, spare = SQLITE.sqlite3_memory_used(), 0
        while not attempt(spare):
            self.assertEqual(SQLITE.sqlite3_memory_used(), baseline)
            spare += 64 + spare // 100
            self.assertLess(spare, 1 << 24)
        self.assertGreater(spare, 0)

    @unittest.skipUnless(sys.platform == "linux", "it knows only Linux's stack_t")
    def test_later_signal_handler_moves_to_the_signal_stack(self):
        libc, on_signal_stack = ctypes.CDLL(None), []

        @ctypes.CFUNCTYPE(None, ctypes.c_int)
        def handler(_):
            stack = (ctypes.c_long * 3)()
            libc.sigaltstack(None, stack)
            on_signal_stack.append(ctypes.c_int.from_buffer(stack, ctypes.sizeof(ctypes.c_long)).value == 1)

        with contextlib.closing(connect()) as db:
            libc.signal(signal.SIGUSR2, handler)  # as Node does, without SA_ONSTACK
            self.addCleanup(signal.signal, signal.SIGUSR2, signal.SIG_DFL)
            signal.raise_signal(signal.SIGUSR2)
            time.sleep(0.02)  # the library looks once in a tick of the clock
            self.assertTrue(answers(db))
            signal.raise_signal(signal.SIGUSR2)
        self.assertEqual(on_signal_stack, [False, True])

    def test_old_sqlite(self):
        code, message = refusal(b"3.39.4", 3039004, 70)
        self.assertEqual((code, message), (1, "pdaas needs SQLite 3.40 or later, but this program has 3.39.4"))

    def test_sqlite_without_a_routine(self):
        code, message = refusal(b"3.40.0", 3040000, 300)
        self.assertEqual(code, 1)
        self.assertRegex(message, r"needs sqlite3_\w+, which this SQLite was built without")

    def test_two_copies_of_sqlite(self):
        original = mapped("libsqlite3") or self.skipTest("this Python has SQLite linked in")
        other = ctypes.CDLL(shutil.copy(original, os.path.join(FOLDER, "other.so")), os.RTLD_DEEPBIND)
        # Each copy gets a file of its own, as their locks would not exclude each other.
        database = shutil.copy(DATABASE, os.path.join(FOLDER, "other.db"))
        second = ctypes.c_void_p()
        with contextlib.closing(connect()) as first:
            self.assertEqual(other.sqlite3_open(database.encode(), ctypes.byref(second)), 0)
            other.sqlite3_enable_load_extension(second, 1)
            self.assertEqual(other.sqlite3_load_extension(second, LIBRARY.encode(), None, None), 0)
            self.assertTrue(answers(first))
            used = SQLITE.sqlite3_memory_used()
            self.assertEqual(other.sqlite3_exec(second, QUERY.encode(), None, None, None), 0)
            self.assertEqual(other.sqlite3_close(second), 0)
            self.assertEqual((SQLITE.sqlite3_memory_used(), other.sqlite3_memory_used()), (used, 0))
            self.assertTrue(answers(first))


unittest.main()
