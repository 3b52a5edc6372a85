"""Small operations on vectors, as loops: array expressions would allocate."""

import numpy as np

from ...base.arrays import Floats, Ints
from ...compiler.decorators import kernel

EPSILON = 2.0**-52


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
def total(counts: Ints) -> int:
    result = 0
    for i in range(len(counts)):
        result += counts[i]
    return result


@kernel
def dot(left: Floats, right: Floats) -> float:
    result = 0.0
    for i in range(len(left)):
        result += left[i] * right[i]
    return result


@kernel
def extremes(values: Floats) -> tuple[float, float]:
    """The least and the greatest, or NaN twice if any is NaN, so that no test on a broken value passes."""
    least, greatest, whole = np.inf, -np.inf, 0.0
    for i in range(len(values)):
        least, greatest, whole = min(least, values[i]), max(greatest, values[i]), whole + values[i]
    return (least, greatest) if whole == whole else (np.nan, np.nan)


@kernel
def normalise(values: Floats, floor: float) -> None:
    """Add `floor` to each, and scale the sum to 1."""
    whole = 0.0
    for i in range(len(values)):
        values[i] += floor
        whole += values[i]
    for i in range(len(values)):
        values[i] /= whole
