// The maps of the page, by their frames.
import { byId, whenPresent } from "../elements.js";
import { NetworkMap } from "./network_map.js";
/** @import { Scene } from "./scene.js" */

export const FRAME = ".live-map";

/** @type {Map<Element | null, NetworkMap>} */
const maps = new Map();

/** The map in a frame, once it has been drawn. @param {Element | null} frame */
export const mapIn = (frame) => maps.get(frame);

/** @param {string} id @param {Scene} scene */
export async function drawMap(id, scene) {
  const frame = await whenPresent(() => byId(`${id}-frame`));
  const map = maps.get(frame);
  if (map) return map.draw(scene);
  for (const gone of [...maps.values()].filter((other) => !other.frame.isConnected)) {
    gone.viewport.leaflet.remove();
    maps.delete(gone.frame);
  }
  maps.set(frame, new NetworkMap(frame, scene));
}

/**
 * Listen to all maps, but not to their buttons.
 * @template {keyof DocumentEventMap} Type @param {Type} type
 * @param {(map: NetworkMap, event: DocumentEventMap[Type]) => void} handle @param {AddEventListenerOptions} [options]
 */
export function onMaps(type, handle, options) {
  dmimo.on(
    type,
    FRAME,
    (frame, event) => {
      const map = maps.get(frame);
      if (map && !(/** @type {Element} */ (event.target).closest("button"))) handle(map, event);
    },
    options,
  );
}
