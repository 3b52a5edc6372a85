// The Plotly charts that scripts draw or read. Only this file and design/bars.js lean on Plotly's private parts.
import { byId, whenPresent } from "./elements.js";

/** The plot inside an element, once Dash has drawn it for the first time. @param {Element | null} element */
export function plotIn(element) {
  const plot = /** @type {Plot | null | undefined} */ (element?.querySelector(".js-plotly-plot"));
  return plot?._fullLayout ? plot : null;
}

/** The value on a plot's axis under a pointer. @param {Element} element @param {MouseEvent} pointer @param {"x" | "y"} name */
export function valueAt(element, { clientX, clientY }, name) {
  const plot = plotIn(element);
  if (!plot) return NaN;
  const [box, axis] = [plot.getBoundingClientRect(), plot._fullLayout[`${name}axis`]];
  return axis.p2l((name === "x" ? clientX - box.left : clientY - box.top) - axis._offset);
}

/** How far along the x axis a value lies, in pixels. @param {Plot} plot @param {number} value @returns {number} */
export const pixelOf = (plot, value) => plot._fullLayout.xaxis.l2p(value);

/** @param {string} id */
const plotOf = (id) => whenPresent(() => plotIn(byId(id)));

/** @param {string} id @param {Figure} figure */
export async function drawChart(id, { data, layout }) {
  await Plotly.react(await plotOf(id), data, { ...layout, autosize: true });
}

/** The address of a picture of the chart, on white. @param {string} id @param {string} format */
export async function chartPicture(id, format) {
  const { data, layout } = await plotOf(id);
  const options = { format, scale: format === "png" ? 3 : 1, width: 640, height: 360 };
  return Plotly.toImage({ data, layout: { ...layout, paper_bgcolor: "#fff" } }, options);
}
