// The bars during a drag. Plotly draws a whole chart again for any change, which takes longer than all else in a frame.
// So the axis stands still, and the bars, their values and the bound are moved along it, in Plotly's own drawing.
import { drawChart, pixelOf, plotIn } from "../charts.js";
import { byId, partOf } from "../elements.js";

/** The axis is drawn again once the bars pass its end, or shrink below this share of it. */
const LEAST_SHARE = 0.4;
/** It is then this much longer than they need. */
const ROOM = 1.35;
const VALUE = /^ <b>([^<&]*)<\/b>([^<&]*)$/;

/** All of a figure of layouts/charts/bars.py that cannot be moved. @param {Figure} figure */
function fixedPart({ data, layout }) {
  const reasons = data.at(-1)?.text?.map((/** @type {string} */ text) => VALUE.test(text) || text);
  const shapes = layout.shapes?.map((/** @type {{ y0: number }} */ shape) => shape.y0);
  return JSON.stringify([data.length, data[0]?.y, data[0]?.marker, reasons, shapes, layout.xaxis.title, layout.annotations?.[0].text]);
}

/** @param {Figure} figure @param {number} end Of the axis. @returns {Figure} */
function onAxisTo({ data, layout }, end) {
  const values = { ...data[1], x: data[1].x.map(() => end) };
  return { data: [data[0], values], layout: { ...layout, xaxis: { ...layout.xaxis, range: [0, end] } } };
}

/** @param {Plot} plot @param {Figure} figure */
function slide(plot, { data: [bars, values], layout }) {
  plot.querySelectorAll(".barlayer .point path").forEach((path, row) => {
    const length = pixelOf(plot, bars.x[row]) - pixelOf(plot, 0);
    path.setAttribute("d", path.getAttribute("d")?.replace(/H[^V]*/, `H${length.toFixed(2)}`) ?? "");
  });
  plot.querySelectorAll(".textpoint text").forEach((text, row) => {
    const [, rate, share] = VALUE.exec(values.text[row]) ?? [];
    const bold = text.querySelector("tspan");
    if (!rate || !bold) return;
    bold.textContent = rate;
    text.replaceChildren(" ", bold, share);
  });
  const bound = layout.annotations?.[0];
  if (bound) {
    // Plotly makes both anew at its next drawing.
    const shift = `translate(${pixelOf(plot, bound.x) - pixelOf(plot, plot._fullLayout.annotations[0].x)})`;
    partOf(plot, ".annotation").setAttribute("transform", shift);
    plot.querySelector(".layer-above .shapelayer path")?.setAttribute("transform", shift);
  }
  plot.data = [bars, values];
}

/** @param {string} id @param {Figure} figure */
export async function followWithBars(id, figure) {
  const plot = plotIn(byId(id));
  // A chart with a band up to a bound has three traces, and an empty one has none.
  if (!plot || figure.data.length !== 2) return drawChart(id, figure);
  const [needed, end] = [figure.layout.xaxis.range[1], plot.layout.xaxis.range?.[1]];
  const fits = needed <= end && needed >= LEAST_SHARE * end;
  if (fits && fixedPart(figure) === fixedPart(plot)) slide(plot, onAxisTo(figure, end));
  else await drawChart(id, onAxisTo(figure, ROOM * needed));
}
