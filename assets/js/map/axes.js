// The ground under a map's layers: the area's outline, a grid, and the two axes.
import { svg } from "../elements.js";
import { clamp, ticks } from "./geometry.js";
/** @import { Viewport } from "./viewport.js" */

const TICK_PIXELS = 64;
const DIGIT_PIXELS = 7.5;

/** @param {number} value */
const numeral = (value) => String(value).replace("-", "−");

/** @param {SVGElement} sheet It covers the frame. @param {Viewport} viewport @param {boolean} hasGrid */
export function drawAxes(sheet, viewport, hasGrid) {
  const { area, size, element, shown } = viewport;
  /** @param {number} x @param {number} y */
  const corner = (x, y) => {
    const pixel = viewport.pixel({ x, y });
    return { x: clamp(pixel.x, 0, size.x), y: clamp(pixel.y, 0, size.y) };
  };
  const [start, end] = [corner(area.west, area.north), corner(area.east, area.south)];
  const parts = [svg("rect", { class: "map-ground", ...start, width: end.x - start.x, height: end.y - start.y })];
  /** @param {string} words @param {string} anchor @param {Record<string, string | number>} place */
  const write = (words, anchor, place) => parts.push(svg("text", { "text-anchor": anchor, ...place }, words));
  /** @param {string} d */
  const rule = (d) => hasGrid && parts.push(svg("path", { class: "map-grid", d }));
  if (area.titles) {
    const low = viewport.place({ x: shown.left, y: shown.bottom });
    const high = viewport.place({ x: shown.right, y: shown.top });
    const [west, east] = [Math.max(low.x, area.west), Math.min(high.x, area.east)];
    const [south, north] = [Math.max(low.y, area.south), Math.min(high.y, area.north)];
    for (const value of ticks(west, east, Math.max((end.x - start.x) / TICK_PIXELS, 2))) {
      const { x } = viewport.pixel({ x: value, y: south });
      rule(`M${x},${start.y}V${end.y}`);
      write(numeral(value), "middle", { x, y: shown.bottom + 12 });
    }
    const levels = ticks(south, north, Math.max((end.y - start.y) / TICK_PIXELS, 2.5));
    for (const value of levels) {
      const { y } = viewport.pixel({ x: west, y: value });
      rule(`M${start.x},${y}H${end.x}`);
      write(numeral(value), "end", { x: shown.left - 1, y: y + 4 });
    }
    const digits = Math.max(0, ...levels.map((value) => numeral(value).length));
    const aside = Math.max(shown.left - DIGIT_PIXELS * digits - 8, 10 - element.offsetLeft);
    write(area.titles[0], "middle", { x: (start.x + end.x) / 2, y: shown.bottom + 28 });
    write(area.titles[1], "middle", { transform: `translate(${aside} ${(start.y + end.y) / 2}) rotate(-90)` });
  }
  sheet.replaceChildren(svg("g", { transform: `translate(${element.offsetLeft} ${element.offsetTop})` }, ...parts));
}
