"""The solver's kernels load, or compile, in the background, so that the page need not wait for them."""

import gc
import threading

from dmimo.solving import warmup

from .forking import Chore


class _Ready(threading.Event):
    def wait(self, timeout: float | None = None) -> bool:
        """Nobody waits for a solver that this process is not loading."""
        LOADING.start()
        return super().wait(timeout)


READY = _Ready()


def prepare_solver() -> None:
    try:
        warmup.warm_up()
        gc.freeze()  # the compiler's objects live as long as the server, and collecting them would stall requests
    finally:
        # After a failure too: the first solve then meets the same error, and reports it on the page.
        READY.set()


LOADING = Chore(prepare_solver)


def solver_is_ready(cancel: threading.Event) -> bool:
    """Wait for it, unless the work is cancelled first."""
    while not READY.wait(0.05):
        if cancel.is_set():
            return False
    return not cancel.is_set()
