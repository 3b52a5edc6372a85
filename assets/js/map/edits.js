// What the mouse, a finger and the keyboard can do on a map. Each edit is as layouts/widgets/map_edits.py reads it.
// It goes to the map's store, or as a "map-edit" event to a page that has its own script.
import { partOf } from "../elements.js";
import { within } from "./geometry.js";
/** @import { NetworkMap } from "./network_map.js" */
/** @import { Point } from "./scene.js" */

const GIVE_UP_MS = 5000;

let giveUp = 0;
let gestures = 0;

/** The moves of one drag share a gesture, and are one step of Undo. */
export const newGesture = () => ++gestures;

/** @param {NetworkMap} map @param {{ action: string } & Record<string, unknown>} edit */
export function emit(map, edit, gesture = newGesture()) {
  const [detail, { store }] = [{ ...edit, gesture }, map.frame.dataset];
  if (store) dash_clientside.set_props(store, { data: detail });
  else map.frame.dispatchEvent(new CustomEvent("map-edit", { detail, bubbles: true }));
}

/** @param {NetworkMap} map @param {string} key @param {Point} wanted @param {number} gesture @param {boolean} dragging */
export function move(map, key, wanted, gesture, dragging) {
  const [node, place] = [map.node(key), within(wanted, map.scene.area)];
  if (!node) return;
  map.hold(key, place, dragging);
  emit(map, { action: "move", kind: node.kind, id: node.id, ...place, dragging }, gesture);
  // A callback that fails sends no scene.
  clearTimeout(giveUp);
  if (!dragging && map.frame.dataset.store) giveUp = setTimeout(() => map.frame.isConnected && map.release(), GIVE_UP_MS);
}

/** Says whether this map lets nodes go. @param {NetworkMap} map @param {string} key */
export function remove(map, key) {
  const node = ["ap", "ue", "remove"].includes(map.tool) && map.node(key);
  if (node) emit(map, { action: "remove", kind: node.kind, id: node.id });
  return Boolean(node);
}

/** A link is named by its two ends, in either order. @param {NetworkMap} map @param {string} key */
export function pickEnd(map, key) {
  const [first, second] = [map.node(map.firstEnd), map.node(key)];
  const completes = first && second && first.kind !== second.kind;
  if (completes) emit(map, { action: "link", [first.kind]: first.id, [second.kind]: second.id });
  map.firstEnd = completes || map.firstEnd === key ? null : key;
  map.choose(map.firstEnd);
}

/** Null selects nothing. @param {NetworkMap} map @param {string | null} key */
export function select(map, key) {
  const node = map.node(key);
  if (node) map.viewport.bringIntoView(node);
  else map.firstEnd = null;
  map.choose(key);
  map.spotlight(key);
  partOf(map.frame, "[aria-live]").textContent = map.describeNode(key).join(". ");
}
