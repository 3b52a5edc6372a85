"""Positions of APs and UEs. `sources` turns any format into tables, `columns` finds the columns of one, and `rows`
reads its sites. `fitting` makes a scenario of them.
"""

from .fitting import Selection, parse_window, scenario_from_sites
from .reading import PositionFile, read_sites
from .sites import Sites

__all__ = ["PositionFile", "Selection", "Sites", "parse_window", "read_sites", "scenario_from_sites"]
