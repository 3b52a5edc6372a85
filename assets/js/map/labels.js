// Where the nodes' names stand: beside their node, away from its links, and never over another name or node.
/** @import { Point } from "./scene.js" */

/** @typedef {Point & { width: number, pull: Point }} Named `pull` is the way that its links leave. All is in pixels. */

export const LABEL_HEIGHT = 13;
const SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0], [0.7, -0.7], [-0.7, -0.7], [0.7, 0.7], [-0.7, 0.7]];

/**
 * For each node, the way from it to the centre of its name, or null where the name has no room.
 * @param {Named[]} nodes @param {number} radius Of a node. @param {Point} size Of the view.
 * @returns {(Point | null)[]}
 */
export function placeLabels(nodes, radius, size) {
  const taken = nodes.map(({ x, y }) => ({ x, y, halfWidth: radius, halfHeight: radius }));
  return nodes.map((node) => {
    const [halfWidth, halfHeight, gap] = [node.width / 2 + 1, LABEL_HEIGHT / 2, radius + 2];
    /** @param {number[]} side */
    const towardsLinks = ([x, y]) => x * node.pull.x + y * node.pull.y;
    for (const [right, down] of SIDES.toSorted((a, b) => towardsLinks(a) - towardsLinks(b))) {
      const way = { x: Math.sign(right) * halfWidth + right * gap, y: Math.sign(down) * halfHeight + down * gap };
      const [x, y] = [node.x + way.x, node.y + way.y];
      const fits = x >= halfWidth && x <= size.x - halfWidth && y >= halfHeight && y <= size.y - halfHeight;
      const covers = taken.some(
        (other, index) =>
          nodes[index] !== node &&
          Math.abs(other.x - x) < other.halfWidth + halfWidth &&
          Math.abs(other.y - y) < other.halfHeight + halfHeight,
      );
      if (!fits || covers) continue;
      taken.push({ x, y, halfWidth, halfHeight });
      return way;
    }
    return null;
  });
}
