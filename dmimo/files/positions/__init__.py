"""Positions of APs and UEs, from CSV, TSV, xlsx or GeoJSON, in metres or in degrees."""

from .fitting import Selection, scenario_from_sites
from .reading import PositionFile, read_sites
from .sites import Sites

__all__ = ["PositionFile", "Selection", "Sites", "read_sites", "scenario_from_sites"]
