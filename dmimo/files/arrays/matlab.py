"""The numeric arrays of MATLAB files of levels 4 and 5, which `save -v4`, `-v6` and `-v7` write.

SciPy's reader is not used: one wrong byte in a file can crash the whole process, and it inflates without a limit.
"""

import functools
import io
import math
import struct
import zlib
from collections.abc import Callable, Iterator
from typing import BinaryIO

import numpy as np

from ...base.errors import InputError
from ...base.limits import MAX_NESTED_VARIABLES, MAX_VARIABLES
from ..archives import check_expanded_size
from .stored import Forward, Picks, Stored, gathered, joined

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _NUMERIC = 1, 2, range(6, 16)
_IS_COMPLEX = 0x800
_DTYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_LEVEL_4_DTYPES = ("f8", "f4", "i4", "i2", "u2", "u1")
_DEEPEST, _MOST_LABEL_BYTES, _CHUNK_BYTES = 8, 2**17, 2**20


def level_4_arrays(stream: BinaryIO) -> dict[str, Stored]:
    end, position = stream.seek(0, io.SEEK_END), 0
    arrays: dict[str, Stored] = {}
    for _ in range(MAX_VARIABLES + 1):
        if position >= end:
            return arrays
        stream.seek(position)
        header = stream.read(20)
        order = "<" if header[2:4] == b"\0\0" and header[1] == 0 else ">"
        code, rows, columns, is_complex, name_bytes = struct.unpack(order + "5I", header)
        name = stream.read(min(name_bytes, 256)).rstrip(b"\0").decode("ascii")
        dtype = np.dtype(order + _LEVEL_4_DTYPES[code // 10 % 10])
        part_bytes, start = rows * columns * dtype.itemsize, position + 20 + name_bytes
        starts = [start, start + part_bytes][: 1 + bool(is_complex)]
        if (position := starts[-1] + part_bytes) > end:
            raise ValueError("a matrix is cut short")
        if code % 10 == 0:  # neither text nor sparse
            fetch = functools.partial(_level_4_values, stream, starts, dtype, (rows, columns))
            arrays[name] = Stored((rows, columns), bool(is_complex), fetch)
    raise _too_many()


def _level_4_values(
    stream: BinaryIO, starts: list[int], dtype: np.dtype, shape: tuple[int, int], picks: Picks
) -> np.ndarray:
    parts = []
    for start in starts:
        stream.seek(start)
        parts.append(gathered(stream, dtype, shape, "F", picks))
    return joined(*parts) if len(parts) == 2 else parts[0]


class Level5:
    """Arrays are named as MATLAB would address them, as in `runs{2}.H`. Text and sparse arrays are passed over."""

    def __init__(self, stream: BinaryIO, most_bytes: int) -> None:
        self._file, self._most_bytes, self._members = stream, most_bytes, 0
        stream.seek(_HEADER_BYTES - 2)
        self._order = "<" if stream.read(2) == b"IM" else ">"

    def arrays(self, goes_inside: Callable[[str], bool]) -> dict[str, Stored]:
        """A struct or a cell has to be inflated to be listed, so that is done only where it is asked for."""
        end, position, expanded = self._file.seek(0, io.SEEK_END), _HEADER_BYTES, 0
        arrays: dict[str, Stored] = {}
        for _ in range(MAX_VARIABLES + 1):
            if position >= end:
                return arrays
            self._file.seek(position)
            kind, size = struct.unpack(self._order + "II", self._file.read(8))
            opened = functools.partial(self._opened, position, size if kind == _COMPRESSED else None)
            if (position := position + 8 + size) > end:
                raise ValueError("a variable is cut short")
            stream = opened()
            kind, size, _ = self._tag(stream)
            check_expanded_size(expanded := expanded + size, self._most_bytes)
            if kind == _MATRIX and size:
                arrays.update(self._inside(stream, opened, "", 0, goes_inside))
        raise _too_many()

    def _opened(self, position: int, compressed_bytes: int | None) -> Forward:
        if compressed_bytes is not None:
            return _Inflated(self._file, position + 8, compressed_bytes, self._most_bytes)
        self._file.seek(position)
        return self._file

    def _inside(
        self, stream: Forward, opened: Callable[[], Forward], name: str, depth: int, goes_inside: Callable[[str], bool]
    ) -> Iterator[tuple[str, Stored]]:
        flags = struct.unpack_from(self._order + "I", self._label(stream))[0]
        if flags & 0xFF not in (_CELL, _STRUCT, *_NUMERIC):
            return
        shape = tuple(np.frombuffer(self._label(stream)[:256], self._order + "u4").tolist())
        own_name = self._label(stream)[:256].decode("ascii")
        if not (name := name or own_name):  # MATLAB keeps data of its own under an empty name
            return
        if flags & 0xFF in _NUMERIC:
            is_complex = bool(flags & _IS_COMPLEX)
            fetch = functools.partial(self._values, opened, stream.tell(), shape, is_complex)
            yield name, Stored(shape, is_complex, fetch)
        elif depth < _DEEPEST and (depth or goes_inside(name)):
            for member in self._member_names(stream, name, math.prod(shape), flags & 0xFF == _STRUCT):
                self._members += 1
                if self._members > MAX_NESTED_VARIABLES:
                    raise _too_many()
                _, size, end = self._tag(stream)
                if size:
                    yield from self._inside(stream, opened, member, depth + 1, goes_inside)
                stream.seek(end)

    def _member_names(self, stream: Forward, name: str, count: int, is_struct: bool) -> Iterator[str]:
        if not is_struct:
            return (f"{name}{{{index + 1}}}" for index in range(count))
        width = struct.unpack(self._order + "I", self._label(stream))[0]
        text = self._label(stream).decode("ascii")
        fields = [text[start : start + width].partition("\0")[0] for start in range(0, len(text), width or 1)]
        owners = (name if count == 1 else f"{name}({index + 1})" for index in range(count if fields else 0))
        return (f"{owner}.{field}" for owner in owners for field in fields)

    def _values(
        self, opened: Callable[[], Forward], start: int, shape: tuple[int, ...], is_complex: bool, picks: Picks
    ) -> np.ndarray:
        stream, parts = opened(), []
        for _ in range(1 + is_complex):
            stream.seek(start)
            kind, size, start = self._tag(stream)
            dtype = np.dtype(self._order + _DTYPES[kind])
            if size != math.prod(shape) * dtype.itemsize:
                raise ValueError("the values do not fill the shape")
            parts.append(gathered(stream, dtype, shape, "F", picks))
        if isinstance(stream, _Inflated):
            stream.check()
        return joined(*parts) if is_complex else parts[0]

    def _tag(self, stream: Forward) -> tuple[int, int, int]:
        """An element's type and size, and where the next one starts. The stream is left at its content."""
        (kind,) = struct.unpack(self._order + "I", stream.read(4))
        if kind >> 16:  # up to four bytes share the tag's eight
            return kind & 0xFFFF, min(kind >> 16, 4), stream.tell() + 4
        (size,) = struct.unpack(self._order + "I", stream.read(4))
        return kind, size, stream.tell() + 8 * math.ceil(size / 8)

    def _label(self, stream: Forward) -> bytes:
        """A small element: flags, a shape or names."""
        _, size, end = self._tag(stream)
        if size > _MOST_LABEL_BYTES:
            raise ValueError("an overlong label")
        content = stream.read(size)
        stream.seek(end)
        return content


class _Inflated:
    """A compressed variable, inflated as it is read and no further than the limit."""

    def __init__(self, file: BinaryIO, start: int, size: int, most_bytes: int) -> None:
        self._file, self._next, self._end, self._most_bytes = file, start, start + size, most_bytes
        self._zlib, self._position = zlib.decompressobj(), 0

    def tell(self) -> int:
        return self._position

    def read(self, size: int, /) -> bytes:
        check_expanded_size(self._position, self._most_bytes)
        parts = []
        while size and not self._zlib.eof:
            packed = self._zlib.unconsumed_tail or self._packed()
            parts.append(self._zlib.decompress(packed, size))
            if not packed and not parts[-1]:
                raise ValueError("the compressed data is cut short")
            size -= len(parts[-1])
            self._position += len(parts[-1])
        return b"".join(parts)

    def seek(self, position: int, /) -> None:
        if position < self._position:
            raise ValueError("an element overlaps the next")
        while self._position < position and self.read(min(position - self._position, _CHUNK_BYTES)):
            pass

    def check(self) -> None:
        """The checksum comes last."""
        while self.read(_CHUNK_BYTES):
            pass

    def _packed(self) -> bytes:
        self._file.seek(self._next)
        packed = self._file.read(min(2**15, self._end - self._next))
        self._next += len(packed)
        return packed


def _too_many() -> InputError:
    return InputError(
        f"The file is past the limit of {MAX_VARIABLES} variables, or {MAX_NESTED_VARIABLES} in structs and cells. "
        "Save only what is needed."
    )
