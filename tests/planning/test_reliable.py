import threading

import numpy as np
import pytest
from scipy import stats

from dmimo import Channel, InputError, Radio, Scenario, precode, reliable_budget, solve
from dmimo.planning.trials import allowed_misses

SMALL = Scenario.random(5, 3, side=600, seed=3)
HELD = Scenario.random(4, 3, 40, 2, Radio.preset("office", antennas=2, pilots=3), depth=20).replace(hold=8)
HELD = HELD.add_wall(20, 0, 20, 20, "concrete")


def rate(scenario, budget, algorithm="opt"):
    return scenario.radio.rate_bps(solve(scenario, budget, algorithm).sinr)


def trials(scenario, count):
    return [scenario.replace(seed=3_000_000_000 + number) for number in range(count)]


def test_the_budget_is_the_least_that_whole_solves_of_the_trials_need():
    rates = np.array([[rate(trial, budget) for budget in range(3, 16)] for trial in trials(SMALL, 40)])
    budgets = set()
    for wanted in np.sort(rates[:, -1])[1] * np.array([0.2, 0.5, 0.8, 0.97]):
        met = (rates >= wanted).sum(axis=0)
        plan = reliable_budget(SMALL, wanted, trials=40)
        assert (plan.budget, plan.met, plan.trials) == (3 + np.argmax(met >= 39), met[plan.budget - 3], 40)
        budgets.add(plan.budget)
    assert len(budgets) == 4


def test_the_misses_allowed_leave_a_new_trial_19_chances_in_20():
    for count in range(20, 300):
        needed = count - allowed_misses(count)
        assert 20 * needed >= 19 * (count + 1) > 20 * (needed - 1)


def test_on_other_seeds_the_promise_is_met_and_a_link_fewer_would_break_it():
    plan = reliable_budget(SMALL, 700e3)
    met = [sum(rate(SMALL.replace(seed=seed), plan.budget - less) >= 700e3 for seed in range(300)) for less in (0, 2)]
    assert stats.binomtest(met[0], 300, 0.95, "less").pvalue > 0.01
    assert stats.binomtest(met[1], 300, 0.95, "less").pvalue < 0.01
    assert plan.verdict == f"{plan.budget} links reach 700 kbit/s in 19 of 20 trials."
    assert reliable_budget(SMALL.replace(seed=9), 700e3) == plan


def test_a_held_pairing_keeps_the_promise_on_fading_that_it_has_not_seen():
    plan, met = reliable_budget(HELD, 90e6, trials=40), 0
    for seed in range(40):
        other = HELD.replace(seed=seed)
        unseen = Channel.of(other.replace(hold=128), draw=5)
        met += HELD.radio.rate_bps(precode(unseen, solve(other, plan.budget).pairing).sinr) >= 90e6
    assert 3 < plan.budget < 12 and stats.binomtest(met, 40, 0.95, "less").pvalue > 0.01
    assert "held through other fading" in str(plan)


def test_each_remedy_makes_the_plan_hold():
    plan = reliable_budget(SMALL, 2e6, trials=20)
    full = [rate(trial, 15) for trial in trials(SMALL, 20)]
    assert not plan.reachable and plan.met == sum(np.array(full) >= 2e6)
    assert plan.sure_bps == pytest.approx(min(full), rel=1e-3)
    assert len(plan.shortage.remedies) >= 2
    for remedy in plan.shortage.remedies:
        assert reliable_budget(remedy.applied_to(SMALL), 2e6, "clust-1", trials=20).reachable


def test_caps_and_a_per_ue_scheme_are_kept():
    capped = SMALL.replace(max_links=1, active_aps=4)
    plan = reliable_budget(capped, 1e6, trials=20)
    assert (plan.reachable, plan.budget) == (False, 4) and plan.verdict.startswith("Within the caps")
    assert "chooses the APs in use" in plan.basis
    assert reliable_budget(SMALL, 500e3, "clust-1", trials=20).budget % 3 == 0


@pytest.mark.parametrize("finished", [5, 25])
def test_a_cancel_promises_only_what_the_trials_so_far_bear(finished):
    cancel = threading.Event()
    plan = reliable_budget(SMALL, 500e3, cancel=cancel, progress=lambda now: now.trials == finished and cancel.set())
    assert (plan.trials, plan.reachable) == (finished, finished >= 20)
    if plan.reachable:
        assert plan == reliable_budget(SMALL, 500e3, trials=finished)
    else:
        assert "stopped after 5 trials" in str(plan)


def test_bad_questions_are_refused():
    with pytest.raises(InputError, match="no other draws"):
        reliable_budget(Scenario.from_channel([[1]]), 1e3)
    with pytest.raises(InputError, match="trials must be a whole number from 20"):
        reliable_budget(SMALL, 1e3, trials=19)
