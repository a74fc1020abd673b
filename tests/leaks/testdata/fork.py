"""Tries every way into the extension from a forked child."""

import os
import signal
import sqlite3
import traceback
import unittest

from host import answers, connect

ROWS = "SELECT package_id FROM find_package(1, 40, -1)"


class Fork(unittest.TestCase):
    def setUp(self):
        self.db = connect()
        self.addCleanup(self.db.close)

    def in_child(self, action):
        """Runs action in a child, and checks that the parent can carry on."""
        child = os.fork()
        if child == 0:
            signal.alarm(30)  # ends a child that hangs
            try:
                action()
            except BaseException:
                traceback.print_exc()
                os._exit(1)
            os._exit(0)
        self.assertEqual(os.waitpid(child, 0)[1], 0)
        self.assertTrue(answers(self.db))

    def refused(self, action):
        self.in_child(lambda: self.assertRaisesRegex(sqlite3.OperationalError, "forked after", action))

    def test_loading(self):
        self.refused(connect)

    def test_function(self):
        self.refused(lambda: self.db.execute("SELECT pdaas_version()"))

    def test_first_use_of_a_table(self):
        self.refused(lambda: self.db.execute(ROWS))

    def test_new_statement(self):
        self.assertTrue(answers(self.db))
        self.refused(lambda: self.db.execute(ROWS))

    def test_prepared_statement(self):
        self.db.execute(ROWS).fetchall()
        self.refused(lambda: self.db.execute(ROWS))

    def test_open_cursor(self):
        cursor = self.db.execute(ROWS)
        self.refused(cursor.fetchall)
        self.assertEqual(len(cursor.fetchall()), 100)

    def test_closing_an_unused_connection(self):
        self.in_child(self.db.close)

    def test_closing_a_cursor_and_its_connection(self):
        cursor = self.db.execute(ROWS)
        self.in_child(lambda: (cursor.close(), self.db.close()))
        self.assertEqual(len(cursor.fetchall()), 100)

    def test_plain_sql_still_works(self):
        self.in_child(lambda: self.assertEqual(self.db.execute("SELECT 1").fetchone(), (1,)))


unittest.main()
