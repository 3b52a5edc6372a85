"""What the models share that have one formula in line of sight (LOS) and another out of it (NLOS)."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ..site import Paths, Site
from ..variates import Stream, gaussian_field
from .model import LIGHT_SPEED, ChannelModel, Geometry

if TYPE_CHECKING:
    from ..radio import Radio

# A link passes from NLOS to LOS over this many standard deviations of its state, so that no small move makes a jump.
LOS_TRANSITION = 0.2


@dataclass(frozen=True)
class Shadowing:
    sigma_db: float
    decorrelation_m: float


@dataclass(frozen=True, kw_only=True)
class SightModel(ChannelModel):
    """Every `distance` is on the ground, in metres."""

    source: ClassVar[str]
    carrier_range_hz: ClassVar[tuple[float, float]]

    label: str
    ap_height_m: float
    los_shadowing: Shadowing
    nlos_shadowing: Shadowing
    rice_db: tuple[float, float]  # mean and standard deviation of the Rice factor
    rice_decorrelation_m: float | None = None  # None: that of the shadowing
    los_range_m: tuple[float, float]
    nlos_range_m: tuple[float, float]
    clutter_m: float = 0.0  # taken off both heights in line of sight

    @abstractmethod
    def los_loss_db(self, distance: Floats, geometry: Geometry) -> Floats: ...

    @abstractmethod
    def nlos_loss_db(self, east: Floats, north: Floats, geometry: Geometry) -> Floats:
        """`east` and `north` are the link's extent along each axis, in metres."""

    @abstractmethod
    def los_probability(self, distance: Floats, geometry: Geometry) -> Floats: ...

    def los_sigma_db(self, distance: Floats, geometry: Geometry) -> Floats | float:
        return self.los_shadowing.sigma_db

    def ranged_m(self, distance: Floats, geometry: Geometry) -> Floats:
        """The length of a link, as the model's ranges count it."""
        return distance

    def height_product(self, geometry: Geometry) -> float:
        return (geometry.ap_height_m - self.clutter_m) * (geometry.ue_height_m - self.clutter_m)

    def breakpoint_m(self, geometry: Geometry) -> float:
        return 4 * self.height_product(geometry) * geometry.carrier_hz / LIGHT_SPEED

    def check(self, radio: "Radio") -> None:
        if min(radio.geometry.ap_height_m, radio.ue_height_m) <= self.clutter_m:
            raise InputError(
                f"In {radio.environment}, APs and UEs must be higher than {self.clutter_m:g} m. Raise them."
            )

    def gains(self, site: Site, paths: Paths, radio: "Radio") -> tuple[Floats, Floats]:
        distance, geometry, los_scale_m = paths.ground_m, radio.geometry, self.los_shadowing.decorrelation_m
        if radio.propagation == "mixed":
            los = _soft_los(self.los_probability(distance, geometry), _field(site, Stream.LOS_STATE, los_scale_m))
        else:
            los = np.full(distance.shape, float(radio.propagation == "los"))

        gain_db = np.zeros(distance.shape)
        if radio.propagation != "los":
            loss = self.nlos_loss_db(paths.east, paths.north, geometry)
            if radio.shadowing:
                shadowing = self.nlos_shadowing
                loss = loss + shadowing.sigma_db * _field(site, Stream.NLOS_SHADOWING, shadowing.decorrelation_m)
            gain_db -= (1 - los) * loss
        if radio.propagation != "nlos":
            loss = self.los_loss_db(distance, geometry)
            if radio.shadowing:
                loss = loss + self.los_sigma_db(distance, geometry) * _field(site, Stream.LOS_SHADOWING, los_scale_m)
            gain_db -= los * loss
        return gain_db, los

    def rice_factors(self, site: Site) -> Floats:
        mean_db, spread_db = self.rice_db
        scale_m = self.rice_decorrelation_m or self.los_shadowing.decorrelation_m
        return 10 ** ((mean_db + spread_db * _field(site, Stream.RICE_FACTOR, scale_m)) / 10)

    def range_warnings(self, paths: Paths, los: Floats, radio: "Radio") -> list[str]:
        warnings = []
        lowest, highest = self.carrier_range_hz
        if not lowest <= radio.carrier_hz <= highest:
            warnings.append(
                f"{self.source} covers {lowest / 1e9:g} to {highest / 1e9:g} GHz, "
                f"so the path loss at {radio.carrier_hz / 1e9:g} GHz is extrapolated."
            )
        length = self.ranged_m(paths.ground_m, radio.geometry)
        for end, word, outside in ((0, "shorter", np.less), (1, "longer", np.greater)):
            limit = np.where(los > 0.5, self.los_range_m[end], self.nlos_range_m[end])
            beyond = outside(length, limit)
            if count := int(beyond.sum()):
                warnings.append(
                    f"{count} of {beyond.size} links {'is' if count == 1 else 'are'} {word} than "
                    f"{limit[beyond].min() if end else limit[beyond].max():g} m, outside the range of "
                    f"{radio.environment}: the path loss there is extrapolated."
                )
        return warnings


def urban_sight(distance: Floats, scale_m: float) -> Floats:
    """The chance of line of sight in a town."""
    clear = np.exp(-distance / scale_m)
    return np.minimum(18 / np.maximum(distance, 1e-3), 1) * (1 - clear) + clear


def _field(site: Site, stream: Stream, scale_m: float) -> Floats:
    return gaussian_field(site.seed, stream, site.ap_positions, site.ue_positions, scale_m)


def _soft_los(probability: Floats, state: Floats) -> Floats:
    """1 where the standard normal `state` is under its `probability` quantile, 0 above, and a short ramp between."""
    from scipy.special import ndtri  # slow to import, and only mixed propagation needs it

    return np.clip(0.5 + (ndtri(np.clip(probability, 0, 1)) - state) / LOS_TRANSITION, 0, 1)
