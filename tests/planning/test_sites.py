import itertools
import threading

import numpy as np
import pytest

from dmimo import InputError, Radio, Scenario, fewest_sites, precode, solve
from dmimo.formulation.problem import Problem
from dmimo.pairing import SCHEMES
from tests.oracles import capped_pairings

SITES = Scenario.random(8, 3, seed=1)


def mixed_case(seed):
    random = np.random.default_rng(seed)
    radio = Radio(antennas=2, pilots=1) if seed % 3 == 0 else Radio()
    scenario = Scenario.random(5, 2, 600, seed, radio).replace(hold=4 if seed % 3 == 0 else 1)
    first, second, third = (random.permutation(5)[:3] + 1).tolist()
    edits = [
        lambda site: site.replace(max_links=1),
        lambda site: site.edit_ap(first, built=True),
        lambda site: site.with_link(second, 1, "forced"),
        lambda site: site.with_link(third, 2, "forbidden"),
        lambda site: site.edit_ue(1, weight=1.5),
    ]
    for edit in itertools.compress(edits, random.random(5) < 0.4):
        scenario = edit(scenario)
    return scenario, int(random.integers(3, 7))


def best_rates(scenario, budget):
    """For 1 to M sites, by trying every pairing. Zero where none is legal."""
    built, rules = np.array([ap.built for ap in scenario.aps]), (scenario.forced, ~scenario.forbidden)
    problem = Problem.of(scenario)
    for count in range(1, len(built) + 1):
        pairings = capped_pairings(*rules, budget, scenario.link_caps, count, built)
        yield scenario.radio.rate_bps(max((precode(problem, pairing).sinr for pairing in pairings), default=0))


@pytest.mark.parametrize("seed", range(9))
def test_the_fewest_sites_are_those_of_enumeration(seed):
    scenario, budget = mixed_case(seed)
    rates = np.array(list(best_rates(scenario, budget)))
    for wanted in np.outer(np.unique(rates[rates > 0]), [0.998, 1.002]).ravel():
        if np.abs(rates / wanted - 1).min() < 1e-3:
            continue
        plan, enough = fewest_sites(scenario, wanted, budget), np.flatnonzero(rates >= wanted)
        assert plan.proved and plan.reachable == bool(enough.size)
        quick = fewest_sites(scenario, wanted, budget, "clust-2")
        if plan.reachable:
            assert len(plan.sites) == enough[0] + 1
            assert plan.rate_bps == pytest.approx(rates[enough[0]], rel=2e-4)
            assert precode(plan.applied_to(scenario), plan.solution.pairing).sinr == pytest.approx(
                plan.solution.sinr, rel=1e-4
            )
        if quick.proved:
            assert quick.reachable == plan.reachable
            assert not plan.reachable or len(quick.sites) == len(plan.sites)


def test_the_words_say_what_the_proof_is_for():
    wanted = 0.99 * SITES.radio.rate_bps(solve(SITES.replace(active_aps=3), 6).sinr)
    assert "3 of 8 sites are enough" in (words := str(fewest_sites(SITES, wanted, 6)))
    assert "at most 6 links" in words and "No fewer can do it. This is for one draw" in words
    assert "not proved" in str(fewest_sites(SITES, wanted, 6, "priced"))
    assert "2 links for each UE" in str(fewest_sites(SITES, 300e3, 7, "opt-per-ue"))
    held = fewest_sites(SITES.replace(hold=4), 50e3, 4)
    assert "4 draws of the fading only. Held through" in str(held)
    fresh = precode(Problem.of_draws(SITES, 1, held.fresh.draws), held.solution.pairing)
    assert held.fresh.rate_bps == pytest.approx(SITES.radio.rate_bps(fresh.sinr), rel=1e-3)
    assert "for the imported channel" in str(fewest_sites(SITES.with_channel(SITES.channel()), wanted))
    assert str(fewest_sites(SITES, 1e9, 6, "priced")).startswith("No choice of sites can give 1 Gbit/s")
    assert "misses the guaranteed rates" in str(fewest_sites(SITES.edit_ue(1, guaranteed_bps=5e6), 1e3, 6))


@pytest.mark.parametrize("algorithm", SCHEMES)
def test_every_scheme_gives_sites_that_are_enough(algorithm):
    plan = fewest_sites(SITES.replace(max_links=2), 20e3, 6, algorithm)
    solved = precode(plan.applied_to(plan.scenario), plan.solution.pairing)
    assert plan.reachable and SITES.radio.rate_bps(solved.sinr) >= 20e3


def test_the_scenarios_own_cap_is_ignored_and_its_budget_is_the_default():
    plan = fewest_sites(SITES.replace(active_aps=1, budget=6), 700e3)
    assert (plan.budget, plan.sites) == (6, fewest_sites(SITES, 700e3, 6).sites)
    assert len(plan.sites) > 1


def test_a_cancel_keeps_the_fewest_so_far_and_claims_no_proof():
    cancel = threading.Event()
    plan = fewest_sites(SITES, 700e3, 12, cancel=cancel, progress=lambda best, _: best and cancel.set())
    assert plan.reachable and plan.rate_bps >= 700e3 and not plan.proved


@pytest.mark.parametrize(
    ("arguments", "words"),
    [((SITES, -1), "wanted rate"), ((SITES, 1e5, 2), "below K"), ((Scenario.random(0, 2), 1e5), "no AP")],
)
def test_bad_input_names_its_cause(arguments, words):
    with pytest.raises(InputError, match=words):
        fewest_sites(*arguments)
