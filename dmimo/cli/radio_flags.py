"""The flags for the radio settings, and for what a pairing must hold through and keep to."""

import argparse
import dataclasses
import re
from typing import Any

from ..base.errors import shown
from ..base.units import parse_frequency
from ..channel.models import ENVIRONMENTS
from ..channel.presets import PRESETS
from ..channel.radio import PROPAGATIONS, Radio
from ..channel.rates import RATE_MAPPINGS
from ..experiments.axes import NONE
from ..network.scenario import Scenario

# All the other settings shape the channel model.
_RATE_AND_POWER = ("bandwidth_hz", "power_w", "rate_mapping", "block_length")
_AROUND_GAINS = ("fading", "antennas", "pilots", "pilot_power_w")
_RADIO_FIELDS = tuple(field.name for field in dataclasses.fields(Radio))
_PAIRING_FIELDS = ("hold", "max_links", "active_aps")


def add_radio_flags(parser: argparse.ArgumentParser) -> None:
    about = "Those not given keep the preset's value, or else a file's own or the default."
    add = parser.add_argument_group("radio settings", about).add_argument
    add("--preset", type=str.lower, choices=PRESETS, help="sets all of these at once, in place of a file's")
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
    add("--antennas", type=int, metavar="N", help="antennas of each AP")
    add("--pilots", type=count_or_none, metavar="N", help="pilots to estimate the channel from, or none if it is known")
    add("--pilot-power", dest="pilot_power_w", type=float, metavar="W", help="power of a UE's pilot")
    add("--block-length", type=int, metavar="N", help="symbols in a coherence block, pilots included")
    add = parser.add_argument_group("the pairing").add_argument
    add("--hold", type=int, metavar="DRAWS", help="fading draws that one pairing must serve; 1 is an instant")
    add("--max-links", type=count_or_none, metavar="N", help="the most UEs that an AP may serve, or none")
    add("--active-aps", type=count_or_none, metavar="N", help="the most APs in use, or none")


def count_or_none(typed: str) -> int | str:
    """Not None itself, which stands for a flag that was not given."""
    try:
        return NONE if typed.strip().lower() == NONE else int(typed)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a whole number or {NONE}, not {shown(typed)}") from None


def radio_from(args: argparse.Namespace, base: Radio | None = None) -> Radio:
    changes = _given(args, _RADIO_FIELDS)
    for name in ("carrier_hz", "bandwidth_hz"):
        if name in changes:
            changes[name] = parse_frequency(changes[name])
    return dataclasses.replace(Radio.preset(args.preset) if args.preset else base or Radio(), **changes)


def stated_settings(args: argparse.Namespace) -> list[str]:
    """The radio settings that the flags give."""
    return list(_RADIO_FIELDS if args.preset else _given(args, _RADIO_FIELDS))


def with_pairing_flags(scenario: Scenario, args: argparse.Namespace) -> Scenario:
    return scenario.replace(**_given(args, _PAIRING_FIELDS))


def model_flags_given(args: argparse.Namespace, has_gains: bool) -> list[str]:
    """Those that have no effect on an imported channel, or on its mean gains."""
    used = {*_RATE_AND_POWER, *(_AROUND_GAINS if has_gains else ())}
    if has_gains or args.raw or args.layout in ("sionna", "deepmimo"):  # they are divided by the noise
        used |= {"preset", "noise_figure_db"}
    given = _given(args, ("preset", *_RADIO_FIELDS))
    return [flag_of(name, value) for name, value in given.items() if name not in used]


def flag_of(field: str, value: object = None) -> str:
    """As in --carrier for carrier_hz, and --no-fading for a switch that is off."""
    name = re.sub(r"_(hz|w|m|db)$", "", field).replace("_", "-")
    return f"--no-{name}" if value is False else f"--{name}"


def _environment(typed: str) -> str:
    return next((name for name in ENVIRONMENTS if name.lower() == typed.lower()), typed)


def _given(args: argparse.Namespace, names: tuple[str, ...]) -> dict[str, Any]:
    values = {name: getattr(args, name, None) for name in names}
    return {name: None if value == NONE else value for name, value in values.items() if value is not None}
