"""Handing an experiment to this page from another. The page may not have been built yet, so the shell has the store."""

from dash import Input, clientside_callback

from dmimo.experiments.document import from_document, to_document

from .messages import send

HANDED_EXPERIMENT = "experiment-handed"


def open_experiment(settings: object) -> None:
    """From inside any callback, go to the page and fill its form from an experiment's settings as JSON."""
    send(HANDED_EXPERIMENT, **to_document(from_document(settings)))


clientside_callback(
    """_ => { document.querySelector('nav a[href$="/experiments"]').click(); }""",
    Input(HANDED_EXPERIMENT, "data"),
    prevent_initial_call=True,
)
