"""The model of Demir, Björnson and Sanguinetti, "Foundations of User-Centric Cell-Free Massive MIMO" (2021)."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ..site import Paths, Site
from ..variates import Stream, wrapped_fields
from .model import TURNING_M, ChannelModel

if TYPE_CHECKING:
    from ..radio import Radio

_CARRIER_HZ = 2e9
_MIN_DISTANCE_M = 1.0
_SHADOWING_DB = 4.0
_DECORRELATION_M = 9 / math.log(2)  # the correlation halves every 9 m


class CellFree(ChannelModel):
    """One formula without line of sight, on an area that wraps around, so that no UE stands at an edge."""

    label = "Cell-free book"
    ap_height_m = 11.5
    wraps = True

    def check(self, radio: "Radio") -> None:
        if radio.propagation != "nlos":
            raise InputError("The cell-free model has no line of sight. Set the propagation to nlos.")

    def paths(self, site: Site) -> Paths:
        plain, (width, depth) = super().paths(site), site.extent_m
        east, north = plain.east, plain.north
        return Paths(east - width * np.round(east / width), north - depth * np.round(north / depth))

    def azimuths(self, site: Site, paths: Paths) -> Floats:
        # Half the area away, the AP's nearest copy changes sides.
        to_seam_m = site.extent_m[1] / 2 - np.abs(paths.north)
        return super().azimuths(site, paths) * np.minimum(to_seam_m / TURNING_M, 1)

    def gains(self, site: Site, paths: Paths, radio: "Radio") -> tuple[Floats, Floats]:
        direct_m = np.maximum(np.hypot(paths.ground_m, radio.geometry.rise_m), _MIN_DISTANCE_M)
        gain_db = -30.5 - 36.7 * np.log10(direct_m)
        if radio.shadowing:
            gain_db += _SHADOWING_DB * wrapped_fields(
                site.seed, Stream.WRAPPED_SHADOWING, site.ap_ids, site.ue_positions, _DECORRELATION_M, site.extent_m
            )
        return gain_db, np.zeros(gain_db.shape)

    def rice_factors(self, site: Site) -> Floats:
        return np.zeros((len(site.ue_ids), len(site.ap_ids)))

    def range_warnings(self, paths: Paths, los: Floats, radio: "Radio") -> list[str]:
        if radio.carrier_hz == _CARRIER_HZ:
            return []
        return [f"The cell-free model is for 2 GHz, so the carrier of {radio.carrier_hz / 1e9:g} GHz has no effect."]
