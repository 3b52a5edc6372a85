"""The library's way in for your own data. What was left out or assumed is reported as a UserWarning."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from ..channel.radio import Radio, checked_radio
from ..network.scenario import Scenario, checked_scenario
from .disk import FilePath, read_bytes
from .imported import Imported
from .matrices import MatrixOptions, network_from_matrix
from .positions import PositionFile, Selection, read_sites, scenario_from_sites


def import_positions(
    aps: FilePath | None = None,
    ues: FilePath | None = None,
    *,
    window: Sequence[float] | None = None,
    sample_aps: int | None = None,
    sample_ues: int | None = None,
    side: float | None = None,
    seed: int = 1,
    radio: Radio | None = None,
    encoding: str | None = None,
) -> Scenario:
    """A scenario from CSV, TSV, xlsx or GeoJSON files, in metres or in latitude and longitude.

    With a type column, one file can hold both kinds. `window` is (west, south, east, north) in the files' own units,
    and the samples are drawn inside it from `seed`. Without a `side`, the square fits the nodes.
    """
    selection = Selection(window, sample_aps, sample_ues)
    sites = read_sites(position_file(aps), position_file(ues), encoding, selection.keeps_all)
    base = Scenario(seed=seed, radio=Radio() if radio is None else radio)
    return _reported(scenario_from_sites(sites, selection, base, side))


def import_channel(
    path: FilePath,
    *,
    transpose: bool = False,
    raw: bool = False,
    variable: str | None = None,
    radio: Radio | None = None,
) -> Scenario:
    """A scenario from a channel matrix in a .npy, .npz, .mat, .xlsx or CSV file.

    The matrix has a row per UE unless `transpose`. It is divided by the noise amplitude already, unless `raw`: then
    `radio` gives the noise.
    """
    radio = Radio() if radio is None else checked_radio(radio)
    return _reported(network_from_matrix(read_bytes(path), MatrixOptions(transpose, raw, variable), radio))


def import_background(scenario: Scenario, path: FilePath) -> Scenario:
    """The scenario with a floor plan or a map behind it. The picture's longer edge spans the square."""
    from .background import background_uri

    return checked_scenario(scenario).replace(background=background_uri(read_bytes(path)))


def position_file(path: FilePath | None) -> PositionFile | None:
    if path is None:
        return None
    data = read_bytes(path)
    return PositionFile(Path(path).name, data)


def _reported(imported: Imported) -> Scenario:
    for note in imported.notes:
        warnings.warn(note, stacklevel=3)
    return imported.scenario
