// Elements are built here, from text nodes, so that a name is never read as markup.

export const $ = (id) => document.getElementById(id);
const TOAST_MILLISECONDS = 5000;
let toastTimer;

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  made.append(...present(children));
  return Object.assign(made, properties);
}

export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export const button = (id, text, onclick, properties = {}) => element("button", { id, onclick, ...properties }, text);
export const muted = (text) => element("span", { className: "muted" }, text);
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function statement({ place, text }) {
  const code = element("code", { title: text }, text);
  return element("span", { className: "statement" }, code, element("small", {}, place));
}

/** Replaces the content, hides the element if there is none, and keeps the keyboard's place. */
export function fill(id, ...children) {
  const focused = $(id).contains(document.activeElement) && document.activeElement;
  $(id).replaceChildren(...present(children));
  $(id).hidden = !$(id).hasChildNodes();
  if (!focused) return;
  const successor = $(focused.id);
  (successor && !successor.disabled ? successor : $("chart")).focus({ preventScroll: true });
}

export function toast(text) {
  fill("toast", text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill("toast"), TOAST_MILLISECONDS);
}

export function speak(text) {
  $("spoken").textContent = text;
}
