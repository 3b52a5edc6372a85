// Quantities as people read them, in the same words as dmimo/base/units.py.

/** @param {number} value */
const threeDigits = (value) => Number(value.toPrecision(3));

/** @param {number} value @param {[string, number][]} units The largest first. */
function inUnits(value, units) {
  const rounded = threeDigits(value);
  const unit = units.find(([, scale]) => rounded >= scale);
  return unit && `${threeDigits(rounded / unit[1])} ${unit[0]}`;
}

/** @param {number} bps */
export const formatRate = (bps) =>
  inUnits(bps, [["Gbit/s", 1e9], ["Mbit/s", 1e6], ["kbit/s", 1e3], ["bit/s", 1]]) ?? "0 bit/s";

/** @param {number} watts */
export const formatPower = (watts) => inUnits(watts, [["W", 1], ["mW", 1e-3], ["µW", 1e-6], ["nW", 1e-9]]) ?? "0 W";

/** @param {number} decibels */
export const formatDecibels = (decibels) =>
  `${Number(decibels.toFixed(1)).toFixed(1)} dB`.replace("-", "−").replace("Infinity", "∞");

/** @param {number} ratio Of two powers. */
export const formatDb = (ratio) => formatDecibels(10 * Math.log10(ratio));

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
