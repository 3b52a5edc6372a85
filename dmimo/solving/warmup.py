"""Compiling the kernels, or loading them from the cache, ahead of the first solve."""

import contextlib
from collections.abc import Callable, Sequence
from concurrent.futures import wait
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from filelock import FileLock

from ..base.child_process import ChildProcess
from ..base.cores import available_cores
from ..base.stopping import Stop
from ..compiler.cache import cache_folder, has_code
from ..formulation.problem import Problem
from ..pairing import SCHEMES
from ..pairing.request import Request
from ..pairing.running import run_scheme


class KernelGroup(NamedTuple):
    """Kernels that are needed together. Numba loads or compiles each at its first call."""

    entry_kernels: tuple[str, ...]
    brief_runs: tuple[Callable[[], object], ...]  # between them, they call all of these; each must be picklable


def _run_briefly(scheme: str) -> None:
    problem = Problem.of(np.array([[3, 1, 2j], [1j, 3, 1], [2, 1j, 3]]))
    run_scheme(SCHEMES[scheme], problem, 5, Request(Stop()))


GROUPS = {
    "solver": KernelGroup(
        ("solve_pairing", "search_nodes", "improve_pairing"),
        (partial(_run_briefly, "opt"), partial(_run_briefly, "priced")),
    ),
}
_loaded_groups: set[str] = set()
_POLL_SECONDS = 0.1


def is_cached(group: str = "solver") -> bool:
    """Whether a new process would find the group compiled."""
    return all(map(has_code, GROUPS[group].entry_kernels))


def is_compiled(group: str = "solver") -> bool:
    """Whether `warm_up` has nothing to compile."""
    return group in _loaded_groups or is_cached(group)


def compiling_notice() -> str:
    """What to tell someone who waits for `warm_up` to compile."""
    if cache_folder() is not None:
        return "Compiling the solver. This happens once, and takes up to a minute."
    return (
        "Compiling the solver. This takes about a minute at every start, because the cache folder cannot be written. "
        "Set DMIMO_CACHE_DIR to a folder that can."
    )


def warm_up(group: str = "solver") -> None:
    """Of the processes that share a cache, one compiles while the others wait."""
    if group in _loaded_groups:
        return
    if not is_cached(group) and (folder := cache_folder()) is not None:
        with contextlib.ExitStack() as stack:
            with contextlib.suppress(OSError, NotImplementedError):  # a file system without locks
                stack.enter_context(FileLock(folder / f"{group}.lock"))
            if not is_cached(group):
                _compile_apart(GROUPS[group].brief_runs, folder)
    for run in GROUPS[group].brief_runs:
        run()
    _loaded_groups.add(group)


def _compile_apart(runs: Sequence[Callable[[], object]], folder: Path) -> None:
    """In this process, the compiler would use one core, hold up every other thread, and keep its memory for good."""
    count = min(len(runs), available_cores())
    with contextlib.ExitStack() as stack:
        compiling = []
        for first in range(count):
            child = stack.enter_context(ChildProcess("dmimo-compiler", {"DMIMO_CACHE_DIR": str(folder.parent)}))
            compiling.append(child.submit(_run_quietly, runs[first::count]))
        while wait(compiling, _POLL_SECONDS).not_done:  # on Windows, Ctrl-C does not end a wait without a limit
            pass


def _run_quietly(runs: Sequence[Callable[[], object]]) -> None:
    """Whatever fails here is compiled again by the process that asked, which shows the error."""
    with contextlib.suppress(Exception):
        for run in runs:
            run()
