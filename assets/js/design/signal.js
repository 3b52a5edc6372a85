// The best AP's SNR under the first map. One request is in flight, and the next is for wherever the APs then are.
import { byId } from "../elements.js";
import { mapIn, onMaps } from "../map/maps.js";
import { formatDecibels } from "../units.js";
/** @import { NetworkMap } from "../map/network_map.js" */
/** @import { Heat } from "../map/scene.js" */

let isWanted = false;
let isAsking = false;
/** The scenario of the last request, as text. */
let asked = "";
/** @type {Heat | undefined} */
let shown;

/** All that the SNR depends on, with each AP where the map shows it. @param {NetworkMap} map */
function siteOn(map) {
  const { scenario } = dmimo.design.current;
  const aps = scenario.aps.map((/** @type {{ id: number }} */ ap) => {
    const node = map.node(`ap-${ap.id}`);
    return node ? { ...ap, x_m: node.x, y_m: node.y } : ap;
  });
  const site = { ...scenario, aps, background: undefined, budget: undefined };
  return scenario.channel ? site : { ...site, ues: [], forced_links: [], forbidden_links: [] };
}

/** @param {NetworkMap} map @param {{ heat?: Heat, words: string }} answer */
function show(map, { heat, words }) {
  map.showBackdrop((shown = heat));
  const scale = byId("signal-scale");
  scale.style.display = heat ? "" : "none";
  [heat?.low, "", heat?.high].forEach((end, place) => {
    if (typeof end === "number") scale.children[place].textContent = formatDecibels(end).replace(".0", "");
  });
  byId("signal-words").textContent = words;
}

async function refresh() {
  const map = mapIn(byId("map-frame"));
  if (!isWanted || isAsking || !map) return;
  const isDragging = [...map.held].some(([key, place]) => key.startsWith("ap") && place.isGripped);
  const request = { scenario: siteOn(map), ...(isDragging && shown && { low: shown.low, high: shown.high }) };
  if (asked === (asked = JSON.stringify(request))) return;
  isAsking = true;
  const answer = await dmimo
    .post("design/signal", request)
    .then((response) => response.json())
    .catch(() => null);
  isAsking = false;
  if (isWanted) show(map, answer?.words ? answer : { words: "The server did not answer. The next edit tries again." });
  if (answer?.words) refresh();
  else asked = "";
}

/** @param {boolean} wanted */
export function showSignal(wanted) {
  const map = mapIn(byId("map-frame"));
  byId("signal").hidden = !wanted;
  if (map && isWanted && !wanted) show(map, { words: (asked = "") });
  isWanted = wanted;
  refresh();
}

export function listenToSignal() {
  onMaps("map-edit", refresh);
  onMaps("map-drawn", refresh);
}
