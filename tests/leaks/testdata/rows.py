"""Prints the rows of the query in its argument."""

import signal
import sys

from host import connect

# A job in the background starts with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
for row in connect().execute(sys.argv[1]):
    print(row)
