"""The array types that the library passes around."""

from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

_Array = TypeVar("_Array", bound=np.ndarray)


def read_only(array: _Array) -> _Array:
    """Lock an array that a frozen object holds."""
    array.setflags(write=False)
    return array


def checked_array(name: str, values: ArrayLike, kinds: str) -> np.ndarray:
    """`kinds` has the letters of the NumPy dtypes that are accepted."""
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers with rows of equal length.") from None
    if array.dtype.kind not in kinds:
        raise InputError(f"{name} must hold {'' if 'c' in kinds else 'real '}numbers, not {array.dtype.name} values.")
    return array
