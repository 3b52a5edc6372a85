"""What an experiment has found so far."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.errors import InputError, checked_choice, shown
from ..base.units import counted, format_rate
from ..base.version import VERSION
from .drop import SOLVE, DropResult, Status, is_solved
from .experiment import Experiment
from .schemes import UsersName, scheme_named, unknown_schemes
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
    drops: int  # that count: those on which neither this scheme nor a built-in one failed here
    stopped: int  # of those, where this scheme ended before it was done
    failed: int
    rate_bps: float
    rate_low_bps: float
    rate_high_bps: float
    share_of_opt: float
    share_low: float
    share_high: float
    antennas: int
    pilots: int | None
    hold: int
    max_links: int | None
    active_aps: int | None
    infeasible: int  # drops in which the caps leave no pairing
    fresh_rate_bps: float  # in a sweep that holds pairings, their mean rate on draws that they were not chosen for
    fresh_low_bps: float
    fresh_high_bps: float


def summary_texts(summary: Summary) -> list[str]:
    """The mean rate, its margin, the share of OPT, the rate on fresh draws and the faults. What is unknown is empty."""
    margin = summary.rate_high_bps - summary.rate_bps
    counts = {"stopped": summary.stopped, "failed": summary.failed, "with no pairing": summary.infeasible}
    faults = [f"{count} {words}" for words, count in counts.items() if count]
    return [
        format_rate(summary.rate_bps) if summary.drops else "-",
        "" if math.isnan(margin) else f"± {format_rate(float(f'{margin:.2g}'))}",
        "" if math.isnan(summary.share_of_opt) else f"{summary.share_of_opt:.1%}",
        "" if math.isnan(summary.fresh_rate_bps) else format_rate(summary.fresh_rate_bps),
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
        self.causes = [""]  # of the solves that have no result
        self._place_of = {"": 0}
        self._is_built_in = np.array([not isinstance(name, UsersName) for name in experiment.algorithms])

    def rates(self, algorithm: str, **at: float | None) -> Floats:
        """Give one scheme's rate in each drop.

        Args:
            algorithm: The scheme's name.
            **at: Values of the quantities that vary, as for `Experiment.scenario`.

        Returns:
            An array with the rate per UE of each drop, in bit/s. It is NaN where the solve has no result.

        Raises:
            InputError: If the experiment has no such scheme, quantity or value.

        Example:
            >>> import dmimo
            >>> results = dmimo.sweep(dmimo.Experiment(aps=3, ues=2, drops=3), workers=1)
            >>> results.rates("opt", budget=4).shape
            (3,)
        """
        scheme = self.experiment.algorithms.index(checked_choice("The scheme", algorithm, self.experiment.algorithms))
        solves = self.solves[:, point := self.experiment.point_index(at), scheme]
        return np.where(is_solved(solves), self.rates_of(solves, point), np.nan)

    def summary(self) -> list[Summary]:
        """Average the results over the drops.

        Returns:
            A row for each scheme at each combination of values. Its attributes hold the columns of summary.csv, such as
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
        solves = self.solves[:, point].copy()  # a run may be adding to them
        has_failed, is_counted = solves["status"] == Status.FAILED, self._counted(solves)
        has_failed |= has_failed[:, self._is_built_in].any(axis=1, keepdims=True)
        infeasible = int((solves["status"] == Status.INFEASIBLE).any(axis=1).sum())
        rates, rows = self.rates_of(solves, point), []
        for scheme, name in enumerate(names):
            own = rates[drops := is_counted[:, scheme], scheme]
            share = ratio_of_means(own, rates[drops, names.index("opt")]) if "opt" in names else UNKNOWN
            counts = len(own), int((solves["status"][drops, scheme] == Status.STOPPED).sum())
            figures = *counts, int(has_failed[:, scheme].sum()), *mean(own), *share
            cells: tuple[Any, ...] = *values[:4], values.budget, str(name), *figures, *values[4:-1], infeasible
            fresh = mean(solves["fresh_bps"][drops, scheme]) if self.experiment.has_fresh_rates else UNKNOWN
            rows.append(Summary(*cells + fresh))
        return rows

    def counted_drops(self, point: int | slice, scheme: int) -> Ints:
        return np.flatnonzero(self._counted(self.solves[:, point])[..., scheme].reshape(len(self.solves), -1).all(1))

    def _counted(self, solves: np.ndarray) -> Bools:
        """A drop counts where every built-in scheme solved it, so that they are compared on the same drops.

        The failure of a user's scheme takes the drop from that scheme alone.
        """
        solved = is_solved(solves)
        return solved & solved[..., self._is_built_in].all(axis=-1, keepdims=True)

    def seconds(self, point: int, scheme: int) -> Floats:
        """For each drop. An exact scheme began with the answers of the schemes that it bounds, so their time counts."""
        schemes = list(map(scheme_named, self.experiment.algorithms))
        starts = [
            column for column, other in enumerate(schemes) if schemes[scheme].bounds(other) and not other.on_request
        ]
        seconds = self.solves["seconds"][:, point].astype(float)
        return seconds[:, scheme] + np.nansum(seconds[:, starts], axis=1)

    def rates_of(self, solves: np.ndarray, point: int) -> Floats:
        """Of solves with the pilots of this point."""
        return self.experiment.radio_with(self.experiment.points[point].pilots).rate_bps(np.array(solves["sinr"]))

    @property
    def is_finished(self) -> Bools:
        """For each drop."""
        return self.solves["status"][:, 0, 0] != Status.PENDING

    def add(self, result: DropResult) -> None:
        """A drop that has finished before keeps the solves that this result lacks."""
        # The causes come first, since another thread that sees a failed solve will look it up.
        solves, was_finished = result.solves.copy(), self.solves["status"][result.drop, 0, 0] != Status.PENDING
        solves["cause"] = np.array(list(map(self.place_of, result.causes)))[solves["cause"]]
        self.solves[result.drop] = np.where(solves["status"] == Status.PENDING, self.solves[result.drop], solves)
        self.note_failure(result.drop)
        self.finished += not was_finished

    def place_of(self, cause: str) -> int:
        if cause not in self._place_of:
            self._place_of[cause] = len(self.causes)
            self.causes.append(cause)
        return self._place_of[cause]

    def note_failure(self, drop: int) -> None:
        solves = self.solves[drop]
        if (causes := solves["cause"][solves["status"] == Status.FAILED]).size:
            self.failures[drop] = self.causes[causes[0]] or "The cause is unknown."
        else:
            self.failures.pop(drop, None)

    def failed_schemes(self, drop: int) -> tuple[str, ...]:
        has_failed = (self.solves["status"][drop] == Status.FAILED).any(axis=0)
        return tuple(itertools.compress(self.experiment.algorithms, has_failed))

    def forget_failures(self) -> None:
        """A drop in which only users' schemes failed stays, with the results of the others."""
        for drop in list(self.failures):
            if not all(isinstance(name, UsersName) for name in self.failed_schemes(drop)):
                self.solves[drop] = 0
                self.finished -= 1
                del self.failures[drop]

    def warnings(self) -> list[str]:
        """Say what a reader of the means has to know.

        Returns:
            A message each about solves that stopped unproved, drops that failed, drops in which the caps leave no
            pairing, and schemes that are not loaded, if there are any.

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
        has_failed = (self.solves["status"] == Status.FAILED).any(axis=1)
        is_lost = has_failed[:, self._is_built_in].any(axis=1)
        if is_lost.any():
            left_out = "{} failed ({}). Where one failed, no scheme's mean includes it."
            notes.append(self._about(left_out, is_lost, Status.FAILED, self._is_built_in))
        for scheme, name in enumerate(self.experiment.algorithms):
            if (drops := has_failed[:, scheme] & ~is_lost).any():
                left_out = f"{name} failed on {{}} ({{}}). Where it failed, only its own mean leaves the drop out."
                notes.append(self._about(left_out, drops, Status.FAILED, [scheme]))
        if (drops := (self.solves["status"] == Status.INFEASIBLE).any(axis=(1, 2))).any():
            left_out = "The caps leave no pairing in {} ({}). Where they leave none, no mean includes the drop."
            notes.append(self._about(left_out, drops, Status.INFEASIBLE, slice(None)))
        return notes + [
            f"The scheme {name} is not loaded. Its saved results are shown, and only a new run needs its function."
            for name in unknown_schemes(self.experiment.algorithms)
        ]

    def _about(self, template: str, drops: Bools, status: Status, schemes: Any) -> str:
        """The template takes the count of the drops and their numbers. The first one's cause follows it."""
        numbers = np.flatnonzero(drops)
        listed = ", ".join(map(str, numbers[:10])) + (", …" if len(numbers) > 10 else "")
        solves = self.solves[numbers[0]][:, schemes]
        causes = solves["cause"][solves["status"] == status]
        cause = f" Drop {numbers[0]}: {self.causes[causes[0]]}" if causes.size else ""
        return template.format(counted(len(numbers), "drop"), listed) + cause

    def __repr__(self) -> str:
        return f"<Results of {self.experiment}: {self.finished} finished, {len(self.failures)} failed>"


def checked_results(results: object) -> Results:
    if not isinstance(results, Results):
        raise InputError(f"Give the results of dmimo.sweep or dmimo.load_sweep, not {shown(results)}.")
    if not results.finished:
        raise InputError("No drop of this sweep has finished. Run it first.")
    return results
