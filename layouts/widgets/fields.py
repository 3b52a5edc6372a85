"""The values that can be typed: what each field shows, and what its text does to the scenario."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from dmimo.base.errors import InputError, shown
from dmimo.base.units import parse_rate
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


def _or_blank(parse: Callable[[Any], Any], blank: object = None) -> Callable[[Any], Any]:
    return lambda text: blank if isinstance(text, str) and not text.strip() else parse(text)


@dataclass(frozen=True)
class RadioField:
    label: str
    options: dict[str, str] | None = None
    unit: float = 1.0  # of the label, in those of `Radio`
    optional: bool = False
    is_switch: bool = False

    def text(self, value: object) -> object:
        if isinstance(value, str | bool):
            return value
        return f"{value / self.unit:.10g}" if isinstance(value, int | float) else ""

    def value(self, typed: object) -> object:
        if self.options or self.is_switch:
            return typed
        number = (_or_blank(typed_number) if self.optional else typed_number)(typed)
        return number * self.unit if self.unit != 1 and type(number) in (int, float) and abs(number) < 1e99 else number


RADIO_FIELDS = {
    "environment": RadioField("Environment", {key: f"{key}: {e.label}" for key, e in ENVIRONMENTS.items()}),
    "propagation": RadioField("Propagation", PROPAGATIONS),
    "power_w": RadioField("AP power (W)"),
    "carrier_hz": RadioField("Carrier (GHz)", unit=1e9),
    "bandwidth_hz": RadioField("Bandwidth (kHz)", unit=1e3),
    "noise_figure_db": RadioField("Noise fig. (dB)"),
    "ap_height_m": RadioField("AP height (m)", optional=True),
    "ue_height_m": RadioField("UE height (m)"),
    "walls": RadioField("Walls on a link"),
    "shadowing": RadioField("Shadowing", is_switch=True),
    "fading": RadioField("Fading", is_switch=True),
    "rate_mapping": RadioField("From SINR to rate", {key: mapping.label for key, mapping in RATE_MAPPINGS.items()}),
}

# The columns of the node table. Each node checks its own values.
NODE_FIELDS: dict[str, Callable[[Any], Any]] = {
    "name": lambda text: text.strip() if isinstance(text, str) else text,
    "x": typed_number,
    "y": typed_number,
    "power_w": _or_blank(typed_number),
    "weight": _or_blank(typed_number, 1.0),
    "guaranteed_bps": _or_blank(parse_rate),
}


def radio_texts(radio: Radio) -> dict[str, object]:
    return {name: field.text(getattr(radio, name)) for name, field in RADIO_FIELDS.items()}


def with_radio_field(radio: Radio, name: str, typed: object) -> Radio:
    change: dict[str, Any] = {name: RADIO_FIELDS[name].value(typed)}
    return replace(radio, **change)
