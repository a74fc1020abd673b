package main

import "github.com/pdaas/sqlite-pdaas/ext/modernc"

const driver = "sqlite"

var register = modernc.Register
