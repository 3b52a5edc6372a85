"""The "channel" of a scenario file: a matrix, a table of gains, or the arrays of a wider channel in base64."""

import base64
import dataclasses
import math
from typing import Any

import numpy as np

from ..base.arrays import checked_array
from ..base.errors import InputError
from ..base.limits import MAX_STORED_CHANNEL_BYTES
from ..channel.known import Channel, checked_channel
from ..channel.measured import MeanGains, Measured, MeasuredChannel, as_measured
from .text import check_keys

_DTYPES = {"float64": "<f8", "complex128": "<c16"}
_LISTED = ("antennas", "pilots")


def channel_entry(measured: Measured) -> dict[str, Any]:
    if isinstance(measured, MeanGains):
        return {"gains_db": [[gain if gain > -math.inf else None for gain in row] for row in measured.gain_db.tolist()]}
    if measured.is_matrix:
        return {"real": measured.values.real.tolist(), "imag": measured.values.imag.tolist()}
    check_storable(measured)
    return {name: array.tolist() if name in _LISTED else _packed(array) for name, array in measured.arrays.items()}


def channel_from(entry: Any) -> Measured:
    if isinstance(entry, dict) and "gains_db" in entry:
        check_keys(entry, '"channel"', ("gains_db",), ())
        rows = _rows(entry["gains_db"], '"gains_db"', type(None))
        gains = [[-math.inf if gain is None else gain for gain in row] for row in rows]
        return MeanGains(checked_array("The gains", gains, "iuf").astype(float))
    if isinstance(entry, dict) and "h" in entry:
        return _wide_channel(entry)
    check_keys(entry, '"channel"', ("real", "imag"), ())
    real, imag = (checked_channel(_rows(entry[part], f'"{part}"')) for part in ("real", "imag"))
    if real.shape != imag.shape:
        raise InputError('"real" and "imag" of the channel must have the same shape.')
    return as_measured(real + 1j * np.real(imag))


def storable_draws(bytes_per_draw: int, other_bytes: int = 0) -> int:
    return max(MAX_STORED_CHANNEL_BYTES - other_bytes, 0) // max(bytes_per_draw, 1)


def check_storable(measured: Measured) -> None:
    """A file that could not be opened again is never written."""
    if isinstance(measured, MeanGains):
        return
    total = sum(array.nbytes for name, array in measured.arrays.items() if name not in _LISTED)
    if total > MAX_STORED_CHANNEL_BYTES:
        per_draw = measured.h[0].nbytes * (1 if measured.true is None else 2)
        draws = storable_draws(per_draw, total - per_draw * measured.draws)
        remedy = f"at most {draws} of its {measured.draws} draws" if draws else "fewer nodes or antennas"
        raise InputError(
            f"The channel takes {total / 2**20:.1f} MiB, and the limit in a stored design is "
            f"{MAX_STORED_CHANNEL_BYTES >> 20} MiB. Import {remedy}."
        )


def _wide_channel(entry: dict[str, Any]) -> MeasuredChannel:
    check_keys(entry, '"channel"', ("h", "antennas"), ("error", "gains", "pilots", "true"))
    given: dict[str, Any] = {
        name: _rows([value], f'"{name}"')[0] if name in _LISTED else _unpacked(value, name)
        for name, value in entry.items()
    }
    error = given.get("error")
    known = Channel(given["h"], given["antennas"], error, gains=given.get("gains"), pilots=given.get("pilots"))
    measured = MeasuredChannel.of(known, given.get("true"))
    # Checking a covariance moves its last digits, and what was saved has to open as an equal scenario.
    if known.error is not None and np.abs(known.error - error).max() <= 1e-12 * np.abs(known.error).max():
        measured = dataclasses.replace(measured, error=np.asarray(error, known.error.dtype))
    return dataclasses.replace(measured, gains=known.gains if "gains" in given else None)


def _packed(array: np.ndarray) -> dict[str, Any]:
    name = array.dtype.name
    return {"shape": list(array.shape), name: base64.b64encode(array.astype(_DTYPES[name]).tobytes()).decode()}


def _unpacked(entry: Any, name: str) -> np.ndarray:
    check_keys(entry, f'"{name}" of the channel', ("shape",), _DTYPES)
    try:
        (kind,) = entry.keys() - {"shape"}
        return np.frombuffer(base64.b64decode(entry[kind], validate=True), _DTYPES[kind]).reshape(entry["shape"])
    except (TypeError, ValueError, OverflowError):
        raise InputError(f'"{name}" of the channel is damaged. Import the channel again.') from None


def _rows(rows: Any, name: str, *others: type) -> Any:
    # NumPy would make room for the longest string in every cell.
    kinds = {int, float, *others}
    if not isinstance(rows, list) or not all(isinstance(row, list) and set(map(type, row)) <= kinds for row in rows):
        raise InputError(f"{name} of the channel must be a list of rows of numbers.")
    return rows
