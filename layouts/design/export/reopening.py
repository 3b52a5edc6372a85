"""Opening an exported figure."""

from dmimo.figures.recipe import Recipe
from dmimo.figures.sizes import FORMATS
from dmimo.files.design_code import embedded_design, is_figure

from ...widgets.handover import open_experiment
from ..state import Design
from .panel import show_settings
from .recipes import design_from

SUFFIXES = tuple(f".{suffix}" for suffix in FORMATS)


def recognises(data: bytes, name: str) -> bool:
    return is_figure(data) or name.lower().endswith(SUFFIXES)


def open_figure(data: bytes, _name: str) -> Design | None:
    """A figure of an experiment opens on that page, and leaves the design as it is."""
    document = embedded_design(data)
    if "experiment" in document:
        open_experiment(document["experiment"])
        return None
    recipe = Recipe.from_document(document)
    show_settings(recipe)
    return design_from(recipe)
