"""All that the compiler takes from Numba. Much of it is private, so any release may move it."""

# ruff: noqa: F401

from .releases import unusable

try:
    from llvmlite import ir
    from numba import njit
    from numba.core import cgutils, config, types
    from numba.core.caching import NullCache
    from numba.core.codegen import JITCodeLibrary
    from numba.core.compiler import Compiler, CompileResult
    from numba.core.compiler_lock import global_compiler_lock
    from numba.core.datamodel.models import PrimitiveModel, StructModel
    from numba.core.serialize import dumps
    from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global, signature
    from numba.extending import infer_getattr, intrinsic, lower_builtin, lower_getattr_generic, register_model
except ImportError as error:
    raise unusable(error) from error
