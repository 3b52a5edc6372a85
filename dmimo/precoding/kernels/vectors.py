"""Small operations on vectors, as loops: array expressions would allocate."""

import numpy as np

from ...arrays import Floats
from ...compiler import kernel


@kernel
def squared(value: complex) -> float:
    return value.real * value.real + value.imag * value.imag


@kernel
def scaled(value: complex, factor: float) -> complex:
    """Numba would turn the factor into a complex number, and multiply four times."""
    return complex(value.real * factor, value.imag * factor)


@kernel
def copy(source: np.ndarray, target: np.ndarray) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@kernel
def fill(target: Floats, value: float) -> None:
    for i in range(len(target)):
        target[i] = value


@kernel
def add_multiple(target: Floats, factor: float, source: Floats) -> None:
    for i in range(len(target)):
        target[i] += factor * source[i]


@kernel
def dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@kernel
def extremes(values: Floats) -> tuple[float, float]:
    """The least and the greatest, or NaN twice if any is NaN, so that no test on a broken value passes."""
    least, greatest, total = np.inf, -np.inf, 0.0
    for i in range(len(values)):
        least, greatest, total = min(least, values[i]), max(greatest, values[i]), total + values[i]
    return (least, greatest) if total == total else (np.nan, np.nan)


@kernel
def normalise(values: Floats, floor: float) -> None:
    """Add `floor` to each, and scale the sum to 1."""
    total = 0.0
    for i in range(len(values)):
        values[i] += floor
        total += values[i]
    for i in range(len(values)):
        values[i] /= total
