"use strict";
/* exported decode, bounds */

/** @typedef {[number, number]} Point */
/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

/**
 * Unpacks lines of signed varints: a count of points, then the steps between them.
 * @param {string} base64
 * @returns {Point[][]}
 */
function decode(base64) {
  const bytes = atob(base64);
  let offset = 0;
  const next = () => {
    let value = 0;
    for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
      byte = bytes.charCodeAt(offset++);
      value += (byte % 128) * weight;
    }
    return value % 2 ? -(value + 1) / 2 : value / 2;
  };
  const lines = [];
  let [x, y] = [0, 0];
  while (offset < bytes.length) {
    /** @type {Point[]} */
    const line = [];
    for (let count = next(); count > 0; count--) line.push([(x += next()), (y += next())]);
    lines.push(line);
  }
  return lines;
}

/**
 * @param {Point[]} points
 * @returns {Box}
 */
function bounds(points) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const [x, y] of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  }
  return box;
}
