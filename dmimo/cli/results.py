"""Solutions as the command line prints them."""

import itertools
from typing import Any

import numpy as np

from ..base.units import format_db, format_rate
from ..formulation.caps import full_aps
from ..formulation.solution import Solution
from ..network.scenario import Scenario
from .console import print_table

_MOST_NAMES = 12


def solution_record(scenario: Scenario, algorithm: str, budget: int, solution: Solution) -> dict[str, Any]:
    """It holds no timings, so that two runs can be compared."""
    record = {
        "algorithm": algorithm,
        "budget": budget,
        "status": solution.status,
        "sinr": solution.sinr,
        "upper_bound": solution.upper_bound,
        "rate_bps": scenario.radio.rate_bps(solution.sinr),
        "aps_of_ue": [np.flatnonzero(column).tolist() for column in solution.pairing.T],
    }
    if scenario.hold > 1:
        record["hold"] = scenario.hold
    if any(ue.weight != 1 or ue.guaranteed_bps is not None for ue in scenario.ues):
        record["ue_rates_bps"] = [scenario.radio.rate_bps(sinr) for sinr in solution.ue_sinrs]
        record["shortfall_db"] = solution.shortfall_db
    return record


def print_pairing(scenario: Scenario, solution: Solution) -> None:
    rows, names = [["UE", "Rate", "SINR", "Served by"]], scenario.ap_names
    for name, sinr, column in zip(scenario.ue_names, solution.ue_sinrs, solution.pairing.T, strict=True):
        aps = [names[m] for m in np.flatnonzero(column)]
        more = f" and {len(aps) - _MOST_NAMES} more" if len(aps) > _MOST_NAMES else ""
        rows.append(
            [name, format_rate(scenario.radio.rate_bps(sinr)), format_db(sinr), ", ".join(aps[:_MOST_NAMES]) + more]
        )
    print_table(rows, "<>><")
    _print_caps(scenario, solution)


def _print_caps(scenario: Scenario, solution: Solution) -> None:
    groups = {"At their cap on links": full_aps(scenario, solution.pairing)}
    if scenario.active_aps is not None:
        groups["In use"] = np.logical_or(solution.pairing.any(axis=1), [ap.built for ap in scenario.aps])
    lines = [
        f"{title}: {', '.join(itertools.compress(scenario.ap_names, aps))}."
        for title, aps in groups.items()
        if aps.any()
    ]
    if lines:
        print("", *lines, sep="\n")
