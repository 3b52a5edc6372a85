"""Positions of APs and UEs, from CSV, TSV, xlsx or GeoJSON, in metres or in degrees."""

from .fitting import Selection, parse_window, scenario_from_sites
from .reading import PositionFile, read_sites
from .sites import Sites

__all__ = ["PositionFile", "Selection", "Sites", "parse_window", "read_sites", "scenario_from_sites"]
