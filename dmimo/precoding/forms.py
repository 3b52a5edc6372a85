"""A workspace for a problem, in the form of kernels that suits it."""

import threading

from ..base.arrays import Floats, Ints
from ..formulation.problem import Problem
from .kernels.plain.arrays import PlainArrays, plain_arrays
from .kernels.wide.arrays import WideArrays, WideChannel, wide_arrays, wide_channel
from .kernels.workspace import Workspace, workspace_around

_MAX_KEPT_VALUES = {PlainArrays: 400, WideArrays: 2**15}
_kept = threading.local()


def new_workspace(problem: Problem, targets: Floats, stop: Ints, largest_set: int) -> Workspace:
    """At uniform prices. `largest_set` is the most APs that a UE will have."""
    if problem.is_plain:
        return workspace_around(plain_arrays(problem.gains_by_draw[0], largest_set), problem.aps, targets, stop)
    return workspace_around(wide_arrays(_in_lanes(problem), largest_set), problem.aps, targets, stop)


def passing_workspace(problem: Problem, targets: Floats, stop: Ints, largest_set: int) -> Workspace:
    """Good until this thread's next call. Making a small one takes as long as solving in it, so the last is kept."""
    if problem.gain.size > _MAX_KEPT_VALUES[PlainArrays if problem.is_plain else WideArrays]:
        return new_workspace(problem, targets, stop, largest_set)
    shape = problem.gain.shape, problem.antennas.tobytes(), problem.error is None or problem.error.shape
    if getattr(_kept, "shape", None) != shape:
        _kept.space, _kept.shape = new_workspace(problem, targets, stop, problem.aps), shape
    last = _kept.space
    last.ap_prices.fill(1 / problem.aps)
    last.ue_prices.fill(1 / problem.ues)
    inner = type(last.inner)(problem.gains_by_draw[0] if problem.is_plain else _in_lanes(problem), *last.inner[1:])
    return Workspace(inner, targets, stop, *last[3:])


def _in_lanes(problem: Problem) -> WideChannel:
    if "lanes" not in problem.derived:
        problem.derived["lanes"] = wide_channel(problem.gains_by_draw, problem.antennas, problem.unit_error)
    return problem.derived["lanes"]
