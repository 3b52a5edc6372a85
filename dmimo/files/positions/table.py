"""What every format of positions is turned into."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..tables import Row


@dataclass(frozen=True)
class Table:
    top: list[Row]  # enough rows to find the columns by
    rows: Iterable[Row]  # all of them, from the top, to be gone through once
    delimiter: str = ""  # of text
    fixed: dict[str, int] = field(default_factory=dict)  # by role, the columns that the format itself defines
    notes: list[str] = field(default_factory=list)
    rows_above: int = 0  # titles that were skipped before the top
