"""Each drop's best pairing, kept beside its network as labelled data."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..base.arrays import Bools
from ..base.errors import InputError
from ..base.limits import MAX_KEPT_VALUES
from ..channel.known import Channel
from .document import as_typed
from .drop import Status, is_solved
from .experiment import Experiment, Point
from .results import Results

PAIRINGS = "pairings.bin"
_WRITTEN = b"\x01"


def kept_scheme(experiment: Experiment) -> str:
    """The one whose pairings are kept. Raises if the sweep cannot keep any."""
    values = experiment.drops * experiment.aps[-1] * experiment.ues[-1]
    if (values := values * (experiment.antennas[-1] if 1 in experiment.hold else 1)) > MAX_KEPT_VALUES:
        raise InputError(
            f"The kept drops would hold {values:,} channel values, and the limit is {MAX_KEPT_VALUES:,}. "
            "Split the sweep into several, with different seeds."
        )
    for name in ("opt", "priced"):
        if name in experiment.algorithms:
            return name
    raise InputError("The kept pairings are those of OPT, or else of PRICED. Add one of them to the schemes.")


class PairingFile:
    """A slot for each drop, so that they can come in any order: a bit for each link at each point, and then a mark."""

    def __init__(self, path: Path, experiment: Experiment) -> None:
        self.path, self._points = path, experiment.points
        self._starts = np.cumsum([0, *(-(-point.aps * point.ues // 8) for point in self._points)]).tolist()
        self._slot = self._starts[-1] + len(_WRITTEN)

    def write(self, drop: int, pairings: Mapping[int, Bools]) -> None:
        slot = bytearray(self._starts[-1])
        for point, pairing in pairings.items():
            slot[self._starts[point] : self._starts[point + 1]] = np.packbits(pairing).tobytes()
        self.path.touch()
        with self.path.open("r+b") as file:
            file.seek(drop * self._slot)
            file.write(slot + _WRITTEN)

    def written(self, drops: int) -> Bools:
        marks = np.zeros(drops, bool)
        found = self._slots()[:drops, -1] == ord(_WRITTEN)
        marks[: len(found)] = found
        return marks

    def read(self, drops: np.ndarray, point: int) -> Bools:
        """(drops, M, K)"""
        aps, ues = self._points[point][:2]
        packed = self._slots()[drops, self._starts[point] : self._starts[point + 1]]
        return np.unpackbits(packed, axis=1, count=aps * ues).astype(bool).reshape(-1, aps, ues)

    def _slots(self) -> np.ndarray:
        count = self.path.stat().st_size // self._slot if os.path.lexists(self.path) else 0
        return np.memmap(self.path, np.uint8, "r", shape=(count, self._slot)) if count else np.empty((0, self._slot))


def kept_names(experiment: Experiment, suffix: str) -> list[str]:
    """A file for each point, so that its arrays have one shape, as in drops-side500-budget12.npz."""
    varied = ["budget" if name == "links_per_ue" else name for name in experiment.varied]
    stems = ("".join(f"-{name}{as_typed(getattr(point, name))}" for name in varied) for point in experiment.points)
    return [f"drops{stem}.{suffix}" for stem in stems]


def kept_variables(results: Results, file: PairingFile) -> Iterator[dict[str, Any]]:
    """For each point, of the finished drops. Where there is no pairing, it is all false and the status says why."""
    experiment, name = results.experiment, kept_scheme(results.experiment)
    drops = np.flatnonzero(results.is_finished & file.written(experiment.drops))
    network: tuple[object, ...] = ()
    for index, point in enumerate(experiment.points if drops.size else ()):
        if point[:-1] != network:
            network, arrays = point[:-1], _networks(experiment, drops, point)
        solves = results.solves[drops, index, experiment.algorithms.index(name)]
        yield {
            "drop": drops,
            **arrays,
            "pairing": file.read(drops, index) & is_solved(solves)[:, None, None],
            "status": np.array([Status(status).name.lower() for status in solves["status"]]),
            "sinr": solves["sinr"],
            "upper_bound": solves["upper_bound"],
            "rate_bps": results.rates_of(solves, index),
            **({"fresh_rate_bps": solves["fresh_bps"]} if experiment.has_fresh_rates else {}),
            "algorithm": name,
            **{key: value for key, value in point._asdict().items() if key in _SETTINGS and value is not None},
        }


_SETTINGS = ("budget", "antennas", "hold", "max_links", "active_aps")


def _networks(experiment: Experiment, drops: np.ndarray, point: Point) -> dict[str, np.ndarray]:
    """The channel is as a user's scheme gets it. That of a held pairing would be many times the size of the rest."""
    stacks: dict[str, np.ndarray] = {}
    for row, drop in enumerate(drops.tolist()):
        scenario = experiment.scenario_at(drop, point)
        channel = Channel.of(scenario)
        arrays = {
            "seed": np.array(scenario.seed, np.int64),
            "gains": channel.gains,
            "H": channel.h if point.hold == 1 else None,
            "pilots": channel.pilots,
            "ap_positions_m": scenario.ap_positions,
            "ue_positions_m": scenario.ue_positions,
        }
        for name, array in arrays.items():
            if array is not None:
                if not row:
                    stacks[name] = np.empty((len(drops), *array.shape), array.dtype)
                stacks[name][row] = array
    return stacks
