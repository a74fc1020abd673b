"""Run a script, then print the value of a query."""

import sqlite3
import sys

import sqlite_pdaas

db = sqlite3.connect(":memory:")
sqlite_pdaas.load(db)
db.executescript(sys.argv[1])
print(db.execute(sys.argv[2]).fetchone()[0])
