"use strict";
/* global decode, bounds, View, Roads */

/**
 * @typedef {object} Drawing
 * @property {number} unit The length of a grid step, in metres unless planar.
 * @property {boolean} planar
 * @property {Point} source
 * @property {Point} target
 * @property {string} direct
 * @property {string[]} matches
 * @property {RoadLayers} roads
 */

const LEGS = ["to_pickup", "delivery", "from_dropoff"];
const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Drawing} */
const drawing = JSON.parse(byId("drawing").textContent);
const [direct] = decode(drawing.direct);
const matches = drawing.matches.map(decode);
const choices = [...document.querySelectorAll("input")];
const roads = new Roads(/** @type {HTMLCanvasElement} */ (byId("roads")), drawing.roads);
const view = new View(byId("map"), draw);

/** @type {(() => void)[]} Each moves one shape of the overlay to where the view has it. */
let placers = [];
/** @type {Box} What the fit button shows. */
let extent;

function draw() {
  roads.show(view);
  for (const place of placers) place();
  drawScale();
}

/** Sets the scale bar to the longest round length within 120 pixels. */
function drawScale() {
  const most = (120 / view.scale) * drawing.unit;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
  let [amount, unit] = [length, drawing.planar ? "units" : "m"];
  if (!drawing.planar && length >= 1000) [amount, unit] = [length / 1000, "km"];
  byId("scale").textContent = `${amount.toLocaleString("en", { maximumSignificantDigits: 1 })} ${unit}`;
  byId("scale").style.width = `${(120 * length) / most}px`;
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string>} attributes
 */
function addShape(parent, tag, attributes) {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  return parent.appendChild(shape);
}

/** @param {Point[]} pixels */
function stroke(pixels) {
  return pixels.map((at, i) => (i ? "L" : "M") + at.map((n) => n.toFixed(1))).join("");
}

/**
 * Returns a path of arrowheads, evenly spaced along a line.
 * @param {Point[]} pixels
 */
function arrowheads(pixels) {
  let [path, ahead] = ["", 34];
  for (let i = 1; i < pixels.length; i++) {
    const [[x, y], [toX, toY]] = [pixels[i - 1], pixels[i]];
    const length = Math.hypot(toX - x, toY - y);
    const [u, v] = [(toX - x) / length, (toY - y) / length];
    for (; ahead < length; ahead += 64) {
      const [tipX, tipY] = [x + u * ahead, y + v * ahead];
      if (tipX < 0 || tipX > view.width || tipY < 0 || tipY > view.height) continue;
      path += stroke([
        [tipX - 2.5 * u - 2 * v, tipY - 2.5 * v + 2 * u],
        [tipX, tipY],
        [tipX - 2.5 * u + 2 * v, tipY - 2.5 * v - 2 * u],
      ]);
    }
    ahead -= length;
  }
  return path;
}

/**
 * @param {string} kind
 * @param {Point[]} line
 */
function addRoute(kind, line, trace = stroke) {
  const path = addShape(byId("routes"), "path", { class: kind });
  placers.push(() => path.setAttribute("d", trace(line.map((at) => view.toScreen(at)))));
}

/**
 * A package's pin stands above its point, so that it shows when that is S or T.
 * @param {"end" | "package" | "other"} kind
 * @param {string} label
 * @param {Point} at
 */
function addPin(kind, label, at) {
  const pin = addShape(byId("pins"), "g", { class: kind, "data-label": label });
  if (kind === "package") addShape(pin, "path", { d: "M0 0L-9.5 -15.5A12 12 0 1 1 9.5 -15.5Z" });
  else addShape(pin, "circle", { r: kind === "end" ? "12" : "9" });
  addShape(pin, "text", { y: kind === "package" ? "-22.5" : "0" }).textContent = label;
  placers.push(() => pin.setAttribute("transform", `translate(${view.toScreen(at)})`));
  return pin;
}

/** @param {number} chosen The index of a match, or -1 for an overview of all. */
function select(chosen) {
  const legs = matches[chosen] ?? [];
  choices.forEach((choice, i) => (choice.checked = i === chosen));
  choices[chosen]?.parentElement?.scrollIntoView({ block: "nearest" });
  byId("routes").replaceChildren();
  byId("pins").replaceChildren();
  placers = [];

  for (const line of [direct, ...legs]) addRoute("casing", line);
  addRoute("direct", direct);
  // The delivery goes on top, narrower, so that a leg along the same road still shows.
  if (legs.length) for (const i of [0, 2, 1]) addRoute(LEGS[i], legs[i]);
  for (const leg of legs) addRoute("arrows", leg, arrowheads);

  const pickups = matches.map(([, delivery]) => delivery[0]);
  for (let i = matches.length - 1; i >= 0; i--) {
    if (i !== chosen) addPin("other", `${i + 1}`, pickups[i]).addEventListener("click", () => select(i));
  }
  addPin("end", "T", drawing.target);
  addPin("end", "S", drawing.source);
  if (legs.length) {
    addPin("package", "D", legs[2][0]);
    addPin("package", "P", legs[1][0]);
  }
  extent = bounds([drawing.source, drawing.target, ...direct, ...(legs.length ? legs.flat() : pickups)]);
  view.fit(extent);
}

/** @type {Record<string, (() => void) | undefined>} */
const keys = {
  "+": () => view.zoom(2),
  "=": () => view.zoom(2),
  "-": () => view.zoom(0.5),
  0: () => view.fit(extent),
  Escape: () => select(-1),
  ArrowLeft: () => view.pan(80, 0),
  ArrowRight: () => view.pan(-80, 0),
  ArrowUp: () => view.pan(0, 80),
  ArrowDown: () => view.pan(0, -80),
};

addEventListener("keydown", (event) => {
  const action = keys[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  // Away from the map, the arrows belong to the list.
  if (event.key.startsWith("Arrow") && event.target !== byId("map")) return;
  event.preventDefault();
  action();
});
byId("zoom-in").addEventListener("click", () => view.zoom(2));
byId("zoom-out").addEventListener("click", () => view.zoom(0.5));
byId("fit").addEventListener("click", () => view.fit(extent));
choices.forEach((choice, i) => choice.addEventListener("change", () => select(i)));

select(0);
choices[0]?.focus(/** @type {FocusOptions} */ ({ preventScroll: true, focusVisible: false }));
