// Plane geometry for the map.
/** @import { Box, Point, Segment } from "./scene.js" */

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {Point} a @param {Point} b */
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @param {Point} point @param {Segment} segment */
export function nearestOnSegment(point, { from, to }) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = clamp(((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return { x: from.x + along * dx, y: from.y + along * dy };
}

/** @param {Point} point @param {Segment} segment */
export const distanceToSegment = (point, segment) => distance(point, nearestOnSegment(point, segment));

/** The least of 1, 2 or 5 times a power of ten that reaches this. @param {number} least */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * The nearest item within reach. Of equals it is the last, which is drawn on top.
 * @template T @param {Iterable<T>} items @param {(item: T) => number} distanceOf @param {number} reach
 */
export function nearest(items, distanceOf, reach) {
  let best = null;
  for (const item of items) {
    const apart = distanceOf(item);
    if (apart <= reach) [best, reach] = [item, apart];
  }
  return best;
}

/** The point of the box that is nearest to this one. @param {Point} point @param {Box} box */
export const within = ({ x, y }, box) => ({ x: clamp(x, box.west, box.east), y: clamp(y, box.south, box.north) });

/** The shortest step from one end to the other, in a box whose opposite edges meet. @param {Segment} ends @param {Box} box */
export function wrappedStep({ from, to }, box) {
  const [width, depth] = [box.east - box.west, box.north - box.south];
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return { x: dx - width * Math.round(dx / width), y: dy - depth * Math.round(dy / depth) };
}

/** That way as it is drawn: whole, or as a piece from each end to an edge. @param {Segment} ends @param {Box} box @returns {Segment[]} */
export function wrapped({ from, to }, box) {
  const way = wrappedStep({ from, to }, box);
  if (way.x === to.x - from.x && way.y === to.y - from.y) return [{ from, to }];
  const toEdge = (/** @type {Point} */ start, /** @type {number} */ sign) => {
    const inside = within({ x: start.x + sign * way.x, y: start.y + sign * way.y }, box);
    const share = Math.min(way.x ? Math.abs((inside.x - start.x) / way.x) : 1, way.y ? Math.abs((inside.y - start.y) / way.y) : 1);
    return { from: start, to: { x: start.x + sign * share * way.x, y: start.y + sign * share * way.y } };
  };
  return [toEdge(from, 1), toEdge(to, -1)];
}

/** @param {Point} a @param {Point} b @returns {Box} */
export const boxBetween = (a, b) => ({
  west: Math.min(a.x, b.x),
  south: Math.min(a.y, b.y),
  east: Math.max(a.x, b.x),
  north: Math.max(a.y, b.y),
});

/** The multiples of a round step from low to high, at most `most` + 1. @param {number} low @param {number} high @param {number} most */
export function ticks(low, high, most) {
  const least = (high - low) / most;
  if (!(least > 0)) return [];
  const step = roundStep(least);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(14)));
}
