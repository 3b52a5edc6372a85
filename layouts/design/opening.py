"""The Open button, which reads a scenario file or an exported figure."""

from dash import Input, State, callback, html, set_props

from dmimo.base.errors import InputError, shown
from dmimo.files.scenario_file import loads

from ..widgets.uploads import upload, uploaded_bytes
from .export import reopening
from .panel_api import propose
from .state import Design


def open_button() -> html.Label:
    return upload("open", "Open", ",".join(sorted((".json", *reopening.SUFFIXES))))


@callback(Input("open", "contents"), State("open", "filename"), prevent_initial_call=True)
def open_file(contents: object, name: object) -> None:
    if contents is None:
        return
    set_props("open", {"contents": None})
    data, name = uploaded_bytes(contents), str(name)
    try:
        design = reopening.open_figure(data, name) if reopening.recognises(data, name) else Design(loads(data))
    except InputError as error:
        raise InputError(f"Cannot open {shown(name)}. {error}") from None
    if design is not None:  # a figure of an experiment opens on that page
        propose(design)
