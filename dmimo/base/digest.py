"""A short key for a value that is made of dataclasses, arrays and plain values."""

import dataclasses
import hashlib
from collections.abc import Iterator

import numpy as np


def digest(value: object) -> bytes:
    """Every field counts, a new one too, unless it is declared with `compare=False`."""
    hashed = hashlib.blake2b(digest_size=16)
    for part in _parts(value):
        hashed.update(part)
    return hashed.digest()


def _parts(value: object) -> Iterator[bytes]:
    if dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            if field.compare:
                yield from _parts(getattr(value, field.name))
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype.str}{value.shape};".encode()
        yield value.tobytes()
    elif value is None or isinstance(value, str | int | float):
        yield f"{value!r};".encode()
    else:
        raise TypeError(f"A {type(value).__name__} has no digest.")
