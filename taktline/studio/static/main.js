// The header, the tools and the banners; and what is redrawn when.
import { carry, putBack } from "./carry.js";
import { drawChart } from "./chart.js";
import { $, button, element, fill, speak } from "./dom.js";
import { drawInspector } from "./inspector.js";
import "./keyboard.js";
import { drawOverview } from "./overview.js";
import { drawPanels, drawProgress } from "./panels.js";
import { letGo } from "./pointer.js";
import { showSelection } from "./selection.js";
import { news, poll, send, state } from "./server.js";

let shownPace = null;

function link(id, path, isOn) {
  if (isOn) $(id).href = path;
  else $(id).removeAttribute("href");
}

function drawHeader() {
  const { view, progress } = state, hasDesign = view.stations.length > 0, isValid = hasDesign && !view.broken;
  document.title = `${view.is_unsaved ? "• " : ""}${view.title} · Taktline studio`;
  $("title").textContent = view.title;
  $("files").textContent = `${view.line_file} · ${view.design_file}${view.is_unsaved ? ", not saved" : ""}`;
  $("undo").disabled = progress || !view.can_undo;
  $("redo").disabled = progress || !view.can_redo;
  $("save").disabled = progress || !view.is_unsaved;
  $("compare").disabled = !view.has_saved;
  $("compare").ariaPressed = view.look.compare;
  link("report", "report", hasDesign && !progress);
  link("export-design", "export.design", hasDesign && !progress);
  for (const suffix of ["xlsx", "csv"]) link(`export-${suffix}`, `export.${suffix}`, isValid && !progress);
  $("export-note").hidden = isValid;
}

function drawTools() {
  const { view } = state, disabled = Boolean(state.progress), hadFocus = document.activeElement;
  if (shownPace !== view.pace || hadFocus !== $("pace")) $("pace").value = shownPace = view.pace;
  Object.assign($("pace"), { placeholder: view.stated_pace, className: view.pace && "tried", disabled });
  const absent = view.resources.filter((each) => each.is_absent).length;
  const tick = ({ name, is_absent: checked }, rank) => {
    const onchange = () => send({ do: "absent", resource: name, on: !checked });
    return element("label", {}, element("input", { id: `absent-${rank}`, type: "checkbox", checked, disabled, onchange }), ` ${name}`);
  };
  $("absences").hidden = !view.resources.length;
  Object.assign($("absent"), { textContent: `Absent: ${absent || "none"}`, className: absent ? "tried" : "" });
  fill("resources", view.resources.map(tick));
  $("parts").hidden = view.parts.length < 2;
  $("part").replaceChildren(new Option("the mix", ""), ...view.parts.map((name) => new Option(name, name)));
  $("part").value = view.look.part ?? "";
  $("unlock").hidden = ![...view.operations, ...view.stations].some((each) => each.is_locked);
  $("unlock").disabled = $("solve").hidden = disabled;
  $("repair").disabled = disabled || !view.broken;
  $("stop").hidden = !disabled;
  if (["solve", "repair", "stop"].includes(hadFocus?.id)) $(disabled ? "stop" : "solve").focus();
}

function drawTiles() {
  const tile = ({ title, value, note, is_alarming: isAlarming, is_goal: isGoal }) =>
    element(
      "div",
      { className: isAlarming ? "alarming" : "" },
      element("b", {}, value, isGoal && element("em", {}, "goal")),
      element("span", {}, [title, note].filter(Boolean).join(", ")),
    );
  $("tiles").replaceChildren(...state.view.tiles.map(tile));
}

function drawBanners() {
  const { view, isLost } = state, banner = (...children) => element("div", {}, ...children);
  fill(
    "banners",
    isLost && banner(element("b", {}, "The studio does not answer."), " If it has ended, start it again and open its new address."),
    view?.errors &&
      banner(element("b", {}, `${view.line_file} has errors.`), " Until they are mended, the page uses the line as it was.", element("pre", {}, view.errors)),
    view?.is_overtaken &&
      banner(
        element("b", {}, `${view.design_file} was changed by something else,`),
        " and will not be saved over. Load it to see; Undo then brings your work back.",
        button("load", "Load it", () => send({ do: "load" })),
        element("a", { className: "button", href: "export.design", download: "" }, "Download mine"),
      ),
  );
}

function drawAll() {
  if (carry) letGo();
  putBack();
  document.body.classList.toggle("running", Boolean(state.progress));
  for (const draw of [drawHeader, drawTools, drawTiles, drawBanners, drawPanels, drawProgress]) draw();
  drawChart();
  drawOverview();
  showSelection();
  speak($("rules").querySelector("h2")?.textContent ?? "");
}

for (const id of ["undo", "redo", "save", "stop"]) $(id).onclick = () => send({ do: id });
for (const id of ["solve", "repair"]) {
  $(id).onclick = () => $("seconds").reportValidity() && send({ do: id, seconds: $("seconds").valueAsNumber || undefined });
}
$("unlock").onclick = () => send({ do: "unlock all" });
$("pace").onchange = ({ target }) => send({ do: "pace", text: target.value });
$("compare").onclick = () => send(() => ({ do: "look", ...state.view.look, compare: !state.view.look.compare }));
$("part").onchange = ({ target }) => send({ do: "look", ...state.view.look, part: target.value || null });
addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu")) menu.open &&= menu.contains(target) && !target.matches("a");
});

news.addEventListener("view", drawAll);
news.addEventListener("progress", drawProgress);
news.addEventListener("selection", drawInspector);
news.addEventListener("connection", drawBanners);
poll();
