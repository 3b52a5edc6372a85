"""Where is the signal weak? The SNR from the best AP at each spot of a grid."""

import dataclasses
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from ..base.arrays import Floats, Ints, read_only
from ..base.errors import InputError, checked_integer
from ..base.limits import MAX_COVERAGE_GRID
from ..channel.crossings import wall_losses
from ..channel.links import Links
from ..channel.radio import Radio
from ..channel.site import Site
from ..network.scenario import Scenario, checked_scenario

_BATCH_LINKS = 2**18
_BATCH_SPOTS = 2**13  # each takes 64 waves of shadowing


@dataclass(frozen=True, eq=False)
class CoverageMap:
    """The answer of `coverage_map`. It prints in plain words.

    Attributes:
        x_m, y_m: The centres of the grid's columns and rows.
        snr_db: `snr_db[j, i]` is the mean SNR from the best AP at (`x_m[i]`, `y_m[j]`).
        best_ap: The id of that AP, in the same shape.
    """

    x_m: Floats = field(repr=False)
    y_m: Floats = field(repr=False)
    snr_db: Floats = field(repr=False)
    best_ap: Ints = field(repr=False)

    def __str__(self) -> str:
        row, column = np.unravel_index(self.snr_db.argmin(), self.snr_db.shape)
        low, median = np.percentile(self.snr_db, [5, 50])
        return (
            f"The SNR from the best AP is at least {median:.0f} dB on half of the area, and {low:.0f} dB on 95% of it. "
            f"It is lowest, {self.snr_db.min():.0f} dB, at x = {self.x_m[column]:.0f} m, y = {self.y_m[row]:.0f} m."
        )


def coverage_map(scenario: Scenario, *, grid: int = 80) -> CoverageMap:
    """Find the SNR that a lone UE would get from the best AP, all over the area.

    That AP aims all its power and all its antennas at the UE. Path loss, shadowing and walls count, and the fading is
    averaged out. Other UEs and estimation error do not count, so a high SNR does not promise a high rate.

    Args:
        scenario: The network. It needs no UEs.
        grid: The number of spots along the area's longer edge. The other edge has about the same spacing.

    Returns:
        A map whose `snr_db[j, i]` is the SNR at (`x_m[i]`, `y_m[j]`), from the AP with the id `best_ap[j, i]`.

    Raises:
        InputError: If the scenario has no AP or a measured channel, or if `grid` is outside its range.

    Example:
        >>> import dmimo
        >>> office = dmimo.Scenario(side=60, depth=25, radio=dmimo.Radio.preset("office"))
        >>> cover = dmimo.coverage_map(office.add_ap(10, 12).add_wall(20, 0, 20, 25, material="concrete"))
        >>> cover.snr_db.shape
        (33, 80)
    """
    x, y = grid_of(checked_scenario(scenario), grid)
    spots, site = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2), scenario._site()
    sent_db = 10 * np.log10(scenario.powers * scenario.antennas / scenario.radio.noise_w)
    best_db, best = np.empty(len(spots)), np.empty(len(spots), dtype=np.int64)
    step = min(_BATCH_LINKS // len(scenario.aps), _BATCH_SPOTS)
    for first in range(0, len(spots), step):
        part = slice(first, first + step)
        snr_db = _gains_db(site, scenario.radio, spots[part]) + sent_db
        best_db[part], best[part] = snr_db.max(axis=1), site.ap_ids[snr_db.argmax(axis=1)]
    return CoverageMap(x, y, best_db.reshape(len(y), len(x)), best.reshape(len(y), len(x)))


def grid_of(scenario: Scenario, grid: int) -> tuple[Floats, Floats]:
    """The x and the y of the centres of nearly square cells, with `grid` of them along the longer edge."""
    if scenario.measured is not None:
        raise InputError("An imported channel has no values between its nodes. Coverage needs the channel model.")
    if not scenario.aps:
        raise InputError("The scenario has no AP. Add at least one.")
    grid = checked_integer("The grid", grid, 2, MAX_COVERAGE_GRID)
    counts = [max(round(grid * edge / max(scenario.extent)), 2) for edge in scenario.extent]
    x, y = ((np.arange(count) + 0.5) * edge / count for count, edge in zip(counts, scenario.extent, strict=True))
    return x, y


def _gains_db(site: Site, radio: Radio, spots: Floats) -> Floats:
    """(spots, M)"""
    open_plan = dataclasses.replace(site, ue_positions=spots, ue_ids=np.arange(len(spots)), wall_ends=np.empty(0))
    gain_db = Links.of(open_plan, radio).gain_db
    if len(site.wall_ends):
        keys = spots.tobytes(), site.wall_ends.tobytes(), site.wall_loss_db.tobytes()
        gain_db -= np.column_stack([_lost_in_walls(x, y, *keys) for x, y in site.ap_positions.tolist()])
    return gain_db


@lru_cache(maxsize=256)
def _lost_in_walls(x: float, y: float, spots: bytes, ends: bytes, loss_db: bytes) -> Floats:
    """From one AP. It is kept, since a drag moves one AP and leaves the others."""
    walls = np.frombuffer(ends).reshape(-1, 2, 2), np.frombuffer(loss_db)
    return read_only(wall_losses(np.array([[x, y]]), np.frombuffer(spots).reshape(-1, 2), *walls)[0][:, 0])
