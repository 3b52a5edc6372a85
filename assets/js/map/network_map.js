// One map on the screen: a scene in layers, the nodes that are held ahead of it, and what is near a pointer.
import { html, partOf, setAttributes, svg } from "../elements.js";
import { drawAxes } from "./axes.js";
import { clamp, distance, distanceToSegment, nearest, wrapped } from "./geometry.js";
import { heatAt, heatBox, heatPicture } from "./heat.js";
import { placeLabels } from "./labels.js";
import { Layer } from "./layer.js";
import { boxes, lines, sheets, tokens } from "./painters.js";
import { Viewport } from "./viewport.js";
import { heatWords, isFull, isUnused, linkWords, nodeWords, tagOf, wallWords } from "./words.js";
/** @import { Line, Token } from "./painters.js" */
/** @import { Box, Heat, MapLink, MapNode, Point, Scene, Segment } from "./scene.js" */

const NODE_PIXELS = 15;
const WALL_PIXELS = 6;
const CHOSEN_PIXELS = 30;
/** A paired link is between these two, by its power. */
const [THINNEST, WIDEST] = [1.6, 8];
const LINK_PIXELS = { sketched: 2, forbidden: 2, forced: 13, marked: 13 };
const CROWDED_LINKS = 20;
const MOST_LABELS = 60;

/** As in "ap-1". @param {{ kind: string, id: number }} node */
export const keyOf = ({ kind, id }) => `${kind}-${id}`;

export class NetworkMap {
  /** @type {Scene} */
  scene;
  /** The key of the node that the keyboard acts on. @type {string | null} */
  chosen = null;
  /** The key of the first end of a link that is being named. @type {string | null} */
  firstEnd = null;
  /** Where the user has put nodes, by key, until a scene has them there. @type {Map<string, Point & { isGripped: boolean }>} */
  held = new Map();
  /** @type {Map<string, MapNode>} */
  #nodes = new Map();
  /** @type {string | null} */
  #lit = null;
  /** What the tip is about. @type {(() => { at: Point, words: string[] } | null) | null} */
  #subject = null;
  #sheets = 0;
  /** Heat that outlasts the scenes, and shows where they have none. @type {Heat | undefined} */
  #backdrop;

