"""Eight doubles that kernels treat as one number. LLVM maps them to whatever vector registers the processor has."""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba.core import types
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import intrinsic, lower_builtin, models, register_model

LANES = 8
Lanes: TypeAlias = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)
_WORDS = ir.VectorType(ir.IntType(64), LANES)


class _LanesType(types.Type):
    pass


_lanes = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, _DOUBLES)


def _repeated(builder: Any, vector: ir.VectorType, value: Any) -> Any:
    first = builder.insert_element(vector(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _as_lanes(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """A plain number stands for itself in every lane."""
    return value if kind == _lanes else _repeated(builder, _DOUBLES, context.cast(builder, value, kind, types.float64))


def _define(function: Callable[..., Any], generate: Callable[[Any, Any, Any], Any]) -> None:
    @infer_global(function)
    class _Typing(AbstractTemplate):
        def generic(self, arguments: Any, keywords: Any) -> Any:
            return signature(_lanes, *arguments) if _lanes in arguments else None

    def lower(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
        return generate(
            builder, *(_as_lanes(context, builder, *pair) for pair in zip(call.args, arguments, strict=True))
        )

    for kinds in ((_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)):
        lower_builtin(function, *kinds)(lower)


_define(operator.add, lambda builder, a, b: builder.fadd(a, b, flags=["contract"]))
_define(operator.sub, lambda builder, a, b: builder.fsub(a, b, flags=["contract"]))
_define(operator.mul, lambda builder, a, b: builder.fmul(a, b, flags=["contract"]))
_define(operator.truediv, lambda builder, a, b: builder.fdiv(a, b))
_define(max, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))


def _address(builder: Any, view: Any) -> Any:
    return builder.bitcast(builder.extract_value(view, 0), _DOUBLES.as_pointer())


@intrinsic
def _load(typing_context: Any, view: Any) -> Any:
    return _lanes(view), lambda context, builder, call, values: builder.load(_address(builder, values[0]), align=8)


@intrinsic
def _store(typing_context: Any, view: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
        builder.store(_as_lanes(context, builder, value, values[1]), _address(builder, values[0]), align=8)
        return context.get_dummy_value()

    return types.none(view, value), generate


@intrinsic
def _tagged(typing_context: Any, value: Any, mask: Any, tag: Any) -> Any:
    def generate(context: Any, builder: Any, call: Any, values: Any) -> Any:
        kept = builder.and_(builder.bitcast(values[0], _WORDS), _repeated(builder, _WORDS, builder.not_(values[1])))
        return builder.bitcast(builder.or_(kept, _repeated(builder, _WORDS, values[2])), _DOUBLES)

    return _lanes(_lanes, types.int64, types.int64), generate


load: Any = _load  # load(view): its first eight elements
store: Any = _store  # store(view, lanes or a number)
tagged: Any = _tagged  # tagged(lanes, mask, tag): the mask's bits of each double replaced by the tag's
