"""The numeric matrices of a MATLAB level 5 file, which `save -v6` and `save -v7` write.

SciPy's reader is not used: one wrong byte in a file can crash the whole process, and it inflates without a limit.
"""

import math
import struct
import zlib
from collections.abc import Iterator

import numpy as np

from ..base.errors import InputError
from ..base.limits import MAX_VARIABLES
from .archives import check_expanded_size, damage_reported

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMERIC_CLASSES = range(6, 16)
_IS_COMPLEX, _IS_LOGICAL = 0x800, 0x200
_DTYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}

Parts = tuple[np.ndarray, ...]  # the real part, and the imaginary one if there is one, as views of the file


def is_matlab(data: bytes) -> bool:
    return data[124:_HEADER_BYTES] in (b"\x00\x01IM", b"\x01\x00MI", b"\x00\x02IM", b"\x02\x00MI")


def matlab_variables(data: bytes) -> dict[str, Parts]:
    """Every full numeric array. Structs, cells, text, logical and sparse arrays are passed over."""
    order = "<" if data[126:_HEADER_BYTES] == b"IM" else ">"
    if struct.unpack_from(order + "H", data, 124)[0] != 0x0100:
        raise InputError("This .mat file has version 7.3 (HDF5). Save it with: save('channel.mat', 'H', '-v7')")
    variables, expanded = {}, 0
    with damage_reported("a MATLAB file"):
        for count, (kind, body) in enumerate(_elements(memoryview(data)[_HEADER_BYTES:], order)):
            if count >= MAX_VARIABLES:
                raise InputError(f"The file has more than {MAX_VARIABLES} variables. Save only the channel.")
            if kind == _COMPRESSED:
                # The first bytes declare the size, and no more than that is inflated.
                size = 8 + struct.unpack(order + "II", zlib.decompressobj().decompress(body, 8))[1]
                expanded += size
                check_expanded_size(expanded)
                kind, body = next(_elements(_inflated(body, size), order))
            if kind == _MATRIX and (variable := _numeric_array(body, order)):
                variables[variable[0]] = variable[1]
    return variables


def _inflated(body: memoryview, size: int) -> memoryview:
    stream = zlib.decompressobj()
    content = stream.decompress(body, size + 8)
    if not stream.eof:  # the checksum comes last
        raise ValueError("the compressed data does not end where it should")
    return memoryview(content)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    offset = 0
    while offset < len(data):
        kind, size = struct.unpack_from(order + "II", data, offset)
        if kind >> 16:  # up to four bytes share the tag's eight
            kind, size, start, offset = kind & 0xFFFF, kind >> 16, offset + 4, offset + 8
        else:
            start = offset + 8
            offset = start + (size if kind == _COMPRESSED else 8 * math.ceil(size / 8))
        if start + size > min(offset, len(data)):
            raise ValueError("an element is cut short")
        yield kind, data[start : start + size]


def _numeric_array(body: memoryview, order: str) -> tuple[str, Parts] | None:
    elements = _elements(body, order)
    flags = struct.unpack_from(order + "I", next(elements)[1])[0]
    if flags & 0xFF not in _NUMERIC_CLASSES or flags & _IS_LOGICAL:
        return None
    shape = np.frombuffer(next(elements)[1][:256], order + "u4").tolist()
    name = bytes(next(elements)[1][:256]).decode("ascii")
    parts = [next(elements) for _ in range(2 if flags & _IS_COMPLEX else 1)]
    arrays = tuple(np.frombuffer(values, order + _DTYPES[kind]).reshape(shape, order="F") for kind, values in parts)
    return (name, arrays) if name else None  # MATLAB keeps data of its own under an empty name
