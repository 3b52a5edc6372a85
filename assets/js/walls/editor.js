// The Wall tool on one map: the line that is being drawn, the selected wall, and the edits that they make.
// Each edit is as layouts/design/walls.py reads it.
import { partOf } from "../elements.js";
import { emit } from "../map/edits.js";
import { clamp, distance, within } from "../map/geometry.js";
import { Layer } from "../map/layer.js";
import { lines, tokens } from "../map/painters.js";
import { wallWords } from "../map/words.js";
import { chosenMake, showBar } from "./bar.js";
import { cornersOf, snapped, tidy } from "./snapping.js";
/** @import { NetworkMap } from "../map/network_map.js" */
/** @import { Point, Segment, Wall } from "../map/scene.js" */

/** @param {Point} a @param {Point} b */
export const isSame = (a, b) => a.x === b.x && a.y === b.y;
/** @param {Segment} segment */
const endsOf = ({ from, to }) => ({ x1: from.x, y1: from.y, x2: to.x, y2: to.y });
/** @param {number} metres */
const short = (metres) => Number(metres.toFixed(2));

export class WallEditor {
  /** The corners of the line that is being drawn. @type {Point[]} */
  corners = [];
  /** Where the next corner would go. @type {Point | null} */
  cursor = null;
  /** The end of the selected wall that the arrow keys move, or null for all of it. @type {"from" | "to" | null} */
  end = null;
  /** @type {number | null} */
  #selected = null;
  /** Where the user has put walls, until the server has answered. @type {Map<number, Wall>} */
  #held = new Map();
  #count = 0;
  #lines;
  #rings;

  /** @param {NetworkMap} map */
  constructor(map) {
    this.map = map;
    this.#lines = new Layer(map.viewport.leaflet, lines(map.viewport, "marks"));
    this.#rings = new Layer(map.viewport.leaflet, tokens(map.viewport, "marks"));
  }

  get walls() {
    return this.map.scene.walls.map((wall) => this.#held.get(wall.id) ?? wall);
  }

  get selected() {
    return this.walls.find((wall) => wall.id === this.#selected) ?? null;
  }

  /** @param {number} pixels */
  metres(pixels) {
    return pixels / 2 ** this.map.viewport.leaflet.getZoom();
  }

  /** @param {Point} place @param {number} reach In pixels. With 0, nothing snaps. */
  snap(place, reach, walls = this.walls, guides = this.corners) {
    const { area } = this.map.scene;
    return reach ? snapped(place, walls, guides, area, this.metres(reach)) : within(this.map.viewport.rounded(place), area);
  }

  /** @param {Point | null} place */
  aim(place) {
    this.cursor = place;
    this.draw();
  }

  /** The line ends at a second click on its last corner, or when it closes. @param {Point} place */
  addCorner(place) {
    const [first, last] = [this.corners[0], this.corners.at(-1)];
    if (last && !isSame(last, place)) this.#emit({ step: "add", ...endsOf({ from: last, to: place }), make: chosenMake() });
    this.corners = last && (isSame(last, place) || isSame(first, place)) ? [] : [...this.corners, place];
    this.aim(place);
  }

  /** End the line, and select this wall or none. @param {Wall | null} wall */
  select(wall) {
    [this.#selected, this.end, this.corners, this.cursor] = [wall?.id ?? null, null, [], null];
    this.#held.clear();
    this.draw();
  }

  /** @param {Wall} wall @param {Point} way @returns {Wall[]} */
  shifted(wall, way) {
    const { west, south, east, north } = this.map.scene.area;
    const { from, to } = wall;
    const x = clamp(way.x, west - Math.min(from.x, to.x), east - Math.max(from.x, to.x));
    const y = clamp(way.y, south - Math.min(from.y, to.y), north - Math.max(from.y, to.y));
    const moved = (/** @type {Point} */ end) => ({ x: tidy(end.x + x), y: tidy(end.y + y) });
    return [{ ...wall, from: moved(from), to: moved(to) }];
  }

  /** The walls that meet at a corner. @param {Point} corner */
  wallsAt(corner) {
    return this.walls.filter(({ from, to }) => isSame(from, corner) || isSame(to, corner));
  }

  /** These walls with their corner at another place. @param {Wall[]} walls @param {Point} corner @param {Point} place */
  bent(walls, corner, place) {
    return walls.map((wall) => ({ ...wall, [isSame(wall.from, corner) ? "from" : "to"]: place }));
  }

  /** Says whether they could go there. @param {Wall[]} walls @param {number} gesture @param {boolean} dragging */
  move(walls, gesture, dragging) {
    if (walls.some(({ from, to }) => isSame(from, to))) return false;
    for (const wall of walls) this.#held.set(wall.id, wall);
    this.#emit({ step: "move", walls: walls.map((wall) => ({ id: wall.id, ...endsOf(wall) })), dragging }, gesture);
    this.draw();
    return true;
  }

  /** Give the selected wall the bar's material or loss. */
  remake() {
    if (this.selected) this.#emit({ step: "make", id: this.selected.id, make: chosenMake() });
  }

  /** @param {Wall | null} wall */
  remove(wall) {
    if (wall) this.#emit({ step: "remove", id: wall.id });
    this.select(null);
  }

  /** After a new scene. Undo may have taken back the line's last walls. */
  follow() {
    const { walls } = this.map.scene;
    const isUndone = walls.length < this.#count;
    this.#count = walls.length;
    for (const [id, held] of this.#held) {
      const wall = walls.find((other) => other.id === id);
      if (!wall || (isSame(wall.from, held.from) && isSame(wall.to, held.to))) this.#held.delete(id);
    }
    const isBuilt = (/** @type {Point} */ corner) => cornersOf(walls).some((other) => isSame(other, corner));
    if (isUndone) this.corners = this.corners.slice(0, Math.max(this.corners.findLastIndex(isBuilt), 0) + 1);
    this.draw();
  }

  draw() {
    const { selected, cursor } = this;
    const last = this.corners.at(-1);
    const band = last && cursor ? { from: last, to: cursor } : null;
    const segments = [...new Set([band, selected, ...this.#held.values()])].filter((segment) => segment !== null);
    this.#lines.show(segments.map(({ from, to }, index) => ({ key: `draft-${index}`, from, to, classes: "map-draft", width: 4 })));
    const ends = selected ? (this.end ? [selected[this.end]] : cornersOf([selected])) : [last, cursor];
    this.#rings.show(
      ends.flatMap((at, index) => (at ? { key: `end-${index}`, ...at, shape: "ring", size: 11, classes: "map-chosen" } : [])),
    );
    if (this.map.tool === "wall") showBar(selected, this.#words(band ?? selected));
  }

  /** For a screen reader. */
  announce() {
    const { selected } = this;
    const places = (selected ? (this.end ? [selected[this.end]] : cornersOf([selected])) : [this.cursor ?? []].flat())
      .map(({ x, y }) => `(${short(x)}, ${short(y)}) m`)
      .join(" to ");
    partOf(this.map.frame, "[aria-live]").textContent = [...(selected ? wallWords(selected) : []), places].join(". ");
  }

  /** @param {Segment | null} segment */
  #words(segment) {
    if (segment) return `${short(distance(segment.from, segment.to))} m long`;
    return this.cursor ? `At (${short(this.cursor.x)}, ${short(this.cursor.y)}) m` : "";
  }

  /** @param {Record<string, unknown>} edit @param {number} [gesture] */
  #emit(edit, gesture) {
    emit(this.map, { action: "wall", ...edit }, gesture);
  }
}
