// The selected station, and in it perhaps an operation.
import * as chart from "./chart.js";
import { $, speak } from "./dom.js";
import { markOverview } from "./overview.js";
import { news, state } from "./server.js";

export const selection = { station: null, operation: null };

export function select(station, operation = null, { reveal = false } = {}) {
  Object.assign(selection, { station, operation });
  showSelection();
  for (const layer of reveal ? ["room", "selection"] : []) {
    $(`overlay-${layer}`)?.firstChild?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
  const step = chart.stepWith(operation);
  if (selection.station) speak(`${step ? `${step.operations[0].label}, ` : ""}station ${selection.station}`);
}

/** The selection follows its operation, wherever an edit has put it. */
export function showSelection() {
  const step = chart.stepWith(selection.operation);
  selection.operation = step?.name ?? null;
  selection.station = step?.station ?? (Math.min(selection.station, state.view.stations.length) || null);
  const room = chart.stations[selection.station - 1]?.room;
  chart.overlay("room", room ? [chart.frame(room, "room")] : [], "prepend");
  chart.overlay("selection", step ? [chart.frame(step.box, "selected")] : []);
  markOverview((number) => (number === selection.station ? "selected" : ""));
  news.dispatchEvent(new Event("selection"));
}

export function moveSelection(across, up) {
  const lanes = chart.lanes(), step = chart.stepWith(selection.operation);
  const from = lanes.findIndex((lane) => (step ? lane.steps.includes(step) : lane.station === selection.station));
  const lane = lanes[from < 0 ? 0 : from + across];
  if (!lane) return;
  const rank = step ? lanes[from].steps.indexOf(step) + up : 0;
  select(lane.station, lane.steps[Math.max(0, Math.min(rank, lane.steps.length - 1))]?.name, { reveal: true });
}
