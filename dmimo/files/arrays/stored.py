"""An array that is still in its file, and the way to read a part of it from a stream."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from ...base.errors import InputError
from ...base.limits import MAX_CHANNEL_VALUES
from ..archives import damage_reported

Picks = Sequence[range]  # the wanted indices along each axis, going up
_CHUNK_BYTES = 2**22


class Forward(Protocol):
    """A stream that may be compressed, so it is never asked to go back."""

    def read(self, size: int, /) -> bytes: ...
    def seek(self, position: int, /) -> object: ...
    def tell(self) -> int: ...


@dataclass(frozen=True)
class Stored:
    shape: tuple[int, ...]
    is_complex: bool
    fetch: Callable[[Picks], np.ndarray]

    @classmethod
    def of(cls, array: np.ndarray) -> "Stored":
        def fetch(picks: Picks) -> np.ndarray:
            return array[tuple(slice(pick.start, pick.stop, pick.step) for pick in picks)]

        return cls(array.shape, array.dtype.kind == "c", fetch)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def read(self, picks: Picks | None = None) -> np.ndarray:
        """Floats or complex numbers, with every axis kept."""
        picks = [range(length) for length in self.shape] if picks is None else picks
        shape = [max(math.ceil((pick.stop - pick.start) / pick.step), 0) for pick in picks]
        if math.prod(length or 1 for length in shape) > MAX_CHANNEL_VALUES:
            raise InputError(f"The array is past the limit of {MAX_CHANNEL_VALUES:,} values. Use a part of it.")
        with damage_reported("a file of arrays"), np.errstate(all="ignore"):
            values = self.fetch(picks) if all(shape) else np.zeros(shape)
            return np.asarray(values).astype(complex if self.is_complex else float).reshape(shape)


def shape_text(shape: Sequence[int]) -> str:
    return "×".join(map(str, shape[:10])) or "1"


def gathered(
    stream: Forward, dtype: np.dtype, shape: Sequence[int], order: Literal["C", "F"], picks: Picks
) -> np.ndarray:
    """The picked part of the array that begins here. Memory goes with that part, and not with the array."""
    if order == "F":
        return gathered(stream, dtype, shape[::-1], "C", picks[::-1]).T
    places = np.zeros((), np.int64)
    for length, pick in zip(shape, picks, strict=True):
        places = places[..., None] * length + np.arange(pick.start, pick.stop, pick.step)
    wanted, start, done = places.ravel(), stream.tell(), 0
    values = np.empty(wanted.size, dtype)
    while done < wanted.size:
        first = int(wanted[done])
        end = int(np.searchsorted(wanted, first + _CHUNK_BYTES // dtype.itemsize))
        stream.seek(start + first * dtype.itemsize)
        count = int(wanted[end - 1]) + 1 - first
        values[done:end] = np.frombuffer(stream.read(count * dtype.itemsize), dtype, count)[wanted[done:end] - first]
        done = end
    return values.reshape(places.shape)


def joined(real: np.ndarray, imaginary: np.ndarray) -> np.ndarray:
    values = real.astype(complex)
    values.imag = imaginary
    return values
