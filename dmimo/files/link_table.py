"""A table with a row for each link, such as `ue,ap,gain`."""

import cmath
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Complexes
from ..base.errors import InputError, shown
from ..base.units import counted
from ..channel.known import check_channel_size
from .imported import listed
from .matrix_table import complex_cell
from .positions.kinds import kind_named
from .positions.titles import words_of
from .tables import Row, cell_text

_COUNTING = {"id", "index", "idx", "no", "nr", "number", "name"}
_PARTS = {
    "real": {"re", "real"},
    "imaginary": {"im", "imag", "imaginary"},
    "magnitude": {"abs", "mag", "magnitude", "amplitude"},
    "phase": {"phase", "angle"},
    "value": {"h", "gain", "channel", "value", "coefficient", "beta", "snr", "loss", "pathloss", "pathgain", "paired"},
}


@dataclass(frozen=True)
class LinkColumns:
    ue: int
    ap: int
    values: dict[str, int]  # by the keys of _PARTS. Empty for a bare list of links
    titles: list[str]

    @property
    def gains(self) -> str | None:
        """The kind of mean gains that the title of the values names, as `gain_db` does."""
        words = self.value_words
        if "value" not in self.values or "db" not in words:
            return None
        return "loss-db" if words & {"loss", "pathloss", "pl"} else "snr-db" if "snr" in words else "db"

    @property
    def value_words(self) -> set[str]:
        """Those in the titles of the values, which may name a unit."""
        return {word for column in self.values.values() for word in words_of(self.titles[column].replace("dB", " db"))}


def link_columns(row: Row) -> LinkColumns | None:
    """None unless the row is a header with one column for the UE and one for the AP."""
    titles = [cell_text(cell) for cell in row.cells[:50]]
    kinds = [kind_named("".join(word for word in words_of(title) if word not in _COUNTING)) for title in titles]
    if kinds.count("UE") != 1 or kinds.count("AP") != 1 or any(title[:1].isdigit() for title in titles):
        return None
    others = [column for column, kind in enumerate(kinds) if kind is None and titles[column]]
    words = {column: set(words_of(titles[column])) for column in others}
    found = {part: [column for column in others if words[column] & names] for part, names in _PARTS.items()}
    parts = next((parts for parts in (("real", "imaginary"), ("magnitude", "phase")) if all(map(found.get, parts))), ())
    candidates = found["value"] or found["magnitude"] or others
    if any(len(found[part]) > 1 for part in parts) or (not parts and len(candidates) > 1):
        raise InputError(
            f"Row {row.number} heads a table with a row for each link, and any of "
            f"{listed([titles[column] for column in others])} could be its value. Keep one, or real and imag."
        )
    values = {part: found[part][0] for part in parts} or dict(zip(["value"], candidates, strict=False))
    return LinkColumns(kinds.index("UE"), kinds.index("AP"), values, titles)


def link_rows(columns: LinkColumns, rows: Iterable[Row]) -> Iterator[tuple[Row, str, str]]:
    """Each row with its UE and its AP."""
    seen: dict[tuple[str, str], int] = {}
    for row in rows:
        if cell_text(row.cells[0]).startswith(("# ", "%")):
            continue
        link = ue, ap = cell_text(row.cell(columns.ue)), cell_text(row.cell(columns.ap))
        if not ue or not ap or len(row.cells) > len(columns.titles):
            raise InputError(f"Row {row.number} does not have a UE, an AP and a value under their titles. Correct it.")
        if seen.setdefault(link, row.number) != row.number:
            raise InputError(
                f"Rows {seen[link]} and {row.number} both hold UE {shown(ue)} and AP {shown(ap)}. "
                "Keep one row for each link, or save draws and antennas as an array."
            )
        yield row, ue, ap
    if not seen:
        raise InputError("There is nothing under the header. Add a row for each link.")


def matrix_from_links(
    columns: LinkColumns, rows: Iterable[Row], holds_gains: bool = False
) -> tuple[Complexes, list[str]]:
    """(K, M). Nodes that are numbered go in the order of their numbers, and others as they first appear.

    A link that is missing is 0, or NaN in a table that `holds_gains`.
    """
    if not columns.values:
        raise InputError("The table lists links, and has no column of values. Add one, such as gain_db.")
    links: dict[tuple[str, str], complex] = {}
    ues: dict[str, None] = {}
    aps: dict[str, None] = {}
    in_degrees = "phase" in columns.values and re.search(r"deg|°", columns.titles[columns.values["phase"]].lower())
    for row, ue, ap in link_rows(columns, rows):
        links[ue, ap], ues[ue], aps[ap] = _value(row, columns, bool(in_degrees), holds_gains), None, None
        check_channel_size(len(ues), len(aps))
    ue_row, ap_column = ({name: index for index, name in enumerate(_ordered(list(nodes)))} for nodes in (ues, aps))
    matrix = np.full((len(ues), len(aps)), math.nan if holds_gains else 0, complex)
    for (ue, ap), value in links.items():
        matrix[ue_row[ue], ap_column[ap]] = value
    notes = [
        f"Read a row for each link, with the UEs {listed(list(ue_row), 3)} and the APs {listed(list(ap_column), 3)}."
    ]
    if len(links) < matrix.size:
        notes.append(f"The table lacks {counted(matrix.size - len(links), 'link')}, taken as not heard.")
    if "phase" in columns.values and not in_degrees:
        notes.append("The phases were taken as radians. If they are degrees, title the column phase_deg.")
    return matrix, notes


def _value(row: Row, columns: LinkColumns, in_degrees: bool, holds_gains: bool) -> complex:
    parts = {part: complex_cell(row, column, holds_gains) for part, column in columns.values.items()}
    if "real" in parts:
        return parts["real"] + 1j * parts["imaginary"]
    if "phase" in parts:
        size, phase = parts["magnitude"].real, parts["phase"].real
        in_db = "db" in columns.value_words
        return cmath.rect(10 ** min(size / 20, 99) if in_db else size, math.radians(phase) if in_degrees else phase)
    return parts["value"]


def _ordered(names: list[str]) -> list[str]:
    numbers = [re.fullmatch(r"(\D*)(\d{1,18})", name, re.ASCII) for name in names]
    if all(numbers) and len({match[1] for match in numbers if match}) == 1:
        return [match[0] for match in sorted(filter(None, numbers), key=lambda match: int(match[2]))]
    return names
