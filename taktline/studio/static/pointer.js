// Selecting and dragging with a mouse, a pen or a finger.
import { carry, drop, pickUp, putBack } from "./carry.js";
import * as chart from "./chart.js";
import { $, fill } from "./dom.js";
import { overviewStationAt } from "./overview.js";
import { select } from "./selection.js";
import { inTurn, state } from "./server.js";

const SLACK = 4, EDGE = 36, SCROLL_STEP = 14;
let press = null;

export function grab(event, operation, label) {
  if (event.button === 0 && !state.progress) press = { operation, label, from: event, at: event, isDrag: false };
}

export function letGo() {
  press = null;
  document.body.classList.remove("carrying");
  fill("ghost");
}

function aim(at) {
  const isOverChart = chart.holds($("chart").getBoundingClientRect(), { x: at.clientX, y: at.clientY });
  if (isOverChart) carry?.over(chart.inChart(at));
  else carry?.into(overviewStationAt(at));
}

function scrollAtEdges(drag) {
  if (press !== drag) return;
  const { top, bottom, right } = $("chart").getBoundingClientRect(), { clientX, clientY } = drag.at;
  const direction = clientX > right || clientY < top ? 0 : (clientY > bottom - EDGE) - (clientY < top + EDGE);
  if (direction) {
    $("chart").scrollTop += direction * SCROLL_STEP;
    aim(drag.at);
    carry?.show();
  }
  requestAnimationFrame(() => scrollAtEdges(drag));
}

function begin(drag) {
  drag.isDrag = true;
  document.body.classList.add("carrying");
  fill("ghost", drag.label);
  scrollAtEdges(drag);
  inTurn(async () => {
    try {
      await pickUp(drag.operation);
    } finally {
      if (carry) aim(drag.at);
      else if (press === drag) letGo();
    }
  });
}

$("chart").addEventListener("pointerdown", (event) => {
  if (!chart.svg() || event.button !== 0) return;
  if (carry) {
    aim(event);
    return inTurn(drop);
  }
  const step = chart.stepAt(event.target), point = chart.inChart(event);
  select(step?.station ?? chart.stations.find(({ room }) => chart.holds(room, point))?.number, step?.name);
  if (step) grab(event, step.name, step.operations.map((each) => each.label).join(", "));
});

$("overview").addEventListener("click", (event) => select(overviewStationAt(event), null, { reveal: true }));

addEventListener("pointermove", (event) => {
  if (press) {
    press.at = event;
    const distance = Math.hypot(event.clientX - press.from.clientX, event.clientY - press.from.clientY);
    if (!press.isDrag && distance > SLACK) begin(press);
    Object.assign($("ghost").style, { left: `${event.clientX + 10}px`, top: `${event.clientY - 26}px` });
  }
  if (carry && (press || $("chart").contains(event.target))) aim(event);
});

addEventListener("pointerup", () => {
  if (press?.isDrag) inTurn(drop);
  letGo();
});

addEventListener("pointercancel", () => {
  inTurn(putBack);
  letGo();
});
