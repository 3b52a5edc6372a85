"""How kernels are compiled: without the GIL, without allocating, and cached."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.types import unliteral

from . import cache_folder
from .linking import InnerCompiler

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels work in arrays that Python hands them, so they do without reference counts (_nrt), which would cost
# more than the arithmetic at 6×6. NaN and infinity keep their meaning: these flags only allow reordering.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "arcp", "nsz"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
}


def kernel(function: _Function) -> _Function:
    """A compiled function that only other kernels call."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "pipeline_class": InnerCompiler}
    dispatcher: Any = numba.njit(**options)(function)
    # Numba would compile it once more for each constant that it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda kinds, keywords: template(tuple(map(unliteral, kinds)), keywords)
    return cast(_Function, dispatcher)


def entry_kernel(function: _Function) -> _Function:
    """A compiled function that Python calls. It is cached together with every kernel that it uses."""
    folder = cache_folder()
    # Numba reads the folder when it wraps the function. Restoring it leaves the user's own Numba code alone.
    users_folder = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
    try:
        return cast(_Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = users_folder  # type: ignore[attr-defined]
