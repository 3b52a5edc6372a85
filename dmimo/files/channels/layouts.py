"""Which array of a file is the channel, and what its axes hold if the user does not say."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from ...base.errors import InputError, shown
from ..arrays import Contents, Stored, chosen_array
from ..arrays.stored import Picks, shape_text
from ..imported import Doubt, listed, option
from ..link_table import matrix_from_links
from ..matrix_files import Arrays, Rows
from ..matrix_table import matrix_from_rows
from .options import BOOK, ChannelOptions

BOOK_GAINS = "gainOverNoisedB"
_BOOK_CHANNELS = ("Hhat", "H", BOOK_GAINS)
_USUAL = {
    "sionna": ("h_freq", "cfr", "H", "h"),
    "deepmimo": ("channel", "channels", "H"),
    BOOK: _BOOK_CHANNELS,
}
# By the number of axes. A UE has one antenna, and in Sionna each batch may be another network.
_LABELS = {
    "sionna": {6: "ue,0,ap,antenna,draw,draw", 7: "0,ue,0,ap,antenna,draw,draw"},
    "deepmimo": {4: "ue,0,antenna,draw", 5: "ap,ue,0,antenna,draw"},
}


@dataclass(frozen=True)
class Found:
    array: Stored
    name: str = ""
    layout: str | None = None
    gains: str | None = None  # the kind of mean gains that it holds
    beside: Contents = field(default_factory=dict)  # the arrays in the same struct, by their own names
    is_matlab: bool = False
    notes: list[str] = field(default_factory=list)

    def scalar(self, *names: str) -> float | None:
        arrays = (self.beside[name] for name in names if name in self.beside)
        return next((array.read().real.item() for array in arrays if array.size == 1), None)

    def usual_labels(self, transpose: bool) -> list[str] | None:
        """None if only the user can tell. They may be more than the axes of a MATLAB array."""
        shape, nodes = self.array.shape, ["ap", "ue"] if transpose else ["ue", "ap"]
        if self.layout == BOOK:
            if self.name.endswith(BOOK_GAINS):
                return ["ap", "ue", *["0"] * (len(shape) - 2)]
            table = self.beside.get(BOOK_GAINS)
            is_one_draw = len(shape) == 2 and table is not None and table.shape[1:2] == shape[1:]
            return [f"ap*{self.book_antennas or 1}", *["draw"] * (not is_one_draw), "ue"]
        if self.layout in _LABELS:
            by_count = _LABELS[self.layout]
            labels = by_count.get(max(len(shape), min(by_count)) if self.is_matlab else len(shape))
            return labels.split(",") if labels else None
        if len(shape) == 2:
            return nodes
        if sum(length > 1 for length in shape) == 2:
            return [nodes.pop(0) if length > 1 else "0" for length in shape]
        return None

    @property
    def book_antennas(self) -> int | None:
        """From the shapes alone, since a script may have used N for something else."""
        rows = self.array.shape[0] if self.array.shape else 0
        counts = [self.beside[name].shape[:1] for name in ("C", "R") if name in self.beside]
        aps = [self.beside[name].shape[:1] for name in (BOOK_GAINS, "D", "APpositions") if name in self.beside]
        counts += [(rows // shape[0],) for shape in aps if shape and shape[0] and not rows % shape[0]]
        return next((shape[0] for shape in counts if shape and shape[0] and not rows % shape[0]), None)

    def unlabelled(self) -> InputError:
        shape = self.array.shape
        if len(shape) < 2:
            return InputError(f"The array has the shape {shown(shape)}. Save a matrix, with a row per UE.")
        example = ",".join([*["0"] * (len(shape) - 3), "draw", "ue", "ap"])
        tools = [name for name, labels in _LABELS.items() if len(shape) in labels and self.layout is None]
        return InputError(
            f"The array has the shape {shape_text(shape)}. Say what each axis holds {option('axes')}, as in {example}. "
            "A number in place of a label takes that one index, from 0."
            + "".join(f" Or give the layout {name}, if it is from there {option('layout')}." for name in tools)
        )


def usual_names(options: ChannelOptions) -> tuple[str, ...]:
    return _USUAL.get(options.layout or "", ("H",))


def found_in(file: Arrays | Rows, options: ChannelOptions) -> Found:
    if isinstance(file, Rows):
        return _table(file, options)
    contents, layout, variable = file.contents, options.layout, options.variable
    if layout is None and options.gains is None and (workspace := _book_channel(contents, variable)):
        layout, name = BOOK, workspace
    elif layout == "deepmimo" and variable is None and (stations := _stations(contents)):
        note = f"Read an AP from each of {listed(stations, 4)}."
        return Found(_stacked([contents[name] for name in stations]), "", layout, None, contents, False, [note])
    else:
        name = _chosen(contents, options)
    owner = name[: name.rfind(".") + 1]
    beside = {other.removeprefix(owner): array for other, array in contents.items() if other.startswith(owner)}
    notes = [f"Read the variable {shown(name)}."] if variable is None and len(contents) > 1 and layout != BOOK else []
    if name == owner + "a" and "tau" in beside:
        raise InputError(f"{shown(name)} holds the gains of single paths. Save paths.cfr(), the frequency response.")
    if name == owner + "H" and options.axes is None and _is_our_wide_export(beside):
        raise InputError(
            "dmimo exported this file from a network with arrays, draws or estimation error, which H alone would lose. "
            "Open its scenario or its figure, or in Python use dmimo.Channel(H, antennas, error)."
        )
    return Found(contents[name], name, layout, options.gains, beside, file.is_matlab, notes)


def _is_our_wide_export(arrays: Contents) -> bool:
    is_ours = {"H", "W", "alpha", "antennas"} <= arrays.keys()
    return is_ours and ("error" in arrays or arrays["H"].size != arrays["alpha"].size)


def likelihood(name: str, array: Stored) -> float:
    is_named = re.search(r"chan|csi|cfr|gain|beta|(^|[._])h($|[^a-z]|hat|est)", name.lower()) is not None
    return 2 * is_named + array.is_complex + math.log10(array.size + 1) / 100


def _chosen(contents: Contents, options: ChannelOptions) -> str:
    usual = list(usual_names(options))
    # Beside positions and the like, one array may have the right number of axes.
    counts = _LABELS.get(options.layout or "", ())
    fitting = [name for name, array in contents.items() if len(array.shape) in counts]
    try:
        return chosen_array(contents, options.variable, usual + (fitting if len(fitting) == 1 else []), likelihood)
    except InputError as error:
        if options.layout is None and any(len(array.shape) in _LABELS["sionna"] for array in contents.values()):
            raise InputError(f"{error} Or give the layout sionna, if it is from there {option('layout')}.") from None
        raise


def _book_channel(contents: Contents, variable: str | None) -> str | None:
    """The name of the array to read, if the variables are those of one workspace of the cell-free book."""
    owners = {name[: name.rfind(".") + 1] for name in contents if name.rpartition(".")[2] in _BOOK_CHANNELS}
    owners = {one for one in owners if one + BOOK_GAINS in contents or {one + "Hhat", one + "C"} <= contents.keys()}
    names = [owner + name for owner in owners for name in _BOOK_CHANNELS if owner + name in contents]
    if variable is not None:
        return variable if variable in names else None
    return names[0] if len(owners) == 1 else None


def _stations(contents: Contents) -> list[str]:
    """DeepMIMO gives an array for each base station. They go in the order of the numbers in their names."""
    names = [name for name, array in contents.items() if len(array.shape) == 4 and array.is_complex]
    if len(names) < 2 or len({(re.sub(r"\d+", "", name), contents[name].shape) for name in names}) > 1:
        return []
    return sorted(names, key=lambda name: [int(number) for number in re.findall(r"\d{1,9}", name)])


def _stacked(arrays: list[Stored]) -> Stored:
    def fetch(picks: Picks) -> np.ndarray:
        return np.stack([arrays[index].read(picks[1:]) for index in picks[0]])

    return Stored((len(arrays), *arrays[0].shape), True, fetch)


def _table(file: Rows, options: ChannelOptions) -> Found:
    gains = options.gains
    if file.links is None:
        has_row_per_ap = None if options.axes is not None else bool(options.transpose)
        matrix, notes = matrix_from_rows(file.rows, has_row_per_ap, gains is not None)
    else:
        gains = gains or (file.links.gains if options.layout is None else None)
        matrix, notes = matrix_from_links(file.links, file.rows, gains is not None)
        matrix = matrix.T if options.transpose else matrix  # its titles say which is which
        if gains != options.gains:
            notes.append(Doubt(f"By their title, the values were read as mean gains of the kind {gains}."))
    return Found(Stored.of(matrix), "", options.layout, gains, notes=notes)
