"""What the imports of positions and of a channel share: a form beside a preview, and the last step."""

from collections.abc import Sequence

from dash import Input, Output, clientside_callback, html, set_props
from dash.development.base_component import Component

from dmimo.base.errors import InputError
from dmimo.base.units import counted
from dmimo.files.channels import imported_text
from dmimo.files.imported import Doubt, Imported, without_options
from dmimo.network.ground import area_text
from dmimo.network.scenario import Scenario
from dmimo.pairing.sizes import Size
from dmimo.solving.comparison import prompt_schemes

from ...widgets.markup import attributes, button, icon_button, note
from ...widgets.notices import notify
from ...widgets.uploads import upload
from .. import panel_api
from ..state import Design


def file_row(id: str, label: str, accept: str) -> html.Div:
    """A button that asks for a file, then the file's name and a button that drops it."""
    drop = icon_button("remove", "Drop this file", f"{id}-drop", hidden=True)
    return html.Div([upload(id, label, accept), html.Span(id=f"{id}-name"), drop], className="file-row")


def connect_file_row(id: str) -> None:
    clientside_callback(
        "name => [name, !name]", Output(f"{id}-name", "children"), Output(f"{id}-drop", "hidden"), Input(id, "filename")
    )
    clientside_callback(
        "() => [null, null]",
        Output(id, "contents"),
        Output(id, "filename"),
        Input(f"{id}-drop", "n_clicks"),
        prevent_initial_call=True,
    )


def form_and_preview(name: str, form: Sequence[Component], guide: Component, *above: Component) -> html.Div:
    """Makes `<name>-outcome`, `<name>-import` and `<name>-preview`. The guide shows while there is no preview."""
    outcome = html.Div(id=f"{name}-outcome", **attributes(aria_live="polite"))
    accept = html.Div(button("Import", f"{name}-import", primary=True, disabled=True), className="button-row")
    preview = html.Div([*above, html.Div(id=f"{name}-preview", className="import-preview"), guide])
    return html.Div([html.Div([*form, outcome, accept], className="import-form"), preview], className="import-grid")


def outcome(imported: Imported) -> list[Component]:
    """What the import would give."""
    scenario = imported.scenario
    aps, ues = len(scenario.aps), len(scenario.ues)
    square = f" on a {area_text(scenario.side, scenario.depth)}" if scenario.has_positions else ""
    channel = "" if scenario.measured is None else f": {imported_text(scenario)}"
    remarks = list(imported.notes)
    if aps and ues and "opt" not in prompt_schemes(Size.of(scenario)):
        remarks.append("This is too large for a prompt proof by OPT, so quicker schemes will run.")
    return [note(f"{_nodes(scenario)}{square}{channel}.", "good"), *map(remark, remarks)]


def refusal(error: InputError) -> list[Component]:
    return [note(without_options(str(error)), "caution")]


def remark(text: str) -> Component:
    return note(without_options(text), "caution" if isinstance(text, Doubt) else "plain")


def finish(scenario: Scenario, uploads: Sequence[str]) -> None:
    panel_api.propose(Design(scenario))
    panel_api.close_dialog()
    for id in uploads:
        set_props(id, {"contents": None, "filename": None})
    notify(f"Imported {_nodes(scenario)}. Undo brings the earlier design back.")


def _nodes(scenario: Scenario) -> str:
    return f"{counted(len(scenario.aps), 'AP')} and {counted(len(scenario.ues), 'UE')}"
