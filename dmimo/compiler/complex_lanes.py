"""Eight complex numbers that kernels treat as one. A pinned array of the dtype `COMPLEX_LANES` is a view of them."""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from .internals import (
    AbstractTemplate,
    PrimitiveModel,
    cgutils,
    infer_global,
    intrinsic,
    ir,
    lower_builtin,
    register_model,
    signature,
    types,
)
from .lanes import DOUBLES, LANES, LANES_TYPE, aligned_zeros, as_lanes

COMPLEX_LANES = np.dtype([("real", float, LANES), ("imag", float, LANES)])
ComplexLanes: TypeAlias = Any  # one of them, or an array

_PAIR = ir.LiteralStructType([DOUBLES, DOUBLES])
_FUSED = ["contract"]


def complex_lane_zeros(*shape: int) -> ComplexLanes:
    return aligned_zeros(math.prod(shape) * 2 * LANES).view(COMPLEX_LANES).reshape(shape)


class _ComplexLanesType(types.Type):
    pass


COMPLEX_LANES_TYPE = _ComplexLanesType("ComplexLanes")


@register_model(_ComplexLanesType)
class _ComplexLanesModel(PrimitiveModel):
    def __init__(self, manager: Any, kind: _ComplexLanesType) -> None:
        super().__init__(manager, kind, _PAIR)


def _parts(context: Any, builder: Any, kind: Any, value: Any) -> list[Any]:
    """The real and the imaginary lanes of any number. A real one has only the first."""
    if kind == COMPLEX_LANES_TYPE:
        return cgutils.unpack_tuple(builder, value, 2)
    if isinstance(kind, types.Complex):
        return [as_lanes(context, builder, types.float64, part) for part in cgutils.unpack_tuple(builder, value, 2)]
    return [as_lanes(context, builder, kind, value)]


def _joined(builder: Any, real: Any, imag: Any) -> Any:
    return builder.insert_value(builder.insert_value(_PAIR(None), real, 0), imag, 1)


def _define(functions: tuple[Callable[..., Any], ...], generate: Callable[[Any, list[Any], list[Any]], Any]) -> None:
    """The left operand is complex lanes, and the right one is any number or lanes."""

    def lower(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
        left, right = (_parts(context, builder, *pair) for pair in zip(call.args, arguments, strict=True))
        return _joined(builder, *generate(builder, left, right))

    for function in functions:

        @infer_global(function)
        class _Typing(AbstractTemplate):
            def generic(self, arguments: Any, keywords: Any) -> Any:
                return signature(COMPLEX_LANES_TYPE, *arguments) if arguments[0] == COMPLEX_LANES_TYPE else None

        lower_builtin(function, _ComplexLanesType, types.Any)(lower)


def _by_parts(instruction: str) -> Callable[[Any, list[Any], list[Any]], Any]:
    def generate(builder: Any, left: list[Any], right: list[Any]) -> Any:
        combined = [getattr(builder, instruction)(a, b, flags=_FUSED) for a, b in zip(left, right, strict=False)]
        return combined + left[len(right) :]

    return generate


def _product(builder: Any, left: list[Any], right: list[Any]) -> Any:
    real, imag = (builder.fmul(part, right[0], flags=_FUSED) for part in left)
    if len(right) == 1:
        return real, imag
    crossed = [builder.fmul(part, right[1], flags=_FUSED) for part in left]
    return builder.fsub(real, crossed[1], flags=_FUSED), builder.fadd(imag, crossed[0], flags=_FUSED)


_define((operator.add, operator.iadd), _by_parts("fadd"))
_define((operator.sub, operator.isub), _by_parts("fsub"))
_define((operator.mul, operator.imul), _product)


@intrinsic
def _as_complex(typing_context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
        return _joined(builder, *[*_parts(context, builder, value, values[0]), DOUBLES(None)][:2])

    return COMPLEX_LANES_TYPE(value), generate


@intrinsic
def _conj(typing_context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
        real, imag = cgutils.unpack_tuple(builder, values[0], 2)
        return _joined(builder, real, builder.fneg(imag))

    return COMPLEX_LANES_TYPE(COMPLEX_LANES_TYPE), generate


def _part(index: int) -> Any:
    def part(typing_context: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
            return builder.extract_value(values[0], index)

        return LANES_TYPE(COMPLEX_LANES_TYPE), generate

    return intrinsic(part)


@intrinsic
def _real_product(typing_context: Any, left: Any, right: Any) -> Any:
    def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
        (a, b), (c, d) = (cgutils.unpack_tuple(builder, value, 2) for value in values)
        return builder.fadd(builder.fmul(a, c, flags=_FUSED), builder.fmul(b, d, flags=_FUSED), flags=_FUSED)

    return LANES_TYPE(COMPLEX_LANES_TYPE, COMPLEX_LANES_TYPE), generate


as_complex: Any = _as_complex  # as_complex(number or lanes)
conj: Any = _conj
real_part: Any = _part(0)
imag_part: Any = _part(1)
real_product: Any = _real_product  # real_product(a, b): Re(a·conj(b)), as lanes
