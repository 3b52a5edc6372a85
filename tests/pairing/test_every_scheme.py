"""What holds for every row of the table of schemes."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dmimo
from dmimo.pairing import SCHEMES
from tests.oracles import CancelAfter, assert_legal, rayleigh

pytestmark = pytest.mark.parametrize("name", SCHEMES)


@pytest.mark.parametrize(
    ("aps", "ues", "budget"), [(1, 1, 1), (1, 4, 4), (5, 1, 3), (3, 7, 11), (8, 3, 10), (5, 5, 14)]
)
def test_the_answer_is_legal_repeatable_and_under_the_optimum(name, aps, ues, budget):
    channel, power = rayleigh(aps, ues, seed=budget), np.linspace(0.5, 2, aps)
    solution, again = (dmimo.solve(channel, budget, name, power=power, seed=4) for _ in range(2))
    assert_legal(solution, channel, budget, power)
    assert (solution.pairing == again.pairing).all() and solution.sinr == again.sinr
    assert solution.status == ("optimal" if SCHEMES[name].exact else "heuristic")
    assert (solution.upper_bound is not None) == SCHEMES[name].exact
    assert solution.sinr == pytest.approx(dmimo.precode(channel, solution.pairing, power=power).sinr, rel=2e-6)
    assert solution.sinr <= dmimo.solve(channel, budget, power=power).upper_bound
    assert not SCHEMES[name].per_ue or (solution.pairing.sum(axis=0) == budget // ues).all()


def test_a_budget_above_all_links_means_full_sharing(name):
    channel = rayleigh(4, 3, seed=1)
    assert dmimo.solve(channel, 1000, name).sinr == pytest.approx(
        dmimo.precode(channel, np.ones((4, 3))).sinr, rel=2e-6
    )


@pytest.mark.parametrize("budget", [4, 5, 8])
def test_no_ue_is_left_with_only_aps_that_it_cannot_hear(name, budget):
    channel = rayleigh(6, 4, seed=2) * (np.arange(6) == np.array([5, 0, 3, 3])[:, None])
    for seed in range(4):
        assert_legal(dmimo.solve(channel, budget, name, seed=seed), channel, budget)


@pytest.mark.parametrize("seed", range(3))
def test_forced_and_forbidden_links_are_respected(name, seed):
    scenario = dmimo.Scenario.random(5, 4, 600, seed)
    strength = np.abs(scenario.channel())
    for ue in range(3):
        scenario = scenario.with_link(int(strength[ue].argmin()) + 1, ue + 1, "forced")
        scenario = scenario.with_link(int(strength[ue].argmax()) + 1, ue + 1, "forbidden")
    for budget in (4, 9, 20):
        solution = dmimo.solve(scenario, budget, name)
        assert_legal(solution, scenario.channel(), budget)
        assert solution.pairing[scenario.forced].all() and not solution.pairing[scenario.forbidden].any()


@pytest.mark.parametrize("options", [{"time_limit": 0}, {"cancel": CancelAfter(0)}], ids=["limit", "cancel"])
def test_a_solve_stopped_at_once_is_legal_and_says_so(name, options):
    channel = rayleigh(70, 12, seed=3)
    solution = dmimo.solve(channel, 36, name, **options)
    assert_legal(solution, channel, 36)
    assert solution.status == "stopped"


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(
    shape=st.sampled_from([(2, 14), (3, 9), (4, 4), (6, 3), (5, 5)]),
    seed=st.integers(0, 10**6),
    spread_db=st.sampled_from([0, 120]),
    fault=st.sampled_from(["none", "twin UEs", "twin APs", "rank two"]),
    share=st.floats(0, 1),
)
def test_hard_channels_end_in_a_checked_solution(name, shape, seed, spread_db, fault, share):
    aps, ues = shape
    channel = rayleigh(aps, ues, seed, spread_db) / 10 ** (spread_db / 60)
    if fault == "twin UEs":
        channel[-1] = channel[0]
    elif fault == "twin APs":
        channel[:, -1] = channel[:, 0]
    elif fault == "rank two":
        channel = channel[:, :2] @ rayleigh(aps, 2, seed, 0)
    budget = ues + int(share * (aps - 1) * ues)
    assert_legal(dmimo.solve(channel, budget, name, cancel=CancelAfter(400)), channel, budget)


def test_co_located_nodes(name):
    scenario = dmimo.Scenario(radio=dmimo.Radio(fading=False))
    for _ in range(3):
        scenario = scenario.add_ap(100, 100).add_ue(100, 100)
    solution = dmimo.solve(scenario, 6, name)
    assert_legal(solution, scenario.channel(), 6)
    assert solution.status != "stopped"
