import itertools

import cvxpy as cp
import numpy as np
import pytest

import dmimo
from dmimo.formulation.problem import Problem
from dmimo.precoding.conic import PAPER_RANGE, bisection_steps
from tests.oracles import assert_legal, rayleigh


@pytest.mark.parametrize(
    ("aps", "ues", "side", "budget"), [(4, 4, 1000, 8), (6, 6, 500, 18), (2, 5, 700, 10), (3, 1, 900, 2)]
)
def test_both_engines_agree(aps, ues, side, budget):
    scenario = dmimo.Scenario.random(aps, ues, side, seed=budget)
    pairing = dmimo.solve(scenario, budget, "clust-1").pairing
    dual, conic = (dmimo.precode(scenario, pairing, engine=engine) for engine in ("dual", "conic"))
    assert_legal(conic, scenario.channel())
    assert conic.sinr == pytest.approx(dual.sinr, rel=1e-4)
    assert conic.sinr <= dual.upper_bound and dual.sinr <= conic.upper_bound <= conic.sinr * 1.001


def test_there_is_no_cap_at_40_db():
    channel = np.diag([2000, 3000]) + 1
    assert dmimo.precode(channel, np.ones((2, 2)), engine="conic", tolerance=1e-3).sinr > 3.9e6


def test_a_failing_solver_proves_nothing(monkeypatch):
    def fail(*arguments, **options):
        raise cp.SolverError("numerical trouble")

    channel, pairing = rayleigh(3, 3, seed=1), np.ones((3, 3), bool)
    monkeypatch.setattr(cp.Problem, "solve", fail)
    solution = dmimo.precode(channel, pairing, engine="conic")
    assert_legal(solution, channel)
    assert solution.status == "stopped" and solution.note
    assert solution.upper_bound >= dmimo.precode(channel, pairing).sinr
    assert "infeasible" not in {step.outcome for step in bisection_steps(Problem.of(channel), pairing)}


def test_the_papers_bisection_closes_in_on_the_optimum():
    channel, pairing = rayleigh(3, 3, seed=2), np.ones((3, 3), bool)
    optimum = dmimo.precode(channel, pairing).sinr
    steps = list(bisection_steps(Problem.of(channel), pairing))
    assert len(steps) == 20 and (steps[0].low, steps[0].high) == (0, PAPER_RANGE)
    assert all(step.low <= optimum <= step.high for step in steps)
    for step, following in itertools.pairwise(steps):
        assert following.high - following.low == pytest.approx((step.high - step.low) / 2)
