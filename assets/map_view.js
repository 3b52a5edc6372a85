// A network map as it stands on the screen: where its nodes and links are, and how to move one without a redraw.
// All that leans on Plotly's private objects and on the SVG that it draws is in this file.
(() => {
  const dmimo = (window.dmimo ??= {});
  const TRACE_NAMES = { ap: "APs", ue: "UEs" };
  const SEGMENT = /^M([-\d.]+),([-\d.]+)L([-\d.]+),([-\d.]+)$/;
  const MAX_ZOOM = 64;
  const CROWDED_LINKS = 20;
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  // The plot inside an element, once Dash has drawn it for the first time.
  dmimo.plotIn = (element) => {
    const plot = element?.querySelector(".js-plotly-plot");
    return plot?._fullLayout ? plot : null;
  };

  // The value on a plot's "x" or "y" axis under a pointer.
  dmimo.valueAt = (element, { clientX, clientY }, name) => {
    const plot = dmimo.plotIn(element);
    const [box, axis] = [plot.getBoundingClientRect(), plot._fullLayout[`${name}axis`]];
    return axis.p2l((name === "x" ? clientX - box.left : clientY - box.top) - axis._offset);
  };

  function distanceToSegment(point, from, to) {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const along = clamp(((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    return Math.hypot(from.x + along * dx - point.x, from.y + along * dy - point.y);
  }

  function nearest(items, distance, reach) {
    let best = null;
    for (const item of items) {
      const apart = distance(item);
      if (apart <= reach) [best, reach] = [item, apart];
    }
    return best;
  }

  class MapView {
    constructor(frame, plot) {
      Object.assign(this, { frame, plot, held: null, grip: null, marked: null, lit: null, zoom: null });
      plot.on("plotly_react", () => this.redrawn());
      plot.on("plotly_relayout", () => this.mark(this.marked));
    }

    get axes() {
      return { x: this.plot._fullLayout.xaxis, y: this.plot._fullLayout.yaxis };
    }

    get side() {
      return this.plot.layout.meta?.side;
    }

    // Pixels from the corner of the plotting area.
    pixel({ x, y }) {
      return { x: this.axes.x.l2p(x), y: this.axes.y.l2p(y) };
    }

    // Metres, with no more digits than a fraction of a pixel needs.
    rounded(metres) {
      return Number(metres.toFixed(clamp(Math.ceil(Math.log10(2 * this.axes.x._m)), 0, 6)));
    }

    // Where a pointer is.
    metres(pointer) {
      const along = (name) => this.rounded(dmimo.valueAt(this.frame, pointer, name));
      return { x: along("x"), y: along("y") };
    }

    inside({ x, y }) {
      return { x: clamp(x, 0, this.side), y: clamp(y, 0, this.side) };
    }

    isInView({ x, y }) {
      const within = (value, [low, high]) => low <= value && value <= high;
      return within(x, this.axes.x.range) && within(y, this.axes.y.range);
    }

    nodes() {
      return Object.entries(TRACE_NAMES).flatMap(([kind, name]) => {
        const curve = this.plot.data.findIndex((trace) => trace.name === name);
        const { x, y, customdata = [] } = this.plot.data[curve] ?? {};
        return customdata.map((id, index) => ({ kind, id, index, curve, x: x[index], y: y[index] }));
      });
    }

    find(wanted) {
      return (wanted && this.nodes().find((node) => node.kind === wanted.kind && node.id === wanted.id)) ?? null;
    }

    nodeNear(point, pixels) {
      return nearest(this.nodes(), (node) => Math.hypot(node.x - point.x, node.y - point.y), pixels / this.axes.x._m);
    }

    linkNear(point, pixels) {
      const nodes = new Map(this.nodes().map((node) => [node.kind + node.id, node]));
      const distance = ([ap, ue]) => distanceToSegment(point, nodes.get(`ap${ap}`), nodes.get(`ue${ue}`));
      return nearest(this.plot.layout.meta.links, distance, pixels / this.axes.x._m);
    }

    // Show a node and its links at a place, whatever the figure says. A redraw costs a hundred times as much.
    hold(node, place) {
      if (this.held && (this.held.kind !== node.kind || this.held.id !== node.id)) this.release();
      this.held = { kind: node.kind, id: node.id, ...place };
      this.grip ??= this.takeGrip();
      if (!this.grip) return;
      const [from, to] = [this.grip.pixel, this.pixel(place)];
      for (const mark of this.grip.marks) mark.style.translate = `${to.x - from.x}px ${to.y - from.y}px`;
      for (const line of this.grip.lines) line.path.setAttribute("d", (line.written = `M${line.far}L${to.x},${to.y} `));
      this.mark(this.marked);
    }

    takeGrip() {
      const node = this.find(this.held);
      if (!node) return null;
      const pixel = this.pixel(node);
      const trace = this.plot.querySelector(`.scatterlayer .trace${node.kind}`);
      const marks = [".point", ".textpoint"].map((part) => trace.querySelectorAll(part)[node.index]).filter(Boolean);
      return { pixel, marks, lines: this.linesAt(pixel) };
    }

    // The drawn segments that end at a pixel.
    linesAt(pixel) {
      const isHere = (x, y) => Math.hypot(x - pixel.x, y - pixel.y) < 0.1;
      const lines = [];
      for (const path of this.plot.querySelectorAll(".scatterlayer .js-line")) {
        const [drawn, x0, y0, x1, y1] = SEGMENT.exec(path.getAttribute("d")) ?? [];
        if (isHere(x0, y0)) lines.push({ path, drawn, far: `${x1},${y1}` });
        else if (isHere(x1, y1)) lines.push({ path, drawn, far: `${x0},${y0}` });
      }
      return lines;
    }

    // On a crowded map, all links but those of this node fade. Null brings them back.
    spotlight(wanted) {
      this.lit = this.plot.layout.meta?.links.length > CROWDED_LINKS ? this.find(wanted) : null;
      for (const path of this.plot.querySelectorAll(".lit")) path.classList.remove("lit");
      for (const { path } of this.lit ? this.linesAt(this.pixel(this.lit)) : []) path.classList.add("lit");
      this.frame.toggleAttribute("data-spotlight", Boolean(this.lit));
    }

    loosen() {
      for (const mark of this.grip?.marks ?? []) mark.style.translate = "";
      for (const { path, drawn, written } of this.grip?.lines ?? []) {
        if (path.getAttribute("d") === written) path.setAttribute("d", drawn);
      }
      this.grip = null;
    }

    release() {
      this.loosen();
      this.held = null;
      this.mark(this.marked);
    }

    // A new figure can be older than the pointer. The node stays held until a figure has caught up with it.
    redrawn() {
      this.loosen();
      this.spotlight(this.lit);
      const node = this.find(this.held);
      if (node && (node.x !== this.held.x || node.y !== this.held.y)) this.hold(node, this.held);
      else this.release();
    }

    // Put the ring on a node, or take it away.
    mark(wanted) {
      const node = (this.marked = this.find(wanted));
      const ring = this.frame.querySelector(".map-ring");
      const place = node && this.held?.kind === node.kind && this.held.id === node.id ? this.held : node;
      ring.style.display = place && this.isInView(place) ? "block" : "none";
      if (!place) return;
      const { x, y } = this.pixel(place);
      ring.style.translate = `${x + this.axes.x._offset}px ${y + this.axes.y._offset}px`;
    }

    // Show a node's hover label, and return its words.
    describe(node) {
      Plotly.Fx.hover(this.plot, [{ curveNumber: node.curve, pointNumber: node.index }]);
      const lines = this.plot.querySelectorAll(".hovertext .line");
      return Array.from(lines, (line) => line.textContent).join(". ");
    }

    draw(figure = this.figure) {
      if (this.figure?.layout.meta.side !== figure.layout.meta.side) this.zoom = null;
      this.figure = figure;
      const layout = structuredClone({ ...figure.layout, images: [] });
      for (const name of this.zoom ? ["x", "y"] : []) {
        const [low, high] = layout[`${name}axis`].range;
        const half = (high - low) / 2 / this.zoom.factor;
        this.zoom[name] = clamp(this.zoom[name], low + half, high - half);
        layout[`${name}axis`].range = [this.zoom[name] - half, this.zoom[name] + half];
      }
      // A crowded map has room for its labels once it is magnified.
      const labelled = (trace) => (trace.uid in TRACE_NAMES ? { ...trace, mode: "markers+text" } : trace);
      const data = this.zoom?.factor > 2 ? figure.data.map(labelled) : figure.data;
      return Plotly.react(this.plot, data, { ...layout, autosize: true, images: figure.layout.images });
    }

    // Magnify about a point, which stays where it is on the screen.
    magnify(step, about) {
      const old = this.zoom ?? { factor: 1, x: this.side / 2, y: this.side / 2 };
      const factor = clamp(old.factor * step, 1, MAX_ZOOM);
      const centre = (name) => (about ?? old)[name] + ((old[name] - (about ?? old)[name]) * old.factor) / factor;
      this.zoom = factor > 1.001 ? { factor, x: centre("x"), y: centre("y") } : null;
      this.draw();
    }

    pan(right, down) {
      this.zoom.x -= right / this.axes.x._m;
      this.zoom.y -= down / this.axes.y._m;
      this.panning ??= requestAnimationFrame(() => {
        this.panning = null;
        this.draw();
      });
    }
  }

  const views = new WeakMap();
  dmimo.mapView = (frame) => {
    const plot = dmimo.plotIn(frame);
    if (plot && !views.has(plot)) views.set(plot, new MapView(frame, plot));
    return plot && views.get(plot);
  };
})();
