import numpy as np
import pytest

from dmimo import Radio, Scenario, smallest_budget, solve

SHANNON = Radio(rate_mapping="shannon", bandwidth_hz=1e6)
OFFICE = Scenario.random(3, 4, 30, 1, Radio.preset("office", antennas=2, pilots=2)).replace(hold=8)
CASES = {
    "interference": (Scenario.random(2, 4, side=200), 400e3, ["aps", "antennas"]),
    "power": (Scenario.random(4, 2, radio=Radio(power_w=1e-3)), 300e3, ["power", "aps"]),
    "estimation": (OFFICE, 80e6, ["pilots"]),
    "caps": (Scenario.random(4, 4, side=200, seed=2).replace(max_links=1), 900e3, ["max_links"]),
    "mapping": (Scenario.random(3, 1, side=100, radio=Radio(rate_mapping="tr36942")), 900e3, ["bandwidth"]),
}


def best_rate(scenario):
    return scenario.radio.rate_bps(solve(scenario, len(scenario.aps) * len(scenario.ues)).sinr)


@pytest.mark.parametrize("cause", CASES)
def test_the_cause_is_named_and_a_solve_bears_out_every_word_of_advice(cause):
    scenario, wanted, kinds = CASES[cause]
    plan = smallest_budget(scenario, wanted)
    assert not plan.reachable and plan.proved and plan.shortage.cause == cause
    assert [remedy.kind for remedy in plan.shortage.remedies][: len(kinds)] == kinds
    for remedy in plan.shortage.remedies:
        assert best_rate(remedy.applied_to(scenario)) >= wanted and remedy.label in str(plan)
    assert all(best_rate(tried.applied_to(scenario)) < wanted for tried in plan.shortage.in_vain)


def test_the_power_that_is_advised_is_the_least_step_by_the_closed_form():
    lone = Scenario.from_channel([[1]], radio=SHANNON)
    labels = [smallest_budget(lone, 1e6 * np.log2(1 + snr)).shortage.remedies[0].label for snr in (1.9, 3.9, 4.1)]
    assert labels == ["2 times the power", "4 times the power", "10 times the power"]


def test_where_power_changes_nothing_it_is_not_advised():
    plan = smallest_budget(Scenario.from_channel([[1e3], [1e3]], radio=SHANNON), 2e6)
    assert (plan.shortage.cause, plan.shortage.remedies) == ("interference", ())
    assert "even with a hundred times the power it gives 1 Mbit/s" in str(plan)


def test_a_scheme_that_falls_short_where_another_pairing_would_do_is_blamed():
    def one_link(channel, budget):
        return [[True], [False]]

    plan = smallest_budget(Scenario.from_channel([[1, 1]], radio=SHANNON), 2e6, one_link)
    assert (plan.reachable, plan.proved, plan.shortage.cause) == (False, False, "scheme")
