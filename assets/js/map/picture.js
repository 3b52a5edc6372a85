// A map as a file: what is on the screen, in the light theme, on white.
import { partOf, setAttributes, svg } from "../elements.js";
/** @import { NetworkMap } from "./network_map.js" */

const SVG_PIXELS = 720;
const PNG_PIXELS = 2160;
const STYLES = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap", "stroke-linejoin"],
  ...["opacity", "paint-order", "vector-effect", "text-anchor", "font-family", "font-size"],
];

/** A copy that needs no style sheet. @param {Element} element @returns {Element} */
function styledCopy(element) {
  const [copy, style] = [/** @type {Element} */ (element.cloneNode()), getComputedStyle(element)];
  for (const name of ["class", "style"]) copy.removeAttribute(name);
  if (element.children.length) copy.append(...Array.from(element.children, styledCopy));
  else {
    copy.textContent = element.textContent;
    for (const name of STYLES) copy.setAttribute(name, style.getPropertyValue(name));
  }
  return copy;
}

/** @param {NetworkMap} map */
function drawing({ frame, axes, viewport }) {
  const [whole, view] = [frame.getBoundingClientRect(), viewport.element.getBoundingClientRect()];
  /** @param {Element} element @param {DOMRect} origin */
  const placeOf = (element, origin) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return { x: left - origin.left, y: top - origin.top, width, height };
  };
  /** @param {Element} element */
  const copyOf = (element) => {
    const copy =
      element instanceof HTMLImageElement
        ? svg("image", { href: element.src, preserveAspectRatio: "none", opacity: getComputedStyle(element).opacity })
        : styledCopy(element);
    setAttributes(copy, { ...placeOf(element, view), overflow: "visible" });
    if (!(element instanceof HTMLImageElement)) return copy;
    const ground = placeOf(partOf(axes, ".map-ground"), view);
    return svg("svg", { ...ground, viewBox: Object.values(ground).join(" ") }, copy);
  };
  // The panes stand in the document in the order in which they are stacked.
  const layers = Array.from(viewport.element.querySelectorAll("img, svg:not(.map-chosen)"), copyOf);
  const height = Math.round((SVG_PIXELS * whole.height) / whole.width);
  return svg(
    "svg",
    { width: SVG_PIXELS, height, viewBox: `0 0 ${whole.width} ${whole.height}` },
    svg("rect", { width: "100%", height: "100%", fill: "#fff" }),
    styledCopy(axes),
    svg("svg", placeOf(viewport.element, whole), ...layers),
  );
}

/** The address of a picture of the map. @param {NetworkMap} map @param {string} format "png" or "svg" */
export async function mapPicture(map, format) {
  map.spotlight(null);
  map.frame.dataset.bsTheme = "light";
  const text = new XMLSerializer().serializeToString(drawing(map));
  delete map.frame.dataset.bsTheme;
  const src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  if (format === "svg") return src;
  const image = dmimo.element("img", { src });
  await image.decode();
  const canvas = dmimo.element("canvas", { width: PNG_PIXELS, height: (PNG_PIXELS * image.height) / image.width });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL();
}
