"""Callbacks that take results off the page: a drop to the design page, the files, and a print figure."""

from typing import TYPE_CHECKING, Any

from dash import Input, Output, State, callback, ctx, dcc, set_props

from dmimo.experiments.archive import zipped
from dmimo.experiments.results import Results
from dmimo.figures import draw_sweep
from dmimo.figures.recipe import Look
from dmimo.pairing import SCHEMES
from dmimo.pairing.user_scheme import not_loaded

from ..design.panel_api import propose
from ..design.state import Design
from ..widgets.fields import typed_number
from ..widgets.figure_export import FigureExport
from ..widgets.notices import notify
from .view import View
from .wiring import LISTED_DROPS, SETTLED, WHOSE, choices, part, results_of

if TYPE_CHECKING:
    from dmimo.figures.page import Sheet

EXPORT = FigureExport(part("export"))
_DROP_BUTTONS = [part(f"drop-{place}") for place in range(LISTED_DROPS)]
_NUMBER, _CDF = part("drop-number"), part("cdf")


@callback(
    inputs={
        "_listed": [Input(name, "n_clicks") for name in _DROP_BUTTONS],
        "_typed": [Input(part("open-drop"), "n_clicks"), Input(_NUMBER, "n_submit")],
    },
    state={
        "numbers": {name: State(name, "value") for name in (*_DROP_BUTTONS, _NUMBER)},
        "chosen": choices(State),
        "whose": WHOSE,
    },
    prevent_initial_call=True,
)
def open_numbered_drop(
    _listed: object, _typed: object, numbers: dict[str, object], chosen: dict[str, object], whose: dict[str, object]
) -> None:
    number = numbers.get(str(ctx.triggered_id), numbers[_NUMBER] or "")
    _open_drop(results_of(whose), typed_number(number), chosen)


@callback(
    inputs={"click": Input(_CDF, "clickData")},
    state={"chosen": choices(State), "whose": WHOSE},
    prevent_initial_call=True,
)
def open_clicked_drop(click: object, chosen: dict[str, object], whose: dict[str, object]) -> None:
    match click:
        case {"points": [{"customdata": [drop, scheme]}, *_]}:
            set_props(_CDF, {"clickData": None})  # so that the same step can be clicked again
            _open_drop(results_of(whose), drop, {**chosen, "scheme": scheme})


def _open_drop(results: Results, drop: Any, chosen: dict[str, object]) -> None:
    view = View.of(results.experiment, chosen)
    scenario = results.experiment.scenario(drop, **view.at).replace(algorithm=str(view.scheme))
    propose(Design(scenario, asked=frozenset([view.scheme] if view.scheme in SCHEMES else [])))
    if view.scheme not in SCHEMES:
        notify(f"The drop is shown with the other schemes. {not_loaded(view.scheme)}")


@callback(
    output=Output(part("zip"), "data"),
    inputs={"_clicks": Input(part("download"), "n_clicks")},
    state={"whose": WHOSE},
    prevent_initial_call=True,
)
def download(_clicks: object, whose: dict[str, object]) -> object:
    return dcc.send_bytes(zipped(results_of(whose)), "sweep.zip")


@callback(Output(part("export-dialog"), "is_open"), Input(part("show-export"), "n_clicks"), prevent_initial_call=True)
def show_export(_clicks: object) -> bool:
    return True


def _sheet(look: Look, is_open: object, kind: Any, _settled: object, chosen: Any, whose: Any) -> "Sheet | None":
    if not is_open:
        return None
    results = results_of(whose)
    view = View.of(results.experiment, chosen)
    return draw_sweep(
        results, kind, along=view.along, at=view.at, size=look.size, titles=look.titles, algorithm=view.shown
    )


EXPORT.connect(
    _sheet,
    Input(part("export-dialog"), "is_open"),
    Input(part("export-kind"), "value"),
    Input(SETTLED, "data"),
    choices(State),
    WHOSE,
)
