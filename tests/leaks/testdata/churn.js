// Opens and closes connections, and fails if they leave anything.
// better-sqlite3 builds SQLite without its count of memory.
const assert = require("node:assert");
const fs = require("node:fs");
const Database = require("better-sqlite3");

const { LIBRARY = "", DATABASE = "", QUERY = "", ANSWER, WARM_UP, CONNECTIONS } = process.env;
const hasWAL = () => fs.existsSync(DATABASE + "-wal");

/** @param {number} connections */
function churn(connections) {
  for (let i = 0; i < connections; i++) {
    const db = new Database(DATABASE).loadExtension(LIBRARY);
    assert.strictEqual(db.prepare(QUERY).pluck().get(), ANSWER);
    assert(hasWAL());
    db.close();
    assert(!hasWAL(), "the WAL file is left");
  }
  return fs.readdirSync("/dev/fd").length;
}

const files = churn(Number(WARM_UP));
// Go's runtime opens two files of its own, when it first sets a timer.
assert(churn(Number(CONNECTIONS)) <= files + 2, "files are left open");
