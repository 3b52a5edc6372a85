"""The values that can be typed: what each field shows, and what its text does to the scenario."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from dmimo.base.errors import InputError, RangeError, out_of_range, shown
from dmimo.base.units import parse_rate, si_unit, split_unit, to_si, unit_size
from dmimo.channel.models import ENVIRONMENTS
from dmimo.channel.radio import PROPAGATIONS, Radio
from dmimo.channel.rates import RATE_MAPPINGS


def typed_number(text: object) -> Any:
    """A number, with a decimal point or comma. What is none comes back as it is, for the range check to refuse."""
    if not isinstance(text, str) or len(text) > 50:
        return text
    text = text.strip().replace("−", "-")
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{shown(text)} can be read in two ways. Use a decimal point, and no thousands separator.")
    for number in (int, float):
        try:
            return number(text.replace(",", "."))
        except ValueError:
            continue
    return text


def is_blank(typed: object) -> bool:
    return isinstance(typed, str) and not typed.strip()


def typed_quantity(typed: object, unit: str) -> Any:
    """In the SI unit, from a number with any unit of its kind. A bare number is in the field's own `unit`."""
    digits, symbol = split_unit(typed) if isinstance(typed, str) and len(typed) <= 50 else (typed, "")
    number = typed_number(digits)
    if type(number) not in (int, float) or not abs(number) < 1e99:
        return typed
    return to_si(number, symbol or unit, si_unit(unit))


@contextmanager
def reading(typed: object, unit: str) -> Iterator[Any]:
    """Gives `typed_quantity`. A range check that then fails speaks in the field's unit, of the text as it was typed."""
    try:
        yield typed_quantity(typed, unit)
    except RangeError as error:
        if error.unit != si_unit(unit):
            raise
        size = unit_size(unit)
        raise out_of_range(error.subject, typed, error.low / size, error.high / size, unit) from None


def _or_blank(parse: Callable[[Any], Any], blank: object = None) -> Callable[[Any], Any]:
    return lambda typed: blank if is_blank(typed) else parse(typed)


optional_number = _or_blank(typed_number)


@dataclass(frozen=True)
class RadioField:
    title: str
    unit: str = ""  # none for a count, a choice or a switch
    options: dict[str, str] | None = None
    optional: bool = False
    is_switch: bool = False

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def text(self, value: object) -> object:
        if isinstance(value, str | bool):
            return value
        size = unit_size(self.unit) if self.unit else 1
        return f"{value / size:.10g}" if isinstance(value, int | float) else ""


RADIO_FIELDS = {
    "environment": RadioField("Environment", options={key: f"{key}: {e.label}" for key, e in ENVIRONMENTS.items()}),
    "propagation": RadioField("Propagation", options=PROPAGATIONS),
    "power_w": RadioField("AP power", "W"),
    "carrier_hz": RadioField("Carrier", "GHz"),
    "bandwidth_hz": RadioField("Bandwidth", "kHz"),
    "noise_figure_db": RadioField("Noise fig.", "dB"),
    "ap_height_m": RadioField("AP height", "m", optional=True),
    "ue_height_m": RadioField("UE height", "m"),
    "walls": RadioField("Walls on a link"),
    "shadowing": RadioField("Shadowing", is_switch=True),
    "fading": RadioField("Fading", is_switch=True),
    "rate_mapping": RadioField("From SINR to rate", options={key: way.label for key, way in RATE_MAPPINGS.items()}),
    "antennas": RadioField("Antennas"),
    "pilots": RadioField("Pilots", optional=True),
    "pilot_power_w": RadioField("Pilot power", "W"),
    "block_length": RadioField("Block (symbols)"),
}

# The columns of the node table. Each node checks its own values.
NODE_FIELDS: dict[str, Callable[[Any], Any]] = {
    "name": lambda text: text.strip() if isinstance(text, str) else text,
    "x": lambda typed: typed_quantity(typed, "m"),
    "y": lambda typed: typed_quantity(typed, "m"),
    "power_w": _or_blank(lambda typed: typed_quantity(typed, "W")),
    "antennas": optional_number,
    "max_links": optional_number,
    "built": lambda checked: checked,
    "weight": _or_blank(typed_number, 1.0),
    "guaranteed_bps": _or_blank(parse_rate),
}


def radio_texts(radio: Radio) -> dict[str, object]:
    return {name: field.text(getattr(radio, name)) for name, field in RADIO_FIELDS.items()}


def with_radio_field(radio: Radio, name: str, typed: object) -> Radio:
    field = RADIO_FIELDS[name]

    def changed(value: Any) -> Radio:
        return replace(radio, **{name: value})

    if field.options or field.is_switch:
        return changed(typed)
    if field.optional and is_blank(typed):
        return changed(None)
    if not field.unit:
        return changed(typed_number(typed))
    with reading(typed, field.unit) as value:
        return changed(value)
