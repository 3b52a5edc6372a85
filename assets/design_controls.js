// The design page's controls: each change becomes an edit, and each answer sets them to what the design holds.
addEventListener("DOMContentLoaded", () => {
  const { design } = dmimo;
  const PAGE = "#design-page";
  const byId = (id) => document.getElementById(id);
  const isTouch = matchMedia("(pointer: coarse)").matches;
  const CLICK = isTouch ? "Tap" : "Click";
  const NODE_HINT = `Drag a node to move it${isTouch ? "" : ", or right-click to delete it"}.`;
  const TOOL_HINTS = {
    ue: `${CLICK} to add a UE. ${NODE_HINT}`,
    ap: `${CLICK} to add an AP. ${NODE_HINT}`,
    measured: "The channel was imported: moving a node changes only the picture.",
    remove: `${CLICK} a node or a wall to delete it.`,
    wall: `${CLICK} from corner to corner, and twice to end.${isTouch ? "" : " Hold Alt not to snap."}`,
    link: `${CLICK} a link, or its two ends, to cycle it: forced, forbidden, free.`,
    hand: `${CLICK} an AP and then a UE to add their link. ${CLICK} a link to remove it.`,
  };
  let values = {}; // of the fields, as the design has them
  let budgets = [1, 1];
  let flags = {};
  let tool = "ue";
  let slide = null; // the gesture of a slider that is held
  let gestures = 0;

  function showMessage(name, message) {
    const place = byId(`${name}-message`);
    if (!place) return message && design.refuse(message);
    place.textContent = message;
    if (message) byId(name).setAttribute("aria-describedby", place.id);
    byId(name).ariaInvalid = message ? "true" : null;
  }

  function setField(name, value, gesture = null) {
    const edit = () => ({ action: "set", field: name, value: typeof value === "function" ? value() : value });
    const accepted = () => showMessage(name, "");
    const refused = (message) => {
      showMessage(name, message);
      if (byId(name).type !== "text") put(name, values[name]);
    };
    design.edit(edit, { gesture, accepted, refused, field: name });
  }

  function put(id, value) {
    const control = byId(id);
    if ((control.type === "checkbox" ? control.checked : control.value) !== value)
      dash_clientside.set_props(id, { value });
  }

  function step(name, by) {
    const [least, most] = name.endsWith("budget") ? budgets : [0, Infinity];
    setField(name, () => String(Math.min(Math.max(Number(values[name]) + by, least), most)));
  }

  const fieldOf = (element) => element.closest("[data-field]").dataset.field;
  dmimo.on("change", `${PAGE} [data-field] :is(input, select)`, (control) => {
    setField(control.id, control.type === "checkbox" ? control.checked : control.value);
  });
  dmimo.on("click", `${PAGE} [data-step]`, (button) => step(fieldOf(button), Number(button.dataset.step)));
  dmimo.on("keydown", `${PAGE} [data-field] input[type=text]`, (input, event) => {
    const by = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (by && input.inputMode === "numeric") step(input.id, by);
    else if (event.key === "Escape") {
      put(input.id, values[input.id]);
      showMessage(input.id, "");
    } else return;
    event.preventDefault();
  });

  dmimo.on("input", "#budget-slider", (slider) => {
    setField("budget", slider.value, (slide ??= `slide ${++gestures}`));
  });
  dmimo.on("change", "#budget-slider", () => (slide = null));

  const COMMANDS = ["cancel", "keep-searching", "verify", "curve", "stop-curve"];
  const OWN_ACTIONS = { undo: design.undo, redo: design.redo, save: design.save };
  dmimo.on("click", `${PAGE} [data-action]`, ({ dataset: { action } }) => {
    if (COMMANDS.includes(action)) design.command(action);
    else if (action in OWN_ACTIONS) OWN_ACTIONS[action]();
    else design.edit({ action });
  });
  dmimo.on("click", `${PAGE} [data-graph]`, ({ dataset }) => design.downloadGraph(dataset.graph, dataset.format));

  addEventListener("keydown", (event) => {
    const isTyping = event.target.matches?.("input[type=text], input[type=number], textarea");
    if (!(event.ctrlKey || event.metaKey) || isTyping || !byId("design-page")?.offsetParent) return;
    const key = event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) design.redo();
    else design.undo();
  });

  function chooseTool(name) {
    tool = name;
    for (const button of document.querySelectorAll("[data-choose-tool]")) {
      button.ariaPressed = String(button.dataset.chooseTool === tool);
    }
    for (const frame of document.querySelectorAll(".map-row .live-map")) frame.dataset.tool = tool;
    const isByHand = tool === "link" && flags["hand-shown"];
    const cannotAdd = ["ap", "ue"].includes(tool) && flags.measured;
    byId("tool-hint").textContent = TOOL_HINTS[isByHand ? "hand" : cannotAdd ? "measured" : tool];
  }
  dmimo.on("click", "[data-choose-tool]", (button) => chooseTool(button.dataset.chooseTool));

  dmimo.on("map-edit", ".map-row .live-map", (frame, { detail }) => {
    design.edit({ ...detail, map: frame.id === "map-frame" ? "first" : "beside" });
  });

  // The whole row of a bar answers a click, so that a short or missing bar can be chosen too.
  dmimo.on("click", "#rates", (graph, event) => {
    const scheme = dmimo.plotIn(graph)?.layout.meta?.schemes[Math.round(dmimo.valueAt(graph, event, "y"))];
    if (scheme) setField("algorithm", scheme);
  });
  dmimo.on("click", "#budget-curve", (graph, event) => {
    const budget = Math.round(dmimo.valueAt(graph, event, "x"));
    if (event.target.closest(".legend")) return;
    if (budget >= budgets[0] && budget <= budgets[1]) setField("budget", String(budget));
  });

  design.showFlags = (next) => {
    const picksLinks = next["hand-shown"] && flags["hand-shown"] === false;
    const stopsPicking = !next["hand-shown"] && flags["hand-shown"] && tool === "link";
    flags = next;
    for (const [name, isSet] of Object.entries(flags)) byId("design-page").toggleAttribute(`data-${name}`, isSet);
    byId("toggle-beside").ariaPressed = String(flags.beside);
    chooseTool(picksLinks ? "link" : stopsPicking ? "ue" : tool);
  };

  design.showControls = (controls, step) => {
    for (const [name, value] of Object.entries(controls.values)) {
      // An answer to an earlier request must not take back a change that still waits for its turn.
      if (design.awaitsEditOf(name)) continue;
      // What is being typed, or was refused, stays until the design's own value changes.
      const isDraft = byId(name).type === "text" && (byId(name) === document.activeElement || byId(name).ariaInvalid);
      if (isDraft && value === values[name] && step.field !== name) continue;
      put(name, value);
      showMessage(name, "");
    }
    values = controls.values;
    const [min, max] = controls.budgets;
    const hasNewRange = min !== budgets[0] || max !== budgets[1];
    if (hasNewRange) dash_clientside.set_props("budget-slider", { min, max, value: values.budget });
    else if (!slide) put("budget-slider", values.budget);
    budgets = controls.budgets;
    const texts = { ...controls.texts, "budget-least": min, "budget-most": max };
    for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
    for (const [id, text] of Object.entries(controls.placeholders)) byId(id).placeholder = text;
    const warnings = controls.warnings.map((text) => dmimo.element("p", { className: "note note-caution" }, text));
    byId("range-warnings").replaceChildren(...warnings);
  };
});
