import * as actions from "./actions.js";
import { carry, drop, putBack } from "./carry.js";
import { $ } from "./dom.js";
import { letGo } from "./pointer.js";
import { moveSelection } from "./selection.js";
import { inTurn, send } from "./server.js";

const go = (across, up) => () => (carry ? carry.shift(across, up) : moveSelection(across, up));
const liftOrDrop = () => (carry ? drop() : actions.lift());

const IN_CHART = {
  arrowleft: go(-1, 0),
  arrowright: go(1, 0),
  arrowup: go(0, 1),
  arrowdown: go(0, -1),
  " ": liftOrDrop,
  enter: liftOrDrop,
  l: (isShifted) => (isShifted ? actions.lockStation() : actions.lockOperation()),
  n: (isShifted) => actions.addStation(isShifted ? 0 : 1),
  "+": () => actions.addMachines(1),
  "-": () => actions.addMachines(-1),
  delete: actions.takeOut,
  backspace: actions.takeOut,
};

$("chart").addEventListener("keydown", (event) => {
  const action = IN_CHART[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  inTurn(() => action(event.shiftKey));
});

addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    letGo();
    inTurn(putBack);
    for (const menu of document.querySelectorAll(".menu")) menu.open = false;
  }
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const command = { z: event.shiftKey ? "redo" : "undo", y: "redo", s: "save" }[event.key.toLowerCase()];
  const isTyping = event.target.matches("input:not([type=checkbox])");
  if (!command || (isTyping && command !== "save")) return;
  event.preventDefault();
  send({ do: command });
});
