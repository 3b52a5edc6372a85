"""The design page's menu of radio presets, and the draws that its switch holds a pairing for."""

from dataclasses import replace
from typing import NamedTuple

from dmimo.channel.measured import MeasuredChannel
from dmimo.channel.radio import Radio
from dmimo.network.scenario import Scenario

CUSTOM = "custom"
HELD_DRAWS = 32


class Preset(NamedTuple):
    label: str
    side_m: float  # of a square that a handful of its APs cover


PRESETS = {
    "paper": Preset("Paper", 1000),
    "office": Preset("Office", 50),
    "factory": Preset("Factory hall", 120),
    "street": Preset("Street", 300),
    "cell-free": Preset("Cell-free book", 400),
}
_RADIOS = {name: Radio.preset(name) for name in PRESETS}


def draws_to_hold(scenario: Scenario) -> int:
    return scenario.measured.draws if isinstance(scenario.measured, MeasuredChannel) else HELD_DRAWS


def preset_of(radio: Radio) -> str:
    """The antennas have their own field beside the menu, and so do not make the settings custom."""
    return next((name for name, own in _RADIOS.items() if replace(radio, antennas=own.antennas) == own), CUSTOM)


def with_preset(scenario: Scenario, name: str) -> Scenario:
    """The area goes with the preset, unless the user has given it a size, a picture, walls or real positions."""
    usual = {(side, side) for key, (_, side) in PRESETS.items() if _RADIOS[key].model is scenario.radio.model}
    is_own = scenario.extent not in usual or scenario.background or scenario.walls or scenario.origin
    changed = scenario.replace(radio=Radio.preset(name))
    return changed if is_own else changed.resized(PRESETS[name].side_m)
