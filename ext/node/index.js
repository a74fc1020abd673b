"use strict";

const path = require("node:path");

/** @type {typeof import("./index").getLoadablePath} */
function getLoadablePath() {
  return path.join(__dirname, "pdaas.so");
}

/** @type {typeof import("./index").load} */
function load(connection) {
  if (typeof connection?.loadExtension !== "function") {
    throw new TypeError(
      "load needs an open database with a loadExtension method, such as one of better-sqlite3",
    );
  }
  connection.loadExtension(getLoadablePath());
}

module.exports = { getLoadablePath, load };
