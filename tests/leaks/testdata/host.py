"""What the Python scripts share."""

import _sqlite3  # type: ignore[import]
import ctypes
import os
import sqlite3

LIBRARY, DATABASE, QUERY, ANSWER = (os.environ[name] for name in ("LIBRARY", "DATABASE", "QUERY", "ANSWER"))

# The copy of SQLite that the sqlite3 module uses.
SQLITE = ctypes.CDLL(getattr(_sqlite3, "__file__", None))


def connect(library=LIBRARY):
    db = sqlite3.connect(DATABASE)
    db.enable_load_extension(True)
    db.load_extension(library)
    return db


def answers(db):
    return db.execute(QUERY).fetchall() == [(ANSWER,)]


def has_wal():
    return os.path.exists(DATABASE + "-wal")
