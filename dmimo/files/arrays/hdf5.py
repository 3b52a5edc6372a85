"""The numeric arrays of an HDF5 file, which is also what MATLAB's `save -v7.3` writes.

A damaged file can crash or hang the HDF5 library, so it runs in a process of its own: `hdf5_reader.py`.
"""

import functools
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ...base.errors import InputError
from ...base.limits import MAX_HDF5_SECONDS, MAX_NESTED_VARIABLES
from .stored import Picks, Stored

_READER = Path(__file__).with_name("hdf5_reader.py")


def hdf5_arrays(stream: BinaryIO, most_bytes: int) -> dict[str, Stored]:
    stream.seek(124)
    is_matlab = stream.read(4) in (b"\0\x02IM", b"\x02\0MI")
    request = {"is_matlab": is_matlab, "most_bytes": most_bytes, "most_arrays": MAX_NESTED_VARIABLES}

    def fetch(path: str, picks: Picks) -> np.ndarray:
        answer = _asked(
            stream, request | {"path": path, "picks": [[pick.start, pick.stop, pick.step] for pick in picks]}
        )
        return np.load(io.BytesIO(answer), allow_pickle=False)

    return {
        name: Stored(tuple(shape), is_complex, functools.partial(fetch, path))
        for name, path, shape, is_complex in json.loads(_asked(stream, request))
    }


def _asked(stream: BinaryIO, request: dict[str, Any]) -> bytes:
    """A file on disk is opened by its name, and any other goes through the pipe."""
    data = stream.getvalue() if isinstance(stream, io.BytesIO) else b""
    command = [sys.executable, "-P", str(_READER), json.dumps(request | {"file": None if data else stream.name})]
    quiet = os.environ | {"OPENBLAS_NUM_THREADS": "1", "HDF5_PLUGIN_PRELOAD": "::"}
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=MAX_HDF5_SECONDS, env=quiet, check=True)
    except subprocess.TimeoutExpired:
        raise InputError(
            f"The file was not read within the limit of {MAX_HDF5_SECONDS} s. Save the array alone, in a new file."
        ) from None
    except subprocess.CalledProcessError as error:
        if error.returncode == 3:
            raise InputError(error.stdout.decode().strip()) from None
        raise
    return done.stdout
