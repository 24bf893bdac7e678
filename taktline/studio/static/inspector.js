// The bar under the chart: the selected operation and its station.
import * as actions from "./actions.js";
import { $, button, element, fill, muted } from "./dom.js";
import { selection } from "./selection.js";
import { inTurn, state } from "./server.js";

const row = (...children) => element("div", {}, ...children);
const name = (text) => element("span", { className: "name", title: text }, text);
const gap = () => element("span", { className: "gap" });
const act = (id, text, action, properties) => button(id, text, () => inTurn(action), properties);

export function drawInspector() {
  const operation = actions.selectedOperation(), station = actions.selectedStation();
  const advice = "Drag an operation to another station or place. Select one to lock it, or a station to change it.";
  fill(
    "inspector",
    operation ? operationRow(operation, station) : row(muted(advice)),
    station ? stationRow(station) : row(gap(), act("add-after", "Add a station", () => actions.addStation(1))),
  );
  if (state.progress) for (const control of $("inspector").querySelectorAll("button, select")) control.disabled = true;
}

function operationRow({ name: own, label, time, is_locked: isLocked }, station) {
  return row(
    name(label),
    muted([label.includes(own) ? "" : own, time].filter(Boolean).join(" · ")),
    gap(),
    act("take-out", "Take out", actions.takeOut, { title: "Delete", disabled: isLocked || station.is_locked }),
    act("lock-operation", "Lock operation", actions.lockOperation, { title: "L", ariaPressed: isLocked }),
  );
}

function stationRow(station) {
  const { view } = state, disabled = station.is_locked, noun = view.has_machines ? "Machines" : "In parallel";
  const choice = (id, title, names, value, changes) => {
    const options = names.map((each) => new Option(each, each));
    const onchange = ({ target }) => inTurn(() => actions.equip(changes(target.value)));
    return names.length > 0 && element("label", {}, `${title} `, element("select", { id, value, disabled, onchange }, options));
  };
  // A side that a colleague has is swapped with them.
  const sidesWith = (worker, side) => {
    const sides = Array.from({ length: station.workers }, (_, each) => station.sides[each] ?? side);
    return sides.map((old, each) => (each === worker ? side : old === side ? sides[worker] : old));
  };
  const side = (_, worker) =>
    choice(`side-${worker + 1}`, `Worker ${worker + 1}`, view.sides, station.sides[worker], (to) => ({ sides: sidesWith(worker, to) }));
  return row(
    name(`Station ${selection.station}`),
    element("label", {}, noun),
    act("fewer", "−", () => actions.addMachines(-1), { ariaLabel: `${noun}: one fewer`, disabled: disabled || station.machines < 2 }),
    element("span", { className: "count" }, station.machines),
    act("more", "+", () => actions.addMachines(1), { ariaLabel: `${noun}: one more`, disabled }),
    choice("resource", "Resource", view.resources.map((each) => each.name), station.resource, (resource) => ({ resource })),
    choice("position", "Position", view.positions, station.position, (position) => ({ position })),
    Array.from({ length: station.workers }, side),
    element("span", { className: "facts", title: station.facts.join("\n") }, station.facts.join(" · ")),
    element(
      "nav",
      { ariaLabel: "Station" },
      act("add-before", "Add before", () => actions.addStation(0), { title: "A new station: Shift+N" }),
      act("add-after", "Add after", () => actions.addStation(1), { title: "A new station: N" }),
      act("remove", "Remove", actions.removeStation, { disabled }),
      act("lock-station", "Lock station", actions.lockStation, { title: "Shift+L", ariaPressed: station.is_locked }),
    ),
  );
}