  /** @param {HTMLElement} frame @param {Scene} scene */
  constructor(frame, scene) {
    this.frame = frame;
    this.axes = svg("svg", { class: "map-axes" });
    this.tip = html("div", "map-tip");
    const view = html("div", "map-view");
    partOf(frame, ".map").append(this.axes, view, this.tip);
    const viewport = (this.viewport = new Viewport(view));
    const { leaflet } = viewport;
    this.layers = {
      picture: new Layer(leaflet, sheets(viewport, "picture")),
      heat: new Layer(leaflet, sheets(viewport, "heat")),
      walls: new Layer(leaflet, lines(viewport, "walls")),
      links: new Layer(leaflet, lines(viewport, "links")),
      window: new Layer(leaflet, boxes(viewport)),
      marks: new Layer(leaflet, tokens(viewport, "marks")),
      nodes: new Layer(leaflet, tokens(viewport, "nodes")),
    };
    this.scene = { ...scene, picture: null, overlays: [] };
    leaflet.on("move", () => this.#drawAxes());
    leaflet.on("moveend", () => this.#drawLabels());
    this.draw(scene);
  }

  /** What a click does. */
  get tool() {
    return this.frame.dataset.tool ?? "move";
  }

  get heat() {
    return this.scene.overlays.findLast((overlay) => overlay.layer === "heat") ?? this.#backdrop;
  }

  /** @param {Heat | undefined} heat */
  showBackdrop(heat) {
    this.#backdrop = heat;
    this.#drawHeat();
    if (this.#subject) this.#describe(this.#subject);
  }

  /** The scene can be older than the pointer, so a held node stays where it is. @param {Scene} scene */
  draw(scene) {
    const [earlier, earlierHeat] = [this.scene, this.heat];
    this.scene = scene;
    this.#nodes = new Map(scene.nodes.map((node) => [keyOf(node), node]));
    for (const [key, place] of this.held) {
      const node = this.#nodes.get(key);
      if (!node || (!place.isGripped && node.x === place.x && node.y === place.y)) this.held.delete(key);
    }
    const isNewArea = this.viewport.show(scene.area);
    if (isNewArea) for (const layer of Object.values(this.layers)) layer.show([]);
    const { picture, walls, overlays } = scene;
    if (isNewArea || picture?.source !== earlier.picture?.source) {
      this.#showSheet("picture", picture, () => picture?.source ?? "");
      this.#drawAxes();
    }
    if (isNewArea || this.heat !== earlierHeat) this.#drawHeat();
    this.layers.walls.show(
      walls.map(({ id, from, to, width }) => ({ key: `wall-${id}`, from, to, classes: "map-wall", width: WALL_PIXELS * width })),
    );
    this.showWindow(overlays.find((overlay) => overlay.layer === "window"));
    this.#drawNetwork();
    this.frame.dispatchEvent(new Event("map-drawn", { bubbles: true }));
  }

  /** @param {Box | undefined} box */
  showWindow(box) {
    this.layers.window.show(box ? [{ key: "window", ...box }] : []);
  }

  /** A node where it is shown. @param {string | null} key @returns {MapNode | null} */
  node(key) {
    const [node, place] = [this.#nodes.get(key ?? ""), this.held.get(key ?? "")];
    return node && place ? { ...node, x: place.x, y: place.y } : (node ?? null);
  }

  /** Show a node and its links at a place at once. @param {string} key @param {Point} place @param {boolean} isGripped */
  hold(key, place, isGripped) {
    this.held.set(key, { ...place, isGripped });
    const node = this.node(key);
    if (!node) return;
    this.layers.nodes.patch([this.#token(node)]);
    this.layers.links.patch(this.#linksOf(node).map((link) => this.#line(link)));
    this.#drawMarks();
  }

  /** Put the held nodes back where the scene has them, except one that is under the pointer. */
  release() {
    for (const [key, place] of this.held) if (!place.isGripped) this.held.delete(key);
    this.#drawNetwork();
  }

  /** Put the ring on a node, or take it away. @param {string | null} key */
  choose(key) {
    this.chosen = key;
    this.#drawMarks();
  }

  /** On a crowded map, all links but those of this node fade. Null brings them back. @param {string | null} key */
  spotlight(key) {
    if (key === this.#lit) return;
    this.#lit = key;
    this.#drawLinks();
  }

  /** @param {Point} pixel @param {number} reach In pixels. */
  nodeNear(pixel, reach) {
    const apart = (/** @type {string} */ key) => distance(pixel, this.viewport.pixel(this.#placeOf(key)));
    return nearest(this.#nodes.keys(), apart, reach);
  }

  /** @param {Point} pixel @param {number} reach */
  linkNear(pixel, reach) {
    const apart = (/** @type {MapLink} */ link) => Math.min(...this.#pieces(link).map((piece) => this.#pixelsFrom(piece, pixel)));
    return nearest(this.scene.links, apart, reach);
  }

  /** @param {Point} pixel @param {number} reach */
  wallNear(pixel, reach) {
    return nearest(this.scene.walls, (wall) => this.#pixelsFrom(wall, pixel), reach);
  }

  /** Show the tip of a node, and return its words. Null hides any tip. @param {string | null} key */
  describeNode(key) {
    return this.#describe(() => {
      const node = this.node(key);
      return node && { at: this.viewport.pixel(node), words: nodeWords(node, this.scene) };
    });
  }

  /** Show the tip of the link, the wall or the heat at a pixel. @param {Point} pixel @param {number} reach */
  describeGround(pixel, reach) {
    this.#describe(() => {
      const [link, wall, heat] = [this.linkNear(pixel, reach), this.wallNear(pixel, reach), this.heat];
      const value = heat ? heatAt(heat, this.viewport.place(pixel)) : null;
      const words = heat && value !== null ? heatWords(heat, value) : [];
      if (link) {
        const { from, to } = this.#ends(link);
        words.unshift(...linkWords(link, from, to, this.scene));
      } else if (wall) words.unshift(...wallWords(wall));
      return { at: pixel, words };
    });
  }

  /** @param {(() => { at: Point, words: string[] } | null) | null} subject */
  #describe(subject) {
    const { tip, viewport } = this;
    const { at, words } = subject?.() ?? { at: { x: 0, y: 0 }, words: [] };
    this.#subject = words.length ? subject : null;
    tip.replaceChildren(...words.map((line) => html("div", "", line)));
    if (!words.length) return words;
    const [x, y] = [at.x + viewport.element.offsetLeft, at.y + viewport.element.offsetTop];
    const left = x + 16 + tip.offsetWidth <= this.frame.clientWidth ? x + 16 : Math.max(x - 16 - tip.offsetWidth, 0);
    tip.style.translate = `${left}px ${clamp(y - tip.offsetHeight - 8, 0, this.frame.clientHeight)}px`;
    return words;
  }

  /** @param {string} key Of a node that the scene has. */
  #placeOf(key) {
    return /** @type {MapNode} */ (this.node(key));
  }

  /** @param {MapNode} node */
  #linksOf(node) {
    return this.scene.links.filter((link) => link[node.kind] === node.id);
  }

  /** @param {MapLink} link */
  #ends(link) {
    return { from: this.#placeOf(`ap-${link.ap}`), to: this.#placeOf(`ue-${link.ue}`) };
  }

  /** @param {MapLink} link @returns {Segment[]} */
  #pieces(link) {
    const { from, to } = this.#ends(link);
    const ends = { from: { x: from.x, y: from.y }, to: { x: to.x, y: to.y } };
    return this.scene.wraps ? wrapped(ends, this.scene.area) : [ends];
  }

  /** @param {Segment} segment @param {Point} pixel */
  #pixelsFrom({ from, to }, pixel) {
    return distanceToSegment(pixel, { from: this.viewport.pixel(from), to: this.viewport.pixel(to) });
  }

  get #nodePixels() {
    return Math.round(NODE_PIXELS * Math.max(this.scene.crowding, 0.6));
  }

  /** @param {MapNode} node @returns {Token} */
  #token(node) {
    const looks = Object.entries({ idle: node.mode === null, full: isFull(node), unused: isUnused(node), built: node.site === "built" });
    const classes = [`map-${node.kind}`, ...looks.filter(([, isSo]) => isSo).map(([look]) => look)].join(" ");
    const shape = node.site === "built" ? "built" : node.kind;
    return { key: keyOf(node), x: node.x, y: node.y, shape, classes, size: this.#nodePixels };
  }

  /** @param {MapLink} link @returns {Line} */
  #line(link) {
    const { kind, width: share = 0 } = link;
    const { from, to } = this.#ends(link);
    const pieces = this.#pieces(link);
    const pixels = kind === "paired" ? THINNEST + (WIDEST - THINNEST) * share : LINK_PIXELS[kind];
    const isLit = keyOf(from) === this.#lit || keyOf(to) === this.#lit;
    return {
      key: `${kind}-${link.ap}-${link.ue}`,
      ...pieces[0],
      pieces,
      classes: `map-link ${kind}${kind === "paired" ? ` mode-${to.mode}` : ""}${isLit ? " lit" : ""}`,
      width: Math.max(pixels * this.scene.crowding, 1.2),
      isBehind: kind === "forced" || kind === "marked",
    };
  }

  #drawNetwork() {
    this.#drawLinks();
    this.layers.nodes.show([...this.#nodes.keys()].map((key) => this.#token(this.#placeOf(key))));
    this.#drawMarks();
    // Names that changed sides with each new pairing would flicker during a drag.
    if (![...this.held.values()].some((place) => place.isGripped)) this.#drawLabels();
    if (this.#subject) this.#describe(this.#subject);
  }

  #drawLinks() {
    this.layers.links.show(this.scene.links.map((link) => this.#line(link)));
    this.frame.toggleAttribute("data-spotlight", this.scene.links.length > CROWDED_LINKS && Boolean(this.node(this.#lit)));
  }

  #drawMarks() {
    const marks = this.scene.overlays
      .filter((overlay) => overlay.layer === "marks")
      .map(({ x, y, shape, size }, index) => ({ key: `mark-${index}`, x, y, shape, size, classes: `map-${shape}` }));
    const rings = [...new Set([this.chosen, this.firstEnd])].flatMap((key) => {
      const node = this.node(key);
      return node ? { key: keyOf(node), x: node.x, y: node.y, shape: "ring", size: CHOSEN_PIXELS, classes: "map-chosen" } : [];
    });
    this.layers.marks.show([...marks, ...rings]);
  }

  /** @param {"picture" | "heat"} layer @param {Box | null | undefined} box @param {() => string} source */
  #showSheet(layer, box, source) {
    this.layers[layer].show(box ? [{ ...box, key: String(++this.#sheets), source }] : []);
  }

  #drawHeat() {
    const { heat } = this;
    this.#showSheet("heat", heat && heatBox(heat), () => (heat ? heatPicture(heat) : ""));
  }

  #drawAxes() {
    drawAxes(this.axes, this.viewport, !this.scene.picture);
  }

  /** A crowded map has room for names once it is magnified. */
  #drawLabels() {
    const { viewport } = this;
    const all = [...this.#nodes.keys()].map((key) => this.#placeOf(key));
    const seen = viewport.isMagnified ? all.filter((node) => viewport.isInView(node)) : all;
    const named = seen.length <= MOST_LABELS ? seen : [];
    const boxed = named.map((node) => ({ ...viewport.pixel(node), width: textWidth(tagOf(node)), pull: this.#pull(node) }));
    const ways = placeLabels(boxed, this.#nodePixels / 2, viewport.size);
    for (const node of all) {
      const [text, way] = [this.layers.nodes.shape(keyOf(node))?.getElement()?.querySelector("text"), ways[named.indexOf(node)]];
      const words = way ? tagOf(node) : "";
      if (text && text.textContent !== words) text.textContent = words;
      if (text && way) setAttributes(text, { x: way.x, y: way.y + 4 });
    }
  }

  /** The sum of the directions in which a node's links leave it, on the screen. @param {MapNode} node */
  #pull(node) {
    const pull = { x: 0, y: 0 };
    for (const link of this.#linksOf(node)) {
      const far = this.#ends(link)[node.kind === "ap" ? "to" : "from"];
      const length = distance(node, far) || 1;
      pull.x += (far.x - node.x) / length;
      pull.y -= (far.y - node.y) / length;
    }
    return pull;
  }
}

/** @type {CanvasRenderingContext2D | undefined} */
let ruler;

/** In the font that map.css gives the names. @param {string} text */
function textWidth(text) {
  if (!ruler) {
    ruler = /** @type {CanvasRenderingContext2D} */ (dmimo.element("canvas").getContext("2d"));
    ruler.font = `11px ${getComputedStyle(document.body).fontFamily}`;
  }
  return ruler.measureText(text).width;
}
