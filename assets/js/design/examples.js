// The Examples menu. Opening an example is an edit, so Undo brings back what was there.
import { byId } from "../elements.js";

const WITHIN = "#examples, #examples-menu";

/** @param {boolean} isOpen */
function show(isOpen) {
  byId("examples-menu").hidden = !isOpen;
  byId("examples").ariaExpanded = String(isOpen);
  if (isOpen) byId("examples-menu").scrollIntoView({ block: "nearest" });
}

function close() {
  show(false);
  byId("examples").focus({ preventScroll: true });
}

export function listenToExamples() {
  dmimo.on("click", "#examples", (button) => show(button.ariaExpanded !== "true"));
  dmimo.on("click", "[data-example]", ({ dataset }) => {
    close();
    dmimo.design.edit({ action: "example", value: dataset.example });
    scrollTo({ top: 0 }); // on a phone, the map is far above the menu
  });
  dmimo.on("keydown", WITHIN, (_, event) => {
    if (event.key === "Escape") return close();
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    show(true);
    const entries = [...byId("examples-menu").querySelectorAll("button")];
    const at = entries.findIndex((entry) => entry === document.activeElement);
    entries.at(at < 0 ? Math.min(by, 0) : (at + by) % entries.length)?.focus();
  });
  for (const type of /** @type {const} */ (["pointerdown", "focusin"])) {
    document.addEventListener(type, ({ target }) => {
      const isOpen = document.getElementById("examples")?.ariaExpanded === "true";
      if (isOpen && target instanceof Element && !target.closest(WITHIN)) show(false);
    });
  }
}
