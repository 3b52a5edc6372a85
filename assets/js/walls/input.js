// The mouse, a finger and the keyboard, while the Wall tool is chosen.
import { newGesture } from "../map/edits.js";
import { clamp, distance, nearest, roundStep, within } from "../map/geometry.js";
import { ARROWS } from "../map/keys.js";
import { onMaps } from "../map/maps.js";
import { chooseMode, isDrawing, showLoss } from "./bar.js";
import { WallEditor, isSame } from "./editor.js";
import { cornersOf, onGrid, tidy } from "./snapping.js";
/** @import { NetworkMap } from "../map/network_map.js" */
/** @import { Point, Wall } from "../map/scene.js" */

const DRAG_PIXELS = 4;
/** A corner that the keys put this near to a wall lands on it. */
const KEY_PIXELS = 1;

/** @type {Map<NetworkMap, WallEditor>} */
const editors = new Map();
/**
 * `carry` gives the walls that go with the pointer, if it has gripped any, and `moved` has where they last went.
 * @type {{ editor: WallEditor, id: number, start: Point, gesture: number, isDrag: boolean, moved?: Wall[],
 *   carry?: (place: Point, reach: number) => Wall[] } | null}
 */
let press = null;
/** A key that is held down is one gesture. */
let keyGesture = 0;

/** @param {NetworkMap} map */
function editorOf(map) {
  const editor = editors.get(map) ?? new WallEditor(map);
  editors.set(map, editor);
  return editor;
}

/** @param {MouseEvent} event */
const reachOf = (event) => (event instanceof PointerEvent && event.pointerType === "touch" ? 16 : 8);
/** With Alt, nothing snaps. @param {MouseEvent} event */
const snapOf = (event) => (event.altKey ? 0 : reachOf(event));
/** @param {WallEditor} editor @param {MouseEvent} event */
const placeOf = ({ map: { viewport } }, event) => viewport.place(viewport.pixelUnder(event));
/** @param {WallEditor} editor @param {MouseEvent} event */
const wallUnder = ({ map }, event) => map.wallNear(map.viewport.pixelUnder(event), reachOf(event));

/** @param {WallEditor} editor @param {Wall} wall @param {Point} start @param {number} reach In metres. */
function grip(editor, wall, start, reach) {
  const corner = nearest(cornersOf([wall]), (end) => distance(end, start), Math.min(reach, distance(wall.from, wall.to) / 3));
  const walls = corner ? editor.wallsAt(corner) : [wall];
  const others = editor.walls.filter((other) => !walls.includes(other));
  /** @param {Point} place @param {number} snap */
  return (place, snap) => {
    if (corner) return editor.bent(walls, corner, editor.snap(place, snap, others, cornersOf(walls)));
    const wanted = { x: wall.from.x + place.x - start.x, y: wall.from.y + place.y - start.y };
    const { x, y } = editor.snap(wanted, snap, others, [wall.from]);
    return editor.shifted(wall, { x: x - wall.from.x, y: y - wall.from.y });
  };
}

/** @param {WallEditor} editor @param {PointerEvent} event */
function begin(editor, event) {
  // A second finger makes a pinch, which is no click.
  if (!event.isPrimary && !press?.moved) press = null;
  if (event.button !== 0 || !event.isPrimary) return;
  const { viewport } = editor.map;
  const wall = isDrawing() ? null : wallUnder(editor, event);
  press = { editor, id: event.pointerId, start: viewport.pixelUnder(event), gesture: newGesture(), isDrag: false };
  if (wall) {
    editor.select(wall);
    press.carry = grip(editor, wall, placeOf(editor, event), editor.metres(reachOf(event)));
  }
  viewport.allowPanning(!wall);
}

/** @param {PointerEvent} event */
function drag(event) {
  if (press?.id !== event.pointerId) return;
  const { editor, start, gesture, carry } = press;
  press.isDrag ||= distance(editor.map.viewport.pixelUnder(event), start) >= DRAG_PIXELS;
  const walls = press.isDrag && carry?.(placeOf(editor, event), snapOf(event));
  if (walls && editor.move(walls, gesture, true)) press.moved = walls;
}

/** @param {PointerEvent} event */
function lift(event) {
  if (press?.id !== event.pointerId) return;
  const { editor, gesture, isDrag, moved, carry } = press;
  const place = placeOf(editor, event);
  press = null;
  if (moved) editor.move(moved, gesture, false);
  else if (isDrag || carry || event.type !== "pointerup") return;
  else if (!isDrawing()) editor.select(null);
  else if (editor.map.viewport.isInView(place)) editor.addCorner(editor.snap(place, snapOf(event)));
}

