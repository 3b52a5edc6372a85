"""The solver's kernels load, or compile, in the background, so that the page need not wait for them."""

import os
import subprocess
import sys
import threading
from pathlib import Path

from dmimo import warmup
from dmimo.compiler import cache_folder

READY = threading.Event()
COMPILING = threading.Event()


def prepare_solver() -> None:
    try:
        if not warmup.is_compiled():
            COMPILING.set()
            _compile_apart()
        warmup.warm_up()
    finally:
        # After a failure too: the first solve then meets the same error, and reports it on the page.
        COMPILING.clear()
        READY.set()


def solver_is_ready(cancel: threading.Event) -> bool:
    """Wait for it, unless the work is cancelled first."""
    while not READY.wait(0.05):
        if cancel.is_set():
            return False
    return not cancel.is_set()


def _compile_apart() -> None:
    """In this process, the compiler would hold up every request, and keep its memory for good."""
    if cache_folder() is not None:
        folders = [str(Path(warmup.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, folders))}
        command = [sys.executable, "-P", "-c", "from dmimo.warmup import warm_up; warm_up()"]
        subprocess.run(command, env=environment, capture_output=True, check=False)
