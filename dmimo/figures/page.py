"""The sheet that a figure is drawn on: its style, its text and legend, and its bytes in each format."""

import io
import re
import threading
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any

from matplotlib import rcParams, style
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.legend import Legend

from ..base.errors import InputError
from ..base.version import VERSION
from ..files.design_code import encode
from .colours import INK
from .sizes import FORMATS, Size

if TYPE_CHECKING:
    from .snapshot import Snapshot

LINE = 1.15  # the height of a line of text, in font sizes
_PREVIEW_PIXELS = 1500
# Line art is mostly runs of white, which this packs nearly as small as the usual method does, and faster.
_PNG_OPTIONS = {"compress_type": zlib.Z_RLE}
# For names in scripts that Matplotlib's own fonts lack. Only TrueType fonts can be embedded whole in a PDF.
_SYSTEM_FONTS = ("Arial Unicode MS", "Microsoft YaHei", "Malgun Gothic", "WenQuanYi Zen Hei", "Droid Sans Fallback")
# Matplotlib's settings are global, and the dashboard draws from many threads.
_drawing = threading.RLock()


class Sheet(Figure):
    """A Matplotlib figure that knows its size preset and the design that made it."""

    preset: Size
    design: dict[str, Any] | None = None
    snapshot: "Snapshot | None" = None
    title: str = ""
    notes: Sequence[str] = ()  # for whoever exports it: what it leaves out

    def file(self, suffix: str, embed: bool = True) -> bytes:
        """The picture, with no date and no random id in it, or the numbers behind it."""
        if suffix not in FORMATS:
            if self.snapshot is None:
                raise InputError("Save this figure as .pdf, .svg or .png. Its numbers are in the sweep's summary.csv.")
            return self.snapshot.numbers(suffix)
        code = encode(self.design) if embed and self.design else None
        creator = f"dmimo {VERSION}"
        metadata = {
            "pdf": {"Creator": creator, "CreationDate": None, "Keywords": code},
            "svg": {"Creator": creator, "Date": None, "Description": code},
            "png": {"Software": creator, "Comment": code},
        }
        stream = io.BytesIO()
        options = {"pil_kwargs": _PNG_OPTIONS} if suffix == "png" else {}
        self.savefig(stream, format=suffix, metadata={"Title": self.title, **metadata[suffix]}, **options)
        if suffix == "png":
            # Texts hold on to the last renderer, whose 600 dpi pixels would stay until the next full collection.
            FigureCanvasAgg(self)
            with _styled(self.preset):
                self.draw_without_rendering()
        return stream.getvalue()

    def savefig(self, *arguments: Any, **options: Any) -> None:
        """Matplotlib reads the kind of font and the resolution only now, so the print style must hold here too."""
        with _styled(self.preset):
            super().savefig(*arguments, **options)

    def preview(self, pixels: int = _PREVIEW_PIXELS) -> bytes:
        """A PNG for the screen."""
        stream = io.BytesIO()
        self.savefig(stream, format="png", dpi=min(pixels / self.preset.width, 300), pil_kwargs=_PNG_OPTIONS)
        return stream.getvalue()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        """For notebooks."""
        return self.preview(), {"width": round(min(150 * self.preset.width, 1000))}

    @property
    def file_stem(self) -> str:
        return "-".join(re.findall(r"[a-z]+", self.title.lower().partition("(")[0].replace("'s", "")))

    def text_width(self, text: str, font: FontProperties | None = None) -> float:
        """In inches."""
        renderer = self.canvas.get_renderer()  # type: ignore[attr-defined]
        return renderer.get_text_width_height_descent(text, font or FontProperties(), ismath=False)[0] / self.dpi

    def wrapped(self, text: str, width: float) -> str:
        """Broken into lines of at most `width` inches, after a comma or a full stop where that will do."""
        lines: list[str] = []
        for paragraph in text.split("\n"):
            lines.append("")
            for clause in re.split(r"(?<=[,.]) ", paragraph):
                for piece in [clause] if self.text_width(clause) <= width else clause.split(" "):
                    if lines[-1] and self.text_width(f"{lines[-1]} {piece}") > width:
                        lines.append(piece)
                    else:
                        lines[-1] = f"{lines[-1]} {piece}".lstrip()
        return "\n".join(lines)

    def inches(self, artist: Artist) -> tuple[float, float]:
        box = artist.get_window_extent()
        return box.width / self.dpi, box.height / self.dpi

    def legend_below(self, handles: Sequence[Artist], note: str = "", handle_ems: float = 1.6) -> float:
        """Set a legend and a note along the lower edge, in as few rows as fit. Returns the inches that they take."""
        middle, top = self.preset.width / 2, self.preset.margin
        if note:
            lines = self.wrapped(note, self.preset.width - 2 * self.preset.margin)
            text = self.text(
                middle, top, lines, ha="center", va="bottom", linespacing=LINE, transform=self.dpi_scale_trans
            )
            top += self.inches(text)[1] + 0.4 * self.preset.em
        for rows in range(1, len(handles) + 1):
            legend = self.legend_at(handles, (middle, top), "lower center", -(-len(handles) // rows), handle_ems)
            width, height = self.inches(legend)
            if width <= self.preset.width - 2 * self.preset.margin or rows == len(handles):
                return top + height + 0.4 * self.preset.em
            legend.remove()
        return top

    def footnote(self, text: str, is_printed: bool) -> str:
        """What to print below. Without titles it is left to the caption, and so goes among the notes."""
        if text and not is_printed:
            self.notes = [*self.notes, f"For your caption: {text}"]
        return text if is_printed else ""

    def legend_at(
        self,
        handles: Sequence[Artist],
        inches: tuple[float, float],
        side: Any,
        columns: int = 1,
        handle_ems: float = 1.6,
    ) -> Legend:
        # A legend fills its columns first, and people read rows first.
        ordered = [handle for column in range(columns) for handle in handles[column::columns]]
        return self.legend(
            handles=ordered,
            loc=side,
            bbox_to_anchor=inches,
            bbox_transform=self.dpi_scale_trans,
            ncols=columns,
            handlelength=handle_ems,
        )

    def settle(self, bottom: float) -> None:
        """Fit the axes above `bottom` inches, once: a layout that ran at each save would drift."""
        share = bottom / self.get_figheight()
        self.set_layout_engine(
            "constrained", rect=(0, share, 1, 1 - share), w_pad=self.preset.margin, h_pad=self.preset.margin
        )
        self.draw_without_rendering()
        self.set_layout_engine(None)


@contextmanager
def new_sheet(size: Size, title: str) -> Iterator[Sheet]:
    """Draw inside the block, where the print style holds."""
    with _styled(size):
        sheet = Sheet(figsize=(size.width, size.chart_height), dpi=144)
        FigureCanvasAgg(sheet)
        sheet.preset, sheet.title = size, title
        yield sheet


def lettered(title: str, index: int, count: int) -> str:
    """One of several panels gets a letter, for the caption to refer to."""
    return f"({ascii_lowercase[index]}) {title}".strip() if count > 1 else title


def font_for(text: str, weight: str) -> FontProperties | None:
    """A font that prints this text on the sheet being drawn, or None if a character is in none."""
    installed = {font.name for font in fontManager.ttflist}
    choices = [(rcParams["font.family"], weight), (rcParams["font.family"], "normal")]
    choices += [([*rcParams["font.family"], name], "normal") for name in _SYSTEM_FONTS if name in installed]
    for families, weight_there in choices:
        files = [get_font(findfont(FontProperties(family=[name], weight=weight_there))) for name in families]
        if all(any(file.get_char_index(ord(character)) for file in files) for character in text):
            return FontProperties(family=families, weight=weight_there)
    return None


@contextmanager
def _styled(size: Size) -> Iterator[None]:
    """Matplotlib's defaults come first, so that nobody's own settings change the file."""
    thin = 0.5 * size.zoom
    settings = {
        "font.family": ["sans-serif" if size.is_slide else "serif", "DejaVu Sans"],
        # The first of each comes with Matplotlib. The others are for the viewer of an SVG.
        "font.serif": ["STIXGeneral", "Times New Roman", "Times"],
        "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
        "font.size": size.font_size,
        "text.parse_math": False,
        "text.hinting": "no_hinting",
        "savefig.dpi": size.dpi,
        "pdf.fonttype": 42,
        "svg.fonttype": "none",
        "svg.hashsalt": "dmimo",
        **dict.fromkeys(("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"), INK),
        **dict.fromkeys(("axes.linewidth", "grid.linewidth", "hatch.linewidth"), thin),
        **{f"{axis}tick.{kind}.width": thin for axis in "xy" for kind in ("major", "minor")},
        **{f"{axis}tick.major.{what}": 2 * size.zoom for axis in "xy" for what in ("size", "pad")},
        "axes.titlesize": "medium",
        "axes.titlepad": 4 * size.zoom,
        "axes.labelpad": 2 * size.zoom,
        "axes.axisbelow": True,
        "axes.formatter.useoffset": False,
        "grid.color": "#dfe3e8",
        "legend.frameon": False,
        "legend.borderpad": 0,
        "legend.borderaxespad": 0,
        "legend.columnspacing": 0.9,
        "legend.handletextpad": 0.4,
        "legend.labelspacing": 0.35,
    }
    with _drawing, style.context(["default", settings]):
        yield
