"""The two pages of a report, and their bytes. The same findings give the same bytes."""

import io
from dataclasses import dataclass

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.patches import Rectangle

from ..base.version import VERSION
from ..figures.page import Sheet, font_for, new_sheet
from ..figures.sizes import Size
from ..files.design_code import encode
from . import words
from .ap_table import draw_ap_table
from .assumptions import assumptions_of
from .column import MUTED, Column, font, line_height
from .findings import Findings
from .pictures import SHORT, draw_coverage, draw_plan, draw_spread

_A4 = Size("A4", 8.27, 11.69, 7, 1, 1, 7.5, is_slide=True)  # a slide's text is sans-serif
_MARGIN, _FOOT = 0.65, 0.8
_TONES = {"good": ("#1b6e3c", "#e9f6ee"), "bad": (SHORT, "#fdeeec"), "open": (MUTED, "#f0f2f5")}
_LOWER_PICTURES, _LOWER_PART = 2.2, 3.35  # inches: coverage and spread, and those with their words
_TOPIC_WIDTH = 1.0


@dataclass(frozen=True)
class Document:
    found: Findings
    title: str

    def pdf(self) -> bytes:
        return self.rendered(None)[0]

    def rendered(self, pixels: int | None) -> tuple[bytes, list[bytes]]:
        """The PDF, and a PNG of each page that is this many pixels wide."""
        title, stream = " ".join(self.title.split()), io.BytesIO()
        metadata = {"Title": title, "Creator": f"dmimo {VERSION}", "CreationDate": None}
        metadata["Keywords"] = encode(self.found.recipe.to_document())
        # The PDF's fonts are embedded as it closes, which must be while the print style holds.
        with new_sheet(_A4, title) as first, new_sheet(_A4, title) as second:
            self._draw_result(_page(first, 1), title)
            self._draw_details(_page(second, 2))
            with PdfPages(stream, metadata=metadata) as pages:
                pages.savefig(first)
                pages.savefig(second)
            previews = [sheet.preview(pixels) for sheet in (first, second)] if pixels else []
        return stream.getvalue(), previews

    def _draw_result(self, page: Column, title: str) -> None:
        found, caption = self.found, font(7.5)
        typeface = font_for(title, "bold") or font(16, "bold")
        typeface.set_size(16)
        if font_for(title, "bold") is None:
            title = "".join(character if font_for(character, "bold") else "?" for character in title)
        page.write(page.cut(title, typeface, page.width), typeface, after=0.08)
        _draw_verdict(page, words.verdict_of(found))
        page.write(words.caution(found), font(8.5, "bold"), after=0.16)

        page.heading("The plan")
        about = words.plan_caption(found)
        reserved = (len(page.lines(about, caption)) + 1) * line_height(caption) + 0.2
        notes = draw_plan(page, found, page.top - _FOOT - _LOWER_PART - reserved)
        page.write(" ".join([about, *notes]), caption, MUTED, after=0.16)

        left, right = page.part(0, 4.1), page.part(4.35, page.width - 4.35)
        left.heading("Coverage")
        if found.coverage is not None:
            draw_coverage(left, found, found.coverage, _LOWER_PICTURES)
        right.heading("The rate's spread")
        if found.spread is not None and found.spread.trials:
            height = max(right.top - left.top, 1.7) if found.coverage is not None else _LOWER_PICTURES
            draw_spread(right, found.spread, found.scenario.wanted_bps, height)
        if found.coverage is not None:
            left.top = right.top = min(left.top, right.top) - 0.03
        left.write(words.coverage_caption(found), caption, MUTED)
        right.write(words.spread_caption(found), caption, MUTED)

    def _draw_details(self, page: Column) -> None:
        rows, body, gap = assumptions_of(self.found), font(8), 0.05
        texts = page.part(_TOPIC_WIDTH, page.width - _TOPIC_WIDTH)
        needed = sum(len(texts.lines(text, body)) * line_height(body) + gap for _, text in rows) + 0.45
        page.heading("Access points")
        draw_ap_table(page, self.found, page.top - _FOOT - needed)
        page.top -= 0.16
        page.heading("Assumptions")
        for topic, text in rows:
            texts.top = page.top
            page.put(0, topic, font(8, "bold"))
            texts.write(text, body, after=gap)
            page.top = texts.top


def _page(sheet: Sheet, number: int) -> Column:
    width = _A4.width - 2 * _MARGIN
    foot = Column(sheet, _MARGIN, width, 0.6)
    foot.put(0, f"Made with dmimo {VERSION}. Open this file in dmimo to get the design back.", font(7), MUTED)
    foot.put(width, f"Page {number} of 2", font(7), MUTED, "right")
    return Column(sheet, _MARGIN, width, _A4.chart_height - _MARGIN)


def _draw_verdict(page: Column, verdict: words.Verdict) -> None:
    (strong, tint), padding = _TONES[verdict.tone], 0.1
    inside = page.part(2 * padding, page.width - 3 * padding)
    inside.top -= padding
    inside.write(verdict.headline, font(13, "bold"), strong, after=0.03)
    for detail in verdict.details:
        inside.write(detail, font(9))
    bottom = inside.top - padding / 2
    for width, colour in ((page.width, tint), (0.05, strong)):
        box = Rectangle((page.left, bottom), width, page.top - bottom, color=colour, lw=0, zorder=0)
        page.sheet.add_artist(box).set_transform(page.sheet.dpi_scale_trans)
    page.top = bottom - padding
