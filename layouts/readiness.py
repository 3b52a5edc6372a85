"""The solver's kernels load, or compile, in the background, so that the page need not wait for them."""

import threading

READY = threading.Event()
COMPILING = threading.Event()


def prepare_solver() -> None:
    try:
        from dmimo import warmup

        if not warmup.is_compiled():
            COMPILING.set()
        warmup.warm_up()
    finally:
        # After a failure too: the first solve then meets the same error, and reports it on the page.
        COMPILING.clear()
        READY.set()
