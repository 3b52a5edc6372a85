// Where a corner of a wall lands. All is in metres.
import { distance, distanceToSegment, nearest, nearestOnSegment, roundStep, within } from "../map/geometry.js";
/** @import { Box, Point, Segment } from "../map/scene.js" */

const AXES = /** @type {const} */ (["x", "y"]);

/** Without the noise that sums of doubles have. @param {number} value */
export const tidy = (value) => Number(value.toFixed(9));

/** @param {number} value @param {number} step */
export const onGrid = (value, step) => tidy(Math.round(value / step) * step);

/** @param {Segment[]} walls */
export const cornersOf = (walls) => walls.flatMap(({ from, to }) => [from, to]);

/**
 * A corner in reach wins. Otherwise x and y each line up with a guide or an edge of the area, or fall on a grid,
 * and the point then goes onto a wall in reach, so that no gap is left for a link to pass.
 * @param {Point} place @param {Segment[]} walls @param {Point[]} guides @param {Box} area @param {number} reach
 * @returns {Point}
 */
export function snapped(place, walls, guides, area, reach) {
  const corner = nearest([...cornersOf(walls), ...guides], (other) => distance(place, other), reach);
  if (corner) return corner;
  const lines = [...guides, { x: area.west, y: area.south }, { x: area.east, y: area.north }];
  const [x, y] = AXES.map((axis) => nearest(lines, (line) => Math.abs(line[axis] - place[axis]), reach)?.[axis]);
  const step = roundStep(reach / 3);
  const point = within({ x: x ?? onGrid(place.x, step), y: y ?? onGrid(place.y, step) }, area);
  const wall = nearest(walls, (other) => distanceToSegment(place, other), reach);
  if (!wall) return point;
  const met = meeting(wall, "x", x) ?? meeting(wall, "y", y);
  const landing = met && distance(met, place) <= 2 * reach ? met : nearestOnSegment(point, wall);
  return { x: tidy(landing.x), y: tidy(landing.y) };
}

/** Where a wall has this x or y. @param {Segment} wall @param {"x" | "y"} axis @param {number | undefined} value */
function meeting({ from, to }, axis, value = NaN) {
  const along = (value - from[axis]) / (to[axis] - from[axis]);
  return along >= 0 && along <= 1 ? { x: from.x + along * (to.x - from.x), y: from.y + along * (to.y - from.y) } : null;
}
