import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dmimo
from dmimo.formulation.problem import Problem
from dmimo.pairing.exact import bound_history
from tests.oracles import REFERENCE, CancelAfter, assert_legal, best_of, largest_pairings, rayleigh, reference_channel


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_the_reference_values(case):
    channel = reference_channel(case)
    for row in case["budgets"]:
        for name in ("opt", "opt-per-ue", "clust-1"):
            solution = dmimo.solve(channel, row["budget"], name)
            assert_legal(solution, channel, row["budget"])
            assert solution.sinr == pytest.approx(row[name], rel=2e-4)
            assert name == "clust-1" or (
                solution.status == "optimal" and solution.upper_bound >= row[name] * (1 - 1e-6)
            )


@pytest.mark.parametrize("name", ["opt", "opt-per-ue"])
@pytest.mark.parametrize(
    ("aps", "ues", "budget"),
    [(3, 3, 3), (3, 3, 5), (3, 3, 7), (4, 3, 6), (2, 6, 8), (3, 4, 8), (7, 2, 4), (8, 2, 13), (9, 1, 4), (10, 2, 3)],
)
def test_the_optimum_equals_enumeration(name, aps, ues, budget):
    channel = rayleigh(aps, ues, seed=aps * budget, spread_db=30)
    expected = best_of(channel, largest_pairings(aps, ues, budget, per_ue=name == "opt-per-ue"))
    solution = dmimo.solve(channel, budget, name)
    assert solution.status == "optimal"
    assert solution.sinr == pytest.approx(expected, rel=1.1e-4)
    assert solution.upper_bound >= expected


@pytest.mark.parametrize("seed", range(6))
def test_the_optimum_equals_enumeration_where_ues_hear_few_aps(seed):
    """An AP that a UE cannot hear can still cancel that UE's interference elsewhere."""
    heard = np.array([[1, 1, 0, 0, 0, 0, 0, 0], [1, 1, 1, 1, 1, 1, 1, 1]])
    channel = rayleigh(8, 2, seed, spread_db=30) * heard
    pairings = [pairing for pairing in largest_pairings(8, 2, 4) if pairing[:2, 0].any()]
    solution = dmimo.solve(channel, 4)
    assert solution.status == "optimal"
    assert solution.sinr == pytest.approx(best_of(channel, pairings), rel=1.1e-4)


@pytest.mark.parametrize("aps", [7, 13, 17, 70])
def test_aps_that_nobody_hears_change_nothing(aps):
    """The same optimum must come from each way of listing subsets, and from AP numbers past one machine word."""
    case = REFERENCE[0]
    channel = np.zeros((6, aps), complex)
    channel[:, np.linspace(0, aps - 1, 6).astype(int)] = reference_channel(case)
    row = case["budgets"][1]
    assert dmimo.solve(channel, row["budget"], "opt-per-ue").sinr == pytest.approx(row["opt-per-ue"], rel=2e-4)
    assert dmimo.solve(channel, row["budget"], "opt").sinr == pytest.approx(row["opt"], rel=2e-4)


@settings(max_examples=120, deadline=None, derandomize=True, database=None)
@given(
    case=st.sampled_from(REFERENCE[:10]),
    index=st.integers(0, 3),
    name=st.sampled_from(["opt", "opt-per-ue"]),
    questions=st.integers(0, 40),
    seconds=st.sampled_from([None, 0.002, 0.01]),
)
def test_a_search_stopped_at_any_point_brackets_the_optimum(case, index, name, questions, seconds):
    channel, row = reference_channel(case), case["budgets"][index % len(case["budgets"])]
    seen = []
    solution = dmimo.solve(
        channel, row["budget"], name, cancel=CancelAfter(questions), time_limit=seconds, progress=seen.append
    )
    for state in [*(progress.best for progress in seen), solution]:
        assert_legal(state, channel, row["budget"])
        assert state.sinr <= row[name] * (1 + 2e-4) and row[name] * (1 - 1e-6) <= state.upper_bound
        assert (state.status == "optimal") == (state.upper_bound <= state.sinr * (1 + 1e-4))


@pytest.mark.parametrize(("seed", "budget"), [(1, 24), (2, 32), (3, 40)])
def test_the_pairing_does_not_depend_on_the_threads(seed, budget):
    scenario = dmimo.Scenario.random(8, 8, 500, seed)
    alone, *others = (dmimo.solve(scenario, budget, threads=threads) for threads in (1, 2, 5))
    assert alone.status == "optimal"
    for other in others:
        assert (other.pairing == alone.pairing).all() and (other.sinr, other.upper_bound) == (
            alone.sinr,
            alone.upper_bound,
        )


@pytest.mark.parametrize(("aps", "ues", "budget"), [(12, 12, 48), (70, 5, 100)])
def test_a_stopped_search_is_not_behind_its_start(aps, ues, budget):
    scenario = dmimo.Scenario.random(aps, ues, 800, seed=1)
    rivals = [dmimo.solve(scenario, budget, name) for name in ("priced", "clust-1", "clust-2", "random")]
    solution = dmimo.solve(scenario, budget, time_limit=0.3, start=rivals)
    assert_legal(solution, scenario.channel(), budget)
    assert solution.sinr >= max(rival.sinr for rival in rivals) * (1 - 1e-9)
    assert solution.upper_bound <= Problem.of(scenario).ceiling()


def test_a_start_from_another_network_is_not_taken_on_trust():
    channel = rayleigh(4, 4, seed=1)
    starts = [dmimo.solve(100 * rayleigh(4, 4, seed=2), 8), dmimo.solve(channel, 16), dmimo.solve(rayleigh(2, 3, 1), 6)]
    solution = dmimo.solve(channel, 8, start=starts)
    assert_legal(solution, channel, 8)
    assert solution.sinr == pytest.approx(dmimo.solve(channel, 8).sinr, rel=1e-4)


def test_the_two_bounds_meet_from_either_side():
    case = REFERENCE[0]
    row = case["budgets"][2]
    nodes, best, bound = np.transpose(bound_history(Problem.of(reference_channel(case)), row["budget"]))
    assert len(nodes) > 3
    assert (np.diff(nodes) >= 0).all() and (np.diff(best) >= 0).all() and (np.diff(bound) <= 0).all()
    assert (best[-1], bound[-1]) == pytest.approx((row["opt"], row["opt"]), rel=2e-4)
