"""Which of a file's arrays is meant."""

import io
import re
from collections.abc import Callable, Sequence
from typing import BinaryIO

from ...base.errors import InputError, shown
from ...base.limits import MAX_ARRAY_EXPANDED_BYTES, MAX_EXPANDED_BYTES
from .. import formats
from ..archives import damage_reported
from ..imported import option
from .hdf5 import hdf5_arrays
from .matlab import Level5, level_4_arrays
from .numpy_files import npy_array, npz_arrays
from .stored import Stored, shape_text

Contents = dict[str, Stored]  # a .npy file's one array has the name ""
_MOST_LISTED = 8


def contents_of(stream: BinaryIO, kind: str, wanted: Sequence[str] = ()) -> Contents:
    """If a variable has one of the `wanted` names, other structs and cells may go unlisted."""
    most_bytes = MAX_EXPANDED_BYTES if isinstance(stream, io.BytesIO) else MAX_ARRAY_EXPANDED_BYTES
    with damage_reported(kind):
        if kind == formats.NPY:
            if (array := npy_array(stream, most_bytes)) is None:
                raise InputError("The .npy file holds objects or text, which are never loaded. Save numbers.")
            return {"": array}
        if kind == formats.NPZ:
            return npz_arrays(stream, most_bytes)
        if kind == formats.MAT_4:
            return level_4_arrays(stream)
        if kind == formats.HDF5:
            return hdf5_arrays(stream, most_bytes)
        owners = {re.split(r"[.{(]", name)[0] for name in wanted}
        found = Level5(stream, most_bytes).arrays(owners.__contains__)
        return found if found.keys() & set(wanted) else Level5(stream, most_bytes).arrays(lambda _: True)


def chosen_array(
    contents: Contents, variable: str | None, usual: Sequence[str], likelihood: Callable[[str, Stored], float]
) -> str:
    """The name that was given, or a usual one, or that of the only matrix. A refusal lists the likeliest first."""
    if variable is not None and "" in contents:
        raise no_variables()
    if variable is not None and not isinstance(variable, str):
        raise InputError(f"The variable's name must be text, not {shown(variable)}.")
    matrices = [name for name, array in contents.items() if len(array.shape) >= 2 and array.size > 1] or list(contents)
    if not matrices:
        raise InputError("The file holds no full numeric array. If it is sparse, save it with full().")
    candidates = [variable] if variable is not None else [*usual, *(matrices if len(matrices) == 1 else ())]
    if (name := next((name for name in candidates if name in contents), None)) is not None:
        return name
    matrices.sort(key=lambda name: -likelihood(name, contents[name]))
    entries = ", ".join(f"{shown(name)} ({shape_text(contents[name].shape)})" for name in matrices[:_MOST_LISTED])
    more = f" and {len(matrices) - _MOST_LISTED} more" if len(matrices) > _MOST_LISTED else ""
    problem = "several arrays" if variable is None else f"no array called {shown(variable)}"
    raise InputError(f"The file holds {problem}. Give the variable's name {option('variable')}: {entries}{more}.")


def no_variables() -> InputError:
    return InputError("Only .npz, .mat, HDF5 and .xlsx files have named variables. Leave the name out.")
