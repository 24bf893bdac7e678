// A step on its way to another place, by pointer or by keyboard. The server says what each place would do.
import * as chart from "./chart.js";
import { $, element, fill, muted, shape, speak, statement } from "./dom.js";
import { markOverview } from "./overview.js";
import { select, selection } from "./selection.js";
import { ask, obey, state } from "./server.js";

const WORDS = { fits: "Fits", overloads: "Overloads", breaks: "Breaks a rule" };
const NEW_LANE = 20;
export let carry = null;

export async function pickUp(operation) {
  putBack();
  const { revision } = state;
  const lanes = await ask("places", { operation });
  if (revision === state.revision && lanes.length) carry = new Carry(operation, lanes, revision);
}

export function putBack() {
  carry = null;
  for (const layer of ["zones", "marker"]) chart.overlay(layer, []);
  for (const node of document.querySelectorAll(".carried, .barred")) node.classList.remove("carried", "barred");
  markOverview((number) => (number === selection.station ? "selected" : ""));
  fill("hint");
}

export async function drop() {
  const { operation, target, revision } = carry ?? {};
  putBack();
  if (!target) return;
  await obey({ do: "move", operation, to: target }, revision);
  select(target.station, operation, { reveal: true });
}

class Carry {
  constructor(operation, lanes, revision) {
    Object.assign(this, { operation, revision, step: chart.stepWith(operation), verdicts: new Map() });
    this.zones = lanes.map((lane) => this.zoneOf(lane, lanes));
    this.step?.node.classList.add("carried");
    for (const { node, station, worker } of chart.lanes()) {
      const zone = this.zones.find((each) => each.station === station && each.worker === worker);
      node.classList.toggle("barred", !zone || (zone.verdict === "breaks" && !zone.isHome));
    }
    chart.overlay("zones", this.zones.flatMap(drawn));
    markOverview((number) => {
      const { verdict } = this.bestIn(number) ?? { verdict: "breaks" };
      return verdict === "breaks" ? "barred" : (verdict ?? "");
    });
  }

  bestIn(station) {
    const rank = (zone) => Object.keys(WORDS).indexOf(zone.verdict);
    return this.zones.filter((zone) => zone.station === station).sort((a, b) => rank(a) - rank(b))[0];
  }

  into(station) {
    const zone = this.bestIn(station);
    this.aim(zone, zone && startOf(zone));
  }

  /** A worker's list as a place to drop. Its slots are the gaps between its other steps, from the bottom up. */
  zoneOf(lane, all) {
    const { room, base, lanes } = chart.stations[lane.station - 1];
    const own = lanes.filter((each) => each.worker === lane.worker), bars = own.length ? own : lanes;
    const left = bars[0].box.x, right = bars.at(-1).box.x + bars.at(-1).box.width;
    const box = { x: left + 1, y: room.y, width: right - left - 2, height: base - room.y };
    if (lane.is_new) Object.assign(box, { x: right - NEW_LANE + 5, width: NEW_LANE });
    const isHome = this.step?.station === lane.station && this.step.worker === lane.worker;
    const steps = state.view.has_order ? own.flatMap((each) => each.steps) : [];
    const others = steps.filter((step) => step !== this.step);
    const slots = others.map((step) => ({ before: step.name, y: step.box.y + step.box.height }));
    slots.push({ before: null, y: (isHome ? steps : others).at(-1)?.box.y ?? base });
    const ordered = slots.filter((slot) => lane.in_order.includes(slot.before));
    // In another list the step keeps to precedence; in its own it goes wherever it is put.
    const offered = isHome ? slots : ordered.length ? ordered : [{ ...slots.at(-1), before: lane.in_order.at(-1) }];
    const start = isHome ? (steps[steps.indexOf(this.step) + 1]?.name ?? null) : lane.before;
    if (lane.verdict) this.verdicts.set(keyOf(lane, lane), lane);
    const isCrew = all.filter((each) => each.station === lane.station).length > 1;
    return { ...lane, box, room, isHome, isCrew, start, slots: offered };
  }

