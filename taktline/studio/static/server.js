// The server holds all the work. `state` is what it last said, and `news` tells of each change.
import { fill, toast } from "./dom.js";

export const state = { revision: 0, view: null, progress: null, isLost: false };
export const news = new EventTarget();
const IDLE_MILLISECONDS = 700, BUSY_MILLISECONDS = 200;
let queue = Promise.resolve();

export async function ask(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, body && post);
  if (response.ok) return response.json();
  const isJson = response.headers.get("Content-Type") === "application/json";
  throw new Error(isJson ? (await response.json()).error : await response.text());
}

/** Runs after all that was asked before it, so that fast typing acts on what each key left. */
export function inTurn(action) {
  queue = queue.then(action).catch((error) => toast(error.message));
}

export async function obey(command, revision = state.revision) {
  const answer = await ask("command", { revision, command });
  fill("toast");
  take(answer);
}

/** `command` may be a function, to be called in its turn. */
export function send(command) {
  inTurn(() => obey(typeof command === "function" ? command() : command));
}

function take({ revision, view, progress }) {
  if (revision < state.revision) return;
  const isNew = view && revision > state.revision;
  Object.assign(state, { revision, progress }, isNew && { view });
  news.dispatchEvent(new Event(isNew ? "view" : "progress"));
}

export async function poll() {
  const answer = await ask(`state?seen=${state.revision}`).catch(() => null);
  setTimeout(poll, answer?.progress ? BUSY_MILLISECONDS : IDLE_MILLISECONDS);
  if (state.isLost !== !answer) {
    state.isLost = !answer;
    news.dispatchEvent(new Event("connection"));
  }
  if (answer) take(answer);
}
