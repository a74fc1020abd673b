"""Adds find_package and the rest of sqlite-pdaas to a sqlite3 connection."""

from __future__ import annotations

import sqlite3
import sys
from pathlib import Path

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """Return the absolute path of the loadable library in this package."""
    return str(Path(__file__).resolve().with_name("pdaas.so"))


def load(connection: sqlite3.Connection) -> None:
    """Give the extension's SQL functions to one connection.

    Extension loading is off afterwards, so that SQL text cannot load other
    libraries. Raises sqlite3.NotSupportedError if this Python cannot load
    extensions at all.
    """
    if not hasattr(connection, "execute"):
        raise TypeError(
            "load needs an open sqlite3 connection,"
            f" not a {type(connection).__name__}"
        )
    if isinstance(connection, sqlite3.Cursor):
        raise TypeError("load needs the connection; pass cursor.connection")
    if not hasattr(connection, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            f"{sys.executable} was built without SQLite extension loading;"
            " use a Python that has it, such as Debian's or Ubuntu's"
            " /usr/bin/python3, or rebuild this one with"
            " --enable-loadable-sqlite-extensions (for pyenv, put that flag"
            " in PYTHON_CONFIGURE_OPTS and run pyenv install again)"
        )
    connection.enable_load_extension(True)
    try:
        connection.load_extension(loadable_path())
    finally:
        connection.enable_load_extension(False)
