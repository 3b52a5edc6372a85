"""The table of pages. The first is the home page."""

from collections.abc import Callable
from dataclasses import dataclass

from dash.development.base_component import Component

from .design import page as design


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    layout: Callable[[], Component]


PAGES = [
    Page("/", "Design", design.layout),
]
