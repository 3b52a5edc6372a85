"""The Open button, and the table of the files that it reads."""

from collections.abc import Callable
from dataclasses import dataclass

from dash import Input, State, callback, html, set_props

from dmimo.errors import InputError, shown
from dmimo.files.scenario_file import loads

from ..export import reopening
from ..uploads import upload, uploaded_bytes
from .seam import propose
from .state import Design


@dataclass(frozen=True)
class Opener:
    suffixes: tuple[str, ...]
    recognises: Callable[[bytes, str], bool]  # of the file's bytes and name
    open: Callable[[bytes, str], Design | None]  # None if it opened on another page


# The first that recognises a file opens it. The last takes any, and says what is wrong with it.
OPENERS = [
    Opener(reopening.SUFFIXES, reopening.recognises, reopening.open_figure),
    Opener((".json",), lambda data, name: True, lambda data, name: Design(loads(data))),
]


def open_button() -> html.Label:
    return upload("open", "Open", ",".join(sorted({suffix for opener in OPENERS for suffix in opener.suffixes})))


@callback(Input("open", "contents"), State("open", "filename"), prevent_initial_call=True)
def open_file(contents: object, name: object) -> None:
    if contents is None:
        return
    set_props("open", {"contents": None})
    data, name = uploaded_bytes(contents), str(name)
    try:
        if design := next(opener for opener in OPENERS if opener.recognises(data, name)).open(data, name):
            propose(design)
    except InputError as error:
        raise InputError(f"Cannot open {shown(name)}. {error}") from None
