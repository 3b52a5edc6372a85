"""Handing an experiment to this page from another, through the address: the page may not have been built yet."""

from dash import set_props

from dmimo.experiments.document import from_document, to_document
from dmimo.experiments.experiment import Experiment
from dmimo.files.design_code import decode, encode

PATH = "/experiments"


def open_experiment(settings: object) -> None:
    """From inside any callback, go to the page and fill its form from an experiment's settings as JSON."""
    code = encode(to_document(from_document(settings)))
    set_props("location", {"pathname": PATH, "search": f"?settings={code}"})


def handed_over(search: object) -> Experiment | None:
    document = decode(search) if isinstance(search, str) else None
    return None if document is None else from_document(document)
