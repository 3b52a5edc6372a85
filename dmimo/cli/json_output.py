"""With --json, stdout holds the JSON and nothing else, whatever a solver prints."""

import ctypes
import json
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress

_STDOUT, _STDERR = 1, 2
_held_texts: list[str] = []


def print_json(value: object) -> None:
    """It is printed when `only_json_on_stdout` ends. A list gets a line per item."""
    if isinstance(value, list) and value:
        _held_texts.append("[\n" + ",\n".join(f"  {json.dumps(item, allow_nan=False)}" for item in value) + "\n]")
    else:
        _held_texts.append(json.dumps(value, allow_nan=False))


@contextmanager
def only_json_on_stdout() -> Iterator[None]:
    """All else goes to stderr, whether Python prints it or a library in C does."""
    try:
        with ExitStack() as stack:
            with suppress(OSError):  # a stream is closed
                original = os.dup(_STDOUT)
                stack.callback(os.close, original)
                stack.callback(os.dup2, original, _STDOUT)
                stack.callback(_flush_c_streams)
                os.dup2(_STDERR, _STDOUT)
            stack.enter_context(redirect_stdout(sys.stderr))
            yield
    finally:
        while _held_texts:
            print(_held_texts.pop(0))


def _flush_c_streams() -> None:
    """C keeps what is printed to a file or a pipe until the process exits."""
    with suppress(OSError, AttributeError):
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
