"""Named tuples of arrays that kernels pass to each other by address.

Numba passes a tuple field by field, some 250 machine words for a workspace, which makes every call slow to run and to
compile. `pinned` puts the tuple on the entry kernel's stack once, and gives a pointer whose attributes are views.
A named tuple inside it is pinned too.
"""

from typing import Any

from .complex_lanes import COMPLEX_LANES_TYPE
from .forms import form_of
from .internals import (
    AttributeTemplate,
    PrimitiveModel,
    cgutils,
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    register_model,
    types,
)
from .views import View, view_of


class _Pinned(types.Type):
    def __init__(self, fields: Any) -> None:
        self.fields = fields
        super().__init__(f"Pinned{fields.instance_class.__name__}{getattr(form_of(fields), '__name__', '')}")

    @property
    def key(self) -> Any:
        return self.fields


@register_model(_Pinned)
class _PinnedModel(PrimitiveModel):
    def __init__(self, manager: Any, kind: _Pinned) -> None:
        super().__init__(manager, kind, manager.lookup(kind.fields).get_value_type().as_pointer())


@infer_getattr
class _PinnedAttributes(AttributeTemplate):
    key = _Pinned

    def generic_resolve(self, kind: _Pinned, name: str) -> Any:  # type: ignore[override]
        if name not in kind.fields.fields:
            return None
        field = kind.fields[kind.fields.fields.index(name)]
        if isinstance(field, types.BaseNamedTuple):
            return _Pinned(field)
        if field.layout != "C":
            raise TypeError(f"{name} must be in C order")
        return _view_type(field)


def _view_type(array: Any) -> View:
    return View(COMPLEX_LANES_TYPE if isinstance(array.dtype, types.Record) else array.dtype, array.ndim)


@lower_getattr_generic(_Pinned)
def _load_field(context: Any, builder: Any, kind: _Pinned, pointer: Any, name: str) -> Any:
    position = kind.fields.fields.index(name)
    array, field = kind.fields[position], cgutils.gep_inbounds(builder, pointer, 0, position)
    if isinstance(array, types.BaseNamedTuple):
        return field
    model = context.data_model_manager[array]
    data = builder.load(cgutils.gep_inbounds(builder, field, 0, model.get_field_position("data")))
    extents = builder.load(cgutils.gep_inbounds(builder, field, 0, model.get_field_position("shape")))
    view = _view_type(array)
    element = context.get_data_type(view.dtype)
    return view_of(
        context, builder, view, builder.bitcast(data, element.as_pointer()), cgutils.unpack_tuple(builder, extents)
    )


@intrinsic
def _pin(typing_context: Any, fields: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Pinned(fields)(fields), generate


pinned: Any = _pin
