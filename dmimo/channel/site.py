"""Where the nodes and the walls stand: all that a channel model is told of a scenario, besides its radio settings."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Site:
    ap_positions: Floats  # (M, 2) metres
    ue_positions: Floats  # (K, 2)
    ap_ids: Ints  # the ids and the seed key all that is random
    ue_ids: Ints
    extent_m: tuple[float, float]  # of the area, along x and y
    seed: int
    wall_ends: Floats  # (W, 2 ends, x and y)
    wall_loss_db: Floats  # (W,)


@dataclass(frozen=True, eq=False)
class Paths:
    """How far each UE lies from each AP along x and y, (K, M) in metres."""

    east: Floats
    north: Floats

    @cached_property
    def ground_m(self) -> Floats:
        return np.hypot(self.east, self.north)
