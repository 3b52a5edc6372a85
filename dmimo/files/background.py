"""The floor plan or map behind the area."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageOps

from ..base.errors import InputError, checked_integer, checked_number
from ..base.limits import MAX_BACKGROUND_CHARACTERS, MAX_BACKGROUND_PIXELS, MAX_IMAGE_PIXELS, MAX_SIDE_M, MIN_SIDE_M
from ..network.scenario import Scenario
from .archives import damage_reported
from .disk import check_size
from .drawings import drawn

_FORMATS = ("PNG", "JPEG", "WEBP", "GIF", "BMP")
_KINDS = "a PDF, an SVG drawing, or a PNG, JPEG, WebP, GIF or BMP picture"
# A plan is read larger than it is stored, so that the building stays sharp once its sheet is cut away.
_READ_PIXELS = 2 * MAX_BACKGROUND_PIXELS
_PAPER_LEVEL = 230  # of 255. Anything darker is ink.
_LEAST_WINDOW_PIXELS = 8

Box = tuple[int, int, int, int]  # left, top, right and bottom, in pixels from the top left corner


@dataclass(frozen=True)
class Plan:
    picture: Image.Image  # RGB
    pages: int  # of its file
    notes: list[str]

    def inked(self, window: Box | None = None) -> Box:
        """The window, or the whole picture, without its blank margins."""
        left, top, *_ = window = window or (0, 0, *self.picture.size)
        ink = ImageOps.invert(self.picture.crop(window)).point(lambda level: level > 255 - _PAPER_LEVEL).getbbox()
        return (left + ink[0], top + ink[1], left + ink[2], top + ink[3]) if ink else window


def read_plan(data: bytes, page: int = 1) -> Plan:
    check_size(len(data))
    page = checked_integer("The page", page, 1)
    picture, pages, notes = drawn(data, page, _READ_PIXELS) or (_decoded(data), 1, [])
    if page > pages:
        raise InputError(f"Only a PDF has pages, so this file has no page {page}.")
    paper, picture = Image.new("RGB", picture.size, "white"), picture.convert("RGBA")
    paper.paste(picture, mask=picture)
    return Plan(paper, pages, notes)


def inked_in_preview(uri: str, size: tuple[int, int], window: Sequence[float]) -> Box | None:
    """`Plan.inked`, from the `picture_uri` of a plan of this size. None if the window holds next to nothing."""
    preview = Plan(_stored(uri).convert("RGB"), 1, [])
    scales = np.tile(np.divide(preview.picture.size, size), 2)
    left, top, right, bottom = box = _whole(np.clip(window, 0, np.tile(size, 2)) * scales)
    return _whole(preview.inked(box) / scales) if min(right - left, bottom - top) >= _LEAST_WINDOW_PIXELS else None


def _whole(edges: np.ndarray) -> Box:
    left, top, right, bottom = map(round, edges.tolist())
    return left, top, right, bottom


def plan_extent(box: Box, width_m: object) -> tuple[float, float]:
    """The width and the depth of this part of a plan. Pixels give the depth to about three digits."""
    width = checked_number("The width of the plan", width_m, MIN_SIDE_M, MAX_SIDE_M, "m")
    return width, float(f"{width * (box[3] - box[1]) / (box[2] - box[0]):.3g}")


def fitted(scenario: Scenario, width: float, depth: float) -> Scenario:
    """Nodes and walls stretch with the area, unless they were already laid out for this width."""
    depths = [node.y for node in (*scenario.aps, *scenario.ues)] + [max(wall.y1, wall.y2) for wall in scenario.walls]
    if width == scenario.side and max(depths, default=0) <= depth:
        return scenario.replace(depth=depth)
    return scenario.resized(width, depth)


def with_plan(scenario: Scenario, plan: Plan, width_m: float | None = None, box: Box | None = None) -> Scenario:
    """With a width, the area is fitted to the box, which is by default all that is inked."""
    if width_m is not None:
        box = box or plan.inked()
        scenario = fitted(scenario, *plan_extent(box, width_m))
    picture = plan.picture.crop(box)
    picture.thumbnail((MAX_BACKGROUND_PIXELS, MAX_BACKGROUND_PIXELS))
    side = max(picture.size)
    square = Image.new("RGB", (side, side), "white")
    square.paste(picture, (0, side - picture.height))
    return scenario.replace(background=picture_uri(square))


def background_uri(data: bytes) -> str:
    """A picture as it is stored: padded to a square at its top or right."""
    return str(with_plan(Scenario(), read_plan(data)).background)


def picture_uri(picture: Image.Image) -> str:
    """Small enough to send with each edit."""
    picture, side = picture.copy(), MAX_BACKGROUND_PIXELS
    while True:
        picture.thumbnail((side, side))
        uri = min((_data_uri(picture, kind) for kind in ("png", "jpeg")), key=len)
        if len(uri) <= MAX_BACKGROUND_CHARACTERS:
            return uri
        side = max(picture.size) * 3 // 4


def background_pixels(scenario: Scenario) -> np.ndarray | None:
    """(rows, columns, 4) bytes of RGBA, top row first."""
    return None if scenario.background is None else np.asarray(_stored(scenario.background))


def _stored(uri: str) -> Image.Image:
    with damage_reported("a scenario with a readable background"):
        return _opened(base64.b64decode(uri.partition(",")[2]), MAX_BACKGROUND_PIXELS**2).convert("RGBA")


def _decoded(data: bytes) -> Image.Image:
    with damage_reported(_KINDS):
        picture = _in_blendable_colours(_opened(data, MAX_IMAGE_PIXELS))
        picture.thumbnail((_READ_PIXELS, _READ_PIXELS))
        return ImageOps.exif_transpose(picture).convert("RGBA")


def _opened(data: bytes, most_pixels: int) -> Image.Image:
    """Only the header has been read."""
    too_large = InputError(f"The picture has more than {most_pixels / 1e6:g} million pixels. Scale it down.")
    try:
        picture = Image.open(io.BytesIO(data), formats=_FORMATS)
    except Image.DecompressionBombError:
        raise too_large from None
    if picture.width * picture.height > most_pixels:
        raise too_large
    return picture


def _in_blendable_colours(picture: Image.Image) -> Image.Image:
    """Pillow shrinks a palette or black-and-white picture by dropping pixels, and with them a plan's thin walls."""
    if picture.mode.startswith("I"):  # 16-bit grey, which a conversion would clip to white
        return Image.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
    if picture.mode in ("1", "P"):
        return picture.convert("L" if picture.mode == "1" else "RGBA")
    return picture


def _data_uri(picture: Image.Image, kind: str) -> str:
    stream = io.BytesIO()
    picture.save(stream, kind, quality=80)
    return f"data:image/{kind};base64,{base64.b64encode(stream.getvalue()).decode()}"
