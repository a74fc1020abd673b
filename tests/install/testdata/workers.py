"""Use the extension in a child: workers.py START_METHOD children|both."""

import multiprocessing
import sqlite3
import sys

import sqlite_pdaas


def version() -> str:
    """Load the extension and call it."""
    db = sqlite3.connect(":memory:")
    sqlite_pdaas.load(db)
    return str(db.execute("SELECT pdaas_version()").fetchone()[0])


if __name__ == "__main__":
    if sys.argv[2] == "both":
        version()
    with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
        print(pool.apply_async(version).get(timeout=60))
