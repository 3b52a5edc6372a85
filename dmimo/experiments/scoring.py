"""Pairings that were made elsewhere for the drops of a sweep, beside the sweep's own schemes."""

import dataclasses
import threading
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import checked_array
from ..base.errors import InputError
from ..base.stopping import Stop
from ..base.units import counted
from ..formulation.filling import NoPairingError
from ..formulation.problem import Problem
from ..formulation.solution import as_heuristic
from ..pairing import SCHEMES
from ..pairing.registry import checked_name
from ..precoding import best_precoder
from ..solving.solve import check_controls
from ..solving.warmup import group_for, warm_up
from .drop import DropResult, FreshRates, Status, Task, described
from .experiment import Experiment
from .results import Results, checked_results
from .schemes import STACK, stored_schemes


def score_sweep(
    results: Results,
    pairings: ArrayLike,
    name: str = "mine",
    *,
    cancel: threading.Event | None = None,
    progress: Callable[[int], None] | None = None,
    **at: float | None,
) -> Results:
    """Give pairings that were made elsewhere the best precoder, on the drops of a sweep.

    Args:
        results: What `sweep` or `load_sweep` returned.
        pairings: (drops, M, K), with a pairing for each finished drop in order. Or (budgets, drops, M, K).
        name: What to call them, as a scheme.
        cancel: An event that ends the work early. The drops that are scored come back.
        progress: Called with the number of drops that are scored.
        **at: A value for each quantity that varies, as for `Experiment.scenario`. The budget is left out if there is a
            stack for each.

    Returns:
        The sweep's results at those values, with one more scheme. A pairing that breaks the budget or a cap counts as
        failed, and `failures` names the rule.

    Raises:
        InputError: If a quantity that varies has no value, the name is taken, or the pairings have the wrong shape.

    Example:
        >>> import numpy as np
        >>> import dmimo
        >>> results = dmimo.sweep(dmimo.Experiment(aps=3, ues=2, budgets=6, algorithms="opt", drops=4), workers=1)
        >>> opt, mine = dmimo.score_sweep(results, np.ones((4, 3, 2))).summary()
        >>> mine.algorithm, round(mine.share_of_opt, 3)
        ('mine', 1.0)
    """
    whole, stacks = checked_results(results).experiment, checked_array("The pairings", pairings, "biuf")
    check_controls(cancel, progress)
    if checked_name(name) in (*whole.algorithms, *SCHEMES.built_in, "hand"):
        raise InputError(f"There is already a scheme named {name}. Give the pairings another name.")
    part = narrowed(whole, at)
    part = dataclasses.replace(part, algorithms=(*part.algorithms, *stored_schemes(name, {name: STACK})))
    drops, column = np.flatnonzero(results.is_finished), part.algorithms.index(name)
    stacks = _checked_stacks(stacks, part, len(drops))
    rows = [whole.points.index(point) for point in part.points]
    scored = Results(part, results.releases)
    for place, drop in enumerate(drops.tolist()):
        result = DropResult.failed(Task(part, drop), "")
        for other, scheme in enumerate(whole.algorithms):
            result.solves[:, part.algorithms.index(scheme)] = results.solves[drop, rows, other]
        used, result.solves["cause"] = np.unique(result.solves["cause"], return_inverse=True)
        result.causes = [results.causes[cause] for cause in used]
        _score_drop(part, stacks[:, place], column, result, cancel)
        if cancel is not None and cancel.is_set():
            break
        scored.add(result)
        if progress:
            progress(scored.finished)
    return scored


def narrowed(experiment: Experiment, at: dict[str, float | None]) -> Experiment:
    """To one network, and to one budget if `at` gives it."""
    experiment.point_index(at)
    if open_ends := [name for name in experiment.varied if name not in (*at, "budget", "links_per_ue")]:
        value = experiment.axes[open_ends[0]][0]
        raise InputError(f"The sweep varies {open_ends[0]}. Say which value is meant, as in {open_ends[0]}={value:g}.")
    fields = {"budgets" if name == "budget" else name: [value] for name, value in at.items()}
    return dataclasses.replace(experiment, **fields)  # type: ignore[arg-type]


def _checked_stacks(stacks: np.ndarray, part: Experiment, drops: int) -> np.ndarray:
    budgets, shape = len(part.points), (drops, part.aps[0], part.ues[0])
    if stacks.shape[-3:] != shape or stacks.ndim > 4:
        raise InputError(
            f"The pairings have shape {stacks.shape}, but the sweep's {counted(drops, 'finished drop')} need "
            f"(drops, M, K) = {shape}."
        )
    if len(stacks := stacks.reshape(-1, *shape)) != budgets:
        raise InputError(
            f"The sweep has {counted(budgets, 'budget')} there, and the pairings are for {len(stacks)}. "
            f"Give a stack for each, or say which is meant, as in budget={part.points[0].budget}."
        )
    return stacks


def _score_drop(
    part: Experiment, pairings: np.ndarray, column: int, result: DropResult, cancel: threading.Event | None
) -> None:
    scenario = part.scenario_at(result.drop, part.points[0])
    try:
        problem = Problem.of(scenario)
    except InputError as error:
        status = Status.INFEASIBLE if isinstance(error, NoPairingError) else Status.FAILED
        result.mark((slice(None), column), status, described(error))
        return
    warm_up(group_for(problem))
    fresh = FreshRates(part, scenario, cancel)
    for row, (point, pairing) in enumerate(zip(part.points, pairings, strict=True)):
        try:
            links = problem.within(point.budget).rules.checked_pairing(pairing)
        except InputError as error:
            result.mark((row, column), Status.FAILED, described(error))
            continue
        with Stop(cancel=cancel) as stop:
            solution = as_heuristic(best_precoder(problem, links, stop))
        # It has no run time, since its pairing was chosen elsewhere.
        result.record((row, column), solution, np.nan, fresh.rate_bps(solution))
