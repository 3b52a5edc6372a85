// The list under "Schemes", which chooses the bars and the curves.
import { byId, html } from "../elements.js";
/** @import { Choice } from "./answer.js" */

/** The boxes whose edits the server has yet to answer. @type {Map<string, number>} */
const waiting = new Map();
/** @type {Choice[]} */
let newest = [];

/** @param {string} name @param {boolean} shown */
function pick(name, shown) {
  const count = (/** @type {number} */ by) => waiting.set(name, (waiting.get(name) ?? 0) + by);
  count(1);
  const refused = (/** @type {string} */ message) => {
    count(-1);
    dmimo.notify(message, "error");
    showChoices(newest);
  };
  dmimo.design.edit({ action: "pick", scheme: name, shown }, { accepted: () => count(-1), refused });
}

/** @param {Choice} choice */
function row({ name, label, summary, colour }) {
  const box = dmimo.element("input", { type: "checkbox", className: "form-check-input", value: name });
  box.onchange = () => pick(name, box.checked);
  const swatch = html("span", "swatch");
  swatch.style.background = colour;
  return dmimo.element("label", { title: summary }, box, swatch, label);
}

/** The rows stay while they are the same, and so does the focus. @param {Choice[]} choices */
export function showChoices(choices) {
  const list = byId("scheme-list");
  const labels = (/** @type {Choice[]} */ rows) => rows.map(({ label }) => label).join();
  if (labels(choices) !== labels(newest) || !list.children.length) list.replaceChildren(...choices.map(row));
  newest = choices;
  list.querySelectorAll("input").forEach((box, index) => {
    if (!waiting.get(box.value)) box.checked = choices[index].shown;
  });
}

export function listenToPicker() {
  /** @param {Event} event */
  const close = (event) => {
    const picker = document.querySelector("#scheme-picker[open]");
    const isInside = event.target instanceof Node && picker?.contains(event.target);
    if (event instanceof KeyboardEvent ? event.key !== "Escape" : isInside) return;
    picker?.removeAttribute("open");
    if (isInside) picker?.querySelector("summary")?.focus();
  };
  addEventListener("pointerdown", close, true);
  addEventListener("keydown", close);
}
