// The Wall tool's bar, which layouts/design/walls.py lays out.
import { byId } from "../elements.js";
/** @import { Wall } from "../map/scene.js" */

const OWN = "own";

const materials = () => /** @type {HTMLSelectElement} */ (byId("wall-material"));
const loss = dmimo.element("input", {
  id: "wall-loss",
  type: "text",
  className: "form-control form-control-sm",
  ariaLabel: "The wall's loss in dB",
  value: "6 dB",
});
/** The selected wall's make, as the bar last showed it. */
let shown = "";

/** A material's name, or a loss as it was typed. */
export const chosenMake = () => (materials().value === OWN ? loss.value : materials().value);

export const isDrawing = () => byId("wall-draw").ariaPressed === "true";

/** @param {boolean} draws Or else a click selects. */
export function chooseMode(draws) {
  byId("wall-draw").ariaPressed = String(draws);
  byId("wall-select").ariaPressed = String(!draws);
}

export function showLoss() {
  if (!loss.isConnected) byId("wall-loss-place").append(loss);
  loss.hidden = materials().value !== OWN;
}

/** @param {Wall | null} selected @param {string} words */
export function showBar(selected, words) {
  const make = selected ? `${selected.id} ${selected.name} ${selected.loss_db}` : "";
  if (selected && make !== shown) {
    materials().value = [...materials().options].find((option) => option.text === selected.name)?.value ?? OWN;
    loss.value = `${selected.loss_db} dB`;
  }
  shown = make;
  showLoss();
  byId("wall-delete").hidden = !selected;
  byId("wall-status").textContent = words;
}
