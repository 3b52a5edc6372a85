"""A workspace of Demir, Björnson and Sanguinetti's scripts for "Foundations of User-Centric Cell-Free Massive MIMO".

Its channels are columns, conjugate to our rows. They and its gains are over the noise in milliwatts.
"""

import math
from collections.abc import Collection
from typing import Any

import numpy as np

from ...base.errors import InputError, shown
from ...base.frozen import replaced
from ...channel.known import Channel
from ...channel.measured import MeanGains, Measured, MeasuredChannel
from ...channel.presets import PRESETS
from ...channel.radio import Radio
from ..arrays import Stored
from ..arrays.stored import shape_text
from ..imported import Doubt, listed, option
from .axes import Axes
from .layouts import BOOK_GAINS, Found

_MW_PER_W = 1000
# A workspace's variable, the radio setting that it gives, and the factor between their units.
_SETTINGS = (
    ("rho_tot", "power_w", 1 / _MW_PER_W),
    ("p", "pilot_power_w", 1 / _MW_PER_W),
    ("tau_p", "pilots", 1),
    ("tau_c", "block_length", 1),
)


def book_radio(found: Found, axes: Axes, base: Radio, stated: Collection[str]) -> tuple[Radio, list[str]]:
    """The book's running example gives whatever the workspace does not. The channel model stays that of `base`."""
    example = Radio.preset("cell-free")
    settings: dict[str, Any] = {name: getattr(example, name) for name in PRESETS["cell-free"] if name != "environment"}
    settings["antennas"] = _whole(found.scalar("N") or 1) if found.name.endswith(BOOK_GAINS) else axes.antennas
    for variable, name, factor in _SETTINGS:
        value = found.scalar(variable)
        value = getattr(example, name) if value is None else value * factor
        settings[name] = _whole(value)
    try:
        radio = replaced(base, {name: value for name, value in settings.items() if name not in stated})
    except InputError as error:
        raise InputError(f"Correct the workspace's rho_tot, p, tau_p, tau_c or N, or leave it out. {error}") from None
    if "power_w" in stated:
        note = f"The given {base.power_w:g} W per AP holds, and not the book's {settings['power_w']:g} W."
        return radio, [Doubt(note)] if base.power_w != settings["power_w"] else []
    pilots = f"{radio.pilots or 'no'} pilots in {radio.block_length} symbols"
    note = f"The settings are {radio.power_w:g} W per AP, {pilots}, and {radio.bandwidth_hz / 1e6:g} MHz."
    lacking = [variable for variable, *_ in _SETTINGS if variable != "p" and found.scalar(variable) is None]
    return radio, [f"{note} The book's example stands in for the missing {listed(lacking)}." if lacking else note]


def book_bytes(found: Found, axes: Axes) -> tuple[int, int]:
    """What each draw will take, and what the errors and the gains will."""
    per_draw = 16 * axes.values_per_draw
    return per_draw * (1 + (_is_estimate(found) and "H" in found.beside)), per_draw * (axes.antennas + 1)


def book_channel(found: Found, axes: Axes) -> tuple[Measured, list[str]]:
    if found.name.endswith(BOOK_GAINS):
        noise_dbm = 10 * math.log10(Radio.preset("cell-free").noise_w * _MW_PER_W)
        gains = MeanGains(axes.read(found.array)[0].real + noise_dbm)
        return gains, ["Read the mean gains of a workspace of the cell-free book."]
    aps, ues, antennas = axes.nodes("ap"), axes.nodes("ue"), axes.antennas
    links, picked = (len(aps.whole), len(ues.whole)), [aps.picked, ues.picked]
    notes = [f"Read {shown(found.name)} from a workspace of the cell-free book, whose units are milliwatts."]

    def rows(array: Stored) -> np.ndarray:
        return math.sqrt(_MW_PER_W) * axes.read(array).conj()

    def fitting(name: str, *shape: int) -> Stored | None:
        array = found.beside.get(name)
        if array is not None and _trimmed(array.shape) != _trimmed(shape):
            notes.append(Doubt(f"{name} is {shape_text(array.shape)}, not {shape_text(shape)}, and was left out."))
            return None
        return array

    def part(array: Stored, *picks: range) -> np.ndarray:
        picked = array.read([*picks, *[range(1)] * len(array.shape)][: len(array.shape)])
        return picked.reshape(list(map(len, picks)))

    with np.errstate(all="ignore"):
        h, true, error, gains_over_noise, pilots = rows(found.array), None, None, None, None
        if _is_estimate(found):
            if (array := fitting("C", antennas, antennas, *links)) is None:
                needed = shape_text((antennas, antennas, *links))
                raise InputError(
                    f"The estimates Hhat need their errors' covariances C, as {needed}. "
                    f"Save C too, or read the true channel H {option('variable')}."
                )
            error = _MW_PER_W * part(array, range(antennas), range(antennas), *picked).transpose(3, 2, 0, 1)
            if array := fitting("H", *found.array.shape):
                true = rows(array)
        if array := fitting(BOOK_GAINS, *links):
            gains_over_noise = _MW_PER_W * 10 ** (part(array, *picked).real / 10)
    is_row = "pilotIndex" in found.beside and found.beside["pilotIndex"].shape[:1] == (1,)
    if array := fitting("pilotIndex", *[1] * is_row, links[1]):
        pilots = array.read().real.ravel()[ues.picked] - 1
    if found.book_antennas is None and antennas == 1:
        notes.append(Doubt(f"Each row was taken for an AP. For APs of 4 antennas, label it ap*4 {option('axes')}."))
    return MeasuredChannel.of(Channel(h, antennas, error, gains=gains_over_noise, pilots=pilots), true), notes


def _is_estimate(found: Found) -> bool:
    return found.name.endswith("Hhat")


def _trimmed(shape: tuple[int, ...]) -> tuple[int, ...]:
    """As MATLAB would give it, without trailing axes of length 1."""
    return _trimmed(shape[:-1]) if shape[-1:] == (1,) else shape


def _whole(value: float) -> float:
    """MATLAB keeps counts as floats."""
    return int(value) if float(value).is_integer() else value
