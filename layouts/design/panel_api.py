"""Where panels and other pages meet the design page: three stores to listen to, and a few calls for callbacks."""

import json

from dash import Input, Output, State, clientside_callback, dcc

from dmimo.formulation.solution import Solution
from dmimo.network.scenario import Scenario
from dmimo.solving.comparison import Outcome

from ..widgets.messages import send
from .live_design import LiveDesign, live_design_of
from .state import Design

# The first two are kept up once a panel or another page has been opened.
DESIGN = "design"  # changes after each edit, once a drag has ended
SOLVED = "design-solved"  # changes when the solves of that design have ended
OPEN_PANELS = "design-panels"  # the ids of the panels that can be seen

_PROPOSAL, _DIALOG = "design-proposal", "design-dialog"


def stores() -> list[dcc.Store]:
    return [dcc.Store(OPEN_PANELS, data=[]), *map(dcc.Store, (DESIGN, SOLVED, _PROPOSAL, _DIALOG))]


def design_of(data: object) -> Design:
    """The design in the store `DESIGN`, which is empty until the page has started."""
    return Design.example() if data is None else Design.from_json(data)


def solutions_of(tab: object, design: Design) -> dict[str, Solution]:
    """What the bars show of this design, by the scheme's name or `HAND`."""
    live = _live_with(tab, design)
    return live.solutions() if live else {}


def beside_solution_of(tab: object, design: Design) -> Solution | None:
    live = _live_with(tab, design)
    return live.solution(beside=True) if live else None


def curve_of(tab: object, design: Design) -> list[Outcome]:
    live = _live_with(tab, design)
    return live.curve() if live else []


def _live_with(tab: object, design: Design) -> LiveDesign | None:
    live = live_design_of(tab)
    return live if live and live.design == design else None


def propose(change: Scenario | Design) -> None:
    """Put this on the design page, as one step of Undo, and go there. A scenario keeps the way of looking at it."""
    if isinstance(change, Design):
        send(_PROPOSAL, **change.to_json())
    else:
        send(_PROPOSAL, scenario=Design(change).to_json()["scenario"])


def connect_while_open(panel: str, store: str) -> None:
    """The store changes with the design and its results while the panel is open, and holds None once it has closed.

    A panel that listens to it, and not to `DESIGN`, costs an edit no request while it is closed.
    """
    clientside_callback(
        f"""(design, solved, panels, wasOpen) =>
            panels.includes({json.dumps(panel)}) ? performance.now() : wasOpen ? null : dash_clientside.no_update""",
        Output(store, "data"),
        *(Input(name, "data") for name in (DESIGN, SOLVED, OPEN_PANELS)),
        State(store, "data"),
        prevent_initial_call=True,
    )


def connect_overlay(store: str) -> None:
    """Draw the overlays of `charts.overlays` that are put in this store on the map, until the design changes."""
    script = f"drawn => {{ dmimo.design.overlay({json.dumps(store)}, drawn); }}"
    clientside_callback(script, Input(store, "data"), prevent_initial_call=True)


def close_dialog() -> None:
    send(_DIALOG)


for _store, _handler in ((_PROPOSAL, "propose"), (_DIALOG, "closeDialog")):
    clientside_callback(
        f"message => {{ dmimo.design.{_handler}(message); }}", Input(_store, "data"), prevent_initial_call=True
    )
