"""A network from a file that holds either a scenario or a channel matrix."""

from ..radio import Radio
from ..scenario import Scenario
from .imported import Imported
from .matrices import MatrixOptions, read_matrix
from .text import looks_like_json


def is_scenario_file(data: bytes, name: str) -> bool:
    return name.lower().endswith(".json") or looks_like_json(data)


def network_from_matrix(data: bytes, options: MatrixOptions, radio: Radio) -> Imported:
    channel, notes = read_matrix(data, options, radio)
    return Imported(Scenario.from_channel(channel, radio=radio), notes)
