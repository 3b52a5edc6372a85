"""Constraints and mixed quality of service, against enumeration with the conic precoder."""

import numpy as np
import pytest

import dmimo
from dmimo.channel.rates import RATE_MAPPINGS
from dmimo.pairing import SCHEMES
from tests.oracles import assert_legal, best_of, largest_pairings


def rates_bps(scenario, sinrs):
    return scenario.radio.bandwidth_hz * RATE_MAPPINGS[scenario.radio.rate_mapping].efficiency(sinrs)


def mixed(aps=3, seed=1):
    return dmimo.Scenario.random(aps, 3, 500, seed).edit_ue(1, weight=2).edit_ue(2, guaranteed_bps=40e3)


CASES = {
    "constraints": dmimo.Scenario.random(3, 3, 700, 2).with_link(1, 1, "forced").with_link(2, 3, "forbidden"),
    "weights": dmimo.Scenario.random(3, 2, 700, 3).edit_ue(1, weight=3),
    "guarantee": dmimo.Scenario.random(3, 2, 500, 4).edit_ue(2, guaranteed_bps=200e3),
    "all at once": mixed().with_link(3, 1, "forced").with_link(1, 2, "forbidden").with_link(2, 3, "forbidden"),
}


@pytest.mark.parametrize("name", ["opt", "opt-per-ue"])
@pytest.mark.parametrize("case", CASES)
def test_the_optimum_equals_enumeration_with_the_conic_precoder(case, name):
    scenario = CASES[case]
    shape, budget = scenario.forced.shape, len(scenario.ues) + 1
    pairings = largest_pairings(*shape, budget, name == "opt-per-ue", scenario.forced, scenario.forbidden)
    solution = dmimo.solve(scenario, budget, name)
    assert_legal(solution, scenario.channel(), budget, equal_demands=False)
    assert solution.status == "optimal"
    assert solution.sinr == pytest.approx(best_of(scenario, pairings, "conic", 1e-4), rel=3e-4)


@pytest.mark.parametrize("seed", range(4))
def test_larger_mixed_networks_equal_enumeration(seed):
    scenario = mixed(4, seed).with_link(4, 3, "forced").with_link(2, 1, "forbidden")
    pairings = largest_pairings(4, 3, 5, False, scenario.forced, scenario.forbidden)
    solution = dmimo.solve(scenario, 5)
    assert solution.status == "optimal"
    assert solution.sinr == pytest.approx(best_of(scenario, pairings), rel=1.1e-4)


@pytest.mark.parametrize("name", SCHEMES)
def test_each_ue_gets_its_own_rate(name):
    scenario = mixed(aps=4)
    solution = dmimo.solve(scenario, 9, name)
    common = rates_bps(scenario, solution.sinr)
    assert solution.shortfall_db == 0
    assert (rates_bps(scenario, solution.ue_sinrs) >= np.array([2 * common, 40e3, common]) * (1 - 1e-9)).all()
    assert (rates_bps(scenario, solution.ue_sinrs) / [2 * common, 40e3, common]).min() == pytest.approx(1)


def test_a_guarantee_out_of_reach_says_by_how_much():
    # Islands with SNRs of 100 and 400, and a guarantee that needs an SINR of 1000.
    scenario = dmimo.Scenario.from_channel(np.diag([10, 20]), radio=dmimo.Radio(rate_mapping="shannon"))
    solution = dmimo.solve(scenario.edit_ue(1, guaranteed_bps=200e3 * np.log2(1001)), 3)
    assert solution.shortfall_db == pytest.approx(10, abs=1e-3)


def test_constraints_that_cannot_be_met_name_the_links():
    scenario = dmimo.Scenario.random(3, 2).with_link(1, 2, "forced").with_link(3, 2, "forced")
    with pytest.raises(dmimo.InputError, match="AP 1 – UE 2, AP 3 – UE 2"):
        dmimo.solve(scenario, 2)
    with pytest.raises(dmimo.InputError, match="per-UE share of 1"):
        dmimo.solve(scenario, 3, "clust-1")
    assert dmimo.solve(scenario, 3).status == "optimal"
    for ap in (1, 2, 3):
        scenario = scenario.with_link(ap, 1, "forbidden")
    with pytest.raises(dmimo.InputError, match="UE 1 hears is forbidden"):
        dmimo.solve(scenario, 4)


def test_where_every_ue_is_guaranteed_the_sinrs_rise_together_and_the_lowest_is_reported():
    # Islands with SNRs of 100 and 150, and guarantees that need SINRs of 1 and 3.
    islands = dmimo.Scenario.from_channel(np.diag(np.sqrt([100, 150])), radio=dmimo.Radio(rate_mapping="shannon"))
    solution = dmimo.solve(islands.edit_ue(1, guaranteed_bps=200e3).edit_ue(2, guaranteed_bps=400e3), 2)
    assert (solution.sinr, solution.shortfall_db) == (pytest.approx(50, rel=1e-4), 0)
