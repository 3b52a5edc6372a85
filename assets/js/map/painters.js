// How each layer's items become Leaflet's shapes. Colours are in map.css, by class.
import { partOf, setAttributes, svg } from "../elements.js";
/** @import { Painter } from "./layer.js" */
/** @import { Box, Point, Segment } from "./scene.js" */
/** @import { Viewport } from "./viewport.js" */

/** @typedef {Segment & { key: string, classes: string, width: number, isBehind?: boolean, pieces?: Segment[] }} Line */
/** @typedef {Point & { key: string, shape: string, classes: string, size: number }} Token */
/** @typedef {Box & { key: string, source: () => string }} Sheet The key changes with the picture. */

const CIRCLE = "M-1,0a1,1 0 1,0 2,0a1,1 0 1,0 -2,0z";
const TRIANGLE = "M0,-1.2L1.15,0.8H-1.15z";
const STAR = Array.from({ length: 10 }, (_, corner) => {
  const [radius, angle] = [corner % 2 ? 0.45 : 1, (corner * Math.PI) / 5];
  return `${corner ? "L" : "M"}${(radius * Math.sin(angle)).toFixed(3)},${(-radius * Math.cos(angle)).toFixed(3)}`;
}).join("");
/** Each reaches about 1 from the origin. @type {Record<string, string>} */
const OUTLINES = { ap: TRIANGLE, built: `${TRIANGLE}M-1.35,0.95h2.7v0.6h-2.7z`, ue: CIRCLE, ring: CIRCLE, dot: CIRCLE, star: `${STAR}z` };

/** Leaflet moves a marker in 3D, which gives each one a layer of its own in the browser. That slows a crowded map. */
class FlatMarker extends L.Marker {
  /** @param {L.Point} pixel */
  _setPos({ x, y }) {
    this.getElement()?.style.setProperty("transform", `translate(${x}px, ${y}px)`);
  }
}

/** Links and walls. @param {Viewport} viewport @param {string} pane @returns {Painter<Line, L.Polyline>} */
export function lines(viewport, pane) {
  const renderer = L.svg({ pane, padding: 1 });
  return {
    create: () => L.polyline([], { renderer, interactive: false, smoothFactor: 0 }),
    update(line, { key, from, to, classes, width, isBehind, pieces = [{ from, to }] }) {
      line.setLatLngs(pieces.map((piece) => [viewport.latLng(piece.from), viewport.latLng(piece.to)]));
      setAttributes(/** @type {Element} */ (line.getElement()), { class: classes, "stroke-width": width, "data-line": key });
      if (isBehind) line.bringToBack();
    },
  };
}

/** Nodes and marks, which keep their size at any zoom. @param {Viewport} viewport @param {string} pane @returns {Painter<Token, L.Marker>} */
export function tokens(viewport, pane) {
  return {
    create(token) {
      const icon = L.divIcon({ className: "map-token", iconSize: undefined });
      return new FlatMarker(viewport.latLng(token), { icon, pane, interactive: false, keyboard: false });
    },
    update(marker, token) {
      const [element, radius] = [/** @type {HTMLElement} */ (marker.getElement()), token.size / 2];
      if (!element.firstChild) element.append(svg("svg", {}, svg("path"), svg("text")));
      if (pane === "nodes") element.dataset.node = token.key;
      element.style.setProperty("--radius", `${radius}px`);
      const sheet = partOf(element, "svg");
      setAttributes(sheet, { class: token.classes, viewBox: `${-radius} ${-radius} ${token.size} ${token.size}` });
      setAttributes(partOf(sheet, "path"), { d: OUTLINES[token.shape], transform: `scale(${radius})` });
      marker.setLatLng(viewport.latLng(token));
    },
  };
}

/** The picture and the heat, cut to the area. @param {Viewport} viewport @param {string} pane @returns {Painter<Sheet, L.ImageOverlay>} */
export function sheets(viewport, pane) {
  return {
    create: (sheet) => L.imageOverlay(sheet.source(), viewport.bounds(sheet), { pane, className: `map-${pane}` }),
    update(overlay, { west, south, east, north }) {
      const { area } = viewport;
      const [above, beside] = [(north - area.north) / (north - south), (east - area.east) / (east - west)];
      overlay.getElement()?.style.setProperty("clip-path", `inset(${100 * above}% ${100 * beside}% 0 0)`);
    },
  };
}

/** @param {Viewport} viewport @returns {Painter<Box & { key: string }, L.Rectangle>} */
export function boxes(viewport) {
  const renderer = L.svg({ pane: "marks", padding: 1 });
  return {
    create: (box) => L.rectangle(viewport.bounds(box), { renderer, interactive: false, className: "map-window" }),
    update: (rectangle, box) => void rectangle.setBounds(viewport.bounds(box)),
  };
}
