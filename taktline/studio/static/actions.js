// What can be done to the selection, by a key or by a button. Each runs in its turn.
import { carry, pickUp } from "./carry.js";
import { $ } from "./dom.js";
import { select, selection } from "./selection.js";
import { obey, state } from "./server.js";

export const selectedStation = () => state.view.stations[selection.station - 1];
export const selectedOperation = () => state.view.operations.find((each) => each.name === selection.operation);

export async function lift(operation = selection.operation) {
  if (operation === null || state.progress) return;
  $("chart").focus({ preventScroll: true });
  await pickUp(operation);
  carry?.shift(0, 0);
}

export async function lockOperation() {
  const operation = selectedOperation();
  if (operation) await obey({ do: "lock operation", operation: operation.name, on: !operation.is_locked });
}

export async function takeOut() {
  if (selectedOperation()) await obey({ do: "move", operation: selection.operation, to: null });
  else if (selectedStation()?.workers === 0) await removeStation();
}

export async function lockStation() {
  if (selectedStation()) await obey({ do: "lock station", station: selection.station, on: !selectedStation().is_locked });
}

export async function equip(changes) {
  await obey({ do: "equip", station: selection.station, ...changes });
}

export async function addMachines(more) {
  const machines = selectedStation()?.machines + more;
  if (machines >= 1) await equip({ machines });
}

/** With nothing selected, at the end of the line. */
export async function addStation(offset) {
  const station = selection.station ? selection.station + offset : state.view.stations.length + 1;
  await obey({ do: "add station", station });
  select(station, null, { reveal: true });
}

export async function removeStation() {
  await obey({ do: "remove station", station: selection.station });
}
