"""The arrays of .npy and .npz files."""

import functools
import zipfile
from collections.abc import Callable
from typing import IO, BinaryIO

import numpy as np
from numpy.lib import format as npy

from ..archives import check_expanded_size, zip_directory
from .stored import Picks, Stored, gathered

_MOST_HEADER_BYTES = 10_000
_CHUNK_BYTES = 2**22


def npy_array(stream: BinaryIO, most_bytes: int) -> Stored | None:
    """None unless it holds numbers."""

    def rewound() -> BinaryIO:
        stream.seek(0)
        return stream

    return _array(rewound, most_bytes)


def npz_arrays(stream: BinaryIO, most_bytes: int) -> dict[str, Stored]:
    archive = zip_directory(stream)
    check_expanded_size(sum(member.file_size for member in archive.infolist()), most_bytes)
    names = [name for name in archive.namelist() if name.endswith(".npy")]
    arrays = {name[:-4]: _array(functools.partial(archive.open, name), most_bytes) for name in names}
    return {name: array for name, array in arrays.items() if array is not None}


def _array(opened: Callable[[], IO[bytes]], most_bytes: int) -> Stored | None:
    stream = opened()
    is_short = npy.read_magic(stream) == (1, 0)
    if int.from_bytes(stream.read(2 if is_short else 4), "little") > _MOST_HEADER_BYTES:
        raise ValueError("NumPy would read a header of any length")
    stream.seek(npy.MAGIC_LEN)
    shape, by_column, dtype = (npy.read_array_header_1_0 if is_short else npy.read_array_header_2_0)(stream)
    start = stream.tell()
    if dtype.kind not in "biufc":
        return None
    if min(shape, default=0) < 0:
        raise ValueError("negative size")

    def fetch(picks: Picks) -> np.ndarray:
        stream = opened()
        stream.read(start)
        values = gathered(stream, dtype, shape, "F" if by_column else "C", picks)
        while isinstance(stream, zipfile.ZipExtFile) and stream.read(_CHUNK_BYTES):
            pass  # the checksum comes last
        return values

    stored = Stored(shape, dtype.kind == "c", fetch)
    check_expanded_size(stored.size * dtype.itemsize, most_bytes)
    return stored
