"""Channel matrices from .npy, .npz, .mat, .xlsx and delimited text. Nothing is ever unpickled."""

import io
import math
from dataclasses import dataclass

import numpy as np
from numpy.lib import format as npy

from ..base.arrays import Complexes
from ..base.errors import InputError, shown
from ..channel.measured import MeasuredChannel
from ..channel.radio import Radio
from ..network.scenario import Scenario
from .archives import check_expanded_size, damage_reported, is_zip, open_zip
from .disk import check_size
from .imported import Imported
from .matlab import Parts, is_matlab, matlab_variables
from .matrix_table import holds_values, matrix_from_rows, matrix_text_rows
from .tables import workbook_sheets
from .text import decode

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
    check_size(len(data))
    parts, notes = _stored_parts(data, options)
    real, *imaginary = (MeasuredChannel(_oriented(part, options.transpose)).values for part in parts)
    with np.errstate(all="ignore"):
        channel = real + 1j * imaginary[0] if imaginary else real
        channel = MeasuredChannel(channel / math.sqrt(radio.noise_w) if options.raw else channel).values
        strongest_db = 20 * np.log10(np.abs(channel).max())
    if not options.raw and -math.inf < strongest_db < _FAINTEST_DB:
        notes.append(f"The strongest link is {-strongest_db:.0f} dB under the noise. If these are raw gains, say so.")
    if options.raw and strongest_db > _LOUDEST_DB:
        notes.append(f"The strongest link is {strongest_db:.0f} dB over the noise. Are these really raw gains?")
    if not channel.imag.any():
        notes.append("The matrix is real. It was read as amplitudes, so convert it if it holds powers or dB.")
    return channel, notes


def _stored_parts(data: bytes, options: MatrixOptions) -> tuple[Parts, list[str]]:
    if is_matlab(data):
        return _chosen(matlab_variables(data), options.variable)
    if is_zip(data):
        return _from_zip(data, options)
    if options.variable is not None:
        raise InputError("Only .npz, .mat and .xlsx files have named variables. Leave the name out.")
    if data.startswith(npy.MAGIC_PREFIX):
        if (array := _npy_array(data)) is None:
            raise InputError("The .npy file holds objects or text, which are never loaded. Save an array of numbers.")
        return (array,), []
    if data.startswith((b"# Created by Octave", b"\x89HDF")):
        raise InputError("This kind of .mat file cannot be read. Save it with: save('-v7', 'channel.mat', 'H')")
    matrix, notes = matrix_from_rows(matrix_text_rows(decode(data)), options.transpose)
    return (matrix,), notes


def _from_zip(data: bytes, options: MatrixOptions) -> tuple[Parts, list[str]]:
    with damage_reported("a .npz or .xlsx file"):
        archive = open_zip(data)
        arrays = {name[:-4]: _npy_array(archive.read(name)) for name in archive.namelist() if name.endswith(".npy")}
    if "[Content_Types].xml" not in archive.namelist():
        return _chosen({name: (array,) for name, array in arrays.items() if array is not None}, options.variable)
    sheets = {name: sheet for name, sheet in workbook_sheets(data).items() if holds_values(sheet.top)}
    matrix, notes = matrix_from_rows(sheets[_chosen_name(list(sheets), options.variable)], options.transpose)
    return (matrix,), notes


def _npy_array(data: bytes) -> np.ndarray | None:
    """A view of the bytes, so a false header allocates nothing. None unless it holds numbers."""
    with damage_reported("a NumPy array"):
        stream = io.BytesIO(data)
        read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(stream)
        if dtype.kind not in "iufc":
            return None
        check_expanded_size(math.prod(shape) * dtype.itemsize)
        if min(shape, default=0) < 0:
            raise ValueError("negative size")
        values = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
        return values.reshape(shape, order="F" if by_column else "C")


def _chosen(variables: dict[str, Parts], variable: str | None) -> tuple[Parts, list[str]]:
    matrices = [name for name, parts in variables.items() if parts[0].ndim >= 2 and parts[0].size > 1]
    use_all = variable is not None or "H" in variables or not matrices
    name = _chosen_name(list(variables) if use_all else matrices, variable)
    return variables[name], [f"Read the variable {shown(name)}."] if variable is None and len(variables) > 1 else []


def _chosen_name(names: list[str], variable: str | None) -> str:
    if not names:
        raise InputError("The file holds no full numeric matrix. Save the channel as one, outside any struct or cell.")
    if variable is None and (len(names) == 1 or "H" in names):
        return names[0] if len(names) == 1 else "H"
    if variable in names:
        return variable
    problem = "several matrices" if variable is None else f"no matrix called {shown(variable)}"
    raise InputError(f"The file holds {problem}. Give the variable's name: {', '.join(map(shown, names[:8]))}.")


def _oriented(array: np.ndarray, transpose: bool) -> np.ndarray:
    matrix = array.squeeze() if array.ndim > 2 else array
    if matrix.ndim != 2:
        raise InputError(f"The array has the shape {shown(array.shape)}. Save one matrix, with a row per UE.")
    return matrix.T if transpose else matrix
