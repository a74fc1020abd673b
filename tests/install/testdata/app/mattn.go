package main

import "github.com/pdaas/sqlite-pdaas/ext/mattn"

const driver = "sqlite3"

var register = mattn.Register
