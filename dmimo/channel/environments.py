"""The WINNER II environments: path loss, the chance of line of sight, and their statistics."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats

LIGHT_SPEED = 299_792_458.0


@dataclass(frozen=True)
class Geometry:
    """What path loss depends on besides distance."""

    carrier_hz: float
    ap_height_m: float
    ue_height_m: float
    walls: int = 1

    @property
    def band(self) -> float:
        """F = lg(f / 5 GHz)."""
        return math.log10(self.carrier_hz / 5e9)


@dataclass(frozen=True)
class Slope:
    """Loss in dB = distance·lg d + constant + carrier·F − heights·lg(h·u)."""

    distance: float
    constant: float
    carrier: float
    heights: float = 0.0

    def loss_db(self, distance: Floats, band: float, height_product: float = 1.0) -> Floats:
        offset = self.constant + self.carrier * band - self.heights * math.log10(height_product)
        return self.distance * np.log10(distance) + offset


@dataclass(frozen=True)
class Shadowing:
    sigma_db: float
    decorrelation_m: float


@dataclass(frozen=True)
class Environment:
    label: str
    ap_height_m: float
    near: Slope
    far: Slope | None  # line of sight past the breakpoint
    nlos_formula: Callable[["Environment", Floats, Floats, Geometry], Floats]
    los_formula: Callable[[Floats], Floats]
    los_shadowing: Shadowing
    far_sigma_db: float
    nlos_shadowing: Shadowing
    rice_db: tuple[float, float]  # mean and standard deviation of the Rice factor
    los_range_m: tuple[float, float]
    nlos_range_m: tuple[float, float]
    clutter_m: float = 0.0  # taken off both heights in line of sight
    min_distance_m: float = 10.0

    def clamped(self, distance: Floats) -> Floats:
        return np.maximum(distance, self.min_distance_m)

    def breakpoint_m(self, geometry: Geometry) -> float:
        return 4 * self._height_product(geometry) * geometry.carrier_hz / LIGHT_SPEED

    def los_loss_db(self, distance: Floats, geometry: Geometry) -> Floats:
        distance = self.clamped(distance)
        near = self.near.loss_db(distance, geometry.band)
        if self.far is None:
            return near
        far = self.far.loss_db(distance, geometry.band, self._height_product(geometry))
        return np.where(distance < self.breakpoint_m(geometry), near, far)

    def nlos_loss_db(self, east: Floats, north: Floats, geometry: Geometry) -> Floats:
        """`east` and `north` are the link's extent along each axis, in metres."""
        return self.nlos_formula(self, np.abs(east), np.abs(north), geometry)

    def los_probability(self, distance: Floats) -> Floats:
        return np.clip(self.los_formula(np.maximum(distance, 1e-3)), 0.0, 1.0)

    def _height_product(self, geometry: Geometry) -> float:
        return (geometry.ap_height_m - self.clutter_m) * (geometry.ue_height_m - self.clutter_m)


def _through_walls(place: Environment, east: Floats, north: Floats, geometry: Geometry) -> Floats:
    distance = place.clamped(np.hypot(east, north))
    return Slope(36.8, 43.8, 20).loss_db(distance, geometry.band) + 5 * (geometry.walls - 1)


def _around_a_corner(place: Environment, east: Floats, north: Floats, geometry: Geometry) -> Floats:
    def turning(main: Floats, side: Floats) -> Floats:
        exponent = np.maximum(2.8 - 0.0024 * main, 1.84)
        corner = 20 - 12.5 * exponent + 10 * exponent * np.log10(side) + 3 * geometry.band
        return place.los_loss_db(main, geometry) + corner

    east, north = place.clamped(east), place.clamped(north)
    return np.minimum(turning(east, north), turning(north, east))


