"""Text that flows down a page. All lengths are in inches, and `top` is measured from the page's lower edge."""

from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D

from ..figures.colours import INK
from ..figures.page import Sheet

MUTED, RULE = "#52606d", "#cbd2d9"
_LEADING = 1.38  # in font sizes


def font(size: float, weight: Any = "normal") -> FontProperties:
    return FontProperties(size=size, weight=weight)


def line_height(typeface: FontProperties) -> float:
    return _LEADING * typeface.get_size_in_points() / 72


@dataclass
class Column:
    sheet: Sheet
    left: float
    width: float
    top: float

    def part(self, offset: float, width: float) -> "Column":
        return Column(self.sheet, self.left + offset, width, self.top)

    def lines(self, text: str, typeface: FontProperties) -> list[str]:
        lines = [""]
        for word in text.split():
            longer = f"{lines[-1]} {word}".lstrip()
            if lines[-1] and self.sheet.text_width(longer, typeface) > self.width:
                lines.append(word)
            else:
                lines[-1] = longer
        return lines

    def cut(self, text: str, typeface: FontProperties, width: float) -> str:
        """Shortened to one line."""
        while len(text) > 1 and (needed := self.sheet.text_width(text, typeface)) > width:
            text = text[: min(len(text) - 2, int(len(text) * width / needed))].rstrip(", ") + "…"
        return text

    def put(self, offset: float, text: str, typeface: FontProperties, colour: str = INK, align: str = "left") -> None:
        """On the next line, without moving down."""
        baseline = self.top - 0.75 * line_height(typeface)
        inches = self.sheet.dpi_scale_trans
        self.sheet.text(
            self.left + offset, baseline, text, fontproperties=typeface, color=colour, ha=align, transform=inches
        )

    def write(self, text: str, typeface: FontProperties, colour: str = INK, after: float = 0.05) -> None:
        for line in self.lines(text, typeface):
            self.put(0, self.cut(line, typeface, self.width), typeface, colour)
            self.top -= line_height(typeface)
        self.top -= after

    def heading(self, text: str) -> None:
        self.write(text, font(10.5, "bold"))

    def rule(self) -> None:
        ends = [self.left, self.left + self.width], [self.top, self.top]
        self.sheet.add_artist(Line2D(*ends, lw=0.5, color=RULE, transform=self.sheet.dpi_scale_trans))

    def axes(self, offset: float, width: float, height: float) -> Axes:
        """At the top of what is left, which then begins below them."""
        self.top -= height
        across, tall = self.sheet.get_size_inches()
        return self.sheet.add_axes(((self.left + offset) / across, self.top / tall, width / across, height / tall))
