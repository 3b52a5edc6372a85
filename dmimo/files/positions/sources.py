"""The tables that a file of any format holds."""

import io
import re

from ...base.errors import InputError, shown
from .. import formats
from ..arrays import contents_of
from ..imported import listed
from ..text import decode, encoding_notes
from ..workbooks import workbook_sheets
from .arrays import array_table, position_arrays
from .delimited import text_table
from .geojson import json_table
from .kml import kml_table
from .picks import Picks
from .table import Table

_READ = "Positions are read from CSV, TSV, xlsx, GeoJSON, KML, KMZ, .npy, .npz and .mat, also inside .gz or .zip."
_MOST_ARRAYS = 8


def tables_in(data: bytes, encoding: str | None, picks: Picks, is_planar: bool, keeps_all: bool) -> dict[str, Table]:
    """By the name of the sheet or the variable. A file of one table calls it ""."""
    kind, data = formats.unpacked(data)
    sheet = None if picks.get("sheet") is None else str(picks["sheet"])
    if kind == formats.XLSX:
        sheets = {name: one for name, one in workbook_sheets(data).items() if one.top}
        return {name: Table(sheets[name].top, sheets[name]) for name in _named(list(sheets), sheet, list(sheets))}
    if kind in formats.ARRAYS:
        contents = contents_of(io.BytesIO(data), kind)
        likely = position_arrays(contents)
        names = _named(list(dict.fromkeys([*likely, *contents])), sheet, likely[:_MOST_ARRAYS])
        return {name: array_table(name, contents[name]) for name in names}
    if kind not in (formats.TEXT, formats.JSON, formats.KML):
        raise formats.not_read(kind, _READ)
    if kind == formats.KML and (declared := re.match(rb"""<\?xml[^>]*encoding=["'](?!utf|UTF)([\w-]+)""", data)):
        encoding = encoding or declared[1].decode()
    text = decode(data, encoding)
    if kind == formats.TEXT:
        table = text_table(text, picks)
    else:
        table = json_table(text, is_planar, keeps_all) if kind == formats.JSON else kml_table(text, keeps_all)
    table.notes[:0] = encoding_notes(data, encoding)
    return {"": table}


def _named(names: list[str], sheet: str | None, likely: list[str]) -> list[str]:
    if sheet is not None and sheet not in names:
        raise InputError(f"There is no sheet or variable {shown(sheet)}. The file has {listed(names) or 'none'}.")
    if sheet is None and not likely:
        held = f"only {listed(names)}" if any(names) else "nothing of that shape"
        raise InputError(f"Positions are rows of x and y, or a vector of x + iy. The file has {held}.")
    return likely if sheet is None else [sheet]
