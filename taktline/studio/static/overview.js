// A line of several rows in small: to find a station, and to drop on one that is out of sight.
import * as chart from "./chart.js";
import { $, element, fill } from "./dom.js";
import { state } from "./server.js";

const TALLEST = 1.3;

export function drawOverview() {
  const { stations, rules } = state.view, isOneRow = chart.stations[0]?.base === chart.stations.at(-1)?.base;
  const atFault = new Set(rules.flatMap((rule) => rule.stations));
  const column = ({ fullness }, rank) => {
    const bar = element("i", { className: atFault.has(rank + 1) ? "broken" : "" });
    bar.style.height = `${(100 * Math.min(fullness, TALLEST)) / TALLEST}%`;
    const isNumbered = stations.length <= 45 || rank % 10 === 9;
    return element("div", { title: `Station ${rank + 1}` }, element("span", {}, bar), isNumbered && rank + 1);
  };
  fill("overview", !isOneRow && stations.map(column));
}

/** `kindOf` gives a station's class, from its number. */
export function markOverview(kindOf) {
  [...$("overview").children].forEach((column, rank) => (column.className = kindOf(rank + 1)));
}

export function overviewStationAt({ clientX: x, clientY: y }) {
  if (!chart.holds($("overview").getBoundingClientRect(), { x, y })) return null;
  return [...$("overview").children].findIndex((each) => chart.holds(each.getBoundingClientRect(), { x, y })) + 1;
}
