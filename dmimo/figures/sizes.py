"""The sizes and formats in which figures are printed."""

from dataclasses import dataclass

FORMATS = {"pdf": "PDF", "svg": "SVG", "png": "PNG"}


@dataclass(frozen=True)
class Size:
    label: str
    width: float  # inches, exactly
    chart_height: float  # inches
    map_side: float  # inches, at most
    maps_across: int
    plots_across: int
    font_size: float  # points, of all text
    is_slide: bool = False  # sans-serif, and exactly `chart_height` high

    @property
    def em(self) -> float:
        """The font size in inches."""
        return self.font_size / 72

    @property
    def margin(self) -> float:
        """Inches of white at the edges."""
        return 0.15 if self.is_slide else 0.04

    @property
    def dpi(self) -> int:
        """Of a PNG. IEEE asks 600 of line art. PNG counts dots per metre, in which 300 would round down."""
        return 320 if self.is_slide else 600

    @property
    def zoom(self) -> float:
        """Lines and markers grow with the text."""
        return self.font_size / 8


SIZES = {
    "column": Size("One column (3.5 in)", 3.5, 2.3, 3.5, 2, 1, 8),
    "wide": Size("Two columns (7.16 in)", 7.16, 2.6, 4.2, 4, 3, 8),
    "slide": Size("Slide (16:9)", 10, 5.625, 5.625, 4, 3, 14, is_slide=True),
}
