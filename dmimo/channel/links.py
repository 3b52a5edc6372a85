"""The statistics of every link: all that stays the same from one fading draw to the next. All matrices are (K, M)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats
from .radio import Radio
from .site import Paths, Site


@dataclass(frozen=True, eq=False)
class Links:
    site: Site
    radio: Radio
    paths: Paths
    gain_db: Floats  # path loss and shadowing
    los: Floats  # 1 in line of sight and 0 out of it

    @classmethod
    def of(cls, site: Site, radio: Radio) -> "Links":
        paths = radio.model.paths(site)
        return cls(site, radio, paths, *radio.model.gains(site, paths, radio))

    @cached_property
    def amplitude(self) -> Floats:
        """The root of the mean power gain on one antenna, over the noise."""
        return 10 ** (self.gain_db / 20) / np.sqrt(self.radio.noise_w)

    @cached_property
    def rice(self) -> Floats:
        """Direct over scattered power."""
        return self.los if self.radio.propagation == "nlos" else self.los * self.radio.model.rice_factors(self.site)

    @cached_property
    def directions(self) -> tuple[Floats, Floats]:
        """The azimuth and the elevation from the AP to the UE, in radians."""
        elevations = np.arctan2(self.radio.geometry.rise_m, self.paths.ground_m)
        return self.radio.model.azimuths(self.site, self.paths), elevations

    def range_warnings(self) -> list[str]:
        return self.radio.model.range_warnings(self.paths, self.los, self.radio)
