"""BLAS on one thread while a large network is solved.

The blocks are too small for more to pay, and its idle threads spin, which on a busy machine slows a solve tenfold.
"""

import math
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

# Below this many possible links, no block is large enough for BLAS to start its threads.
_MIN_LINKS = 200


class _Limit:
    """The setting belongs to the process, so the first solve to start makes it, and the last to end restores it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._solves = 0
        self._limiter: Any = None

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if not self._solves:
                self._limiter = _controller().limit(limits=1, user_api="blas")
            self._solves += 1
        try:
            yield
        finally:
            with self._lock:
                self._solves -= 1
                if not self._solves:
                    self._limiter.restore_original_limits()


_LIMIT = _Limit()


@cache
def _controller() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401 (only a BLAS that is loaded can be limited, and the kernels use SciPy's)

    return ThreadpoolController()


def one_blas_thread(possible_links: float = math.inf) -> AbstractContextManager[None]:
    """Without a size, it holds for any network."""
    return _LIMIT.held() if possible_links >= _MIN_LINKS else nullcontext()
