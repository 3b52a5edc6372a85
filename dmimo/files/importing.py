"""The library's way in for your own data. What was left out or assumed is reported as a UserWarning."""

import warnings
from collections.abc import Mapping, Sequence

from ..channel.radio import Radio, checked_radio
from ..network.scenario import Scenario, checked_scenario
from .channels import ChannelOptions, read_channel
from .disk import FilePath, checked_path, read_bytes
from .imported import Imported
from .matrix_files import source_at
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
    columns: Mapping[str, str | int | None] | str | None = None,
    ue_columns: Mapping[str, str | int | None] | str | None = None,
    unit: str | None = None,
    floor: str | int | None = None,
    merge: bool = False,
) -> Scenario:
    r"""Make a scenario from tables, maps or arrays of positions, in metres or in latitude and longitude.

    Whatever is left out or assumed is reported as a `UserWarning`.

    Args:
        aps, ues: The files of the APs and of the UEs. One file can hold both kinds if it has a type column.
        window: Keeps only the nodes within these west, south, east and north edges, in the files' degrees or metres.
        sample_aps, sample_ues: Keep only this many nodes, drawn at random from those in the window.
        side: The side of the square, in metres. If left out, the square is fitted around the nodes.
        seed: Fixes the samples and the channel.
        radio: The radio settings. `Radio()` if left out.
        encoding: The code page of a text file that is not Unicode, such as "cp1250". Windows-1252 if left out.
        columns: Gives columns their roles, by title or by number from 1, as in {"lat": 8, "lon": 7, "name": "Site"}.
        ue_columns: The same for the file of the UEs, where that differs.
        unit: That of x and y: "m", "mm", "cm", "km", "ft", "in" or "deg". Metres, if the titles name none either.
        floor: Keeps only the nodes of this floor.
        merge: Makes one AP of those that share a place, as the sectors and bands of a site do.

    Returns:
        A scenario with those nodes, whose channel comes from the model.

    Raises:
        InputError: If no file is given, if one cannot be read or is ambiguous, or if the nodes are past the limits.

    Example:
        >>> import dmimo
        >>> with open("sites.csv", "w") as file:
        ...     print("name,type,x,y", "Roof,AP,20,30", "Lab,UE,100,80", sep="\n", file=file)
        >>> site = dmimo.import_positions("sites.csv", unit="m")
        >>> site.ap_names, site.ue_positions.tolist()
        (('Roof',), [[100.0, 80.0]])
    """
    selection = Selection(window, sample_aps, sample_ues, floor, merge)
    sites = read_sites(*position_files(aps, ues, columns, ue_columns), encoding, selection.keeps_all, unit)
    base = Scenario(seed=seed, radio=Radio() if radio is None else radio)
    return _reported(scenario_from_sites(sites, selection, base, side))


def import_channel(
    path: FilePath,
    *,
    transpose: bool = False,
    raw: bool = False,
    variable: str | None = None,
    radio: Radio | None = None,
    axes: str | Sequence[str | int] | None = None,
    layout: str | None = None,
    gains: str | None = None,
    subcarriers: int | None = None,
) -> Scenario:
    """Make a scenario from a channel, or from its mean gains, in a .npy, .npz, .mat, HDF5, .xlsx or CSV file.

    Whatever is left out or assumed is reported as a `UserWarning`.

    Args:
        path: The file. By default its matrix has a row per UE, and is already divided by the noise amplitude.
        transpose: True if the matrix has a row per AP.
        raw: True if it holds plain amplitude gains. They are then divided by the noise amplitude that `radio` gives.
        variable: The name of the variable or the sheet, such as "runs{2}.H". If left out, `H` or the only matrix.
        radio: The radio settings. If left out, they are `Radio()` with what a layout finds in the file.
        axes: A label for each axis, as in "ap,ue,draw". A label is "ue", "ap", "antenna", "draw", "re-im" for the two
            parts of a complex value, "ap*4" for APs of four adjacent antennas, or the one index to take, from 0.
            A Python slice takes a part of an axis, as in "draw=0:100:2".
        layout: "sionna", "deepmimo" or "cell-free-book" reads that tool's axes, units and positions. A workspace of
            the book is recognised without it. "plain" reads the values as they are, whatever they look like.
        gains: Says that the file holds mean gains, for which the fading is drawn: "db" for path gains such as -72,
            "loss-db" for path losses such as 72, "snr-db" for the SNR at 1 W, or "linear" for power gains.
        subcarriers: The number of subcarriers by which DeepMIMO divided the power, if the array has only some.

    Returns:
        A scenario with that channel, which holds one pairing over all its draws. Unless the file has positions, the
        nodes are laid out only for drawing.

    Raises:
        InputError: If the file cannot be read, is ambiguous or is past the limits, if the options do not fit it, or if
            it holds no array of finite numbers.

    Example:
        >>> import numpy as np
        >>> import dmimo
        >>> np.save("H.npy", [[30, 10, 0], [10j, 20, 40]])
        >>> dmimo.import_channel("H.npy").channel().shape
        (2, 3)
        >>> np.save("stack.npy", np.full((3, 4, 2, 50), 1j))
        >>> dmimo.Channel.of(dmimo.import_channel("stack.npy", axes="ap,antenna,ue,draw=0:8"))
        Channel(2 UEs, 3 APs, 12 antennas, 8 draws)
    """
    options = ChannelOptions(transpose, raw, variable, axes, layout, gains, subcarriers)
    base = Radio() if radio is None else checked_radio(radio)
    stated = () if radio is None else vars(radio)
    return _reported(read_channel(source_at(path), options, base, stated).network())


def import_background(scenario: Scenario, path: FilePath, *, width: float | None = None, page: int = 1) -> Scenario:
    """Put a floor plan or a map behind a scenario. The picture is only drawn: its walls do not change the channel.

    Args:
        scenario: The network.
        path: A PDF, an SVG drawing, or a PNG, JPEG, WebP, GIF or BMP picture.
        width: The width of the plan in metres, without its blank margins. The area is fitted to the plan, and nodes
            and walls stretch with it unless their positions were imported. If left out, the area stays, and the
            picture's longer edge spans the area's, from the lower left corner.
        page: The page of a PDF, from 1.

    Returns:
        A new scenario that holds the picture, scaled down if it is large.

    Raises:
        InputError: If `scenario` is not a `Scenario`, if the file is not readable, lacks the page or is past the
            limits, or if the area would be outside its range or leave out an imported position.

    Example:
        >>> from PIL import Image
        >>> import dmimo
        >>> Image.new("RGB", (120, 50), "grey").save("floor.png")
        >>> dmimo.import_background(dmimo.Scenario(), "floor.png", width=60).extent
        (60.0, 25.0)
    """
    from .background import read_plan, with_plan

    checked_scenario(scenario)
    plan = read_plan(read_bytes(path), page)
    return _reported(Imported(with_plan(scenario, plan, width), plan.notes))


def position_files(
    aps: FilePath | None, ues: FilePath | None, columns: object, ue_columns: object
) -> tuple[PositionFile | None, PositionFile | None]:
    def file(path: FilePath | None, picks: object, is_shared: bool) -> PositionFile | None:
        return None if path is None else PositionFile(checked_path(path).name, read_bytes(path), picks, is_shared)

    is_shared = ue_columns is None and aps is not None
    return file(aps, columns, False), file(ues, columns if ue_columns is None else ue_columns, is_shared)


def _reported(imported: Imported) -> Scenario:
    for note in imported.notes:
        warnings.warn(str(note), stacklevel=3)
    return imported.scenario
