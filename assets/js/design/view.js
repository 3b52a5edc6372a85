// Puts an answer of the server on the design page. The maps and the bars are drawn first, and the rest after a paint.
import { chartPicture, drawChart } from "../charts.js";
import { byId } from "../elements.js";
import { drawMap, mapIn } from "../map/maps.js";
import { mapPicture } from "../map/picture.js";
import { showChoices } from "./picker.js";
import { followWithBars } from "./bars.js";
import { say, showActivity, showCaption, showCurveState, showHeadline, showNotes } from "./words.js";
/** @import { Overlay } from "../map/scene.js" */
/** @import { Answer, Parts } from "./answer.js" */

const MAP_IDS = { map: "map", beside: "second-map" };

/** The newest of each part. @type {Parts} */
const newest = {};
/** What the panels draw on the first map, by the panel's name for it. @type {Map<string, Overlay[]>} */
const overlays = new Map();

const painted = () =>
  new Promise((resolve) => (document.hidden ? resolve(null) : requestAnimationFrame(() => setTimeout(resolve))));

/** @param {keyof typeof MAP_IDS} part */
async function showMap(part) {
  const scene = newest[part];
  if (!scene) return;
  const picture = scene.picture && { ...scene.picture, source: dmimo.design.current.scenario.background ?? "" };
  const added = part === "map" ? [...overlays.values()].flat() : [];
  await drawMap(MAP_IDS[part], { ...scene, picture, overlays: [...scene.overlays, ...added] });
}

/** @param {Answer} answer @param {{ changesDesign: boolean, isDrag?: boolean }} step */
export async function show(answer, step) {
  const { parts } = answer;
  if (step.changesDesign) overlays.clear();
  Object.assign(newest, parts);
  if (parts.controls) dmimo.design.showFlags(parts.controls.flags);
  showHeadline(answer.maps[0]);
  answer.maps.forEach((summary, index) => showCaption(Object.values(MAP_IDS)[index], summary));
  showActivity(answer.activity);
  showNotes(answer.notes);
  await Promise.all([
    parts.map && showMap("map"),
    parts.beside && showMap("beside"),
    parts.bars && (step.isDrag ? followWithBars : drawChart)("rates", parts.bars),
  ]);
  if (!step.isDrag) showState(answer.solving ? "solving" : "drawn");
  await painted();
  if (parts.bars && !step.isDrag) say("rates-text", parts.bars.layout.meta?.spoken ?? "");
  if (parts.controls) dmimo.design.showControls(parts.controls, step);
  if (parts.controls) showChoices(parts.controls.schemes);
  if (parts.rates) dmimo.design.showNodes(parts.rates);
  if (parts.curve) await drawChart("budget-curve", parts.curve);
  showCurveState(answer, newest.curve);
}

/**
 * The style sheet and the tests read it. "solved" means that the panels know too.
 * @param {"edited" | "moving" | "solving" | "drawn" | "solved" | "idle"} state
 */
export function showState(state) {
  const page = document.getElementById("design-page");
  if (page && page.dataset.state !== state && !(state === "drawn" && page.dataset.state === "solved")) page.dataset.state = state;
}

/** @param {boolean} canUndo @param {boolean} canRedo */
export function showHistory(canUndo, canRedo) {
  byId("undo").ariaDisabled = String(!canUndo);
  byId("redo").ariaDisabled = String(!canRedo);
}

/** @param {string} message */
export function refuse(message) {
  for (const id of Object.values(MAP_IDS)) mapIn(byId(`${id}-frame`))?.release();
  dmimo.notify(message, "error");
}

/** Draw these on the first map until the design changes. @param {string} name @param {Overlay[]} drawn */
export function overlay(name, drawn) {
  const hadSome = overlays.delete(name);
  if (drawn.length) overlays.set(name, drawn);
  if (hadSome || drawn.length) showMap("map");
}

/** @param {string} id Of a map or a chart. @param {string} format */
export async function downloadGraph(id, format) {
  const map = mapIn(byId(`${id}-frame`));
  if (map) dmimo.download(`${id}.${format}`, await mapPicture(map, format));
  else if (id !== MAP_IDS.map) dmimo.download(`${id}.${format}`, await chartPicture(id, format));
}
