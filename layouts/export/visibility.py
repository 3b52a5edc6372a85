"""Keeping a closed dialog quiet, so that an edit of the design costs it no request."""

from dash import ClientsideFunction, Input, Output, State, clientside_callback

from ..design.seam import OPEN_PANELS


def follow_while_open(panel: str, store: str) -> None:
    """The store "<panel>-shown" is None while the panel is closed. Otherwise it changes whenever `store` does."""
    shown = f"{panel}-shown"
    clientside_callback(
        ClientsideFunction("export", "whileOpen"),
        Output(shown, "data"),
        Input(OPEN_PANELS, "data"),
        Input(store, "data"),
        State(shown, "data"),
        State(shown, "id"),
        prevent_initial_call=True,
    )
