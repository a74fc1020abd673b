"use strict";

const js = require("@eslint/js");
const globals = require("globals");

const page = "**/tripmap/page/*.js";

module.exports = [
  js.configs.recommended,
  { ignores: [page], languageOptions: { globals: globals.node } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: [page], languageOptions: { sourceType: "script", globals: globals.browser } },
];
