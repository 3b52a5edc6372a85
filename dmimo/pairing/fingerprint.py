"""A digest of what a user's function does, by which a sweep notices a change before it resumes.

It covers the function's code, its defaults, and the functions, classes, numbers, texts and arrays that it names, as far
as they are the user's own. A list or dictionary outside the function is left out, since it may be a cache or a log.
Files that the function reads are not seen.
"""

import functools
import hashlib
import inspect
import sys
import types
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePath

import numpy as np

_PLAIN = (type(None), type(...), int, float, complex, str, bytes, range, slice, np.generic, PurePath)


def fingerprint(value: object) -> str:
    hashed = hashlib.blake2b(digest_size=8)
    for part in _parts(value, {}):
        hashed.update(part if isinstance(part, bytes) else f"{part};".encode(errors="replace"))
    return hashed.hexdigest()


def is_installed(module_name: str | None) -> bool:
    """Whether it is a library's module, and not one that the user is working on."""
    path = PurePath(getattr(sys.modules.get(module_name or ""), "__file__", None) or "")
    is_library = (module_name or "").partition(".")[0] in {"dmimo", *sys.stdlib_module_names}
    return module_name != "__main__" and (is_library or not {"site-packages", "dist-packages"}.isdisjoint(path.parts))


def _parts(value: object, seen: dict[int, object]) -> Iterator[str | bytes]:
    if isinstance(value, _PLAIN):
        yield repr(value)
    elif isinstance(value, np.ndarray):
        yield from (str(value.shape), b"" if value.dtype.hasobject else value.tobytes())
    elif isinstance(value, set | frozenset):
        yield from sorted(map(fingerprint, value))
    elif isinstance(value, tuple):
        for member in value:
            yield from _parts(member, seen)
    elif id(value) not in seen:
        seen[id(value)] = value  # kept, so that no other object gets its id
        yield from _parts(_contents(value), seen)


def _contents(value: object) -> tuple[object, ...]:
    if isinstance(value, list | dict):
        return tuple(value.items() if isinstance(value, dict) else value)
    if isinstance(value, types.CodeType):
        return value.co_code, value.co_consts, value.co_names
    if isinstance(value, functools.partial):
        return value.func, value.args, value.keywords
    if isinstance(value, types.MethodType):
        return value.__func__, value.__self__
    if isinstance(value, types.FunctionType):
        if is_installed(value.__module__):
            return value.__code__, inspect.getattr_static(value, "__wrapped__", None)
        return value.__code__, value.__defaults__, value.__kwdefaults__, *_fixed(_named_by(value))
    if isinstance(value, type):
        members = [member for name, member in vars(value).items() if name[:2] != "__" or callable(member)]
        return (value.__name__,) if is_installed(value.__module__) else (value.__bases__, *_fixed(members))
    if is_installed(type(value).__module__):
        return type(value), inspect.getattr_static(value, "__wrapped__", None)
    return type(value), *_fixed(list(getattr(value, "__dict__", {}).values()))


def _named_by(function: types.FunctionType) -> list[object]:
    names = [name for name in dict.fromkeys(_names(function.__code__)) if not name.startswith("__")]
    found = [function.__globals__[name] for name in names if name in function.__globals__]
    for module in [one for one in found if isinstance(one, types.ModuleType) and not is_installed(one.__name__)]:
        found += [vars(module)[name] for name in names if name in vars(module)]
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not yet assigned
            found.append(cell.cell_contents)
    return found


def _names(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _names(constant)


def _fixed(values: list[object]) -> list[object]:
    return [value for value in values if not isinstance(value, list | dict | set)]
