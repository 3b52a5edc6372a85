"""Compiling the kernels, or loading them from the cache, ahead of the first solve."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import wait
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from filelock import FileLock

from ..base.child_process import ChildProcess
from ..base.cores import available_cores
from ..base.stopping import Stop
from ..channel.known import Channel
from ..compiler.cache import cache_folder, has_code
from ..formulation.problem import Problem
from ..formulation.solution import matched_solution
from ..pairing.request import Request


class KernelGroup(NamedTuple):
    """Kernels that are needed together. Numba loads or compiles each at its first call."""

    entry_kernels: tuple[str, ...]
    brief_runs: tuple[Callable[[], object], ...]  # between them, they call all of these; each must be picklable


def _tiny_problem(antennas: int, max_links: int | None) -> Problem:
    channel = Channel(np.repeat([[3, 1, 2j], [1j, 3, 1], [2, 1j, 3]], antennas, axis=1), antennas)
    return Problem.of(channel, max_links=max_links)


# The two runs share no entry kernel, and take about as long to compile.
def _run_priced(antennas: int, max_links: int | None) -> None:
    from ..pairing.priced import LocalSearch  # loads Numba

    problem = _tiny_problem(antennas, max_links).within(5)
    first = matched_solution(problem, problem.strongest_links(problem.rules.min_sizes))
    LocalSearch(problem, first, Request(Stop())).run(1, 1, shakes=False)


def _run_search(antennas: int, max_links: int | None) -> None:
    from ..pairing.frontier import Frontier, Workers  # loads Numba

    problem = _tiny_problem(antennas, max_links).within(5)
    Request(Stop()).precode(problem, problem.rules.allowed)
    with Workers(problem, 1, Stop()) as workers:
        Frontier(problem, np.full(6, 1 / 3)).advance(workers, np.ones(3))


def _group(form: str, listing: str, antennas: int, max_links: int | None = None) -> KernelGroup:
    names = f"solve_pairing.{form}", f"search_nodes.{form}.{listing}", f"improve_pairing.{form}.{listing}"
    return KernelGroup(names, tuple(partial(run, antennas, max_links) for run in (_run_priced, _run_search)))


GROUPS = {
    "solver": _group("PlainArrays", "Listing", 1),
    "capped": _group("PlainArrays", "CappedListing", 1, max_links=2),
    "wide": _group("WideArrays", "CappedListing", 2),
}
_loaded_groups: set[str] = set()
_compiling_groups: list[str] = []  # once for each thread that waits for it
_listeners: list[Callable[[str], None]] = []  # each is called with the name of a group that must be compiled
_POLL_SECONDS = 0.1


def group_for(problem: Problem) -> str:
    return "wide" if not problem.is_plain else "capped" if problem.rules.caps else "solver"


def is_cached(group: str = "solver") -> bool:
    """Whether a new process would find the group compiled."""
    return all(map(has_code, GROUPS[group].entry_kernels))


def is_compiled(group: str = "solver") -> bool:
    """Whether `warm_up` has nothing to compile."""
    return group in _loaded_groups or is_cached(group)


def is_compiling() -> bool:
    """Whether a thread of this process is waiting for a group to compile."""
    return bool(_compiling_groups)


def compiling_notice() -> str:
    """What to tell someone who waits for `warm_up` to compile."""
    if cache_folder() is not None:
        return "Compiling the solver. This happens once, and takes up to a minute."
    return (
        "Compiling the solver. This takes about a minute at every start, because the cache folder cannot be written. "
        "Set DMIMO_CACHE_DIR to a folder that can."
    )


@contextlib.contextmanager
def notices_to(say: Callable[[str], None]) -> Iterator[None]:
    """Inside it, `say` gets the notice once for each group that must be compiled."""
    announced: set[str] = set()

    def listener(group: str) -> None:
        if group not in announced:
            announced.add(group)
            say(compiling_notice())

    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def announce(group: str = "solver") -> None:
    """Give the notice if the group must be compiled. `warm_up` does this itself, but a worker's is not heard."""
    if not is_compiled(group):
        for listener in _listeners:
            listener(group)


def warm_up(group: str = "solver") -> None:
    """Load the group, compiling it first if need be. A later call costs nothing."""
    if group in _loaded_groups:
        return
    with contextlib.ExitStack() as stack:
        if not is_cached(group):
            announce(group)
            _compiling_groups.append(group)
            stack.callback(_compiling_groups.remove, group)
            _fill_cache(group)
        for run in GROUPS[group].brief_runs:
            run()
    _loaded_groups.add(group)


def _fill_cache(group: str) -> None:
    """Of the processes that share a cache, one compiles while the others wait."""
    if (folder := cache_folder()) is None:
        return
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError, NotImplementedError):  # a file system without locks
            stack.enter_context(FileLock(folder / f"{group}.lock"))
        if not is_cached(group):
            _compile_apart(GROUPS[group].brief_runs, folder)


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
