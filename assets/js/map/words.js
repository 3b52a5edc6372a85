// What a map says about the thing under the pointer, as lines of plain text. The first line is the heading.
import { counted, formatDb, formatDecibels, formatPower, formatRate } from "../units.js";
import { distance, wrappedStep } from "./geometry.js";
/** @import { Heat, MapLink, MapNode, Scene, Wall } from "./scene.js" */

const LONGEST_TAG = 16;
const LONGEST_LIST = 40;

/** @param {MapNode} node */
const nameOf = (node) => node.name ?? `${node.kind.toUpperCase()} ${node.id}`;

/** What stands beside a node. @param {MapNode} node */
export function tagOf(node) {
  const letters = [...nameOf(node)];
  return letters.length <= LONGEST_TAG ? nameOf(node) : `${letters.slice(0, LONGEST_TAG - 1).join("")}…`;
}

/** @param {MapNode} ue @param {Scene} scene */
function servers(ue, scene) {
  const ids = scene.links.filter((link) => link.kind === "paired" && link.ue === ue.id).map((link) => link.ap);
  const names = scene.nodes.filter((node) => node.kind === "ap" && ids.includes(node.id)).map(nameOf).join(", ");
  return names.length <= LONGEST_LIST && ids.length === ue.links ? names : counted(ue.links ?? 0, "AP");
}

/** @param {MapNode} ap */
export const isFull = ({ links = 0, max_links: most = Infinity }) => links >= most;

/** A candidate site that the pairing leaves out. @param {MapNode} ap */
export const isUnused = ({ site, links }) => site === "candidate" && links === 0;

/** @param {Scene} scene */
const isHeld = ({ draws = 1 }) => draws > 1;

/** @param {MapNode} ap @param {Scene} scene */
function apFacts(ap, scene) {
  const { power_w: power, limit_w: limit = 0, links = 0, antennas, max_links: most, site } = ap;
  const facts = antennas ? [counted(antennas, "antenna")] : [];
  if (site) facts.push(site === "built" ? "Already built" : `Candidate site${isUnused(ap) ? ", not used" : links ? ", chosen" : ""}`);
  if (power === undefined || isUnused(ap)) return facts;
  const load = most ? `${links} of at most ${counted(most, "UE")}${isFull(ap) ? ": full" : ""}` : counted(links, "UE");
  return [...facts, `${isHeld(scene) ? "Mean power" : "Power"} ${formatPower(power)} of ${formatPower(limit)}`, `Serves ${load}`];
}

/** @param {MapNode} node @param {Scene} scene */
export function nodeWords(node, scene) {
  const [x, y] = [node.x, node.y].map((value) => Number(value.toPrecision(7)));
  const heading = nameOf(node) + (scene.area.titles?.[0].endsWith("(m)") ? ` at (${x}, ${y}) m` : "");
  const { sinr, rate_bps: rate = 0 } = node;
  if (node.kind === "ap") return [heading, ...apFacts(node, scene)];
  if (sinr === undefined) return [heading];
  return [heading, `SINR ${formatDb(sinr)}`, `Rate ${formatRate(rate)}`, `Served by ${servers(node, scene)} (${node.mode})`];
}

/** @param {MapLink} link @param {MapNode} ap @param {MapNode} ue @param {Scene} scene */
export function linkWords({ kind, snr = 0, power_w: power = 0 }, ap, ue, scene) {
  const strength = `${isHeld(scene) ? "Mean SNR" : "SNR"} ${formatDb(snr)}${ap.antennas ? " per antenna" : ""} at full power`;
  const facts = kind === "paired" ? [strength, `${isHeld(scene) ? "Mean power" : "Power"} ${formatPower(power)}`] : [];
  if (kind === "forced" || kind === "forbidden") facts.push(`This link is ${kind}`);
  const metres = scene.wraps ? distance({ x: 0, y: 0 }, wrappedStep({ from: ap, to: ue }, scene.area)) : distance(ap, ue);
  if (scene.area.titles) facts.push(`Distance ${metres.toFixed(0)} m`);
  return [`${nameOf(ap)} → ${nameOf(ue)}`, ...facts];
}

/** @param {Wall} wall */
export const wallWords = (wall) => [wall.name, `Loss ${formatDecibels(wall.loss_db)}`];

/** @param {Heat} heat @param {number} value */
export const heatWords = ({ words, unit }, value) => [`${words} ${(unit === "dB" ? formatDecibels : formatRate)(value)}`];
