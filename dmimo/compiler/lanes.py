"""Eight doubles that kernels treat as one number. LLVM maps them to whatever vector registers the processor has."""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ..base.arrays import Floats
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
from .views import View, view_of

LANES = 8
Lanes: TypeAlias = Any

DOUBLES = ir.VectorType(ir.DoubleType(), LANES)
_WORDS = ir.VectorType(ir.IntType(64), LANES)


def aligned_zeros(*shape: int) -> Floats:
    """An array that starts on a cache line, so that no load of eight doubles spans two."""
    size = math.prod(shape)
    spacious = np.zeros(size + LANES)
    start = -spacious.__array_interface__["data"][0] // 8 % LANES
    return spacious[start : start + size].reshape(shape)


class _LanesType(types.Type):
    pass


LANES_TYPE = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, DOUBLES)


def _repeated(builder: Any, vector: ir.VectorType, value: Any) -> Any:
    first = builder.insert_element(vector(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def as_lanes(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """A plain number stands for itself in every lane."""
    return (
        value if kind == LANES_TYPE else _repeated(builder, DOUBLES, context.cast(builder, value, kind, types.float64))
    )


def _define(function: Callable[..., Any], generate: Callable[[Any, Any, Any], Any]) -> None:
    @infer_global(function)
    class _Typing(AbstractTemplate):
        def generic(self, arguments: Any, keywords: Any) -> Any:
            is_real = all(isinstance(kind, _LanesType | types.Number) for kind in arguments)
            return signature(LANES_TYPE, *arguments) if is_real and LANES_TYPE in arguments else None

    def lower(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
        return generate(
            builder, *(as_lanes(context, builder, *pair) for pair in zip(call.args, arguments, strict=True))
        )

    for kinds in ((_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)):
        lower_builtin(function, *kinds)(lower)


def _maximum(builder: Any, a: Any, b: Any) -> Any:
    # Compare-and-select would turn into a masked store, which is very slow on some processors.
    function = cgutils.get_or_insert_function(
        builder.module, ir.FunctionType(DOUBLES, [DOUBLES] * 2), "llvm.maxnum.v8f64"
    )
    return builder.call(function, [a, b], fastmath=["nnan", "nsz"])


_define(operator.add, lambda builder, a, b: builder.fadd(a, b, flags=["contract"]))
_define(operator.iadd, lambda builder, a, b: builder.fadd(a, b, flags=["contract"]))
_define(operator.sub, lambda builder, a, b: builder.fsub(a, b, flags=["contract"]))
_define(operator.mul, lambda builder, a, b: builder.fmul(a, b, flags=["contract"]))
_define(operator.truediv, lambda builder, a, b: builder.fdiv(a, b))
_define(max, _maximum)


@intrinsic
def _in_lanes(typing_context: Any, view: Any) -> Any:
    kind = View(LANES_TYPE, 1)

    def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
        data = builder.bitcast(builder.extract_value(values[0], 0), DOUBLES.as_pointer())
        length = builder.extract_value(values[0], 1)
        return view_of(context, builder, kind, data, [builder.udiv(length, length.type(LANES))])

    return kind(view), generate


@intrinsic
def _spread(typing_context: Any, value: Any) -> Any:
    return LANES_TYPE(value), lambda context, builder, call, values: as_lanes(context, builder, value, values[0])


@intrinsic
def _tagged(typing_context: Any, value: Any, mask: Any, tag: Any) -> Any:
    def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
        kept = builder.and_(builder.bitcast(values[0], _WORDS), _repeated(builder, _WORDS, builder.not_(values[1])))
        return builder.bitcast(builder.or_(kept, _repeated(builder, _WORDS, values[2])), DOUBLES)

    return LANES_TYPE(LANES_TYPE, types.int64, types.int64), generate


def _reduction(name: str, *start: Any) -> Any:
    def reduce(typing_context: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
            kind = ir.FunctionType(ir.DoubleType(), [*(first.type for first in start), DOUBLES])
            function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.vector.reduce.{name}.v8f64")
            return builder.call(function, [*start, *values], fastmath=["reassoc"])

        return types.float64(LANES_TYPE), generate

    return intrinsic(reduce)


@intrinsic
def _lane(typing_context: Any, value: Any, index: Any) -> Any:
    return types.float64(LANES_TYPE, types.int64), lambda context, builder, call, values: builder.extract_element(
        *values
    )


@intrinsic
def _root(typing_context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
        kind = ir.FunctionType(DOUBLES, [DOUBLES])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.sqrt.v8f64"), values)

    return LANES_TYPE(LANES_TYPE), generate


lane: Any = _lane  # lane(lanes, index)
lane_sum: Any = _reduction("fadd", ir.DoubleType()(-0.0))
lane_max: Any = _reduction("fmax")
square_root: Any = _root
in_lanes: Any = _in_lanes  # in_lanes(view): a row of `aligned_zeros`, indexed in steps of eight
spread: Any = _spread  # spread(number): the same in every lane
tagged: Any = _tagged  # tagged(lanes, mask, tag): the mask's bits of each double replaced by the tag's
