"""Kernels that come in several forms. The class of a workspace's `inner` arrays picks one, at compile time."""

from collections.abc import Callable
from typing import Any

from .internals import AbstractTemplate, infer_global, lower_builtin, types


def form_of(fields: Any) -> type | None:
    """The class of the `inner` field of a named tuple's Numba type, if it has one."""
    names = getattr(fields, "fields", ())
    return fields[names.index("inner")].instance_class if "inner" in names else None


def by_form(forms: dict[type, Callable[..., Any]]) -> Callable[..., Any]:
    """A kernel that stands for one of these, by the form of its first argument. Only that one is compiled."""
    return _chosen_by(lambda kinds: forms[form_of(kinds[0].fields) or object])


def by_class(forms: dict[type, Callable[..., Any]]) -> Callable[..., Any]:
    """The same, by the class of its second argument."""
    return _chosen_by(lambda kinds: forms[kinds[1].fields.instance_class])


def _chosen_by(choose: Callable[[Any], Any]) -> Callable[..., Any]:
    def chosen(*arguments: Any) -> Any:
        raise TypeError("Only kernels can call a kernel.")

    class _Typing(AbstractTemplate):
        key = chosen

        def generic(self, kinds: Any, keywords: Any) -> Any:
            return self.context.resolve_function_type(types.Dispatcher(choose(kinds)), kinds, keywords)

    infer_global(chosen, types.Function(_Typing))

    @lower_builtin(chosen, types.VarArg(types.Any))
    def _lower(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
        return context.get_function(types.Dispatcher(choose(call.args)), call)(builder, arguments)

    return chosen
