"""Compiling the kernels, or loading them from the cache, ahead of the first real solve."""

import numpy as np

from .compiler import cache_folder
from .solving import solve

_ENTRY_KERNELS = ("solve_pairing", "search_nodes", "improve_pairing")


def is_compiled() -> bool:
    folder = cache_folder()
    return folder is not None and all(any(folder.rglob(f"*{name}*.nbc")) for name in _ENTRY_KERNELS)


def warm_up() -> None:
    channel = np.array([[3, 1, 2j], [1j, 3, 1], [2, 1j, 3]])
    for algorithm in ("opt", "priced"):
        solve(channel, 5, algorithm, threads=1)
