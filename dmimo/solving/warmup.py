"""Compiling the kernels, or loading them from the cache, ahead of the first solve."""

import contextlib
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
from filelock import FileLock

from ..base.cores import available_cores
from ..base.stopping import Stop
from ..compiler import cache_folder
from ..formulation.problem import Problem
from ..pairing import SCHEMES
from ..pairing.request import Request
from ..pairing.running import run_scheme

_ENTRY_KERNELS = ("solve_pairing", "search_nodes", "improve_pairing")
_SCHEMES_WITH_KERNELS = ("opt", "priced")


def is_compiled() -> bool:
    folder = cache_folder()
    return folder is not None and all(any(folder.rglob(f"*{name}*.nbc")) for name in _ENTRY_KERNELS)


@cache
def warm_up() -> None:
    """Of the processes that share a cache, one compiles while the others wait."""
    folder = cache_folder()
    if folder is not None and not is_compiled():
        with contextlib.ExitStack() as stack:
            with contextlib.suppress(OSError, NotImplementedError):  # a file system without locks
                stack.enter_context(FileLock(folder / "compiling.lock"))
            if not is_compiled():
                _compile_apart(folder)
    run_briefly(*_SCHEMES_WITH_KERNELS)


def run_briefly(*schemes: str) -> None:
    """Numba loads or compiles a kernel at its first call."""
    problem = Problem.of(np.array([[3, 1, 2j], [1j, 3, 1], [2, 1j, 3]]))
    for name in schemes:
        run_scheme(SCHEMES[name], problem, 5, Request(Stop()))


def _compile_apart(folder: Path) -> None:
    """In this process, the compiler would use one core, hold up every other thread, and keep its memory for good.

    Whatever the other processes fail to compile is still compiled here, which also shows the error.
    """
    paths = filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths), "DMIMO_CACHE_DIR": str(folder.parent)}
    shares = [(name,) for name in _SCHEMES_WITH_KERNELS] if available_cores() > 1 else [_SCHEMES_WITH_KERNELS]
    with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
        processes = []
        for names in shares:
            command = [
                sys.executable,
                "-P",
                "-c",
                f"from {__name__} import run_briefly; run_briefly(*{names})",
            ]
            quiet = subprocess.DEVNULL
            process = subprocess.Popen(command, env=environment, stdin=quiet, stdout=quiet, stderr=quiet)
            stack.enter_context(process)
            stack.callback(process.kill)  # after Ctrl-C
            processes.append(process)
        for process in processes:
            process.wait()
