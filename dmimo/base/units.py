"""Quantities as people read and type them."""

import math
import re

from .errors import InputError, shown

_PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "": 1.0}
_POWER_UNITS = {"W": 1.0, "mW": 1e-3, "µW": 1e-6, "nW": 1e-9}
# For each SI unit, those that may be typed in its place, and their sizes in it.
_SIZES = {
    "Hz": {"Hz": 1.0, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "k": 1e3, "M": 1e6, "G": 1e9},
    "W": {**_POWER_UNITS, "μW": 1e-6, "uW": 1e-6, "kW": 1e3, "MW": 1e6, "dBW": 1.0, "dBm": 1e-3},
    "m": {"m": 1.0, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "ft": 0.3048},
    "s": {"s": 1.0, "ms": 1e-3, "min": 60.0, "h": 3600.0},
    "dB": {"dB": 1.0},
}
_USUAL = {"Hz": "Hz, kHz, MHz or GHz", "W": "W, mW or dBm", "m": "m, km or ft", "s": "s, ms or min", "dB": "dB"}
_QUANTITY = r"((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([kmg]?)\s*(?:{unit})?"


def format_rate(bps: float) -> str:
    """Three significant digits and the unit, as in "512 kbit/s". Under 1 bit/s counts as none."""
    rounded = float(f"{bps:.3g}") if abs(bps) >= 1 else 0.0
    prefix = _prefix(rounded)
    return f"{rounded / _PREFIXES[prefix]:g} {prefix}bit/s"


def rate_unit(largest_bps: float) -> tuple[float, str]:
    """The divisor and the unit for an axis that reaches this rate."""
    prefix = _prefix(largest_bps)
    return _PREFIXES[prefix], f"{prefix}bit/s"


def format_power(watts: float) -> str:
    """Three significant digits and the unit, as in "250 mW". Under 1 nW counts as none."""
    rounded = float(f"{watts:.3g}")
    units = (f"{rounded / scale:g} {unit}" for unit, scale in _POWER_UNITS.items() if rounded >= scale)
    return next(units, "0 W")


def format_db(linear: float) -> str:
    """A power ratio, as in "12.3 dB"."""
    decibels = round(10 * math.log10(linear), 1) + 0.0 if linear > 0 else -math.inf
    return f"{decibels:.1f} dB".replace("-", "−").replace("inf", "∞")


def format_gain(new: float, old: float) -> str:
    """As in "+12%"."""
    if old <= 0:
        return "from nothing" if new > 0 else "+0%"
    percent = 100 * (new / old - 1)
    decimals = 0 if abs(percent) >= 9.95 else 1
    rounded = round(percent, decimals) + 0.0  # adding 0 turns −0 into 0
    return f"{rounded:+.{decimals}f}%".replace("-", "−")


def counted(count: int, noun: str) -> str:
    """As in "1 link" and "2 links"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def parse_rate(text: str | float) -> float:
    """Bit/s from "500k", "1.5 Mbit/s" or "250000"."""
    return _parse(text, r"bit/s|bits/s|bps|b/s|bit", "A rate", "500k or 1.5M (bit/s)")


def rate_as_typed(bps: float) -> str:
    """What `parse_rate` reads back, as in "1.25M"."""
    prefix = _prefix(bps)
    return f"{bps / _PREFIXES[prefix]:.12g}{prefix}"


def parse_frequency(text: str | float) -> float:
    """Hertz from "3.5G", "200 kHz" or "2e9"."""
    return _parse(text, "hz", "A frequency", "200k or 3.5G (Hz)")


def split_unit(text: str) -> tuple[str, str]:
    """A number and what stands after it, as in ("20", "MHz"). That is "" if there is nothing."""
    match = re.fullmatch(r"(.*[\d.])\s*([^\W\d_]+)", text.strip())
    return (match[1], match[2]) if match else (text.strip(), "")


def split_at_units(text: str) -> list[str]:
    """Lists of numbers and their units by turns, as in ["10, 20", "mW", ", 1"]. The e of 1e-3 is no unit."""
    return re.split(r"(?<=[\d.])\s*([^\W\d_]+)(?![\w+-])", text)


def si_unit(unit: str) -> str:
    """As in "Hz" for "kHz"."""
    return next(si for si, sizes in _SIZES.items() if unit in sizes)


def unit_size(unit: str) -> float:
    """As in 1000 for "kHz"."""
    return _SIZES[si_unit(unit)][unit]


def to_si(number: float, symbol: str, si: str) -> float:
    """`number` of the typed unit `symbol`, in the unit `si`. Case matters only between mW and MW."""
    sizes = _SIZES[si]
    unit = symbol if symbol in sizes else next((unit for unit in sizes if unit.lower() == symbol.lower()), None)
    if unit is None:
        raise InputError(f"{shown(symbol)} is not a unit for this value. Use {_USUAL[si]}.")
    # The clamp keeps a huge number within a float, for the range check to refuse.
    linear = 10 ** (min(number, 3000) / 10) if unit in ("dBW", "dBm") else number
    return linear if sizes[unit] == 1 else float(f"{linear * sizes[unit]:.15g}")


def _prefix(value: float) -> str:
    return next((prefix for prefix, scale in _PREFIXES.items() if abs(value) >= scale), "")


def _parse(text: str | float, unit: str, name: str, examples: str) -> float:
    typed = str(text).strip() if isinstance(text, str | float | int) else ""
    # A capital B means bytes, which would be read eight times too low.
    match = len(typed) <= 50 and "B" not in typed and re.fullmatch(_QUANTITY.format(unit=unit), typed.lower())
    scales = {prefix.lower(): scale for prefix, scale in _PREFIXES.items()}
    value = float(match[1]) * scales[match[2]] if match else math.nan
    if not 0 < value < math.inf:
        raise InputError(f"{name} must be a positive number such as {examples}, not {shown(text)}.")
    return value
