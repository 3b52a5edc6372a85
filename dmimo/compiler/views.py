"""Arrays as kernels see them: a pointer and a shape, in C order.

They index like NumPy's, but an index is never negative and a slice has no step and comes last. On loops of ten
elements, Numba's handling of those cases costs more than the arithmetic.
"""

import operator
from typing import Any

from .internals import (
    AbstractTemplate,
    StructModel,
    cgutils,
    infer_global,
    ir,
    lower_builtin,
    register_model,
    signature,
    types,
)


class View(types.Type):
    def __init__(self, dtype: Any, ndim: int) -> None:
        self.dtype, self.ndim = dtype, ndim
        super().__init__(f"View({dtype}, {ndim})")

    @property
    def key(self) -> Any:
        return self.dtype, self.ndim


@register_model(View)
class _ViewModel(StructModel):
    def __init__(self, manager: Any, kind: View) -> None:
        extents = [(f"extent{axis}", types.intp) for axis in range(kind.ndim)]
        super().__init__(manager, kind, [("data", types.CPointer(kind.dtype)), *extents])


def _is_tuple(kind: Any) -> bool:
    return isinstance(kind, types.BaseTuple)


def _parts(index: Any) -> list[Any]:
    return list(index) if _is_tuple(index) else [index]


def _indexed(kind: View, index: Any) -> Any:
    ndim = kind.ndim - sum(isinstance(part, types.Integer) for part in _parts(index))
    return View(kind.dtype, ndim) if ndim else kind.dtype


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return signature(types.intp, *arguments) if isinstance(arguments[0], View) else None


@infer_global(operator.getitem)
class _Get(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return signature(_indexed(*arguments), *arguments) if isinstance(arguments[0], View) else None


@infer_global(operator.setitem)
class _Set(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        kind, index, _ = arguments
        if isinstance(kind, View) and _indexed(kind, index) == kind.dtype:
            return signature(types.none, kind, index, kind.dtype)
        return None


def locate(context: Any, builder: Any, kind: View, view: Any, index_kind: Any, index: Any) -> tuple[Any, list[Any]]:
    """The address of the first element that an index selects, and the shape of the selection."""
    data, *extents = cgutils.unpack_tuple(builder, view, kind.ndim + 1)
    kinds = _parts(index_kind)
    values = cgutils.unpack_tuple(builder, index) if _is_tuple(index_kind) else [index]
    offset, shape = context.get_constant(types.intp, 0), []
    for axis, extent in enumerate(extents):
        offset = builder.mul(offset, extent, flags=["nsw"])
        if axis >= len(kinds):
            shape.append(extent)
            continue
        if isinstance(kinds[axis], types.Integer):
            start = context.cast(builder, values[axis], kinds[axis], types.intp)
        else:
            start, stop = builder.extract_value(values[axis], 0), builder.extract_value(values[axis], 1)
            shape.append(builder.sub(builder.select(builder.icmp_signed("<", stop, extent), stop, extent), start))
        offset = builder.add(offset, start, flags=["nsw"])
    return builder.gep(data, [offset], inbounds=True), shape


def view_of(context: Any, builder: Any, kind: View, data: Any, shape: list[Any]) -> Any:
    view = ir.Constant(context.get_value_type(kind), None)
    for position, value in enumerate([data, *shape]):
        view = builder.insert_value(view, value, position)
    return view


@lower_builtin(len, View)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@lower_builtin(operator.getitem, View, types.Any)
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data, shape = locate(context, builder, signature.args[0], arguments[0], signature.args[1], arguments[1])
    if shape:
        return view_of(context, builder, signature.return_type, data, shape)
    return context.unpack_value(builder, signature.return_type, data)


@lower_builtin(operator.setitem, View, types.Any, types.Any)
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data, _ = locate(context, builder, signature.args[0], arguments[0], signature.args[1], arguments[1])
    context.pack_value(builder, signature.args[2], arguments[2], data)
    return context.get_dummy_value()
