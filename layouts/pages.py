"""The table of pages. The first is the home page."""

from collections.abc import Callable
from dataclasses import dataclass

from dash.development.base_component import Component

from . import experiments, learn
from .design import page as design


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    layout: Callable[[], Component]


PAGES = [
    Page("/", "Design", design.layout),
    Page("/experiments", "Experiments", experiments.layout),
    Page("/learn", "Learn", learn.layout),
]
