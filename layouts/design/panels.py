"""The table of the design page's panels. A panel is ordinary Dash code that meets the page in `panel_api`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from dash.development.base_component import Component

from . import constraints, importing, report
from .answers.bottlenecks import BOTTLENECKS
from .answers.coverage import COVERAGE
from .answers.fading import FADING
from .answers.placement import PLACEMENT
from .answers.plan import PLAN
from .export import panel as export
from .export import share


@dataclass(frozen=True)
class Panel:
    id: str
    title: str
    layout: Callable[[], Component]
    # A tab under the bars, a fold under the controls, or a dialog behind a button beside Save and Open.
    place: Literal["answers", "controls", "dialog"]


PANELS: list[Panel] = [
    Panel(PLAN.id, "Plan", PLAN.layout, "answers"),
    Panel(BOTTLENECKS.id, "Limits", BOTTLENECKS.layout, "answers"),
    Panel(FADING.id, "Fading", FADING.layout, "answers"),
    Panel(PLACEMENT.id, "Place", PLACEMENT.layout, "answers"),
    Panel(COVERAGE.id, "Coverage", COVERAGE.layout, "answers"),
    Panel("constraints", "Constraints", constraints.layout, "controls"),
    Panel("import", "Import", importing.layout, "dialog"),
    Panel(export.ID, "Export", export.layout, "dialog"),
    Panel(share.ID, "Share", share.layout, "dialog"),
    Panel(report.ID, "Report", report.layout, "dialog"),
]
