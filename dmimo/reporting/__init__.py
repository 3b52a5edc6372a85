"""A design's report, as a PDF to send. Importing this loads no Matplotlib."""

from .saving import save_report

__all__ = ["save_report"]
