"""A print figure's preview, its size and its download buttons, for any page."""

import base64
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import dash_bootstrap_components as dbc
from dash import Input, Output, callback, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component

from dmimo.base.errors import InputError
from dmimo.figures.recipe import Look
from dmimo.figures.sizes import FORMATS, SIZES

from .markup import attributes, button, field, select
from .pacing import Poll

if TYPE_CHECKING:
    from dmimo.figures.page import Sheet

# From the look and the values of a page's own inputs. None while there is nothing to show, or nobody to see it.
SheetOf = Callable[..., "Sheet | None"]
_SWITCHES = {"titles": "Titles", "embed": "Keep the design in the file"}


class StillWorking(InputError):
    """The figure is not ready yet. The preview shows the message, and asks again."""


class FigureExport:
    """The server keeps no figure. A download draws it again, and renews the preview from that same drawing."""

    def __init__(self, id: str) -> None:
        self.id = id
        self._poll = Poll(f"{id}-poll")

    def layout(self, before: Sequence[Component] = (), after: Sequence[Component] = ()) -> html.Div:
        """`before` and `after` are a page's own controls."""
        id = self.id
        sizes = select(f"{id}-size", {name: size.label for name, size in SIZES.items()}, "column")
        switches = dbc.Checklist(id=f"{id}-switches", options=_SWITCHES, value=list(_SWITCHES), switch=True)
        buttons = [button(label, f"{id}-{suffix}", primary=True, disabled=True) for suffix, label in FORMATS.items()]
        controls = [
            *before,
            field("Size", sizes, message=False),
            switches,
            button_group("Download the figure", buttons),
        ]
        preview = [
            html.Div(id=f"{id}-preview", className="export-paper"),
            html.P(id=f"{id}-notes", className="hint", role="status"),
        ]
        return html.Div(
            [
                html.Div([*controls, *after], className="export-controls"),
                html.Div(preview, className="export-preview"),
                dcc.Download(f"{id}-download"),
                *self._poll.layout(),
            ],
            className="export",
        )

    def show_look(self, look: Look) -> None:
        """From inside a callback."""
        set_props(f"{self.id}-size", {"value": look.size})
        set_props(f"{self.id}-switches", {"value": [name for name in _SWITCHES if name != "titles" or look.titles]})

    def connect(self, sheet_of: SheetOf, *sources: object) -> None:
        """Call `sheet_of(look, *values)` whenever an input changes. A source is an Input, a State or a group."""
        id, buttons = self.id, {f"{self.id}-{suffix}": suffix for suffix in FORMATS}
        self._poll.connect()

        @callback(
            output={
                "preview": Output(f"{id}-preview", "children"),
                "notes": Output(f"{id}-notes", "children"),
                "disabled": [Output(name, "disabled") for name in buttons],
                "download": Output(f"{id}-download", "data"),
                "stop": self._poll.stop,
            },
            inputs={
                "size": Input(f"{id}-size", "value"),
                "switches": Input(f"{id}-switches", "value"),
                "_clicks": [Input(name, "n_clicks") for name in buttons],
                "_tick": self._poll.tick,
                "values": list(sources),
            },
            prevent_initial_call=True,
        )
        def show(size: Any, switches: object, _clicks: object, _tick: object, values: list[object]) -> dict[str, Any]:
            chosen = switches if isinstance(switches, list) else []
            empty = {"preview": None, "notes": "", "disabled": [True] * len(buttons), "download": no_update}
            try:
                sheet = sheet_of(Look(size, titles="titles" in chosen), *values)
            except InputError as error:
                return empty | {"preview": html.P(str(error)), "stop": not isinstance(error, StillWorking)}
            if sheet is None:
                return empty | {"stop": True}
            download: object = no_update
            for suffix in (buttons[name] for name in ctx.triggered_prop_ids.values() if name in buttons):
                download = dcc.send_bytes(sheet.file(suffix, "embed" in chosen), f"{sheet.file_stem}.{suffix}")
            notes = " ".join([_measures(sheet), *sheet.notes])
            return {
                "preview": _picture(sheet),
                "notes": notes,
                "disabled": [False] * len(buttons),
                "download": download,
                "stop": True,
            }


def button_group(label: str, buttons: Sequence[Component]) -> html.Div:
    caption = html.Div(label, className="hint", **attributes(aria_hidden="true"))
    return html.Div([caption, html.Div(buttons, className="button-row")], role="group", **attributes(aria_label=label))


def _picture(sheet: "Sheet") -> html.Img:
    source = f"data:image/png;base64,{base64.b64encode(sheet.preview()).decode()}"
    return html.Img(src=source, alt=f"Preview of the figure: {sheet.title}")


def _measures(sheet: "Sheet") -> str:
    width, height = sheet.get_size_inches()
    return f"{width:.3g} × {height:.3g} in, with {sheet.preset.font_size:g} pt text. PNG at {sheet.preset.dpi} dpi."
