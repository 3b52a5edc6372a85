"""What every channel model provides. All matrices are (K, M)."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ...base.arrays import Floats
from ..site import Paths, Site

if TYPE_CHECKING:
    from ..radio import Radio

LIGHT_SPEED = 299_792_458.0
# A link has no direction right under its AP. Within this distance of such a place, the direction turns smoothly.
TURNING_M = 0.5


@dataclass(frozen=True)
class Geometry:
    """What path loss depends on besides distance."""

    carrier_hz: float
    ap_height_m: float
    ue_height_m: float
    walls: int = 1

    @property
    def rise_m(self) -> float:
        return self.ap_height_m - self.ue_height_m


class ChannelModel(ABC):
    """From positions and radio settings to the statistics of each link. Arrays and fading are common to all models."""

    label: str
    ap_height_m: float  # the usual one
    wraps: ClassVar[bool] = False  # whether a link may leave the area at one edge and come in at the other

    @abstractmethod
    def check(self, radio: "Radio") -> None:
        """Raise an InputError for settings at which the model has no meaning."""

    @abstractmethod
    def gains(self, site: Site, paths: Paths, radio: "Radio") -> tuple[Floats, Floats]:
        """Each link's gain in dB, with shadowing, and its line of sight, from 0 to 1."""

    @abstractmethod
    def rice_factors(self, site: Site) -> Floats:
        """Direct over scattered power, were each link in line of sight."""

    @abstractmethod
    def range_warnings(self, paths: Paths, los: Floats, radio: "Radio") -> list[str]:
        """A sentence for each way in which the links lie outside what the model specifies."""

    def paths(self, site: Site) -> Paths:
        return Paths(*(site.ue_positions[:, None, axis] - site.ap_positions[None, :, axis] for axis in (0, 1)))

    def azimuths(self, site: Site, paths: Paths) -> Floats:
        """In radians from the broadside of an array along y, which cannot tell east from west."""
        return np.arcsin(paths.north / np.maximum(paths.ground_m, TURNING_M))
