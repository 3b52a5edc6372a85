"""Compiling the kernels, or loading them from the cache, ahead of the first real solve."""

import contextlib
from functools import cache

import numpy as np
from filelock import FileLock

from .compiler import cache_folder
from .solving import solve

_ENTRY_KERNELS = ("solve_pairing", "search_nodes", "improve_pairing")


def is_compiled() -> bool:
    folder = cache_folder()
    return folder is not None and all(any(folder.rglob(f"*{name}*.nbc")) for name in _ENTRY_KERNELS)


@cache
def warm_up() -> None:
    """Of the processes that share a cache, one compiles while the others wait."""
    folder = cache_folder()
    with contextlib.ExitStack() as stack:
        if folder is not None and not is_compiled():
            with contextlib.suppress(OSError, NotImplementedError):  # a file system without locks
                stack.enter_context(FileLock(folder / "compiling.lock"))
        _call_every_kernel()


def _call_every_kernel() -> None:
    channel = np.array([[3, 1, 2j], [1j, 3, 1], [2, 1j, 3]])
    for algorithm in ("opt", "priced"):
        solve(channel, 5, algorithm, threads=1)
