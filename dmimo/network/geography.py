"""Between longitude and latitude on WGS 84, and local metres. Points are rows of (east, north)."""

from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError
from .ground import Origin


def centre_of(degrees: Floats) -> tuple[float, float]:
    """Longitude and latitude of the mean direction, which is right across the date line and at the poles too."""
    longitude, latitude = np.radians(degrees).T
    x, y = (np.cos(latitude) * np.cos(longitude)).mean(), (np.cos(latitude) * np.sin(longitude)).mean()
    centre = np.degrees([np.arctan2(y, x), np.arctan2(np.sin(latitude).mean(), np.hypot(x, y))])
    return round(float(centre[0]), 6), round(float(centre[1]), 6)


def metres_from_degrees(degrees: Floats, longitude: float, latitude: float) -> Floats:
    return np.column_stack(_projection(longitude, latitude)(degrees[:, 0].tolist(), degrees[:, 1].tolist()))


def source_position(origin: Origin | None, x: float, y: float) -> dict[str, float]:
    """A point of the square in the coordinates of the file that was imported. Empty if those are the square's own."""
    if origin is None or origin == Origin():
        return {}
    east, north = origin.x_m + x, origin.y_m + y
    if origin.longitude_deg is None or origin.latitude_deg is None:
        return {"source_x_m": east, "source_y_m": north}
    longitude, latitude = _projection(origin.longitude_deg, origin.latitude_deg)(east, north, inverse=True)
    return {"latitude_deg": latitude, "longitude_deg": longitude} if np.isfinite([latitude, longitude]).all() else {}


def source_text(origin: Origin | None, x: float, y: float) -> str:
    """`source_position` as in "37.815000°S, 144.970000°E"."""
    match source_position(origin, x, y):
        case {"latitude_deg": north, "longitude_deg": east}:
            return f"{abs(north):.6f}°{'S' if north < 0 else 'N'}, {abs(east):.6f}°{'W' if east < 0 else 'E'}"
        case {"source_x_m": east, "source_y_m": north}:
            return f"x = {round(east, 2):.12g} m, y = {round(north, 2):.12g} m"
    return ""


def degrees_from_epsg(code: int, points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    import pyproj

    try:
        return [(x, y) for x, y in pyproj.Transformer.from_crs(code, 4326, always_xy=True).itransform(points)]
    except pyproj.exceptions.ProjError:
        raise InputError(f"The coordinate system EPSG:{code} is not known. Export the file in WGS 84.") from None


def _projection(longitude: float, latitude: float) -> Any:
    """Azimuthal equidistant: within the largest square, no distance is off by more than 0.01%."""
    import pyproj

    return pyproj.Proj(proj="aeqd", lon_0=longitude, lat_0=latitude, ellps="WGS84")
