"""The scenario that the server was started on, as by `dmimo serve FILE`. Each new tab opens on it."""

import uuid

from dash import Input, Output, callback, clientside_callback, dcc

from dmimo.network.scenario import Scenario

from ..widgets.notices import notify
from .panel_api import propose
from .state import Design

_STAMP, _WANTED = "given-stamp", "given-wanted"
_STAMP_STORE = dcc.Store(_STAMP)
_given: Design | None = None


def give(scenario: Scenario) -> None:
    global _given
    _given = Design(scenario)
    _STAMP_STORE.data = uuid.uuid4().hex  # type: ignore[attr-defined]


def first_design() -> Design:
    """For a browser that has kept none."""
    return _given or Design.example()


def stores() -> list[dcc.Store]:
    return [_STAMP_STORE, dcc.Store(_WANTED)]


# A browser that has kept a design gets the given one as a step of Undo, so that its own is not lost. That happens once
# for each tab, since a reload must keep the edits, and not when the address leads to another page or a shared design.
clientside_callback(
    """stamp => {
        const {read, write} = dmimo.storage;
        if (!stamp || read("sessionStorage", "dmimo-given") === stamp) return dash_clientside.no_update;
        write("sessionStorage", "dmimo-given", stamp);
        const hasOwn = ["sessionStorage", "localStorage"].some(area => read(area, "dmimo-design"));
        const isForIt = dmimo.arrival.pathname === dmimo.prefix && !dmimo.arrival.hash.startsWith("#dmimo");
        return hasOwn && isForIt ? stamp : dash_clientside.no_update;
    }""",
    Output(_WANTED, "data"),
    Input(_STAMP, "data"),
)


@callback(Input(_WANTED, "data"), prevent_initial_call=True)
def open_given(_: object) -> None:
    propose(first_design())
    notify("Opened the scenario that dmimo was started with. Undo brings back what was here before.")
