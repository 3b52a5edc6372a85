"""The WINNER II environments: path loss, the chance of line of sight, and their statistics."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from .model import Geometry
from .sight import Shadowing, SightModel, urban_sight

# Shadowing grows to its far value over this share of the breakpoint distance, so that no small move makes a jump.
BREAKPOINT_TRANSITION = 0.1


def _band(geometry: Geometry) -> float:
    """F = lg(f / 5 GHz)."""
    return math.log10(geometry.carrier_hz / 5e9)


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


@dataclass(frozen=True, kw_only=True)
class Environment(SightModel):
    source = "WINNER II"
    carrier_range_hz = (2e9, 6e9)

    near: Slope
    far: Slope | None  # line of sight past the breakpoint
    nlos_formula: Callable[["Environment", Floats, Floats, Geometry], Floats]
    los_formula: Callable[[Floats], Floats]
    far_sigma_db: float
    min_distance_m: float = 10.0

    def clamped(self, distance: Floats) -> Floats:
        return np.maximum(distance, self.min_distance_m)

    def los_loss_db(self, distance: Floats, geometry: Geometry) -> Floats:
        distance = self.clamped(distance)
        near = self.near.loss_db(distance, _band(geometry))
        if self.far is None:
            return near
        far = self.far.loss_db(distance, _band(geometry), self.height_product(geometry))
        return np.where(distance < self.breakpoint_m(geometry), near, far)

    def nlos_loss_db(self, east: Floats, north: Floats, geometry: Geometry) -> Floats:
        return self.nlos_formula(self, np.abs(east), np.abs(north), geometry)

    def los_probability(self, distance: Floats, geometry: Geometry) -> Floats:
        return np.clip(self.los_formula(np.maximum(distance, 1e-3)), 0.0, 1.0)

    def los_sigma_db(self, distance: Floats, geometry: Geometry) -> Floats:
        far = np.clip((distance / self.breakpoint_m(geometry) - 1) / BREAKPOINT_TRANSITION, 0, 1)
        return (1 - far) * self.los_shadowing.sigma_db + far * self.far_sigma_db


def _through_walls(place: Environment, east: Floats, north: Floats, geometry: Geometry) -> Floats:
    distance = place.clamped(np.hypot(east, north))
    return Slope(36.8, 43.8, 20).loss_db(distance, _band(geometry)) + 5 * (geometry.walls - 1)


def _around_a_corner(place: Environment, east: Floats, north: Floats, geometry: Geometry) -> Floats:
    def turning(main: Floats, side: Floats) -> Floats:
        exponent = np.maximum(2.8 - 0.0024 * main, 1.84)
        corner = 20 - 12.5 * exponent + 10 * exponent * np.log10(side) + 3 * _band(geometry)
        return place.los_loss_db(main, geometry) + corner

    east, north = place.clamped(east), place.clamped(north)
    return np.minimum(turning(east, north), turning(north, east))


def _over_rooftops(constant: float) -> Callable[[Environment, Floats, Floats, Geometry], Floats]:
    def loss_db(place: Environment, east: Floats, north: Floats, geometry: Geometry) -> Floats:
        height = math.log10(geometry.ap_height_m)
        slope = Slope(44.9 - 6.55 * height, constant + 5.83 * height, 23)
        return slope.loss_db(place.clamped(np.hypot(east, north)), _band(geometry))

    return loss_db


def _over_fields(place: Environment, east: Floats, north: Floats, geometry: Geometry) -> Floats:
    distance = place.clamped(np.hypot(east, north))
    heights = 0.13 * (geometry.ap_height_m - 25) * np.log10(distance / 100) + 0.9 * (geometry.ue_height_m - 1.5)
    return Slope(25.1, 55.4, 21.3).loss_db(distance, _band(geometry)) - heights


def _office_sight(distance: Floats) -> Floats:
    return np.where(distance <= 2.5, 1.0, 1 - 0.9 * np.cbrt(1 - (1.24 - 0.61 * np.log10(distance)) ** 3))


WINNER = {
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
        los_formula=lambda distance: urban_sight(distance, 36),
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
        los_formula=lambda distance: urban_sight(distance, 63),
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
