"""Numbers and angles as people write them in tables."""

import math
import re
from collections.abc import Iterable

from .tables import Cell

_LONGEST = 64
_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 may be a thousand, or a little over one
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_SEXAGESIMAL = re.compile(r"([+-]?)([\d.]+)(?:[°º˚d: ] *(?:([\d.]+)(?:['′’m: ] *(?:([\d.]+)(?:\"|″|”|'')?)?)?)?)?")


class AmbiguousNumberError(ValueError):
    """The comma or the point could mark decimals or thousands."""


class NumberStyle:
    """The marks that a file uses for decimals and for thousands, as far as its own numbers show."""

    def __init__(self, cells: Iterable[Cell], delimiter: str = "") -> None:
        self._delimiter = delimiter
        self._decimal: set[str] = set()
        self._grouping: set[str] = set()
        has_either = has_whole = False
        for cell in cells:
            text = _tidied(cell)
            has_whole |= text.isdigit() or (isinstance(cell, float) and cell.is_integer())
            if _EITHER.fullmatch(text):
                has_either |= "." in text
            else:
                if grouped := _GROUPED.fullmatch(text):
                    self._grouping.add(grouped[1])
                    text = text.replace(grouped[1], "")
                self._decimal.update(mark for mark in ".," if mark in text)
        # A program that writes three decimals writes them for whole numbers too.
        self.may_group_by_points = has_either and has_whole and not self._decimal and not self._grouping

    def number(self, cell: Cell) -> float:
        """NaN if it is no finite number."""
        if not isinstance(cell, str):
            return cell if math.isfinite(cell) else math.nan
        text = _tidied(cell)
        either = _EITHER.fullmatch(text)
        if (grouped := _GROUPED.fullmatch(text)) and (either is None or self._marks_thousands(either[1])):
            text = text.replace(grouped[1], "")
        return _plain(text)

    def _marks_thousands(self, mark: str) -> bool:
        if mark in self._grouping and mark not in self._decimal:
            return True
        if self._decimal == {mark} and mark not in self._grouping:
            return False
        # With nothing else to go by, a point marks decimals, and so does a comma in a file that semicolons divide.
        if not self._decimal and (mark == "." or self._delimiter == ";"):
            return False
        raise AmbiguousNumberError


def degrees(cell: Cell, hemispheres: str) -> float:
    """An angle such as -37.81, 37,81 S or 37°48'54"S, or else NaN. `hemispheres` is "NS" or "EW"."""
    if not isinstance(cell, str):
        return cell
    text = _tidied(cell).replace(",", ".")
    if _PLAIN.fullmatch(text):
        return _plain(text)
    letter = next((end for end in (text[-1:].upper(), text[:1].upper()) if end and end in hemispheres), "")
    match = _SEXAGESIMAL.fullmatch(text.strip(f" {letter}{letter.lower()}"))
    if match is None or (letter and match[1]):
        return math.nan
    parts = [part for part in match.groups()[1:] if part]
    if not all(part.isdigit() for part in parts[:-1]) or not all(_plain(part) < 60 for part in parts[1:]):
        return math.nan
    angle = sum(_plain(part) / 60**place for place, part in enumerate(parts))
    return -angle if match[1] == "-" or letter == hemispheres[1] else angle


def complex_number(cell: Cell) -> complex | None:
    """A number such as 1+2i, (1+2j), 1,5 - 2,5i or 3, or else None."""
    if not isinstance(cell, str):
        return complex(cell)
    text = cell.lower().replace("−", "-").replace(",", ".")
    if " " in text:
        text = re.sub(r" ?([-+ij()*]) ?", r"\1", " ".join(text.split()))
    text = text.replace("+-", "-").replace("*", "").replace("im", "j").replace("i", "j").replace("jnf", "inf")
    if text.startswith("(") and "j" not in text:
        return None  # in a spreadsheet, (2.5) can mean −2.5
    try:
        return None if "_" in text else complex(text)
    except ValueError:
        return None


def _tidied(cell: Cell) -> str:
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return ""
    # A spreadsheet keeps a number as text with a leading apostrophe, or as ="12".
    text = cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
    return " ".join(text.replace("−", "-").replace("–", "-").split())


def _plain(text: str) -> float:
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) and math.isfinite(float(text)) else math.nan
