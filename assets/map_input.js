// Mouse, touch and keyboard on a live map. Each gesture becomes an edit, as layouts/map_edits.py reads it,
// which goes to the map's store, or as a "map-edit" event to a page that has its own script.
addEventListener("DOMContentLoaded", () => {
  const FRAME = ".live-map";
  const DRAG_PIXELS = 4;
  const GIVE_UP_MS = 5000;
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
  const reach = (event) => (event.pointerType === "mouse" ? 13 : 22);
  const usesLinks = (view) => view.frame.dataset.tool === "link";
  const canRemove = (view) => ["ap", "ue", "remove"].includes(view.frame.dataset.tool);
  let press = null;
  let gestures = 0;

  function on(type, handle, options) {
    const withView = (frame, event) => {
      const view = dmimo.mapView(frame);
      if (view?.side && !event.target.closest("button")) handle(view, event);
    };
    dmimo.on(type, FRAME, withView, options);
  }

  // The moves of one drag share a `gesture`, and only the newest of them matters.
  function emit(view, edit, gesture = ++gestures) {
    const detail = { ...edit, gesture };
    if (!view.frame.dataset.store) {
      view.frame.dispatchEvent(new CustomEvent("map-edit", { detail, bubbles: true }));
      return;
    }
    dash_clientside.set_props(view.frame.dataset.store, { data: detail });
  }

  function move(view, node, place, gesture, dragging) {
    view.hold(node, place);
    emit(view, { action: "move", kind: node.kind, id: node.id, ...place, dragging }, gesture);
    clearTimeout(view.giveUp);
    if (!dragging) view.giveUp = setTimeout(() => view.release(), GIVE_UP_MS);
  }

  const remove = (view, node) => emit(view, { action: "remove", kind: node.kind, id: node.id });

  // A link is named by its two ends, in either order.
  function pickEnd(view, node) {
    const first = view.find(view.firstEnd);
    const isSame = first?.kind === node.kind && first.id === node.id;
    const completes = first && first.kind !== node.kind;
    if (completes) emit(view, { action: "link", [first.kind]: first.id, [node.kind]: node.id });
    view.firstEnd = completes || isSame ? null : node;
    view.mark(view.firstEnd);
  }

  function select(view, node) {
    view.mark(node);
    view.spotlight(node);
    view.frame.querySelector("[aria-live]").textContent = view.describe(node);
  }

  function click(view, event, node) {
    const { tool } = view.frame.dataset;
    const point = view.metres(event);
    if (node && usesLinks(view)) pickEnd(view, node);
    else if (node && tool === "remove") remove(view, node);
    else if (node) select(view, node);
    else if (usesLinks(view)) {
      const link = view.linkNear(point, reach(event) * 0.6);
      view.mark((view.firstEnd = null));
      if (link) emit(view, { action: "link", ap: link[0], ue: link[1] });
    } else if ((tool === "ap" || tool === "ue") && view.isInView(point)) {
      emit(view, { action: "add", kind: tool, ...view.inside(point) });
    }
  }

  on("pointerdown", (view, event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    const point = view.metres(event);
    const node = view.nodeNear(point, reach(event));
    press = { view, node, point, start: event, last: event, moved: false, gesture: ++gestures };
    if (!usesLinks(view)) view.mark(null);
    view.spotlight(node);
  });

  // A finger on a node drags it. Elsewhere it scrolls the page, unless the map is magnified.
  on("touchstart", (view, event) => (press?.node || view.zoom) && event.preventDefault(), { passive: false });

  function draggedPlace(event) {
    const { view, node, point } = press;
    const now = view.metres(event);
    const shifted = (name) => view.rounded(node[name] + now[name] - point[name]);
    return view.inside({ x: shifted("x"), y: shifted("y") });
  }

  addEventListener("pointermove", (event) => {
    if (press?.start.pointerId !== event.pointerId) return;
    const { view, node, start, last } = press;
    if (!press.moved) {
      if (Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < DRAG_PIXELS) return;
      press.moved = true;
      view.frame.setPointerCapture(event.pointerId);
      Plotly.Fx.unhover(view.plot);
    }
    press.last = event;
    if (node) move(view, node, draggedPlace(event), press.gesture, true);
    else if (view.zoom) view.pan(event.clientX - last.clientX, event.clientY - last.clientY);
  });

  function letGo(event) {
    if (press?.start.pointerId !== event.pointerId) return;
    const { view, node, moved, last, gesture } = press;
    if (moved && node) move(view, node, draggedPlace(last), gesture, false);
    else if (!moved && event.type === "pointerup") click(view, event, node);
    press = null;
  }
  addEventListener("pointerup", letGo);
  addEventListener("pointercancel", letGo);

  on("pointermove", (view, event) => {
    if (press) return;
    const node = view.nodeNear(view.metres(event), reach(event));
    view.frame.toggleAttribute("data-over-node", Boolean(node));
    if (node?.kind !== view.lit?.kind || node?.id !== view.lit?.id) view.spotlight(node);
  });
  on("focusout", (view) => view.spotlight(null));
  on("pointerout", (view, event) => {
    if (event.pointerType === "mouse" && !view.frame.contains(event.relatedTarget)) view.spotlight(null);
  });

  on("contextmenu", (view, event) => {
    const node = view.nodeNear(view.metres(event), reach(event));
    if (!node) return;
    event.preventDefault();
    // A finger that rests before it drags also asks for the menu.
    if (!press && canRemove(view)) remove(view, node);
  });

  on(
    "wheel",
    (view, event) => {
      if (!view.figure || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      view.magnify(Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 200), view.metres(event));
    },
    { passive: false },
  );

  dmimo.on("click", `${FRAME} [data-zoom]`, (button) => {
    const view = dmimo.mapView(button.closest(FRAME));
    if (view?.figure) view.magnify(Number(button.dataset.zoom), view.marked);
  });

  function selectNext(view, step) {
    const nodes = view.nodes();
    const at = nodes.findIndex((node) => node.kind === view.marked?.kind && node.id === view.marked.id);
    if (nodes.length) select(view, nodes.at(at < 0 ? Math.min(step, 0) : (at + step) % nodes.length));
  }

  on("keydown", (view, event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const node = view.marked;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (key === "n" || key === "p") selectNext(view, key === "n" ? 1 : -1);
    else if (!node) return;
    else if (key in ARROWS) {
      const from = view.held?.kind === node.kind && view.held.id === node.id ? view.held : node;
      const step = (view.side / 100) * (event.shiftKey ? 5 : 1);
      const [x, y] = [from.x, from.y].map((value, i) => Number((value + step * ARROWS[key][i]).toFixed(3)));
      // A key that is held down is one gesture.
      move(view, node, view.inside({ x, y }), event.repeat ? gestures : ++gestures, false);
    } else if (key === "Enter" && usesLinks(view)) {
      pickEnd(view, node);
      view.mark(node);
    } else if ((key === "Delete" || key === "Backspace") && canRemove(view)) remove(view, node);
    else if (key === "Escape") view.mark((view.firstEnd = null));
    else return;
    event.preventDefault();
  });
});
