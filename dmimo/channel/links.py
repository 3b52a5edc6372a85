"""The statistics of every link: all that stays the same from one fading draw to the next. All matrices are (K, M)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Bools, Floats
from .crossings import wall_losses
from .radio import Radio
from .site import Paths, Site


@dataclass(frozen=True, eq=False)
class Links:
    site: Site
    radio: Radio
    paths: Paths
    gain_db: Floats  # path loss, shadowing and walls
    los: Floats  # the share of the line-of-sight formula, from 0 to 1
    walled: Bools  # whether the link crosses a wall

    @classmethod
    def of(cls, site: Site, radio: Radio) -> "Links":
        paths = radio.model.paths(site)
        gain_db, los = radio.model.gains(site, paths, radio)
        if not len(site.wall_ends):
            return cls(site, radio, paths, gain_db, los, np.zeros(los.shape, bool))
        loss_db, walled = wall_losses(site.ap_positions, site.ue_positions, site.wall_ends, site.wall_loss_db)
        return cls(site, radio, paths, gain_db - loss_db, los, walled)

    @cached_property
    def amplitude(self) -> Floats:
        """The root of the mean power gain on one antenna, over the noise."""
        return 10 ** (self.gain_db / 20) / np.sqrt(self.radio.noise_w)

    @cached_property
    def rice(self) -> Floats:
        """Direct over scattered power. No direct ray passes a wall."""
        if self.radio.propagation == "nlos":
            return self.los
        return np.where(self.walled, 0, self.los * self.radio.model.rice_factors(self.site))

    @cached_property
    def directions(self) -> tuple[Floats, Floats]:
        """The azimuth and the elevation from the AP to the UE, in radians."""
        elevations = np.arctan2(self.radio.geometry.rise_m, self.paths.ground_m)
        return self.radio.model.azimuths(self.site, self.paths), elevations

    def range_warnings(self) -> list[str]:
        warnings = self.radio.model.range_warnings(self.paths, self.los, self.radio)
        if len(self.site.wall_ends) and self.radio.propagation != "los":
            warnings.append(
                "The path loss without line of sight already allows for walls, so the drawn walls count twice. "
                "Set the propagation to line of sight, as the office preset does."
            )
        return warnings
