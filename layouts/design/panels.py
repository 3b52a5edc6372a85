"""The table of the design page's panels. A panel is ordinary Dash code that meets the page in `seam`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from dash.development.base_component import Component

from ..export import panel as export
from ..export import share


@dataclass(frozen=True)
class Panel:
    id: str
    title: str
    layout: Callable[[], Component]
    # A tab under the bars, a fold under the controls, or a dialog behind a button beside Save and Open.
    place: Literal["answers", "controls", "dialog"]


PANELS: list[Panel] = [
    Panel(export.ID, "Export", export.layout, "dialog"),
    Panel(share.ID, "Share", share.layout, "dialog"),
]
