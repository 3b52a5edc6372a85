"""What lies under the area: its size, its place in the world, and its picture."""

import re
from dataclasses import dataclass

from ..base.errors import InputError, checked_number
from ..base.limits import MAX_BACKGROUND_CHARACTERS

_IMAGE_URI = re.compile(r"data:image/(?:png|jpeg);base64,[A-Za-z0-9+/]+={0,2}")


@dataclass(frozen=True)
class Origin:
    """The area's lower left corner, in the metres of the file that the positions came from.

    For geographic positions, those are metres east and north on an azimuthal equidistant projection of WGS 84 that is
    centred on `latitude_deg` and `longitude_deg`.
    """

    x_m: float = 0.0
    y_m: float = 0.0
    latitude_deg: float | None = None
    longitude_deg: float | None = None

    def __post_init__(self) -> None:
        checked_number("The origin's x", self.x_m, -1e9, 1e9, "m")
        checked_number("The origin's y", self.y_m, -1e9, 1e9, "m")
        if self.latitude_deg is not None or self.longitude_deg is not None:
            checked_number("The origin's latitude", self.latitude_deg, -90, 90, "degrees")
            checked_number("The origin's longitude", self.longitude_deg, -180, 180, "degrees")


def area_text(side: float, depth: float | None) -> str:
    """As in "500 m square" and "60 × 25 m area"."""
    return f"{side:g} m square" if depth in (None, side) else f"{side:g} × {depth:g} m area"


def check_background(uri: object) -> None:
    """Only an embedded picture will do: any other address would make the browser fetch it."""
    if not isinstance(uri, str) or len(uri) > MAX_BACKGROUND_CHARACTERS or not _IMAGE_URI.fullmatch(uri):
        raise InputError(
            f"The background must be a PNG or JPEG data URI of at most {MAX_BACKGROUND_CHARACTERS} characters. "
            "Remove it and add the picture again."
        )
