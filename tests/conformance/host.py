"""Run statements on one connection of Python's sqlite3 module.

Usage: host.py LIBRARY DATABASE

Each line of input is a statement, as a JSON string. Each line of output is a
JSON object: either "rows", lines of SQL literals, or "error" and "code".
"""

import json
import sqlite3
import sys
from contextlib import closing


def literal(value: object) -> str:
    """Write a value as SQL would, so that its type shows."""
    if value is None:
        return "NULL"
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    if isinstance(value, bytes):
        return f"x'{value.hex()}'"
    return repr(value)


def run(db: sqlite3.Connection, statement: str) -> dict[str, object]:
    """Return the reply to a statement."""
    try:
        rows = db.execute(statement).fetchall()
    except sqlite3.Error as error:
        return {"error": str(error), "code": error.sqlite_errorcode}
    lines = (",".join(map(literal, row)) + "\n" for row in rows)
    return {"rows": "".join(lines)}


def main(library: str, database: str) -> None:
    """Answer statements until the input ends."""
    # With an isolation level, the module would begin transactions of its own.
    db = sqlite3.connect(database, isolation_level=None, uri=True)
    with closing(db):
        db.enable_load_extension(True)
        db.load_extension(library)
        for line in sys.stdin:
            print(json.dumps(run(db, json.loads(line))), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
