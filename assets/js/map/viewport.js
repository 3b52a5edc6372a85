// Leaflet's part in a map: which piece of the area is in view, panning and zooming, and places as pixels.
import { clamp } from "./geometry.js";
/** @import { Area, Box, Point } from "./scene.js" */

/** From the bottom up. */
const PANES = ["picture", "heat", "walls", "links", "marks", "nodes"];
const MOST_DOUBLINGS = 6;
/** Around the area, so that a node on its edge is whole. */
const MARGIN_PIXELS = 14;

export class Viewport {
  /** @type {Area} */
  area = { west: 0, south: 0, east: 1, north: 1, stretch: 1, titles: null };

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    this.leaflet = L.map(element, {
      crs: L.CRS.Simple,
      center: [0, 0],
      zoom: 0,
      zoomSnap: 0,
      maxBoundsViscosity: 1,
      attributionControl: false,
      bounceAtZoomLimits: false,
      boxZoom: false,
      doubleClickZoom: false,
      dragging: false,
      inertia: false,
      keyboard: false,
      scrollWheelZoom: false,
      tapHold: false,
      trackResize: false,
      zoomAnimation: false,
      zoomControl: false,
    });
    PANES.forEach((name, height) => (this.leaflet.createPane(name).style.zIndex = String(height + 1)));
    this.leaflet.on("zoomend", () => this.allowPanning(true));
    new ResizeObserver(() => this.fit(this.isMagnified)).observe(element);
  }

  get isMagnified() {
    return this.leaflet.getZoom() > (this.leaflet.options.minZoom ?? Infinity) + 1e-3;
  }

  get size() {
    return this.leaflet.getSize();
  }

  /** Says whether the area is a new one, which is then shown whole. @param {Area} area */
  show(area) {
    if (JSON.stringify(area) === JSON.stringify(this.area)) return false;
    this.area = area;
    this.fit(false);
    return true;
  }

  /** @param {boolean} keepsView */
  fit(keepsView) {
    const { leaflet, area, element } = this;
    if (Math.min(element.clientWidth, element.clientHeight) <= 2 * MARGIN_PIXELS) return; // it is hidden
    const [centre, zoom] = [leaflet.getCenter(), leaflet.getZoom()];
    leaflet.setMaxBounds(undefined).invalidateSize({ pan: false });
    const [width, depth] = [area.east - area.west, (area.north - area.south) * area.stretch];
    const scale = Math.min((this.size.x - 2 * MARGIN_PIXELS) / width, (this.size.y - 2 * MARGIN_PIXELS) / depth);
    const [whole, margin] = [Math.log2(scale), MARGIN_PIXELS / scale];
    // Leaflet's setters would each move the view on their own.
    const maxBounds = L.latLngBounds([-margin, -margin], [depth + margin, width + margin]);
    Object.assign(leaflet.options, { minZoom: whole, maxZoom: whole + MOST_DOUBLINGS, maxBounds });
    leaflet.setView(keepsView ? centre : maxBounds.getCenter(), keepsView ? zoom : whole, { animate: false });
    this.allowPanning(true);
  }

  /** A whole map does not pan, so that a finger on it scrolls the page. @param {boolean} isAllowed */
  allowPanning(isAllowed) {
    if (isAllowed && this.isMagnified) this.leaflet.dragging.enable();
    else this.leaflet.dragging.disable();
  }

  /** The place `about` stays where it is on the screen. A factor of 0 shows all. @param {number} factor @param {Point | null} about */
  magnify(factor, about) {
    const { leaflet } = this;
    const zoom = clamp(leaflet.getZoom() + Math.log2(factor), leaflet.getMinZoom(), leaflet.getMaxZoom());
    if (zoom < leaflet.getMinZoom() + 1e-3) this.fit(false);
    else leaflet.setZoomAround(about ? this.latLng(about) : leaflet.getCenter(), zoom, { animate: false });
  }

  /** @param {Point} place */
  bringIntoView(place) {
    if (!this.isInView(place)) this.leaflet.setView(this.latLng(place), this.leaflet.getZoom(), { animate: false });
  }

  /** @param {Point} place */
  latLng({ x, y }) {
    return L.latLng((y - this.area.south) * this.area.stretch, x - this.area.west);
  }

  /** @param {Box} box */
  bounds({ west, south, east, north }) {
    return L.latLngBounds(this.latLng({ x: west, y: south }), this.latLng({ x: east, y: north }));
  }

  /** Pixels from the top left corner of the view. @param {Point} place @returns {Point} */
  pixel(place) {
    return this.leaflet.latLngToContainerPoint(this.latLng(place));
  }

  /** @param {Point} pixel @returns {Point} */
  place({ x, y }) {
    const { lat, lng } = this.leaflet.containerPointToLatLng([x, y]);
    return { x: lng + this.area.west, y: lat / this.area.stretch + this.area.south };
  }

  /** The pixel under a pointer. @param {MouseEvent} pointer @returns {Point} */
  pixelUnder({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** With no more digits than half a pixel needs. @param {Point} place */
  rounded({ x, y }) {
    const digits = clamp(Math.ceil(Math.log10(2 * 2 ** this.leaflet.getZoom())), 0, 9);
    return { x: Number(x.toFixed(digits)), y: Number(y.toFixed(digits)) };
  }

  /** The area with its margin, as far as it is in view, in pixels. */
  get shown() {
    const { west, south, east, north } = this.area;
    const [start, end] = [this.pixel({ x: west, y: north }), this.pixel({ x: east, y: south })];
    return {
      left: Math.max(start.x - MARGIN_PIXELS, 0),
      top: Math.max(start.y - MARGIN_PIXELS, 0),
      right: Math.min(end.x + MARGIN_PIXELS, this.size.x),
      bottom: Math.min(end.y + MARGIN_PIXELS, this.size.y),
    };
  }

  /** @param {Point} place */
  isInView(place) {
    const [{ x, y }, { left, top, right, bottom }] = [this.pixel(place), this.shown];
    return left <= x && x <= right && top <= y && y <= bottom;
  }
}
