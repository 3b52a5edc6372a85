"""A position that is written in one cell."""

import re
from dataclasses import dataclass

from ..numerals import complex_number
from ..tables import Cell

_NUMBER = r"[-+−]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
_ANGLE = r"[NS]? ?[-+−]?\d[\d.°º'′’\"″” ]*[NS]?"
_FORMS = {
    "wkt": rf"(?:srid=(?P<srid>\d{{4,6}});)?(?:multi)?point ?z?m? ?\(+ ?(?P<a>{_NUMBER}) (?P<b>{_NUMBER})[^,]*\)",
    "geojson": rf"(?=.*point)\{{.*coordinates\W+?(?P<a>{_NUMBER}) ?, ?(?P<b>{_NUMBER}).*\}}",
    "keys": rf"(?=.*\blat\w*\W+?(?P<b>{_NUMBER}))(?=.*\b(?:lon|lng)\w*\W+?(?P<a>{_NUMBER})).*",
    # Without brackets or a space, 47,3 is one number.
    "pair": rf"(?=.*[.\s;(\[])(?:.*\(|\[)? ?(?P<a>{_NUMBER})(?: ?[,;] ?| )(?P<b>{_NUMBER})(?:, ?{_NUMBER})? ?[)\]]?",
    "angles": rf"(?=.*[NS])(?P<b>{_ANGLE})(?:, ?| )(?P<a>(?=.*[EW]){_ANGLE.replace('NS', 'EW')})",
}
_PATTERNS = {form: re.compile(pattern, re.IGNORECASE | re.ASCII) for form, pattern in _FORMS.items()}
_LONGEST = 200


@dataclass(frozen=True)
class Point:
    """Every form but "pair" says which number is which, and has the eastward one first."""

    first: Cell
    second: Cell
    form: str  # "complex", or one of _FORMS
    epsg: int | None = None


def point_in(cell: Cell) -> Point | None:
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    text = " ".join(cell.split())
    if text.rstrip(")").endswith(("i", "j", "I", "J")) and re.search(r"\d", text):
        value = complex_number(text)
        return None if value is None else Point(value.real, value.imag, "complex")
    for form, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text):
            srid = match.groupdict().get("srid")
            return Point(match["a"], match["b"], form, int(srid) if srid else None)
    return None
