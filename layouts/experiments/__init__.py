"""The Experiments page: set up a sweep, watch its curves fill in, and look into its drops."""

from . import controls, outputs, refresh  # noqa: F401 (importing them registers their callbacks)
from .page import layout

__all__ = ["layout"]