def _over_rooftops(constant: float) -> Callable[[Environment, Floats, Floats, Geometry], Floats]:
    def loss_db(place: Environment, east: Floats, north: Floats, geometry: Geometry) -> Floats:
        height = math.log10(geometry.ap_height_m)
        slope = Slope(44.9 - 6.55 * height, constant + 5.83 * height, 23)
        return slope.loss_db(place.clamped(np.hypot(east, north)), geometry.band)

    return loss_db


def _over_fields(place: Environment, east: Floats, north: Floats, geometry: Geometry) -> Floats:
    distance = place.clamped(np.hypot(east, north))
    heights = 0.13 * (geometry.ap_height_m - 25) * np.log10(distance / 100) + 0.9 * (geometry.ue_height_m - 1.5)
    return Slope(25.1, 55.4, 21.3).loss_db(distance, geometry.band) - heights


def _office_sight(distance: Floats) -> Floats:
    return np.where(distance <= 2.5, 1.0, 1 - 0.9 * np.cbrt(1 - (1.24 - 0.61 * np.log10(distance)) ** 3))


def _urban_sight(distance: Floats, scale_m: float) -> Floats:
    clear = np.exp(-distance / scale_m)
    return np.minimum(18 / distance, 1) * (1 - clear) + clear


ENVIRONMENTS = {
    "A1": Environment(
        label="Indoor office",
        ap_height_m=2.5,
        near=Slope(18.7, 46.8, 20),
        far=None,
        nlos_formula=_through_walls,
        los_formula=_office_sight,
        los_shadowing=Shadowing(3, 6),
        far_sigma_db=3,
        nlos_shadowing=Shadowing(4, 4),
        rice_db=(7, 6),
        los_range_m=(3, 100),
        nlos_range_m=(3, 100),
        min_distance_m=3,
    ),
    "B1": Environment(
        label="Urban micro-cell",
        ap_height_m=10,
        near=Slope(22.7, 41, 20),
        far=Slope(40, 9.45, 2.7, heights=17.3),
        nlos_formula=_around_a_corner,
        los_formula=lambda distance: _urban_sight(distance, 36),
        los_shadowing=Shadowing(3, 14),
        far_sigma_db=3,
        nlos_shadowing=Shadowing(4, 12),
        rice_db=(9, 6),
        los_range_m=(10, 5000),
        nlos_range_m=(10, 5000),
        clutter_m=1,
    ),
    "C1": Environment(
        label="Suburban",
        ap_height_m=25,
        near=Slope(23.8, 41.2, 20),
        far=Slope(40, 11.65, 3.8, heights=16.2),
        nlos_formula=_over_rooftops(31.46),
        los_formula=lambda distance: np.exp(-distance / 200),
        los_shadowing=Shadowing(4, 40),
        far_sigma_db=6,
        nlos_shadowing=Shadowing(8, 50),
        rice_db=(9, 7),
        los_range_m=(30, 5000),
        nlos_range_m=(50, 5000),
    ),
    "C2": Environment(
        label="Urban macro-cell",
        ap_height_m=25,
        near=Slope(26, 39, 20),
        far=Slope(40, 13.47, 6, heights=14),
        nlos_formula=_over_rooftops(34.46),
        los_formula=lambda distance: _urban_sight(distance, 63),
        los_shadowing=Shadowing(4, 45),
        far_sigma_db=6,
        nlos_shadowing=Shadowing(8, 50),
        rice_db=(7, 3),
        los_range_m=(10, 5000),
        nlos_range_m=(50, 5000),
        clutter_m=1,
    ),
    "D1": Environment(
        label="Rural",
        ap_height_m=32,
        near=Slope(21.5, 44.2, 20),
        far=Slope(40, 10.5, 1.5, heights=18.5),
        nlos_formula=_over_fields,
        los_formula=lambda distance: np.exp(-distance / 1000),
        los_shadowing=Shadowing(4, 40),
        far_sigma_db=6,
        nlos_shadowing=Shadowing(8, 120),
        rice_db=(7, 6),
        los_range_m=(10, 10000),
        nlos_range_m=(50, 5000),
    ),
}
