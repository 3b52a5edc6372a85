"""The flags for the radio settings."""

import argparse
import dataclasses

from ..environments import ENVIRONMENTS
from ..radio import PROPAGATIONS, Radio
from ..rates import RATE_MAPPINGS
from ..units import parse_frequency


def add_radio_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "radio settings", "Those not given keep the default, or a file's own value."
    ).add_argument
    places = ", ".join(f"{name} {place.label.lower()}" for name, place in ENVIRONMENTS.items())
    add("--environment", type=str.upper, choices=ENVIRONMENTS, help=f"WINNER II: {places}")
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
    add("--rate-mapping", choices=RATE_MAPPINGS, help="how SINR turns into rate")


def radio_from(args: argparse.Namespace, base: Radio | None = None) -> Radio:
    changes = {field.name: getattr(args, field.name) for field in dataclasses.fields(Radio)}
    changes = {name: value for name, value in changes.items() if value is not None}
    for name in ("carrier_hz", "bandwidth_hz"):
        if name in changes:
            changes[name] = parse_frequency(changes[name])
    return dataclasses.replace(base or Radio(), **changes)
