// A grid of values as a picture, and the value at a place.
import { clamp } from "./geometry.js";
/** @import { Heat, Point } from "./scene.js" */

const PIXELS = 384;
const SHADES = 256;

/** @param {number} width @param {number} height */
const canvas = (width, height) =>
  /** @type {CanvasRenderingContext2D} */ (
    dmimo.element("canvas", { width, height }).getContext("2d", { willReadFrequently: true })
  );

/** Evenly from the first colour to the last, as RGBA bytes. @param {string[]} colours */
function palette(colours) {
  const strip = canvas(SHADES, 1);
  const gradient = strip.createLinearGradient(0, 0, SHADES, 0);
  colours.forEach((colour, index) => gradient.addColorStop(index / (colours.length - 1), colour));
  strip.fillStyle = gradient;
  strip.fillRect(0, 0, SHADES, 1);
  return new Uint32Array(strip.getImageData(0, 0, SHADES, 1).data.buffer);
}

/** Negative outside the edges. @param {number[]} edges @param {number} value */
const cellOf = (edges, value) => edges.findIndex((edge) => edge > value) - 1;

/** @param {Heat} heat */
export const heatBox = ({ x_edges: x, y_edges: y }) => ({
  west: x[0],
  south: y[0],
  east: x[x.length - 1],
  north: y[y.length - 1],
});

/** @param {Heat} heat @param {Point} place @returns {number | null} */
export const heatAt = (heat, { x, y }) => heat.values[cellOf(heat.y_edges, y)]?.[cellOf(heat.x_edges, x)] ?? null;

/** The address of its picture. @param {Heat} heat */
export function heatPicture(heat) {
  const { west, south, east, north } = heatBox(heat);
  /** @param {number[]} edges @param {number} first @param {number} last */
  const cells = (edges, first, last) =>
    Array.from({ length: PIXELS }, (_, pixel) => cellOf(edges, first + ((pixel + 0.5) / PIXELS) * (last - first)));
  const [columns, rows] = [cells(heat.x_edges, west, east), cells(heat.y_edges, north, south)];
  const [shades, span] = [palette(heat.colours), heat.high - heat.low || 1];
  /** @param {number | null} value */
  const shade = (value) => (value === null ? 0 : shades[Math.round(clamp((value - heat.low) / span, 0, 1) * (SHADES - 1))]);
  const shaded = heat.values.map((row) => row.map(shade));
  const image = new ImageData(PIXELS, PIXELS);
  const pixels = new Uint32Array(image.data.buffer);
  rows.forEach((row, down) => pixels.set(columns.map((column) => shaded[row][column]), down * PIXELS));
  const sheet = canvas(PIXELS, PIXELS);
  sheet.putImageData(image, 0, 0);
  return sheet.canvas.toDataURL();
}
