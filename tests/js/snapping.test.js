import assert from "node:assert/strict";
import { test } from "node:test";
import { snapped } from "../../assets/js/walls/snapping.js";

const AREA = { west: 0, south: 0, east: 60, north: 25 };
const SLANTED = { from: { x: 10.13, y: 5 }, to: { x: 30.13, y: 15 } };
const snap = (x, y, guides = []) => Object.values(snapped({ x, y }, [SLANTED], guides, AREA, 1));

test("a corner lands on a corner, an edge, a guide's line or the grid", () => {
  assert.deepEqual(snap(10.6, 5.6), [10.13, 5]);
  assert.deepEqual(snap(59.3, 26.5), [60, 25]);
  assert.deepEqual(snap(40.6, 20.2, [{ x: 41.23, y: 3 }]), [41.23, 20]);
  assert.deepEqual(snap(40.6, 20.2), [40.5, 20]);
});

test("a corner near a wall lands on it, and keeps the new wall upright", () => {
  const [x, y] = snap(20, 10.5);
  assert.ok(Math.abs(y - 5 - (x - 10.13) / 2) < 1e-8);
  assert.deepEqual(snap(20, 10.5, [{ x: 20.53, y: 22 }]), [20.53, 10.2]);
});
