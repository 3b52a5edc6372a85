"""A user's function: where it comes from, and how it travels to a worker. No other module runs users' files."""

import ast
import contextlib
import importlib
import pickle
import pkgutil
import sys
import threading
import traceback
import types
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from importlib.util import decode_source
from pathlib import Path
from typing import Any

from ..base.errors import InputError, shown
from .fingerprint import fingerprint, is_installed

Choose = Callable[..., Any]  # (channel, budget) -> an (M, K) pairing
_MOST_CHARACTERS = 200
_pickling = threading.Lock()  # cloudpickle's list of modules to send whole is global


class Code:
    """Every kind can be pickled, and unpickling it runs nothing of the user's. That waits for `function`."""

    def function(self) -> Choose:
        raise NotImplementedError

    @property
    def name(self) -> str:
        return _function_name(self.function())

    @property
    def digest(self) -> str:
        """It changes when the code does, and not with comments or layout."""
        raise NotImplementedError


@dataclass(frozen=True)
class FileCode(Code):
    """The text travels too, so a worker needs no copy of the file, and a later edit does not reach a running sweep."""

    path: str
    text: str
    attribute: str

    def function(self) -> Choose:
        return reduce(getattr, self.attribute.split("."), _run_file(self.path, self.text))  # type: ignore[return-value]

    @property
    def name(self) -> str:
        return self.attribute

    @cached_property
    def digest(self) -> str:
        return fingerprint((ast.dump(ast.parse(self.text)), self.function()))


@dataclass(frozen=True)
class ModuleCode(Code):
    target: str  # package.module:function

    def function(self) -> Choose:
        return pkgutil.resolve_name(self.target)

    @property
    def name(self) -> str:
        return self.target.partition(":")[2]

    @cached_property
    def digest(self) -> str:
        path = getattr(importlib.import_module(self.target.partition(":")[0]), "__file__", None) or ""
        tree = ast.dump(ast.parse(Path(path).read_bytes())) if path.endswith(".py") else ""
        return fingerprint((tree, self.function()))


class LiveCode(Code):
    """A function that was passed to the library. It may come from a notebook, and have no file at all."""

    def __init__(self, function: Choose) -> None:
        self._function = function

    def function(self) -> Choose:
        return self._function

    @cached_property
    def digest(self) -> str:
        return fingerprint(self._function)

    def __reduce__(self) -> tuple[Any, ...]:
        return _SentCode, (self._pickled, self.digest)

    @cached_property
    def _pickled(self) -> bytes:
        import cloudpickle

        module = sys.modules.get(getattr(self._function, "__module__", ""))
        if module is not None and not is_installed(module.__name__):  # a cluster's workers would not have it
            with _pickling, contextlib.suppress(Exception):
                cloudpickle.register_pickle_by_value(module)
                try:
                    return cloudpickle.dumps(self._function)
                finally:
                    cloudpickle.unregister_pickle_by_value(module)
        try:
            return cloudpickle.dumps(self._function)
        except Exception as error:
            raise InputError(
                f"{self.name} cannot be sent to a worker ({error}). Make that object inside the "
                "function, or use one worker."
            ) from None


@dataclass(frozen=True)
class _SentCode(Code):
    pickled: bytes
    sent_digest: str

    def function(self) -> Choose:
        return _unpickled(self.pickled)

    @property
    def digest(self) -> str:
        return self.sent_digest


_unpickled = lru_cache(maxsize=16)(pickle.loads)


def code_at(address: str) -> Code:
    """Load `mine.py:choose` or `package.module:choose`. It runs that code, so only the command line may call it."""
    place, _, attribute = address.rpartition(":")
    if not place or not all(part.isidentifier() for part in attribute.split(".")):
        example = f"{address.rstrip(':')}:choose" if address.rstrip(":").endswith(".py") else "mine.py:choose"
        raise InputError(f"Name the file or module and then the function, as in {example}, not {shown(address)}.")
    code: Code
    if place.endswith(".py") or not all(part.isidentifier() for part in place.split(".")):
        path = Path(place).expanduser().resolve()
        try:
            code = FileCode(str(path), decode_source(path.read_bytes()), attribute)
        except (OSError, SyntaxError, UnicodeError) as error:
            raise InputError(f"Cannot read {place}: {getattr(error, 'strerror', 'it is not Python text')}.") from None
    else:
        _look_in(Path.cwd())  # as `python -m` does
        code = ModuleCode(address)
    with reported_as(f"Loading {address}"):
        function = code.function()
    if not callable(function):
        raise InputError(f"{address} is not a function. Write it as: def {attribute}(channel, budget).")
    return code


def _function_name(function: Choose) -> str:
    """A partial goes by the function inside it, and any other object by its class."""
    if not hasattr(function, "__name__") and hasattr(function, "func"):
        return _function_name(function.func)
    return str(getattr(function, "__name__", type(function).__name__))


@contextlib.contextmanager
def reported_as(subject: str) -> Iterator[None]:
    """Whatever users' code raises becomes one line, with the last place in their own files that it passed."""
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = traceback.walk_tb(error.__traceback__)
        places = [
            f" in line {line} of {Path(frame.f_code.co_filename).name}"
            for frame, line in frames
            if not is_installed(frame.f_globals.get("__name__"))
        ]
        text = " ".join(str(error).split())[:_MOST_CHARACTERS].rstrip(".")
        raised = f"{subject} raised {type(error).__name__}{places[-1] if places else ''}"
        raise InputError(f"{raised}: {text}." if text else f"{raised}.") from error


@lru_cache(maxsize=16)
def _run_file(path: str, text: str) -> types.ModuleType:
    """Under a name of its own, so that a file called random.py hides nothing."""
    module = types.ModuleType(f"_scheme_in_{Path(path).stem}")
    module.__file__ = path
    sys.modules[module.__name__] = module  # dataclasses and pickle look for it there
    _look_in(Path(path).parent)
    exec(compile(text, path, "exec"), vars(module))
    return module


def _look_in(folder: Path) -> None:
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
