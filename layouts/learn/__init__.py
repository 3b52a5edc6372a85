"""The Learn page: short lessons, each on a live network."""

from .page import layout

__all__ = ["layout"]
