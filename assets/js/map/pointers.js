// Mouse and touch on a map. Leaflet pans a magnified map, and zooms under two fingers.
import { emit, move, newGesture, pickEnd, remove, select } from "./edits.js";
import { boxBetween, clamp, distance, within } from "./geometry.js";
import { FRAME, mapIn, onMaps } from "./maps.js";
/** @import { NetworkMap } from "./network_map.js" */
/** @import { Point } from "./scene.js" */

/**
 * @typedef {object} Press
 * @property {NetworkMap} map
 * @property {number} pointerId
 * @property {string | null} key Of the node under it.
 * @property {Point} start In pixels.
 * @property {Point} grip The way from the pointer to its node, in pixels.
 * @property {Point | null} place Where it has been dragged to.
 * @property {number} gesture
 */

const DRAG_PIXELS = 4;
/** A line is hit from nearer than a node. */
const LINE_REACH = 0.6;

/** @type {Press | null} */
let press = null;

/** @param {MouseEvent} event */
const reachOf = (event) => (event instanceof PointerEvent && event.pointerType === "touch" ? 22 : 13);

/** @param {NetworkMap} map */
const drawsBoxes = ({ tool }) => tool === "window" || tool === "measure";

/** @param {NetworkMap} map @param {MouseEvent} event */
const nodeUnder = (map, event) => map.nodeNear(map.viewport.pixelUnder(event), reachOf(event));

/** @param {NetworkMap} map @param {PointerEvent} event */
function begin(map, event) {
  // A second finger makes a pinch, which is no click.
  if (!event.isPrimary && !press?.place) press = null;
  if (event.button !== 0 || !event.isPrimary || map.tool === "wall") return;
  const { viewport, tool } = map;
  const [start, key] = [viewport.pixelUnder(event), drawsBoxes(map) ? null : nodeUnder(map, event)];
  const node = map.node(key);
  const centre = node ? viewport.pixel(node) : start;
  const grip = { x: centre.x - start.x, y: centre.y - start.y };
  press = { map, pointerId: event.pointerId, key, start, grip, place: null, gesture: newGesture() };
  viewport.allowPanning(!key && !drawsBoxes(map));
  if (tool !== "link") map.choose(null);
  map.spotlight(key);
}

/** @param {PointerEvent} event */
function drag(event) {
  if (press?.pointerId !== event.pointerId) return;
  const { map, key, start, grip, gesture } = press;
  const { viewport } = map;
  const pixel = viewport.pixelUnder(event);
  if (!press.place) {
    if (distance(pixel, start) < DRAG_PIXELS) return;
    if (key) map.frame.setPointerCapture(event.pointerId);
    map.describeNode(null);
  }
  press.place = viewport.rounded(viewport.place({ x: pixel.x + grip.x, y: pixel.y + grip.y }));
  if (key) move(map, key, press.place, gesture, true);
  else if (drawsBoxes(map)) map.showWindow(boxBetween(viewport.place(start), press.place));
}

/** @param {PointerEvent} event */
function end(event) {
  if (press?.pointerId !== event.pointerId) return;
  const { map, key, start, place, gesture } = press;
  const { viewport } = map;
  const isLifted = event.type === "pointerup";
  press = null;
  if (place && key) move(map, key, place, gesture, false);
  else if (place && isLifted && drawsBoxes(map))
    emit(map, { action: "window", ...boxBetween(viewport.rounded(viewport.place(start)), place) });
  else if (!place && isLifted) click(map, key, event);
}

/** @param {NetworkMap} map @param {string | null} key @param {PointerEvent} event */
function click(map, key, event) {
  const { viewport, tool } = map;
  const pixel = viewport.pixelUnder(event);
  const place = viewport.rounded(viewport.place(pixel));
  const wall = map.wallNear(pixel, reachOf(event) * LINE_REACH);
  if (key && tool === "link") pickEnd(map, key);
  else if (key && tool === "remove") remove(map, key);
  else if (key) select(map, key);
  else if (tool === "link") {
    const link = map.linkNear(pixel, reachOf(event) * LINE_REACH);
    select(map, null);
    if (link) emit(map, { action: "link", ap: link.ap, ue: link.ue });
  } else if ((tool === "ap" || tool === "ue") && viewport.isInView(place)) {
    map.describeNode(null);
    emit(map, { action: "add", kind: tool, ...within(place, map.scene.area) });
  } else if (tool === "measure") emit(map, { action: "point", ...within(place, map.scene.area) });
  else if (wall && tool === "remove") emit(map, { action: "wall", step: "remove", id: wall.id });
  else hover(map, event);
}

/** @param {NetworkMap} map @param {PointerEvent} event */
function hover(map, event) {
  if (press || map.tool === "wall") return;
  const key = nodeUnder(map, event);
  map.frame.toggleAttribute("data-over-node", Boolean(key));
  map.spotlight(key);
  if (key) map.describeNode(key);
  else map.describeGround(map.viewport.pixelUnder(event), reachOf(event) * LINE_REACH);
}

/** @param {NetworkMap} map */
function leave(map) {
  map.spotlight(null);
  map.describeNode(null);
}

export function listenToPointers() {
  // Before Leaflet, which must not pan under a node.
  onMaps("pointerdown", begin, { capture: true });
  addEventListener("pointermove", drag);
  addEventListener("pointerup", end);
  addEventListener("pointercancel", end);
  onMaps("pointermove", hover);
  onMaps("focusout", leave);
  onMaps("pointerout", (map, { pointerType, relatedTarget }) => {
    if (pointerType === "mouse" && !map.frame.contains(/** @type {Node | null} */ (relatedTarget))) leave(map);
  });
  // A finger on a node drags it. Elsewhere it scrolls the page.
  onMaps("touchstart", (_, event) => press?.key && event.preventDefault(), { passive: false });
  onMaps("contextmenu", (map, event) => {
    const key = nodeUnder(map, event);
    if (key) event.preventDefault();
    // A finger that rests before it drags also asks for the menu.
    if (key && !press) remove(map, key);
  });
  onMaps(
    "wheel",
    ({ viewport }, event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      viewport.magnify(Math.exp(-clamp(event.deltaY, -60, 60) / 200), viewport.place(viewport.pixelUnder(event)));
    },
    { passive: false },
  );
  dmimo.on("click", `${FRAME} [data-zoom]`, (button) => {
    const map = mapIn(button.closest(FRAME));
    map?.viewport.magnify(Number(button.dataset.zoom), map.node(map.chosen));
  });
}
