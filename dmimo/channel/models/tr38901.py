"""The office, the factory and the street of 3GPP TR 38.901, from its tables 7.4.1-1, 7.4.2-1 and 7.5-6."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from .model import Geometry
from .sight import Shadowing, SightModel, urban_sight

if TYPE_CHECKING:
    from ..radio import Radio

_MIN_DISTANCE_M = 1.0
# A factory's sparse clutter: its size, its height, and the share of the floor that it covers.
_CLUTTER_SIZE_M, _CLUTTER_HEIGHT_M, _CLUTTER_DENSITY = 10.0, 2.0, 0.2


def _loss_db(distance: Floats, geometry: Geometry, constant: float, per_distance: float, per_carrier: float) -> Floats:
    """constant + per_distance·lg d + per_carrier·lg f, with d in three dimensions and f in GHz."""
    direct_m = np.maximum(np.hypot(distance, geometry.rise_m), _MIN_DISTANCE_M)
    return constant + per_carrier * math.log10(geometry.carrier_hz / 1e9) + per_distance * np.log10(direct_m)


class _Tr38901(SightModel):
    source = "TR 38.901"
    carrier_range_hz = (0.5e9, 100e9)


class _Indoors(_Tr38901):
    def ranged_m(self, distance: Floats, geometry: Geometry) -> Floats:
        return np.hypot(distance, geometry.rise_m)


class _Office(_Indoors):
    def los_loss_db(self, distance: Floats, geometry: Geometry) -> Floats:
        return _loss_db(distance, geometry, 32.4, 17.3, 20)

    def nlos_loss_db(self, east: Floats, north: Floats, geometry: Geometry) -> Floats:
        distance = np.hypot(east, north)
        return np.maximum(_loss_db(distance, geometry, 17.3, 38.3, 24.9), self.los_loss_db(distance, geometry))

    def los_probability(self, distance: Floats, geometry: Geometry) -> Floats:
        # The standard steps from one curve to the other at 6.5 m. They cross 7 cm further on, without a step.
        return np.minimum(np.maximum(np.exp((1.2 - distance) / 4.7), 0.32 * np.exp((6.5 - distance) / 32.6)), 1)


class _Factory(_Indoors):
    def check(self, radio: "Radio") -> None:
        if radio.propagation == "mixed" and not radio.ue_height_m < _CLUTTER_HEIGHT_M < radio.geometry.ap_height_m:
            raise InputError(
                f"In {radio.environment} with mixed propagation, the APs must be above the clutter of "
                f"{_CLUTTER_HEIGHT_M:g} m and the UEs below it. Change the heights or the propagation."
            )

    def los_loss_db(self, distance: Floats, geometry: Geometry) -> Floats:
        return _loss_db(distance, geometry, 31.84, 21.5, 19)

    def nlos_loss_db(self, east: Floats, north: Floats, geometry: Geometry) -> Floats:
        distance = np.hypot(east, north)
        return np.maximum(_loss_db(distance, geometry, 32.4, 23, 20), self.los_loss_db(distance, geometry))

    def los_probability(self, distance: Floats, geometry: Geometry) -> Floats:
        share_in_clutter = (_CLUTTER_HEIGHT_M - geometry.ue_height_m) / geometry.rise_m
        return (1 - _CLUTTER_DENSITY) ** (share_in_clutter * distance / _CLUTTER_SIZE_M)


class _Street(_Tr38901):
    def los_loss_db(self, distance: Floats, geometry: Geometry) -> Floats:
        breakpoint_m = self.breakpoint_m(geometry)
        far = _loss_db(distance, geometry, 32.4 - 9.5 * math.log10(breakpoint_m**2 + geometry.rise_m**2), 40, 20)
        return np.where(distance < breakpoint_m, _loss_db(distance, geometry, 32.4, 21, 20), far)

    def nlos_loss_db(self, east: Floats, north: Floats, geometry: Geometry) -> Floats:
        distance = np.hypot(east, north)
        blocked = _loss_db(distance, geometry, 22.4 - 0.3 * (geometry.ue_height_m - 1.5), 35.3, 21.3)
        return np.maximum(blocked, self.los_loss_db(distance, geometry))

    def los_probability(self, distance: Floats, geometry: Geometry) -> Floats:
        return urban_sight(distance, 36)


TR38901 = {
    "InH": _Office(
        label="Office (3GPP)",
        ap_height_m=3,
        los_shadowing=Shadowing(3, 10),
        nlos_shadowing=Shadowing(8.03, 6),
        rice_db=(7, 4),
        rice_decorrelation_m=4,
        los_range_m=(1, 150),
        nlos_range_m=(1, 150),
    ),
    "InF": _Factory(
        label="Factory hall (3GPP)",
        ap_height_m=8,
        los_shadowing=Shadowing(4.3, 10),
        nlos_shadowing=Shadowing(5.9, 10),
        rice_db=(7, 8),
        los_range_m=(1, 600),
        nlos_range_m=(1, 600),
    ),
    "UMi": _Street(
        label="Street (3GPP)",
        ap_height_m=10,
        los_shadowing=Shadowing(4, 10),
        nlos_shadowing=Shadowing(7.82, 13),
        rice_db=(9, 5),
        rice_decorrelation_m=15,
        los_range_m=(10, 5000),
        nlos_range_m=(10, 5000),
        clutter_m=1,
    ),
}
