"""Channel matrices from .npy, .npz, .mat, .xlsx and delimited text. Nothing is ever unpickled."""

import io
import itertools
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Complexes
from ..base.errors import InputError, shown
from ..channel.measured import MeasuredChannel
from ..channel.radio import Radio
from ..network.scenario import Scenario
from . import formats
from .arrays import Stored, chosen_array, contents_of
from .arrays.choosing import no_variables
from .imported import Imported, listed, option
from .link_table import link_columns, matrix_from_links
from .matrix_table import holds_values, matrix_from_rows, matrix_text_rows
from .tables import TOP_ROWS, Row
from .text import decode
from .workbooks import workbook_sheets

_READ = "A matrix is read from .npy, .npz, .mat, HDF5, xlsx and CSV, also inside .gz or .zip."
# Power gains over the noise beyond which the user has probably mistaken the scale.
_FAINTEST_DB, _LOUDEST_DB = -40, 120


@dataclass(frozen=True)
class MatrixOptions:
    transpose: bool = False  # the file has a row per AP
    raw: bool = False  # the file holds amplitude gains that are not yet divided by the noise amplitude
    variable: str | None = None  # in a .npz or .mat file, or the sheet of a workbook


def network_from_matrix(data: bytes, options: MatrixOptions, radio: Radio) -> Imported:
    channel, notes = read_matrix(data, options, radio)
    return Imported(Scenario.from_channel(channel, radio=radio), notes)


def read_matrix(data: bytes, options: MatrixOptions, radio: Radio) -> tuple[Complexes, list[str]]:
    """H, (K, M) and divided by the noise amplitude, and notes for the user."""
    stored, notes = _stored(data, options)
    channel = MeasuredChannel(_oriented(stored, options.transpose)).values
    with np.errstate(all="ignore"):
        channel = MeasuredChannel(channel / math.sqrt(radio.noise_w) if options.raw else channel).values
        strongest_db = 20 * np.log10(np.abs(channel).max())
    if not options.raw and -math.inf < strongest_db < _FAINTEST_DB:
        notes.append(f"The strongest link is {-strongest_db:.0f} dB under the noise. If these are raw gains, say so.")
    if options.raw and strongest_db > _LOUDEST_DB:
        notes.append(f"The strongest link is {strongest_db:.0f} dB over the noise. Are these really raw gains?")
    if not channel.imag.any():
        notes.append("The matrix is real. It was read as amplitudes, so convert it if it holds powers or dB.")
    return channel, notes


def _stored(data: bytes, options: MatrixOptions) -> tuple[np.ndarray, list[str]]:
    kind, data = formats.unpacked(data)
    if kind in formats.ARRAYS:
        contents = contents_of(io.BytesIO(data), kind, [options.variable or "H"])
        name = chosen_array(contents, options.variable, ["H"], _likelihood)
        is_choice = options.variable is None and len(contents) > 1
        return contents[name].read(), [f"Read the variable {shown(name)}."] if is_choice else []
    if kind == formats.XLSX:
        sheets = {name: sheet for name, sheet in workbook_sheets(data).items() if holds_values(sheet.top)}
        name = options.variable or (next(iter(sheets)) if len(sheets) == 1 else "H")
        if name not in sheets:
            raise InputError(f"Give the name of a sheet with numbers {option('variable')}: {listed(list(sheets))}.")
        return _from_rows(sheets[name], options)
    if kind != formats.TEXT:
        raise formats.not_read(kind, _READ)
    if options.variable is not None:
        raise no_variables()
    return _from_rows(matrix_text_rows(decode(data)), options)


def _from_rows(table: Iterable[Row], options: MatrixOptions) -> tuple[np.ndarray, list[str]]:
    rows = iter(table)
    top = list(itertools.islice(rows, TOP_ROWS))
    for index, row in enumerate(top):
        if columns := link_columns(row):
            matrix, notes = matrix_from_links(columns, itertools.chain(top[index + 1 :], rows))
            return matrix.T if options.transpose else matrix, notes
    return matrix_from_rows(itertools.chain(top, rows), options.transpose)


def _likelihood(name: str, array: Stored) -> float:
    is_named = re.search(r"chan|csi|cfr|gain|beta|(^|[._])h($|[^a-z]|hat|est)", name.lower()) is not None
    return 2 * is_named + array.is_complex + math.log10(array.size + 1) / 100


def _oriented(array: np.ndarray, transpose: bool) -> np.ndarray:
    matrix = array.squeeze() if array.ndim > 2 else array
    if matrix.ndim != 2:
        raise InputError(f"The array has the shape {shown(array.shape)}. Save one matrix, with a row per UE.")
    return matrix.T if transpose else matrix
