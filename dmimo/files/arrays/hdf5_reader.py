"""A program that lists an HDF5 file's arrays as JSON, or writes a part of one as .npy. See `hdf5.py`.

It imports nothing of dmimo, so that it starts quickly. Exit status 3 comes with a message for the user.
"""

import io
import itertools
import json
import math
import sys
from collections.abc import Iterator
from typing import Any, NoReturn

import numpy as np

_DEEPEST = 8


def main(request: dict[str, Any]) -> None:
    import h5py

    source = open(request["file"], "rb") if request["file"] else io.BytesIO(sys.stdin.buffer.read())  # noqa: PTH123, SIM115
    with source, h5py.File(source, "r") as file:
        if "path" in request:
            answer = io.BytesIO()
            np.save(answer, _values(file[request["path"]], request))
            sys.stdout.buffer.write(answer.getvalue())
        else:
            found = list(itertools.islice(_walk(file, "", 0, request["is_matlab"]), request["most_arrays"] + 1))
            if len(found) > request["most_arrays"]:
                _refuse(f"The file is past the limit of {request['most_arrays']} arrays. Save only what is needed.")
            json.dump([entry for entry in found if entry], sys.stdout)


def _walk(item: Any, name: str, depth: int, is_matlab: bool) -> Iterator[tuple[str, str, list[int], bool] | None]:
    """None for whatever is passed over, so that the caller's count bounds the work."""
    import h5py

    yield None
    if depth > _DEEPEST or "MATLAB_sparse" in item.attrs or "MATLAB_empty" in item.attrs:
        return
    if isinstance(item, h5py.Group):
        for key in item:
            # Other kinds of link, like the datasets that are passed over below, can lead to other files.
            if not key.startswith("#") and isinstance(item.get(key, getlink=True), h5py.HardLink):
                yield from _walk(item[key], f"{name}.{key}" if name else key, depth + 1, is_matlab)
    elif isinstance(item, h5py.Dataset) and item.shape is not None and not item.external and not item.is_virtual:
        matlab_class = item.attrs.get("MATLAB_class")
        if h5py.check_ref_dtype(item.dtype) is h5py.Reference and item.size <= 100_000:
            owner, _, field = name.rpartition(".")
            for index, reference in enumerate(item[()].ravel(), 1):
                # A struct array keeps each field as references with no class of their own.
                member = f"{name}{{{index}}}" if matlab_class or not owner else f"{owner}({index}).{field}"
                yield from _walk(item.file[reference], member, depth + 1, is_matlab)
        elif matlab_class not in (b"char", "char") and "MATLAB_object_decode" not in item.attrs:
            is_complex = item.dtype.kind == "c" or item.dtype.names == ("real", "imag")
            if is_complex or item.dtype.kind in "biuf":
                yield name[:200], item.name, list(item.shape[::-1] if is_matlab else item.shape), is_complex


def _values(dataset: Any, request: dict[str, Any]) -> np.ndarray:
    """MATLAB stores the axes in reverse."""
    if math.prod(dataset.chunks or ()) * dataset.dtype.itemsize > request["most_bytes"]:
        _refuse("The array is stored in blocks that expand past the limit. Save it again with smaller ones.")
    picks = [slice(*pick) for pick in request["picks"]]
    values = np.asarray(dataset[tuple(picks[::-1] if request["is_matlab"] else picks)])
    if values.dtype.names:
        values = values["real"] + 1j * values["imag"]
    return values.T if request["is_matlab"] else values


def _refuse(message: str) -> NoReturn:
    print(message)
    sys.exit(3)


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