/** @param {WallEditor} editor @param {PointerEvent} event */
function hover(editor, event) {
  if (press) return;
  editor.map.frame.toggleAttribute("data-over-node", !isDrawing() && Boolean(wallUnder(editor, event)));
  if (isDrawing()) editor.aim(editor.snap(placeOf(editor, event), snapOf(event)));
  else editor.map.describeGround(editor.map.viewport.pixelUnder(event), reachOf(event));
}

/** @param {WallEditor} editor @param {KeyboardEvent} event */
function nudge(editor, event) {
  const { selected, end: which, map } = editor;
  const { area } = map.scene;
  const step = roundStep(editor.metres(3));
  const [x, y] = ARROWS[event.key].map((sign) => sign * step * (event.shiftKey ? 10 : 1));
  const beside = (/** @type {Point} */ at) => within({ x: tidy(at.x + x), y: tidy(at.y + y) }, area);
  if (!event.repeat) keyGesture = newGesture();
  if (selected) {
    const corner = which && selected[which];
    const walls = corner ? editor.bent(editor.wallsAt(corner), corner, beside(corner)) : editor.shifted(selected, { x, y });
    editor.move(walls, keyGesture, false);
    return;
  }
  chooseMode(true);
  const centre = { x: onGrid((area.west + area.east) / 2, step), y: onGrid((area.south + area.north) / 2, step) };
  const place = beside(editor.cursor ?? centre);
  map.viewport.bringIntoView(place);
  editor.aim(place);
}

/** Says whether the key meant something. @param {WallEditor} editor @param {KeyboardEvent} event */
function act(editor, event) {
  const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const { selected, cursor, walls } = editor;
  if ((name === "n" || name === "p") && walls.length) {
    const [at, step] = [walls.findIndex((wall) => wall.id === selected?.id), name === "n" ? 1 : -1];
    const wall = /** @type {Wall} */ (walls.at(at < 0 ? clamp(step, -1, 0) : (at + step) % walls.length));
    chooseMode(false);
    editor.map.viewport.bringIntoView(wall.from);
    editor.select(wall);
  } else if (name in ARROWS) nudge(editor, event);
  else if (name === "Enter" && cursor) {
    const isOnCorner = cornersOf(walls).some((corner) => isSame(corner, cursor));
    const near = editor.snap(cursor, KEY_PIXELS);
    editor.addCorner(isOnCorner || distance(near, cursor) > editor.metres(KEY_PIXELS) ? cursor : near);
  } else if (name === "e" && selected) {
    editor.end = editor.end === null ? "from" : editor.end === "from" ? "to" : null;
    editor.draw();
  } else if ((name === "Delete" || name === "Backspace") && selected) editor.remove(selected);
  else if (name === "Escape") editor.select(null);
  else return false;
  editor.announce();
  return true;
}

/**
 * @template {keyof DocumentEventMap} Type @param {Type} type
 * @param {(editor: WallEditor, event: DocumentEventMap[Type]) => void} handle @param {AddEventListenerOptions} [options]
 */
const onWalls = (type, handle, options) =>
  onMaps(type, (map, event) => map.tool === "wall" && handle(editorOf(map), event), options);

/** @param {(editor: WallEditor) => void} handle */
const onAll = (handle) => () => editors.forEach(handle);

export function listenToWalls() {
  onWalls("pointerdown", begin, { capture: true });
  addEventListener("pointermove", drag);
  addEventListener("pointerup", lift);
  addEventListener("pointercancel", lift);
  onWalls("pointermove", hover);
  onWalls("touchstart", (_, event) => press?.carry && event.preventDefault(), { passive: false });
  onWalls("contextmenu", (editor, event) => {
    event.preventDefault();
    if (!press) editor.remove(editor.corners.length ? null : wallUnder(editor, event));
  });
  onWalls("keydown", (editor, event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && act(editor, event)) event.preventDefault();
  });
  onMaps("map-drawn", (map) => editors.get(map)?.follow());

  const reset = onAll((editor) => editor.select(null));
  new MutationObserver((changes) => {
    const isNewTool = changes.some(({ target, oldValue }) => /** @type {HTMLElement} */ (target).dataset.tool !== oldValue);
    if (isNewTool) reset();
  }).observe(document, { subtree: true, attributeFilter: ["data-tool"], attributeOldValue: true });
  dmimo.on("click", "[data-wall-mode]", (button) => {
    chooseMode(button.dataset.wallMode === "draw");
    reset();
  });
  dmimo.on("click", "#wall-delete", onAll((editor) => editor.remove(editor.selected)));
  dmimo.on("change", "#wall-material", showLoss);
  dmimo.on("change", "#wall-bar :is(select, input)", onAll((editor) => editor.remake()));
}
