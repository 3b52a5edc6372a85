"""Inner kernels are optimised once, inside the entry kernel that uses them.

Left alone, Numba optimises and assembles each function together with all its callees, at every level of the calls.
That is two thirds of the first start's wait, spent on machine code that nothing calls.
"""

from types import SimpleNamespace
from typing import Any

from .internals import Compiler, JITCodeLibrary
from .releases import is_tested


class _LinkOnlyLibrary(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    @property
    def codegen(self) -> Any:
        # Once finalised, it is only asked to store the function's Python environment in the code, and there is none.
        return SimpleNamespace(set_env=lambda name, environment: None) if self._finalized else self._codegen


class _LinkOnlyCompiler(Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing_context, target_context, _LinkOnlyLibrary(target_context.codegen(), "kernel"), *rest)


# Later releases compile the plain way, which is slower and gives the same results.
InnerCompiler = _LinkOnlyCompiler if is_tested() else Compiler
