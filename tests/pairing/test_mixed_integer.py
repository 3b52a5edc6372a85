import cvxpy as cp
import pytest

import dmimo
from dmimo.pairing import integer_solvers, mixed_integer
from tests.oracles import assert_legal, rayleigh


@pytest.mark.parametrize(
    ("name", "aps", "ues", "budget"), [("opt", 3, 2, 3), ("opt", 2, 3, 4), ("opt-per-ue", 3, 2, 4)]
)
def test_the_papers_method_finds_the_same_optimum(name, aps, ues, budget):
    channel = rayleigh(aps, ues, seed=budget, spread_db=10)
    conic, dual = dmimo.solve(channel, budget, name, engine="conic", tolerance=1e-2), dmimo.solve(channel, budget, name)
    assert_legal(conic, channel, budget)
    assert conic.status == "optimal"
    assert conic.sinr == pytest.approx(dual.sinr, rel=1e-2)
    assert conic.upper_bound >= dual.sinr


@pytest.mark.parametrize("name", ["approx", "clust-1", "clust-2", "random", "priced"])
def test_the_rules_run_on_the_conic_precoder(name):
    channel = rayleigh(3, 2, seed=1, spread_db=10)
    solution = dmimo.solve(channel, 4, name, engine="conic")
    assert_legal(solution, channel, 4)
    assert solution.sinr == pytest.approx(dmimo.precode(channel, solution.pairing).sinr, rel=1e-4)


def test_a_step_that_times_out_is_undecided(monkeypatch):
    channel = rayleigh(4, 4, seed=1)
    monkeypatch.setattr(mixed_integer, "_PAPER_STEP_SECONDS", 0.0)
    solution = dmimo.solve(channel, 7, engine="conic", tolerance=0.1)
    assert solution.status == "stopped" and "undecided" in solution.note
    assert solution.upper_bound >= dmimo.solve(channel, 7).sinr


def test_a_missing_solver_gets_a_remedy(monkeypatch):
    monkeypatch.setattr(integer_solvers, "_SOLVERS", (cp.XPRESS,))
    with pytest.raises(dmimo.InputError, match="pip install"):
        dmimo.solve(rayleigh(2, 2, seed=1), 3, engine="conic")
