"""What an experiment has found so far."""

import math
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import checked_choice
from ..base.units import counted, format_rate
from ..base.version import VERSION
from .drop import SOLVE, DropResult, Status
from .experiment import Experiment
from .statistics import UNKNOWN, mean, ratio_of_means


@dataclass(frozen=True)
class Summary:
    """One scheme at one combination of values: a row of summary.csv. Intervals are at 95%, and NaN means unknown."""

    aps: int
    ues: int
    side_m: float
    power_w: float
    budget: int
    algorithm: str
    drops: int  # that count: those on which no scheme failed here
    stopped: int  # of those, where this scheme ended before it was done
    failed: int
    rate_bps: float
    rate_low_bps: float
    rate_high_bps: float
    share_of_opt: float
    share_low: float
    share_high: float


def summary_texts(summary: Summary) -> list[str]:
    """The mean rate, its margin, the share of OPT and the faults, as people read them. What is unknown is empty."""
    margin = summary.rate_high_bps - summary.rate_bps
    faults = [f"{count} {word}" for count, word in ((summary.stopped, "stopped"), (summary.failed, "failed")) if count]
    return [
        format_rate(summary.rate_bps) if summary.drops else "-",
        "" if math.isnan(margin) else f"± {format_rate(float(f'{margin:.2g}'))}",
        "" if math.isnan(summary.share_of_opt) else f"{summary.share_of_opt:.1%}",
        ", ".join(faults),
    ]


class Results:
    """Made by `sweep` and `load_sweep`. `finished` counts the drops, and `failures` says why any of them failed."""

    def __init__(self, experiment: Experiment, releases: list[str] | None = None) -> None:
        self.experiment = experiment
        self.releases = [VERSION] if releases is None else releases  # of dmimo, that solved the drops
        self.finished = 0
        self.failures: dict[int, str] = {}
        self.solves = np.zeros((experiment.drops, len(experiment.points), len(experiment.algorithms)), SOLVE)

    def rates(self, algorithm: str, **at: float) -> Floats:
        """The rate per UE of each drop in bit/s, as in `rates("opt", budget=12)`. NaN if it failed or is not done."""
        scheme = self.experiment.algorithms.index(checked_choice("The scheme", algorithm, self.experiment.algorithms))
        solves = self.solves[:, self.experiment.point_index(at), scheme]
        return np.where(solves["status"] == Status.PENDING, np.nan, self.rates_of(solves))

    def summary(self) -> list[Summary]:
        """A row for each scheme at each combination of values."""
        return [row for point in range(self.solves.shape[1]) for row in self.summary_at(point)]

    def summary_at(self, point: int) -> list[Summary]:
        names, values = self.experiment.algorithms, self.experiment.points[point]
        solves = self.solves[self.counted_drops(point), point]
        failed = int((self.solves["status"][:, point] == Status.FAILED).any(axis=1).sum())
        opt = self.rates_of(solves[:, names.index("opt")]) if "opt" in names else None
        rows = []
        for name, column in zip(names, solves.T, strict=True):
            rates, stopped = self.rates_of(column), int((column["status"] == Status.STOPPED).sum())
            share = UNKNOWN if opt is None else ratio_of_means(rates, opt)
            rows.append(Summary(*values, name, len(rates), stopped, failed, *mean(rates), *share))
        return rows

    def counted_drops(self, point: int | slice) -> Ints:
        """A drop counts where every scheme solved it, so that all are compared on the same drops."""
        status = self.solves["status"][:, point].reshape(len(self.solves), -1)
        return np.flatnonzero(((status != Status.PENDING) & (status != Status.FAILED)).all(axis=1))

    def rates_of(self, solves: np.ndarray) -> Floats:
        return self.experiment.radio.rate_bps(np.array(solves["sinr"]))

    @property
    def is_finished(self) -> Bools:
        """For each drop."""
        return self.solves["status"][:, 0, 0] != Status.PENDING

    def add(self, result: DropResult) -> None:
        # The cause comes first, since another thread that sees a failed solve will look it up.
        if result.error:
            self.failures[result.drop] = result.error
        self.solves[result.drop] = result.solves
        self.finished += 1

    def forget_failures(self) -> None:
        for drop in self.failures:
            self.solves[drop] = 0
        self.finished -= len(self.failures)
        self.failures = {}

    def warnings(self) -> list[str]:
        """What a reader of the means has to know."""
        notes = []
        if stopped := int((self.solves["status"] == Status.STOPPED).sum()):
            limit = self.experiment.time_limit or math.inf
            remedy = f" The time limit is {limit:g} s." if math.isfinite(limit) else ""
            notes.append(f"{counted(stopped, 'solve')} stopped unproved, and the best found counts.{remedy}")
        if failures := sorted(self.failures.copy().items()):
            listed = ", ".join(str(drop) for drop, _ in failures[:10]) + (", …" if len(failures) > 10 else "")
            notes.append(
                f"{counted(len(failures), 'drop')} failed ({listed}). Where one failed, no scheme's mean includes it. "
                f"Drop {failures[0][0]}: {failures[0][1]}"
            )
        return notes

    def __repr__(self) -> str:
        return f"<Results of {self.experiment}: {self.finished} finished, {len(self.failures)} failed>"
