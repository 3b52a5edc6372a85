"""The flags for the radio settings."""

import argparse
import dataclasses
import re
from typing import Any

from ..base.units import parse_frequency
from ..channel.models import ENVIRONMENTS
from ..channel.radio import PROPAGATIONS, Radio
from ..channel.rates import RATE_MAPPINGS

# All the other settings shape the channel model.
_RATE_AND_POWER = ("bandwidth_hz", "power_w", "rate_mapping")


def add_radio_flags(parser: argparse.ArgumentParser) -> None:
    about = "Those not given keep the default, or a file's own value."
    add = parser.add_argument_group("radio settings", about).add_argument
    places = ", ".join(f"{name} {place.label.lower()}" for name, place in ENVIRONMENTS.items())
    add("--environment", type=_environment, choices=ENVIRONMENTS, help=f"channel model: {places}")
    add("--propagation", type=str.lower, choices=PROPAGATIONS, help="line of sight, none, or a mix by distance")
    add("--carrier", dest="carrier_hz", metavar="HZ", help="carrier frequency, such as 3.5G")
    add("--bandwidth", dest="bandwidth_hz", metavar="HZ", help="width of the resource unit, such as 200k")
    add("--power", dest="power_w", type=float, metavar="W", help="power limit of each AP")
    add("--ap-height", dest="ap_height_m", type=float, metavar="M", help="default: the environment's")
    add("--ue-height", dest="ue_height_m", type=float, metavar="M", help="height of the UEs")
    add("--noise-figure", dest="noise_figure_db", type=float, metavar="DB", help="noise figure of the UEs")
    add("--walls", type=int, metavar="N", help="walls in the way of an A1 link without line of sight")
    add("--shadowing", action=argparse.BooleanOptionalAction, help="log-normal shadowing")
    add("--fading", action=argparse.BooleanOptionalAction, help="Rayleigh or Rice fading")
    add("--rate-mapping", type=str.lower, choices=RATE_MAPPINGS, help="how SINR turns into rate")


def radio_from(args: argparse.Namespace, base: Radio | None = None) -> Radio:
    changes = _given(args)
    for name in ("carrier_hz", "bandwidth_hz"):
        if name in changes:
            changes[name] = parse_frequency(changes[name])
    return dataclasses.replace(base or Radio(), **changes)


def model_flags_given(args: argparse.Namespace) -> list[str]:
    """Those that have no effect on an imported channel. The noise figure counts for raw gains."""
    used = (*_RATE_AND_POWER, "noise_figure_db") if args.raw else _RATE_AND_POWER
    return [flag_of(name, value) for name, value in _given(args).items() if name not in used]


def flag_of(field: str, value: object = None) -> str:
    """As in --carrier for carrier_hz, and --no-fading for a switch that is off."""
    name = re.sub(r"_(hz|w|m|db)$", "", field).replace("_", "-")
    return f"--no-{name}" if value is False else f"--{name}"


def _environment(typed: str) -> str:
    return next((name for name in ENVIRONMENTS if name.lower() == typed.lower()), typed)


def _given(args: argparse.Namespace) -> dict[str, Any]:
    values = {field.name: getattr(args, field.name, None) for field in dataclasses.fields(Radio)}
    return {name: value for name, value in values.items() if value is not None}
