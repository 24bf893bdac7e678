// The server's chart: where things are in it, and what the page draws over it.
import { $, element, shape } from "./dom.js";
import { state } from "./server.js";

const PADLOCK = "M0,4h1V3a3,3 0 0 1 6,0v1h1v6H0zM2.4,4h3.2V3a1.6,1.6 0 0 0 -3.2,0z";
const SPARE_HEIGHT = 150;
export const svg = () => $("chart").querySelector("svg");

/** For each station: its node, its room, and its lanes with their steps from the bottom up. */
export let stations = [];

let drawn = null;

export function drawChart() {
  const { view, progress } = state;
  // The one piece of markup: the server's drawing code escapes every text in it.
  const fresh = element("template", { innerHTML: view.chart }).content.firstChild;
  for (const layer of $("chart").querySelectorAll(".overlay")) layer.remove();
  for (const node of $("chart").querySelectorAll(".locked")) node.classList.remove("locked");
  if (fresh) steadyHeight(fresh);
  if (fresh && drawn) patch(svg(), drawn, fresh);
  else $("chart").replaceChildren(fresh?.cloneNode(true) ?? "");
  drawn = fresh;
  stations = [...$("chart").querySelectorAll(".stack")].map(stationOf);
  if (!view.chart) {
    const words = progress ? "Solving…" : "There is no design yet. Solve the line, or add a station and fill it.";
    $("chart").append(element("p", { className: "muted" }, words));
  }
  overlay("locks", stations.flatMap(locksOf));
}

/** A long chart gets room to grow, because a change of its height also lays out all the text again. */
function steadyHeight(fresh) {
  const box = fresh.viewBox.baseVal, kept = drawn?.viewBox.baseVal.height ?? 0;
  if (fresh.querySelectorAll("[data-base]").length < 2) return;
  const height = box.height <= kept && kept < box.height + 2 * SPARE_HEIGHT ? kept : Math.ceil(box.height) + SPARE_HEIGHT;
  fresh.setAttribute("viewBox", `0 0 ${box.width} ${height}`);
}

/** Replaces only the stations that differ: laying out all the text again would take most of an update's time. */
function patch(live, old, fresh) {
  if (old.isEqualNode(fresh)) return;
  const count = fresh.childElementCount;
  if (!fresh.matches("svg, [data-base]") || count !== old.childElementCount || old.tagName !== fresh.tagName) {
    return live.replaceWith(fresh.cloneNode(true));
  }
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) live.setAttribute(name, value);
  for (let at = 0; at < count; at++) patch(live.children[at], old.children[at], fresh.children[at]);
}

function stationOf(node) {
  const { top, base: level } = node.parentNode.dataset, { station, left, width } = node.dataset;
  const number = Number(station), base = Number(level), { y, height } = node.getBBox();
  const room = { x: +left + 2, y: +top, width: width - 4, height: base + y + height + 4 - top };
  const lanes = [...node.querySelectorAll(".lane")].map((lane) => ({
    node: lane,
    station: number,
    worker: Number(lane.dataset.worker),
    box: boxOf(lane, base),
    steps: [...lane.querySelectorAll("[data-operation]")].map((step) => stepOf(step, base)),
  }));
  return { node, number, room, base, lanes };
}

function stepOf(node, base) {
  const indices = node.dataset.operation.split(" ").map(Number);
  const operations = indices.map((index) => state.view.operations[index]);
  const { station, worker } = node.dataset;
  return { node, indices, operations, name: operations[0].name, station: +station, worker: +worker, box: boxOf(node, base) };
}

function boxOf(group, base) {
  const rect = group.querySelector("rect");
  const [x, y, width, height] = ["x", "y", "width", "height"].map((key) => Number(rect.getAttribute(key)));
  return { x, y: base + y, width, height };
}

export const lanes = () => stations.flatMap((station) => station.lanes);
export const steps = () => lanes().flatMap((lane) => lane.steps);
export const stepWith = (name) => steps().find((step) => step.operations.some((each) => each.name === name));
export const stepAt = (target) => steps().find((step) => step.node.contains(target));
export const holds = (box, { x, y }) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
export const frame = (box, kind) => shape("rect", { ...box, class: kind, rx: 2 });

function locksOf({ node, number, room, lanes }) {
  const padlock = (x, y) => shape("path", { d: PADLOCK, class: "lock", transform: `translate(${x} ${y})` });
  if (state.view.stations[number - 1].is_locked) {
    node.classList.add("locked");
    return [frame(room, "fence"), padlock(room.x + room.width - 12, room.y + 4)];
  }
  const locked = lanes.flatMap((lane) => lane.steps).filter((step) => step.operations.some((each) => each.is_locked));
  for (const step of locked) step.node.classList.add("locked");
  return locked.map(({ box }) => padlock(box.x + box.width - 11, box.y + Math.min(3, box.height / 2 - 5)));
}

/** Replaces one layer of what is drawn over the chart, or with `prepend` under it. */
export function overlay(name, shapes, how = "append") {
  $(`overlay-${name}`)?.remove();
  svg()?.[how](shape("g", { id: `overlay-${name}`, class: "overlay" }, ...shapes));
}

export function inChart({ clientX, clientY }) {
  return new DOMPoint(clientX, clientY).matrixTransform(svg().getScreenCTM().inverse());
}

export function pointAt(rule) {
  const atFault = steps().filter((step) => step.indices.some((index) => rule?.operations.includes(index)));
  const boxes = atFault.length ? atFault.map((step) => step.box) : rule?.stations.map((at) => stations[at - 1].room);
  overlay("pointed", (boxes ?? []).map((box) => frame(box, "pointed")));
}
