"""Print figures, and the drawing data that they share with the screen. Importing this loads no Matplotlib."""

from .drawing import draw, draw_sweep, load, save

__all__ = ["draw", "draw_sweep", "load", "save"]
