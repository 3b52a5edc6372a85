"""The drops that are worth a closer look."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import checked_choice
from .drop import Status
from .results import Results

ORDERS = {
    "worst": "Lowest rate",
    "best": "Highest rate",
    "share": "Furthest below OPT",
    "slowest": "Slowest",
    "faulty": "Failed or stopped",
}
_FAULTS = (Status.FAILED, Status.INFEASIBLE, Status.STOPPED)


@dataclass(frozen=True)
class RankedDrop:
    """NaN means unknown."""

    drop: int
    status: Status
    rate_bps: float
    share_of_opt: float
    seconds: float


def ranked_drops(results: Results, order: str, algorithm: str, at: Mapping[str, Any], count: int) -> list[RankedDrop]:
    """The first of the finished drops in this order, for one scheme at one combination of values."""
    experiment, rates = results.experiment, results.rates(algorithm, **at)
    point, scheme = experiment.point_index(at), experiment.algorithms.index(algorithm)
    solves, seconds = results.solves[:, point, scheme], results.seconds(point, scheme)
    opt = results.rates("opt", **at) if "opt" in experiment.algorithms else np.zeros(len(rates))
    shares = np.divide(rates, opt, out=np.full(len(rates), np.nan), where=opt > 0)
    keys = {
        "worst": rates,
        "best": -rates,
        "share": shares,
        "slowest": np.where(np.isnan(rates), np.nan, -seconds),
        "faulty": np.select([solves["status"] == status for status in _FAULTS], list(range(len(_FAULTS))), np.nan),
    }[checked_choice("The order", order, ORDERS)]
    first = [drop for drop in np.argsort(keys, kind="stable")[:count].tolist() if not np.isnan(keys[drop])]
    return [
        RankedDrop(drop, Status(solves["status"][drop]), rates[drop], shares[drop], float(seconds[drop]))
        for drop in first
    ]
