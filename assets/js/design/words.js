// The design page's words: the headline, the maps' captions, what is running, and the notes.
import { byId, html, partOf } from "../elements.js";
/** @import { Activity, Answer, Note, Summary } from "./answer.js" */

/** @type {Map<string, string>} */
const shown = new Map();

/**
 * Screen readers announce every change of a live region, so equal words are left alone.
 * @template Words @param {string} id @param {Words} words @param {(words: Words) => (Node | string)[]} build
 */
function fill(id, words, build) {
  const text = JSON.stringify(words);
  if (shown.get(id) !== text) byId(id).replaceChildren(...build(words));
  shown.set(id, text);
}

/** @param {string} id @param {string} text */
export const say = (id, text) => fill(id, text, () => [text]);

/** @param {Summary} summary */
const badge = ({ verdict, tone = "plain" }) => html("span", `verdict verdict-${tone}`, verdict);

/** @param {Summary} summary */
export function showHeadline(summary) {
  const headline = byId("headline");
  // The earlier rate stays, dimmed, until the new one comes.
  const keepsEarlier = summary.pending && headline.querySelector(":has(+ .rate) > h2")?.textContent === summary.scheme;
  headline.classList.toggle("stale", Boolean(keepsEarlier));
  if (keepsEarlier) {
    partOf(headline, ".verdict").replaceWith(badge(summary));
    shown.delete("headline");
    return;
  }
  fill("headline", summary, ({ scheme, rate, of, fresh, detail }) => [
    html("div", "headline-scheme", html("h2", "", scheme), badge(summary)),
    rate ? html("div", "rate", html("strong", "", rate), html("span", "", ` ${of}`)) : html("div", "no-rate"),
    html("p", "hint detail", ...(fresh ? [html("strong", "", `${fresh} `)] : []), detail ?? ""),
  ]);
}

/** @param {string} id Of the map. @param {Summary} summary */
export function showCaption(id, summary) {
  say(`${id}-message`, summary.message);
  fill(`${id}-caption`, summary, ({ scheme, rate = "" }) => [
    html("strong", "", `${id === "map" ? scheme : ""} ${rate}`),
    badge(summary),
  ]);
}

/** @param {Activity} activity */
export function showActivity(activity) {
  fill("activity", activity, ({ text, fraction: value }) => {
    if (!text) return [];
    const isCounted = typeof value === "number";
    return [isCounted ? dmimo.element("progress", { value, ariaLabel: text }) : html("span", "spinner-border"), text];
  });
  const wanted = { cancel: activity.cancel, "keep-searching": activity.resume, verify: activity.verify };
  const buttons = Object.keys(wanted).map(byId);
  const focused = buttons.find((button) => button === document.activeElement);
  for (const [id, isShown] of Object.entries(wanted)) byId(id).hidden = !isShown;
  // These buttons take each other's place, and so does the focus.
  if (focused?.hidden) buttons.find((button) => !button.hidden)?.focus();
}

/** @param {Note} note */
function noteElement({ text, tone = "plain", offers = [] }) {
  const buttons = offers.map(({ scheme, label }) => {
    const onclick = () => dmimo.design.edit({ action: "ask", value: scheme });
    return dmimo.element("button", { type: "button", className: "btn btn-sm btn-quiet", onclick }, label);
  });
  return html("div", `note note-${tone}`, html("span", "", text), ...buttons);
}

/** @param {Note[]} notes */
export const showNotes = (notes) => fill("notes", notes, () => notes.map(noteElement));

/** @param {Answer} answer @param {Figure | undefined} figure The curve on the screen. */
export function showCurveState({ curve: state, stamps }, figure) {
  const hasHollow = figure?.data.some((trace) => trace.marker.symbol.includes("circle-open"));
  const done = `Click to choose a budget.${hasHollow ? " Hollow points are not proved." : ""}`;
  say("curve-note", { none: "", due: "Computing…", running: "Computing…", stopped: "Stopped.", done }[state]);
  byId("budget-curve").classList.toggle("stale", !("curve" in stamps) && state !== "done");
  byId("stop-curve").hidden = state !== "running";
  byId("curve").hidden = state !== "stopped";
}
