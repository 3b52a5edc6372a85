"""SciPy's BLAS and LAPACK, callable from cached kernels. Arrays are row-major, so Fortran sees their transposes."""

from typing import Any

import llvmlite.binding
import numpy as np
from numba.core import cgutils, types
from numba.extending import get_cython_function_address, intrinsic

from ...base.arrays import Complexes, Floats
from ...compiler.complex_lanes import ComplexLanes
from ...compiler.decorators import kernel
from ...compiler.lanes import LANES
from ...compiler.views import View
from .vectors import add_multiple, fill

# Below this many multiplications, plain loops beat the call.
WORTH_A_CALL = 3000


def _routine(library: str, name: str, arguments: int) -> Any:
    # Linking by name, not by address, is what lets the caller be cached.
    llvmlite.binding.add_symbol(f"dmimo_{name}", get_cython_function_address(f"scipy.linalg.cython_{library}", name))
    return types.ExternalFunction(f"dmimo_{name}", types.void(*[types.voidptr] * arguments))


@intrinsic
def _address(typing_context: Any, kind: Any) -> Any:
    """The address of an array's data, or of a copy of a scalar: Fortran takes everything by reference."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if isinstance(kind, View):
            pointer = builder.extract_value(arguments[0], 0)
        else:
            pointer = cgutils.alloca_once_value(builder, arguments[0])
        return builder.bitcast(pointer, cgutils.voidptr_t)

    return types.voidptr(kind), generate


_at: Any = _address
_dgemm = _routine("blas", "dgemm", 13)
_dsyrk = _routine("blas", "dsyrk", 10)
_zherk = _routine("blas", "zherk", 10)
_zpotrf = _routine("lapack", "zpotrf", 5)
_PLAIN, _ADJOINT, _UPPER = (np.uint8(ord(letter)) for letter in "NCU")
_DOUBLES_IN_AN_ENTRY = 2 * LANES


@kernel
def blas_product(left: Floats, right: Floats, out: Floats, rows: int, columns: int) -> None:
    """out[:rows, :columns] = left[:rows] @ right[:, :columns]"""
    if rows * columns * len(right) < WORTH_A_CALL:
        for i in range(rows):
            fill(out[i, :columns], 0.0)
            for j in range(len(right)):
                add_multiple(out[i, :columns], left[i, j], right[j])
        return
    plain, inner = _at(_PLAIN), _at(np.int32(len(left[0])))
    _dgemm(
        plain, plain, _at(np.int32(columns)), _at(np.int32(rows)), inner, _at(1.0), _at(right),
        _at(np.int32(len(right[0]))), _at(left), inner, _at(0.0), _at(out), _at(np.int32(len(out[0]))),
    )  # fmt: skip


@kernel
def blas_add_gram(block: Floats, out: Floats, rows: int, columns: int) -> None:
    """The lower triangle of out += BᵀB, with B = block[:rows, :columns]."""
    _dsyrk(
        _at(_UPPER), _at(_PLAIN), _at(np.int32(columns)), _at(np.int32(rows)), _at(1.0), _at(block),
        _at(np.int32(len(block[0]))), _at(1.0), _at(out), _at(np.int32(len(out[0]))),
    )  # fmt: skip


@kernel
def blas_add_row_products(block: ComplexLanes, out: Floats, rows: int, start: int, stop: int, sign: float) -> None:
    """The lower triangle of out += sign · Re(BBᴴ), summed over the lanes, with B = block[:rows, start:stop]."""
    _dsyrk(
        _at(_UPPER), _at(_ADJOINT), _at(np.int32(rows)), _at(np.int32((stop - start) * _DOUBLES_IN_AN_ENTRY)),
        _at(sign), _at(block[0, start:]), _at(np.int32(len(block[0]) * _DOUBLES_IN_AN_ENTRY)), _at(1.0), _at(out),
        _at(np.int32(len(out[0]))),
    )  # fmt: skip


@kernel
def blas_outer_gram(block: Complexes, out: Complexes, rows: int) -> None:
    """The lower triangle of out = BBᴴ, with B = block[:rows]."""
    inner = _at(np.int32(len(block[0])))
    _zherk(
        _at(_UPPER), _at(_ADJOINT), _at(np.int32(rows)), inner, _at(1.0), _at(block), inner, _at(0.0), _at(out),
        _at(np.int32(len(out[0]))),
    )  # fmt: skip


@kernel
def lapack_cholesky(matrix: Complexes, size: int) -> None:
    """The lower factor, in place. On failure, a pivot that is not positive is left on the diagonal."""
    _zpotrf(_at(_UPPER), _at(np.int32(size)), _at(matrix), _at(np.int32(len(matrix[0]))), _at(np.int32(0)))
