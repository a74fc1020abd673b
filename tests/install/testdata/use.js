// Runs a script, then prints the value of a query.
"use strict";

const Database = require("better-sqlite3");
const pdaas = require("sqlite-pdaas");

const db = new Database(":memory:");
pdaas.load(db);
db.exec(process.argv[2]);
console.log(db.prepare(process.argv[3]).pluck().get());
