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
    """The results of an experiment so far, as `sweep` and `load_sweep` return them.

    Attributes:
        experiment: The settings.
        finished: The number of drops that are done, including those that failed.
        failures: The cause of each failed drop, by the drop's number.
    """

    def __init__(self, experiment: Experiment, releases: list[str] | None = None) -> None:
        self.experiment = experiment
        self.releases = [VERSION] if releases is None else releases  # of dmimo, that solved the drops
        self.finished = 0
        self.failures: dict[int, str] = {}
        self.solves = np.zeros((experiment.drops, len(experiment.points), len(experiment.algorithms)), SOLVE)

    def rates(self, algorithm: str, **at: float) -> Floats:
        """Give one scheme's rate in each drop.

        Args:
            algorithm: The scheme's name.
            **at: Values of the quantities that vary, as for `Experiment.scenario`.

        Returns:
            An array with the rate per UE of each drop, in bit/s. It is NaN where the solve failed or is not done.

        Raises:
            InputError: If the experiment has no such scheme, quantity or value.

        Example:
            >>> import dmimo
            >>> results = dmimo.sweep(dmimo.Experiment(aps=3, ues=2, drops=3), workers=1)
            >>> results.rates("opt", budget=4).shape
            (3,)
        """
        scheme = self.experiment.algorithms.index(checked_choice("The scheme", algorithm, self.experiment.algorithms))
        solves = self.solves[:, self.experiment.point_index(at), scheme]
        return np.where(solves["status"] == Status.PENDING, np.nan, self.rates_of(solves))

    def summary(self) -> list[Summary]:
        """Average the results over the drops.

        Returns:
            A row for each scheme at each combination of values. Its attributes are the columns of summary.csv, such as
            `algorithm`, `budget`, `rate_bps` and `share_of_opt`.

        Example:
            >>> import dmimo
            >>> experiment = dmimo.Experiment(aps=3, ues=2, budgets=[2, 4], algorithms="opt", drops=3)
            >>> [(row.budget, row.drops) for row in dmimo.sweep(experiment, workers=1).summary()]
            [(2, 3), (4, 3)]
        """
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
        """Say what a reader of the means has to know.

        Returns:
            A message about the solves that stopped unproved and one about the drops that failed, if there are any.

        Example:
            >>> import dmimo
            >>> dmimo.sweep(dmimo.Experiment(aps=3, ues=2, drops=3), workers=1).warnings()
            []
        """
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
