import itertools
import threading

import numpy as np
import pytest

from dmimo import InputError, Radio, Scenario, precode, smallest_budget, solve
from dmimo.pairing import SCHEMES

PLAIN = Scenario.random(3, 3, side=500, seed=2)
CONSTRAINED = PLAIN.with_link(1, 2, "forced").with_link(3, 2, "forced").with_link(2, 1, "forbidden")
MIXED = PLAIN.edit_ue(1, weight=2).edit_ue(3, guaranteed_bps=60e3)


def ue_rates(scenario, solution):
    return np.array([scenario.radio.rate_bps(sinr) for sinr in solution.ue_sinrs])


def needs(scenario, wanted):
    return np.array([ue.guaranteed_bps or ue.weight * wanted for ue in scenario.ues]) * (1 - 1e-6)


def every_pairing(scenario):
    for links in itertools.product([False, True], repeat=9):
        pairing = np.reshape(links, (3, 3))
        if pairing.any(axis=0).all() and pairing[scenario.forced].all() and not pairing[scenario.forbidden].any():
            yield pairing


@pytest.mark.parametrize("scenario", [PLAIN, CONSTRAINED, MIXED], ids=["plain", "constrained", "mixed"])
def test_the_budget_is_the_smallest_that_enumeration_finds(scenario):
    options = [(pairing.sum(), ue_rates(scenario, precode(scenario, pairing))) for pairing in every_pairing(scenario)]
    most = scenario.radio.rate_bps(solve(scenario, 9).sinr)
    budgets = set()
    for wanted in most * np.array([0.05, 0.3, 0.5, 0.7, 0.9, 0.99]):
        plan = smallest_budget(scenario, wanted)
        assert plan.budget == min(links for links, rates in options if (rates >= needs(scenario, wanted)).all())
        assert plan.proved and plan.reachable
        assert plan.solution.pairing.sum() <= plan.budget
        assert (ue_rates(scenario, plan.solution) >= needs(scenario, wanted)).all()
        budgets.add(plan.budget)
    assert len(budgets) >= 3


@pytest.mark.parametrize("algorithm", SCHEMES)
def test_every_scheme_reaches_the_rate_and_only_exact_ones_claim_a_proof(algorithm):
    scenario = Scenario.random(5, 4, seed=3)
    wanted = 0.8 * scenario.radio.rate_bps(solve(scenario, 20).sinr)
    plan = smallest_budget(scenario, wanted, algorithm)
    rates = [scenario.radio.rate_bps(solve(scenario, plan.budget - less, algorithm).sinr) for less in (0, 1)]
    assert rates[0] >= wanted > rates[1]
    assert plan.proved == SCHEMES[algorithm].exact
    assert ("not proved" in str(plan)) != plan.proved


def test_a_rate_past_full_sharing_or_past_the_mappings_cap():
    plan = smallest_budget(PLAIN, 1e8)
    assert (plan.reachable, plan.proved, plan.budget) == (False, True, 9)
    assert plan.rate_bps == pytest.approx(PLAIN.radio.rate_bps(solve(PLAIN, 9).sinr), rel=1e-4)
    assert str(plan).startswith("Even full sharing (9 links) cannot give 100 Mbit/s")
    loud = Scenario.from_channel([[1e4]], radio=Radio(rate_mapping="tr36942"))
    assert [smallest_budget(loud, rate).reachable for rate in (879e3, 881e3)] == [True, False]


def test_guarantees_that_cannot_be_met_say_by_how_much():
    scenario = Scenario.from_channel([[1]], radio=Radio(rate_mapping="shannon")).edit_ue(1, guaranteed_bps=400e3)
    assert "misses the guaranteed rates, by 4.8 dB" in str(smallest_budget(scenario, 1))  # SINR 1 of 3


def test_a_cancelled_search_keeps_a_budget_that_is_enough():
    cancel = threading.Event()
    cancel.set()
    plan = smallest_budget(PLAIN, 100e3, cancel=cancel)
    assert (plan.budget, plan.proved) == (9, False)
    assert ue_rates(PLAIN, plan.solution).min() >= 100e3


def test_an_endless_time_limit_is_none():
    assert smallest_budget(PLAIN, 100e3, time_limit=np.inf).proved


def test_bad_questions_are_refused():
    with pytest.raises(InputError, match="wanted rate"):
        smallest_budget(PLAIN, -1)
    with pytest.raises(InputError, match="from_channel"):
        smallest_budget(PLAIN.channel(), 1e5)


def test_a_wanted_rate_that_no_ue_asks_for_is_not_claimed():
    scenario = Scenario.random(2, 1).edit_ue(1, guaranteed_bps=1e3)
    assert str(smallest_budget(scenario, 100e6)).startswith("1 link is enough for every UE's guaranteed rate")


@pytest.mark.parametrize("caps", [{"max_links": 2}, {"active_aps": 2}])
def test_with_antennas_pilots_draws_and_caps_the_budget_is_that_of_enumeration(caps):
    radio = Radio.preset("office", antennas=2, pilots=2)
    scenario = Scenario.random(3, 3, 40, 2, radio).add_wall(20, 0, 20, 40).replace(hold=4, **caps)
    legal = [one for one in every_pairing(scenario) if one.sum(axis=1).max() <= caps.get("max_links", 3)]
    legal = [one for one in legal if one.any(axis=1).sum() <= caps.get("active_aps", 3)]
    options = [(one.sum(), radio.rate_bps(precode(scenario, one).sinr)) for one in legal]
    most = max(rate for _, rate in options)
    for wanted in most * np.array([0.5, 0.9, 0.99]):
        plan = smallest_budget(scenario, wanted)
        assert plan.proved and plan.budget == min(links for links, rate in options if rate >= wanted)
        assert "one draw of the shadowing and 4 draws of the fading only. Held through 256 fresh" in str(plan)
    beyond = smallest_budget(scenario, 1.01 * most)
    assert not beyond.reachable and beyond.proved and str(beyond).startswith("Within the caps, no pairing can give")


def test_the_plan_has_the_optimum_of_its_budget_and_not_just_a_pairing_that_is_enough():
    scenario = Scenario.random(5, 4, seed=3)
    for share in (0.3, 0.6, 0.9):
        plan = smallest_budget(scenario, share * scenario.radio.rate_bps(solve(scenario, 20).sinr))
        assert plan.solution.status == "optimal"
        assert plan.solution.sinr == pytest.approx(solve(scenario, plan.budget).sinr, rel=2e-4)


def test_the_mappings_cap_binds_the_heaviest_ue_first():
    islands = Scenario.from_channel(np.diag([1e4, 1e4]), radio=Radio(rate_mapping="tr36942")).edit_ue(1, weight=2)
    assert [smallest_budget(islands, rate).reachable for rate in (439e3, 441e3)] == [True, False]  # the cap is 880k
