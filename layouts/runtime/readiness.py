"""The solver's kernels load, or compile, in the background, so that the page need not wait for them."""

import gc
import threading

from dmimo.formulation.problem import Problem
from dmimo.solving import warmup

from .forking import Chore


class _Ready(threading.Event):
    """Set once a group of kernels is loaded."""

    def __init__(self, group: str) -> None:
        super().__init__()
        self.group, self.loading = group, Chore(self._prepare)

    def wait(self, timeout: float | None = None) -> bool:
        """Nobody waits for kernels that this process is not loading."""
        self.loading.start()
        return super().wait(timeout)

    def _prepare(self) -> None:
        try:
            warmup.warm_up(self.group)
            gc.freeze()  # the compiler's objects live as long as the server, and collecting them would stall requests
        finally:
            # After a failure too: the first solve then meets the same error, and reports it on the page.
            self.set()


_GROUPS = {group: _Ready(group) for group in warmup.GROUPS}
READY = _GROUPS["solver"]
LOADING = READY.loading


def _needed_by(problem: Problem | None) -> _Ready:
    return READY if problem is None else _GROUPS[warmup.group_for(problem)]


def is_loaded(problem: Problem | None) -> bool:
    return _needed_by(problem).is_set()


def is_compiling(problem: Problem | None) -> bool:
    """Whether this problem waits for the compiler. Another tab's may, while this one does not."""
    return not is_loaded(problem) and warmup.is_compiling() and not warmup.is_compiled(_needed_by(problem).group)


def solver_is_ready(cancel: threading.Event, problem: Problem | None = None) -> bool:
    """Wait for the kernels of this problem, or else of the paper's, unless the work is cancelled first."""
    while not _needed_by(problem).wait(0.05):
        if cancel.is_set():
            return False
    return not cancel.is_set()
