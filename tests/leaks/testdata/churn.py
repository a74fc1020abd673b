"""Opens and closes connections, and fails if they leave anything."""

import os

from host import SQLITE, answers, connect, has_wal


def churn(connections):
    for _ in range(connections):
        db = connect()
        assert answers(db) and has_wal() and SQLITE.sqlite3_memory_used() > 0
        db.close()
        assert not has_wal(), "the WAL file is left"
    return {"bytes": SQLITE.sqlite3_memory_used(), "files": len(os.listdir("/dev/fd"))}


before = churn(int(os.environ["WARM_UP"]))
after = churn(int(os.environ["CONNECTIONS"]))
assert after["bytes"] == before["bytes"], (before, after)
# Go's runtime opens two files of its own, when it first sets a timer.
assert after["files"] <= before["files"] + 2, (before, after)
