// The keyboard on a map.
import { move, newGesture, pickEnd, remove, select } from "./edits.js";
import { clamp } from "./geometry.js";
import { onMaps } from "./maps.js";
import { keyOf } from "./network_map.js";
/** @import { NetworkMap } from "./network_map.js" */

/** @type {Record<string, [number, number]>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** A key that is held down is one gesture. */
let gesture = 0;

/** @param {NetworkMap} map @param {1 | -1} step */
function selectNext(map, step) {
  const keys = map.scene.nodes.map(keyOf);
  const at = keys.indexOf(map.chosen ?? "");
  select(map, keys.at(at < 0 ? clamp(step, -1, 0) : (at + step) % keys.length) ?? null);
}

/** Says whether the key meant something. @param {NetworkMap} map @param {KeyboardEvent} event */
function act(map, event) {
  const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const node = map.node(map.chosen);
  if (name === "n" || name === "p") selectNext(map, name === "n" ? 1 : -1);
  else if (!node) return false;
  else if (name in ARROWS && map.tool !== "window") {
    const { west, south, east, north } = map.scene.area;
    const step = (Math.max(east - west, north - south) / 100) * (event.shiftKey ? 5 : 1);
    const [x, y] = [node.x, node.y].map((value, axis) => Number((value + step * ARROWS[name][axis]).toFixed(3)));
    if (!event.repeat) gesture = newGesture();
    move(map, keyOf(node), { x, y }, gesture, false);
  } else if (name === "Enter" && map.tool === "link") {
    pickEnd(map, keyOf(node));
    map.choose(keyOf(node));
  } else if (name === "Delete" || name === "Backspace") return remove(map, keyOf(node));
  else if (name === "Escape") select(map, null);
  else return false;
  return true;
}

export function listenToKeys() {
  onMaps("keydown", (map, event) => {
    if (map.tool === "wall") return;
    if (!event.ctrlKey && !event.metaKey && !event.altKey && act(map, event)) event.preventDefault();
  });
}
