import assert from "node:assert/strict";
import test from "node:test";

import { distanceToSegment, ticks, wrapped } from "../../assets/js/map/geometry.js";
import { heatAt } from "../../assets/js/map/heat.js";
import { LABEL_HEIGHT, placeLabels } from "../../assets/js/map/labels.js";
import { Layer } from "../../assets/js/map/layer.js";
import { tagOf } from "../../assets/js/map/words.js";

test("ticks are round, and include both ends where those are round", () => {
  assert.deepEqual(ticks(0, 1000, 7), [0, 200, 400, 600, 800, 1000]);
  assert.deepEqual(ticks(0.1, 0.3, 2), [0.1, 0.2, 0.3]);
  assert.deepEqual(ticks(-37.8215, -37.8093, 3), [-37.82, -37.815, -37.81]);
  assert.deepEqual(ticks(5, 5, 3), []);
});

test("the distance to a segment is to its nearer end once past it", () => {
  const segment = { from: { x: 0, y: 0 }, to: { x: 10, y: 0 } };
  assert.equal(distanceToSegment({ x: 4, y: 2 }, segment), 2);
  assert.equal(distanceToSegment({ x: 13, y: 4 }, segment), 5);
  assert.equal(distanceToSegment({ x: 3, y: 4 }, { from: segment.from, to: segment.from }), 5);
});

test("a heat layer has the value of the cell at a place, and none outside", () => {
  const heat = { x_edges: [0, 10, 60], y_edges: [0, 5, 25], values: [[1, 2], [3, null]] };
  const places = [[0, 0], [11, 4], [9, 24], [30, 20], [-1, 1], [61, 1], [1, 26]];
  assert.deepEqual(places.map(([x, y]) => heatAt(heat, { x, y })), [1, 2, 3, null, null, null, null]);
});

test("names never overlap each other or leave the view", () => {
  const nodes = Array.from({ length: 40 }, (_, at) => ({ x: (at * 67) % 300, y: (at * 41) % 190, width: 70, pull: { x: 0, y: 0 } }));
  const centres = placeLabels(nodes, 7, { x: 300, y: 200 }).flatMap((way, at) =>
    way ? { x: nodes[at].x + way.x, y: nodes[at].y + way.y } : [],
  );
  assert.ok(centres.length > 3 && centres.length < nodes.length);
  centres.forEach((a, at) => {
    assert.ok(a.x >= 35 && a.x <= 265 && a.y > 0 && a.y < 200);
    for (const b of centres.slice(0, at)) assert.ok(Math.abs(a.x - b.x) >= 70 || Math.abs(a.y - b.y) >= LABEL_HEIGHT);
  });
});

test("a name stands away from its node's links", () => {
  const [way] = placeLabels([{ x: 100, y: 100, width: 30, pull: { x: 0, y: -1 } }], 7, { x: 200, y: 200 });
  assert.ok(way.x === 0 && way.y > 7);
});

test("a long name is cut between characters", () => {
  assert.equal(tagOf({ kind: "ap", id: 3 }), "AP 3");
  assert.equal(tagOf({ kind: "ap", id: 3, name: "📡".repeat(20) }), `${"📡".repeat(15)}…`);
});

test("a layer touches only what is new, changed or gone", () => {
  const calls = [];
  const shapeOf = (key) => ({ addTo: () => ({ remove: () => calls.push(`remove ${key}`) }) });
  const layer = new Layer(null, {
    create: ({ key }) => shapeOf(key),
    update: (_, { key }) => calls.push(`update ${key}`),
  });
  layer.show([{ key: "a", x: 1 }, { key: "b", x: 1 }, { key: "c", x: 1 }]);
  calls.length = 0;
  layer.show([{ key: "b", x: 1 }, { key: "c", x: 2 }, { key: "d", x: 1 }]);
  assert.deepEqual(calls, ["remove a", "update c", "update d"]);
});

test("on an area that wraps, a link leaves at one edge and comes in at the other", () => {
  const area = { west: 0, south: 0, east: 100, north: 50 };
  const [from, near, far] = [{ x: 10, y: 10 }, { x: 50, y: 30 }, { x: 70, y: 30 }];
  assert.deepEqual(wrapped({ from, to: near }, area), [{ from, to: near }]);
  assert.deepEqual(wrapped({ from, to: far }, area), [{ from, to: { x: 0, y: 15 } }, { from: far, to: { x: 100, y: 15 } }]);
});
