"""Random numbers that are a pure function of a key, so that a saved scenario gives the same channel for ever.

The bits come from the SplitMix64 mixing function and not from NumPy's generators, whose distributions may change.
"""

from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..base.arrays import Floats, Ints, read_only

WAVES = 64
# The spectrum of an exponential correlation has a heavy tail. Capping it makes the field smooth, and capping it at a
# zero of the Bessel function J0 leaves the correlation at one decorrelation distance near 1/e.
MAX_WAVENUMBER = 8.65


class Stream(IntEnum):
    """What a variate is for. The values are part of the file format."""

    AP_POSITION = 1
    UE_POSITION = 2
    NLOS_SHADOWING = 3
    LOS_SHADOWING = 4
    LOS_STATE = 5
    RICE_FACTOR = 6
    DIRECT_PHASE = 7
    SCATTER = 8
    SAMPLE = 9
    TURNING_PHASE = 10
    PILOT_NOISE = 11
    WRAPPED_SHADOWING = 12


# As arrays, which NumPy takes faster than it takes scalars.
_STEP, _FIRST, _SECOND, _BY_30, _BY_27, _BY_31 = (
    np.array(value, dtype=np.uint64)
    for value in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 30, 27, 31)
)


def _mix(state: NDArray[np.uint64]) -> NDArray[np.uint64]:
    state = state + _STEP
    state = (state ^ (state >> _BY_30)) * _FIRST
    state = (state ^ (state >> _BY_27)) * _SECOND
    return state ^ (state >> _BY_31)


@lru_cache(maxsize=64)
def _start(seed: int, stream: Stream) -> NDArray[np.uint64]:
    return read_only(_mix(np.array([stream << 32 | seed], dtype=np.uint64)))


def uniform(seed: int, stream: Stream, *keys: ArrayLike) -> Floats:
    """Uniform on (0, 1), in the shape to which the keys, which are whole numbers, broadcast."""
    state = _start(seed, stream)
    for key in keys:
        state = _mix(state ^ np.asarray(key).astype(np.uint64))
    return ((state >> np.uint64(12)) + 0.5) / 2**52


@lru_cache(maxsize=64)
def _waves(seed: int, stream: Stream) -> Floats:
    """Rows: the wave vector's x and y at the AP end, the same at the UE end, and the phase."""
    draws = uniform(seed, stream, np.arange(5)[:, None], np.arange(WAVES))
    # In the plane, a correlation of exp(−d) has P(wavenumber > k) = 1/√(1 + k²).
    wavenumber = np.minimum(np.sqrt(draws[0:2] ** -2 - 1), MAX_WAVENUMBER)
    angle = 2 * np.pi * draws[2:5]
    x, y = wavenumber * np.cos(angle[:2]), wavenumber * np.sin(angle[:2])
    return read_only(np.array([x[0], y[0], x[1], y[1], angle[2]]))


def gaussian_field(seed: int, stream: Stream, ap_positions: Floats, ue_positions: Floats, scale_m: float) -> Floats:
    """(K, M) unit-variance values, a sum of sinusoids that decorrelates as either end of a link moves by `scale_m`."""
    ap_x, ap_y, ue_x, ue_y, phase = _waves(seed, stream)
    aps, ues = ap_positions / scale_m, ue_positions / scale_m
    at_ap = aps[:, :1] * ap_x + aps[:, 1:] * ap_y + phase
    at_ue = ues[:, :1] * ue_x + ues[:, 1:] * ue_y
    return _sum_of_waves(at_ap, at_ue)


def wrapped_fields(
    seed: int, stream: Stream, ap_ids: Ints, ue_positions: Floats, scale_m: float, extent_m: tuple[float, float]
) -> Floats:
    """(K, M) unit-variance values: for each AP an independent field over the UEs, on an area that wraps around."""
    step = 2 * np.pi / np.array(extent_m)[:, None]
    x, y = step * np.round(_waves(seed, stream)[2:4] / scale_m / step)  # a whole number of periods each way
    at_ap = 2 * np.pi * uniform(seed, stream, 5, np.arange(WAVES), ap_ids[:, None])
    return _sum_of_waves(at_ap, ue_positions[:, :1] * x + ue_positions[:, 1:] * y)


def _sum_of_waves(at_ap: Floats, at_ue: Floats) -> Floats:
    # Σ cos(a + b). Unlike BLAS, einsum rounds a link the same way however many other nodes there are.
    total = np.einsum("kn,mn->km", np.cos(at_ue), np.cos(at_ap)) - np.einsum("kn,mn->km", np.sin(at_ue), np.sin(at_ap))
    return total * np.sqrt(2 / WAVES)
