// The column beside the chart: the solver's news, the broken rules and the comparison.
import { lift } from "./actions.js";
import { pointAt } from "./chart.js";
import { $, button, counted, element, fill, muted, statement } from "./dom.js";
import { grab } from "./pointer.js";
import { select } from "./selection.js";
import { inTurn, send, state } from "./server.js";

const heading = (text, className = "") => element("h2", { className }, text);
const paragraph = (...children) => element("p", {}, ...children);
const sentence = (text) => paragraph(`${text[0].toUpperCase()}${text.slice(1)}.`);
const table = (rows) => element("table", {}, rows.map((row) => element("tr", {}, row.map((cell) => element("td", {}, cell)))));
const goalTable = (goals) => table(goals.map(([name, value, proof]) => [name, element("b", {}, value), muted(proof)]));

export function drawPanels() {
  const { view } = state;
  fill("answer", view.failure ? [heading("No answer", "unknown"), paragraph(view.failure)] : view.answer && answer(view.answer));
  fill("tray", view.stations.length > 0 && tray(view.operations.filter((each) => !each.is_placed)));
  fill("rules", view.stations.length > 0 && rules(view));
  fill("comparison", view.comparison && comparison(view.comparison));
  const summary = element("summary", {}, `${counted(view.warnings.length, "remark")} on ${view.line_file}`);
  const open = $("warnings").querySelector("details")?.open;
  fill("warnings", view.warnings.length > 0 && element("details", { open }, summary, view.warnings.map((each) => paragraph(each))));
}

export function drawProgress() {
  const { title, seconds, limit, goals } = state.progress ?? {};
  fill(
    "progress",
    state.progress && [
      heading([title, muted(` ${seconds.toFixed(1)} of ${limit} s`)], "feasible"),
      element("progress", { max: limit, value: seconds }),
      goalTable(goals),
    ],
  );
}

function answer({ status, title, goals, notices, reason, conflict, is_minimal: isMinimal, relaxations }) {
  const option = ({ text, pace }, rank) =>
    element("p", { className: "option" }, text, pace && button(`try-${rank}`, "Try", () => send({ do: "pace", text: pace })));
  return [
    heading(title, status),
    goalTable(goals),
    reason && sentence(reason),
    conflict.length > 0 && element("h3", {}, "These cannot all hold", !isMinimal && muted(" (some may not be needed)")),
    conflict.map(statement),
    relaxations.length > 0 && element("h3", {}, "Any one of these would do"),
    relaxations.map(option),
    notices.map(sentence),
  ];
}

function tray(operations) {
  const chip = ({ name, label, time }) =>
    element("button", { onpointerdown: (event) => grab(event, name, label), onclick: () => inTurn(() => lift(name)), title: time }, label);
  return operations.length > 0 && [heading("In no station"), element("div", {}, operations.map(chip))];
}

function rules({ rules: listed, broken, operations, has_unknown: hasUnknown }) {
  if (!broken) return heading("✓ Meets every rule", "fits");
  const card = (rule, rank) => {
    const point = () => pointAt(rule), away = () => pointAt(null);
    const onclick = () => select(rule.stations[0], operations[rule.operations[0]]?.name, { reveal: true });
    return element(
      "button",
      { id: `rule-${rank + 1}`, className: "rule", onclick, onpointerenter: point, onfocus: point, onpointerleave: away, onblur: away },
      element("span", { className: "badge" }, rank + 1),
      element("span", {}, rule.message, rule.statement && statement(rule.statement)),
    );
  };
  return [
    heading(`Breaks ${counted(broken, "rule")}`, "breaks"),
    hasUnknown && button("drop-unknown", "Drop what the line no longer has", () => send({ do: "drop unknown" })),
    listed.map(card),
    broken > listed.length && paragraph(muted(`and ${broken - listed.length} more`)),
  ];
}

function comparison({ summary, totals, stations }) {
  const moves = (sign, pairs) => pairs.map(([operation, where]) => paragraph(`${sign} ${operation} `, muted(where)));
  const station = ({ name, note, cycles, gains, loses, others }) => [
    element("h3", {}, `Station ${name} `, muted([note, cycles.join(" → ")].filter(Boolean).join(", "))),
    moves("+", gains),
    moves("−", loses),
    others.map((each) => paragraph(each)),
  ];
  return [heading(summary), table([["", muted("saved"), muted("here")], ...totals]), stations.map(station)];
}
