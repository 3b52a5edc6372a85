// A layer of a map that is patched by id: only what is new, gone or changed is touched.

/**
 * How one kind of item is drawn. `update` follows `create` too, once the shape is on the map.
 * @template Item, Shape
 * @typedef {{ create(item: Item): Shape, update(shape: Shape, item: Item): void }} Painter
 */

/** @template {{ key: string }} Item @template {L.Layer} Shape */
export class Layer {
  /** @type {Map<string, { shape: Shape, look: string }>} */
  #drawn = new Map();

  /** @param {L.Map} leaflet @param {Painter<Item, Shape>} painter */
  constructor(leaflet, painter) {
    this.leaflet = leaflet;
    this.painter = painter;
  }

  /** These items, and no others. @param {Item[]} items */
  show(items) {
    const keys = new Set(items.map((item) => item.key));
    for (const [key, { shape }] of this.#drawn) {
      if (keys.has(key)) continue;
      shape.remove();
      this.#drawn.delete(key);
    }
    this.patch(items);
  }

  /** These items, beside the others. @param {Item[]} items */
  patch(items) {
    for (const item of items) {
      const [drawn, look] = [this.#drawn.get(item.key), JSON.stringify(item)];
      if (drawn?.look === look) continue;
      const shape = drawn?.shape ?? this.painter.create(item).addTo(this.leaflet);
      this.painter.update(shape, item);
      this.#drawn.set(item.key, { shape, look });
    }
  }

  /** @param {string} key */
  shape(key) {
    return this.#drawn.get(key)?.shape;
  }
}
