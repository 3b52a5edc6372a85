"""Choosing a mixed-integer solver, and what cvxpy needs to call it."""

import os
import signal
from typing import Any

import cvxpy as cp
from cvxpy.reductions.solvers.conic_solvers.scip_conif import SCIP

from ..base.errors import InputError, install_command, shown

# In order of preference. ECOS's own integer mode is left out: it is known to report false optima.
_SOLVERS = (cp.MOSEK, cp.GUROBI, cp.CPLEX, cp.SCIP)


def integer_solvers() -> list[str]:
    wanted = os.environ.get("DMIMO_MIP_SOLVER", "").upper()
    installed = [name for name in _SOLVERS if name in cp.installed_solvers()]
    if not installed:
        remedy = install_command("pyscipopt")
        raise InputError(f"OPT on the conic engine needs a mixed-integer solver. Install SCIP with: {remedy}")
    if wanted and wanted not in installed:
        raise InputError(f"DMIMO_MIP_SOLVER is {shown(wanted)}. Unset it, or name one of {', '.join(installed)}.")
    return [wanted] if wanted else installed


def solver_keywords(solver: str, seconds: float) -> dict[str, Any]:
    """The keywords of cvxpy's `solve` that run this solver with a time limit."""
    options: dict[str, dict[str, Any]] = {
        cp.MOSEK: {"mosek_params": {"MSK_DPAR_OPTIMIZER_MAX_TIME": seconds}},
        cp.GUROBI: {"TimeLimit": seconds},
        cp.CPLEX: {"cplex_params": {"timelimit": seconds}},
        cp.SCIP: {"solver": _InterruptibleScip(), "scip_params": {"limits/time": seconds}},
    }
    return {"solver": solver} | options[solver]


class _InterruptibleScip(SCIP):
    """SCIP takes Ctrl-C for itself, and cvxpy reports only a failure. This hands the signal on to Python.

    Telling SCIP to leave the signal alone would not do: Python would see it only when the step ends.
    """

    def name(self) -> str:
        return "DMIMO_SCIP"  # cvxpy refuses a custom solver under the name of one of its own

    def _solve(self, model: Any, *arguments: Any, **keywords: Any) -> dict[str, Any]:
        solution = super()._solve(model, *arguments, **keywords)
        if model.getStatus() == "userinterrupt":
            signal.raise_signal(signal.SIGINT)
        return solution
