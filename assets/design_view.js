// Puts an answer of the server on the design page. The maps and the bars are drawn first, and the rest after a paint.
(() => {
  const dmimo = (window.dmimo ??= {});
  const design = (dmimo.design ??= {});
  const MAPS = { map: "map", beside: "second-map" };
  const byId = (id) => document.getElementById(id);
  const make = (tag, className, ...children) => dmimo.element(tag, { className }, ...children);
  const painted = () =>
    new Promise((resolve) => (document.hidden ? resolve() : requestAnimationFrame(() => setTimeout(resolve))));

  const figures = {};
  const overlays = new Map();
  const shownWords = new Map();

  // Screen readers announce every change of a live region, so equal words are left alone.
  function fill(id, words, build) {
    const text = JSON.stringify(words);
    if (shownWords.get(id) !== text) byId(id).replaceChildren(...build(words));
    shownWords.set(id, text);
  }

  // Dash loads Plotly, and draws each graph's empty frame, some time after the page appears.
  async function plotOf(id) {
    while (!dmimo.plotIn(byId(id))) await new Promise((resolve) => setTimeout(resolve, 15));
    return dmimo.plotIn(byId(id));
  }

  async function drawMap(part) {
    const figure = figures[part];
    if (!figure) return;
    await plotOf(MAPS[part]);
    const extra = part === "map" ? [...overlays.values()].flat() : [];
    const images = figure.layout.images.map((image) => ({ ...image, source: design.current.scenario.background }));
    const data = [...figure.data, ...extra];
    await dmimo.mapView(byId(`${MAPS[part]}-frame`)).draw({ data, layout: { ...figure.layout, images } });
  }

  const drawChart = async (id, { data, layout }) => Plotly.react(await plotOf(id), data, { ...layout, autosize: true });

  const badge = ({ verdict, tone = "plain" }) => make("span", `verdict verdict-${tone}`, verdict);

  function showHeadline(about) {
    // The earlier rate stays, dimmed, until the new one comes.
    const keepsEarlier =
      about.pending && byId("headline").querySelector(":has(+ .rate) > h2")?.textContent === about.scheme;
    byId("headline").classList.toggle("stale", Boolean(keepsEarlier));
    if (keepsEarlier) {
      byId("headline").querySelector(".verdict").replaceWith(badge(about));
      shownWords.delete("headline");
      return;
    }
    fill("headline", about, ({ scheme, rate, of, detail }) => [
      make("div", "headline-scheme", make("h2", "", scheme), badge(about)),
      rate ? make("div", "rate", make("strong", "", rate), make("span", "", ` ${of}`)) : make("div", "no-rate"),
      make("p", "hint detail", detail ?? ""),
    ]);
  }

  function showMapWords(about, id) {
    fill(`${id}-message`, about.message, (message) => [message]);
    fill(`${id}-caption`, about, ({ scheme, rate = "" }) => [
      make("strong", "", `${id === "map" ? scheme : ""} ${rate}`),
      badge(about),
    ]);
  }

  function showActivity(activity) {
    fill("activity", activity, ({ text, fraction }) => {
      if (!text) return [];
      const meter =
        fraction == null
          ? make("span", "spinner-border")
          : dmimo.element("progress", { value: fraction, ariaLabel: text });
      return [meter, text];
    });
    const buttons = { cancel: activity.cancel, "keep-searching": activity.resume, verify: activity.verify };
    const hadFocus = document.activeElement?.id in buttons;
    for (const [id, isShown] of Object.entries(buttons)) byId(id).hidden = !isShown;
    // These buttons take each other's place, and so does the focus.
    if (hadFocus && !buttons[document.activeElement.id]) byId(Object.keys(buttons).find((id) => buttons[id]))?.focus();
  }

  function noteElement({ text, tone = "plain", offers = [] }) {
    const buttons = offers.map(({ scheme, label }) => {
      const onclick = () => design.edit({ action: "ask", value: scheme });
      return dmimo.element("button", { type: "button", className: "btn btn-sm btn-quiet", onclick }, label);
    });
    return make("div", `note note-${tone}`, make("span", "", text), ...buttons);
  }

  function showCurveState(state, isCurrent) {
    const hasHollow = figures.curve?.data.some((trace) => trace.marker.symbol.includes("circle-open"));
    const notes = {
      due: "Computing…",
      running: "Computing…",
      stopped: "Stopped.",
      done: `Click to choose a budget.${hasHollow ? " Hollow points are not proved." : ""}`,
    };
    fill("curve-note", notes[state] ?? "", (note) => [note]);
    byId("budget-curve").classList.toggle("stale", !isCurrent);
    byId("stop-curve").hidden = state !== "running";
    byId("curve").hidden = state !== "stopped";
  }

  design.show = async (answer, step) => {
    const { parts } = answer;
    if (step.changesDesign) overlays.clear();
    Object.assign(figures, parts);
    if (parts.controls) design.showFlags(parts.controls.flags);
    showHeadline(answer.maps[0]);
    answer.maps.forEach((about, index) => showMapWords(about, Object.values(MAPS)[index]));
    showActivity(answer.activity);
    fill("notes", answer.notes, (notes) => notes.map(noteElement));
    await Promise.all([
      parts.map && drawMap("map"),
      parts.beside && drawMap("beside"),
      parts.bars && drawChart("rates", parts.bars),
    ]);
    design.showState(answer.solving ? "solving" : "drawn");
    await painted();
    if (parts.bars) fill("rates-text", parts.bars.layout.meta?.spoken ?? "", (text) => [text]);
    if (parts.controls) design.showControls(parts.controls, step);
    if (parts.rates) design.showNodes(parts.rates);
    if (parts.curve) await drawChart("budget-curve", parts.curve);
    showCurveState(answer.curve, "curve" in answer.stamps || answer.curve === "done");
  };

  // "edited", "solving", "drawn", "solved" (the panels know) and "idle". The style sheet and the tests read it.
  design.showState = (state) => {
    const page = byId("design-page");
    const isKnown = state === "drawn" && page?.dataset.state === "solved";
    if (page && !isKnown) page.dataset.state = state;
  };

  design.showHistory = (canUndo, canRedo) => {
    byId("undo").ariaDisabled = String(!canUndo);
    byId("redo").ariaDisabled = String(!canRedo);
  };

  design.refuse = (message) => {
    for (const id of Object.values(MAPS)) dmimo.mapView(byId(`${id}-frame`))?.release();
    dmimo.notify(message, "error");
  };

  design.overlay = (name, traces) => {
    const hadOne = overlays.delete(name);
    if (traces.length)
      overlays.set(
        name,
        traces.map((trace, at) => ({ uid: `${name}-${at}`, ...trace })),
      );
    if (hadOne || traces.length) drawMap("map");
  };

  design.downloadGraph = async (id, format) => {
    const plot = await plotOf(id);
    const layout = { ...plot.layout, paper_bgcolor: "#fff" };
    const size = id === "map" ? { width: 720, height: 720 } : { width: 640, height: 360 };
    const picture = await Plotly.toImage(
      { data: plot.data, layout },
      { format, scale: format === "png" ? 3 : 1, ...size },
    );
    dmimo.download(`${id}.${format}`, picture);
  };
})();
