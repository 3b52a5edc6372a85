"""The floor plan or map behind the square."""

import base64
import io

import numpy as np
from PIL import Image, ImageOps

from ..base.errors import InputError
from ..base.limits import MAX_BACKGROUND_CHARACTERS, MAX_BACKGROUND_PIXELS, MAX_IMAGE_PIXELS
from ..network.scenario import Scenario
from .archives import damage_reported
from .disk import check_size

_FORMATS = ("PNG", "JPEG", "WEBP", "GIF", "BMP")
_KINDS = "a PNG, JPEG, WebP, GIF or BMP picture"


def background_uri(data: bytes) -> str:
    """A picture as it is stored: padded to a square at its top or right, and small enough to send with each edit."""
    check_size(len(data))
    with damage_reported(_KINDS):
        picture = _in_blendable_colours(_opened(data, MAX_IMAGE_PIXELS))
        picture.thumbnail((MAX_BACKGROUND_PIXELS, MAX_BACKGROUND_PIXELS))
        picture = ImageOps.exif_transpose(picture).convert("RGBA")
    side = max(picture.size)
    square = Image.new("RGB", (side, side), "white")
    square.paste(picture, (0, side - picture.height), picture)
    while True:
        uri = min((_data_uri(square, kind) for kind in ("png", "jpeg")), key=len)
        if len(uri) <= MAX_BACKGROUND_CHARACTERS:
            return uri
        square = square.resize((square.width * 3 // 4,) * 2)


def background_pixels(scenario: Scenario) -> np.ndarray | None:
    """(rows, columns, 4) bytes of RGBA, top row first."""
    if scenario.background is None:
        return None
    with damage_reported("a scenario with a readable background"):
        data = base64.b64decode(scenario.background.partition(",")[2])
        return np.asarray(_opened(data, MAX_BACKGROUND_PIXELS**2).convert("RGBA"))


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
