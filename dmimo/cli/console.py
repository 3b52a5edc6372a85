"""The terminal: results go to stdout, and messages and progress to stderr."""

import codecs
import errno
import io
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

_ON_WINDOWS = os.name == "nt"
_PLAIN_SIGNS = {"−": "-", "–": "-", "×": "x", "≈": "~", "≪": "<<", "≤": "<=", "≥": ">=", "∞": "inf", "…": "..."}


def allow_any_text() -> None:
    """On Windows, output to a file or a pipe is in a legacy code page, which lacks the minus sign and many letters."""
    codecs.register_error("dmimo-plain", _plain_signs)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="dmimo-plain")


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_PLAIN_SIGNS.get(sign, "?") for sign in error.object[error.start : error.end]), error.end


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader has gone, as in `| head`. Windows reports that as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (_ON_WINDOWS and error.errno == errno.EINVAL and not error.filename)


def discard_unwritable_output() -> None:
    """Python would complain of it again when it flushes at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def say_notes(notes: Sequence[str]) -> None:
    for note in notes:
        say(f"Note: {note}")


def print_table(rows: Sequence[Sequence[str]], align: str) -> None:
    """`align` has "<" or ">" for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)).rstrip())


class StatusLine:
    """Progress that overwrites itself on a terminal, or a line every few seconds in a log. Quick work shows none."""

    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty()
        self._interval_s = 0.2 if self._is_terminal else 5.0
        self._due = time.monotonic() + max(1.0, self._interval_s)
        self._width = 0

    def show(self, text: str) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + self._interval_s
        if self._is_terminal:
            text = text[: shutil.get_terminal_size().columns - 1]
            print(f"\r{text:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(text)
        else:
            say(text)

    def clear(self) -> None:
        if self._width:
            # Two more for the ^C that the terminal may have echoed.
            print(f"\r{'':<{self._width + 2}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0

    def __enter__(self) -> "StatusLine":
        return self

    def __exit__(self, *exception: object) -> None:
        self.clear()


@contextmanager
def cancel_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that the block can print what it has. A second one does not wait."""
    cancel = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return

    def interrupted(*_: object) -> None:
        if cancel.is_set():
            raise KeyboardInterrupt
        cancel.set()

    previous = signal.signal(signal.SIGINT, interrupted)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)
    if cancel.is_set():
        raise KeyboardInterrupt