  /** On its caption, a station takes the step at its best place. */
  over(point) {
    const here = this.zones.filter((zone) => chart.holds(zone.room, point));
    const distance = ({ box }) => Math.max(box.x - point.x, point.x - box.x - box.width, 0);
    const zone = here.reverse().sort((a, b) => distance(a) - distance(b))[0];
    if (!zone) return this.aim(null);
    if (point.y > zone.box.y + zone.box.height + 6) return this.into(zone.station);
    this.aim(zone, [...zone.slots].sort((a, b) => Math.abs(a.y - point.y) - Math.abs(b.y - point.y))[0]);
  }

  shift(across, up) {
    const from = this.zone ?? this.zones.find((zone) => zone.isHome) ?? this.zones[0];
    const zone = this.zones[this.zones.indexOf(from) + across] ?? from;
    const slot = zone === this.zone ? (zone.slots[zone.slots.indexOf(this.slot) + up] ?? this.slot) : startOf(zone);
    this.aim(zone, slot);
    $("overlay-marker").firstChild.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.show();
  }

  aim(zone, slot) {
    if (zone === this.zone && slot === this.slot) return;
    Object.assign(this, { zone, slot });
    this.target = zone && { station: zone.station, worker: zone.worker, before: slot.before };
    this.show();
    this.judge();
  }

  /** One question at a time, about wherever the step is by then. */
  async judge() {
    if (this.isAsking) return;
    this.isAsking = true;
    while (carry === this && this.target && !this.verdicts.has(keyOf(this.target, this.target))) {
      const to = this.target;
      this.verdicts.set(keyOf(to, to), await ask("places", { operation: this.operation, to }).catch(() => null));
      if (carry === this) this.show();
    }
    this.isAsking = false;
  }

  show() {
    const { zone, slot } = this;
    if (!zone) {
      chart.overlay("marker", []);
      return fill("hint");
    }
    const { verdict = "", cycle, rule, broken } = this.verdicts.get(keyOf(zone, slot)) ?? {};
    const marker = chart.frame({ x: zone.box.x - 4, y: slot.y - 2.5, width: zone.box.width + 8, height: 5 }, `marker ${verdict}`);
    chart.overlay("marker", [marker]);
    const where = `station ${zone.station}${zone.is_new ? ", a new worker" : zone.isCrew ? `, worker ${zone.worker}` : ""}`;
    const reasons = [
      rule && element("p", {}, rule.message, rule.statement && statement(rule.statement)),
      broken > 1 && muted(`and ${broken - 1} more`),
    ];
    fill("hint", element("b", {}, WORDS[verdict] ?? "…"), ` · ${where}${cycle ? ` · ${cycle}` : ""}`, reasons);
    $("hint").className = verdict;
    placeHint(chart.stations[zone.station - 1].node.getBoundingClientRect(), marker.getBoundingClientRect());
    if (verdict) speak($("hint").innerText);
  }
}

const keyOf = ({ station, worker }, { before }) => JSON.stringify([station, worker, before]);
const startOf = (zone) => zone.slots.find((slot) => slot.before === zone.start) ?? zone.slots.at(-1);

function drawn({ box, verdict = "", is_new: isNew }) {
  const zone = chart.frame(box, `zone ${verdict} ${isNew ? "new" : ""}`);
  if (!isNew) return [zone];
  const turn = `translate(${box.x + box.width / 2 + 4} ${box.y + box.height / 2}) rotate(-90)`;
  return [zone, shape("text", { transform: turn, class: verdict }, "new worker")];
}

/** Under the station if there is room, where it hides no other place of that row; and never over the marker. */
function placeHint({ left, right, bottom }, marker) {
  const { offsetWidth: width, offsetHeight: height, style } = $("hint"), { top } = $("chart").getBoundingClientRect();
  const y = Math.max(top + 8, Math.min(bottom + 22, innerHeight - height - 4));
  style.left = `${Math.max(8, (left + right - width) / 2)}px`;
  style.top = `${marker.bottom > y - 4 && marker.top < y + height ? marker.top - height - 40 : y}px`;
}
