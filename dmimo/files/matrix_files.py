"""A file that holds a channel or a pairing, opened either as named arrays or as the rows of a table."""

import io
import itertools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ..base.errors import InputError
from ..base.limits import MAX_ARRAY_FILE_BYTES
from . import formats
from .arrays import Contents, contents_of
from .arrays.choosing import no_variables
from .disk import FilePath, checked_path, read_bytes
from .imported import listed, option
from .link_table import LinkColumns, link_columns
from .matrix_table import holds_values, matrix_text_rows
from .tables import TOP_ROWS, Row
from .text import decode
from .workbooks import workbook_sheets

Source = bytes | Path  # a file's content, or a file of arrays on disk, of which only what is needed is read
_READ = "A matrix is read from .npy, .npz, .mat, HDF5, xlsx and CSV, also inside .gz or .zip."


@dataclass(frozen=True)
class Arrays:
    contents: Contents
    is_matlab: bool  # which drops trailing axes of length 1, and stacks matrices along the last axis


@dataclass(frozen=True)
class Rows:
    rows: Iterable[Row]  # they can be read once
    links: LinkColumns | None  # if the table has a row for each link. `rows` then begins under its header


def source_at(path: FilePath) -> Source:
    path = checked_path(path)
    with suppress(OSError):  # `read_bytes` has the message
        if path.is_file():  # a pipe can be read only once
            with path.open("rb") as stream:
                has_arrays = formats.format_of(stream) in formats.ARRAYS
            if has_arrays and path.stat().st_size > MAX_ARRAY_FILE_BYTES:
                raise InputError(
                    f"{path} is larger than the limit of {MAX_ARRAY_FILE_BYTES >> 30} GiB. Save only what is needed."
                )
            if has_arrays:
                return path
    return read_bytes(path)


@contextmanager
def opened(source: Source, variable: str | None, usual: Sequence[str]) -> Iterator[Arrays | Rows]:
    """`variable` names an array or a sheet. Without it, one with a `usual` name will be taken."""
    kind, data = formats.unpacked(source) if isinstance(source, bytes) else (None, b"")
    if kind is not None and kind not in formats.ARRAYS:
        yield _with_header(_rows(kind, data, variable, usual))
        return
    with source.open("rb") if isinstance(source, Path) else io.BytesIO(data) as stream:
        kind = kind or formats.format_of(stream)
        stream.seek(0)
        is_matlab = kind in (formats.MAT, formats.MAT_4) or stream.read(6) == b"MATLAB"
        yield Arrays(contents_of(stream, kind, [variable] if isinstance(variable, str) else usual), is_matlab)


def _rows(kind: str, data: bytes, variable: str | None, usual: Sequence[str]) -> Iterable[Row]:
    if kind == formats.XLSX:
        sheets = {name: sheet for name, sheet in workbook_sheets(data).items() if holds_values(sheet.top)}
        candidates = [variable] if variable else [*usual, *(sheets if len(sheets) == 1 else ())]
        if (name := next((name for name in candidates if name in sheets), None)) is None:
            raise InputError(f"Give the name of a sheet with numbers {option('variable')}: {listed(list(sheets))}.")
        return sheets[name]
    if kind != formats.TEXT:
        raise formats.not_read(kind, _READ)
    if variable is not None:
        raise no_variables()
    return matrix_text_rows(decode(data))


def _with_header(table: Iterable[Row]) -> Rows:
    rows = iter(table)
    top = list(itertools.islice(rows, TOP_ROWS))
    for index, row in enumerate(top):
        if columns := link_columns(row):
            return Rows(itertools.chain(top[index + 1 :], rows), columns)
    return Rows(itertools.chain(top, rows), None)
