"""How kernels are compiled: without the GIL, without allocating, and cached."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

from .cache import load_code, save_code
from .forms import form_of
from .internals import CompileResult, NullCache, config, dumps, global_compiler_lock, njit, types
from .linking import InnerCompiler
from .releases import is_tested, unusable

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
_IS_TESTED = is_tested()


def kernel(function: _Function) -> _Function:
    """A compiled function that only other kernels call."""
    with _using_numba():
        dispatcher = _dispatcher(function, no_cpython_wrapper=True, pipeline_class=InnerCompiler)
        # Numba would compile it once more for each constant that it is called with.
        template = dispatcher.get_call_template
        dispatcher.get_call_template = lambda kinds, keywords: template(tuple(map(types.unliteral, kinds)), keywords)
    return cast(_Function, dispatcher)


def entry_kernel(function: _Function) -> _Function:
    """A compiled function that Python calls. It is cached together with every kernel that it uses."""
    with _using_numba():
        dispatcher = _dispatcher(function)
        if not isinstance(dispatcher._cache, NullCache):
            raise TypeError("a dispatcher's cache is of another kind")
        dispatcher._cache = _KernelCache(function)
        dispatcher.compile = _using_numba()(dispatcher.compile)
    return cast(_Function, dispatcher)


def _dispatcher(function: Callable[..., Any], **options: Any) -> Any:
    return njit(**_OPTIONS, **options)(function)


@contextmanager
def _using_numba() -> Iterator[None]:
    """Kernels cannot run as plain Python, so NUMBA_DISABLE_JIT holds only for the user's own code.

    A fault on a tested release is a kernel's own, and keeps its traceback.
    """
    settings: Any = config
    try:
        with global_compiler_lock:
            users_choice, settings.DISABLE_JIT = settings.DISABLE_JIT, 0
            try:
                yield
            finally:
                settings.DISABLE_JIT = users_choice
    except Exception as error:
        if _IS_TESTED:
            raise
        raise unusable(error) from error


class _KernelCache(NullCache):
    """In place of Numba's cache, which trusts a damaged file, and notices a change only in the kernel's own source."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name, self._module = function.__name__, function.__module__

    def load_overload(self, kinds: Any, context: Any) -> Any:
        context.refresh()
        code = load_code(self._file_name(kinds), self._variant(kinds, context))
        return None if code is None else CompileResult._rebuild(context, *pickle.loads(code))

    def save_overload(self, kinds: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # such code holds addresses of this process
            save_code(self._file_name(kinds), self._variant(kinds, compiled.target_context), dumps(compiled._reduce()))

    def _file_name(self, kinds: Any) -> str:
        if not kinds or (form := form_of(kinds[0])) is None:
            return self._name
        classes = [form, *(kind.instance_class for kind in kinds[1:2] if form_of(kind))]
        return ".".join([self._name, *(each.__name__ for each in classes)])

    def _variant(self, kinds: Any, context: Any) -> str:
        # Numba's target is named too, since its settings file can choose another processor than the key's.
        return f"{self._module} {kinds} {context.codegen().magic_tuple()}"
