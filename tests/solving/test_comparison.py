import dataclasses
import threading

import pytest

import dmimo
from dmimo.pairing import SCHEMES, STANDARD
from dmimo.pairing.sizes import Size
from dmimo.solving.comparison import compare, compare_budgets, prompt_schemes
from tests.oracles import CancelAfter

SCENARIO = dmimo.Scenario.random(5, 4, 600, seed=2)


def test_sharing_work_changes_no_result():
    outcomes = list(compare_budgets(SCENARIO, [4, 9, 10, 30]))
    assert len(outcomes) == 4 * len(STANDARD)
    for outcome in outcomes:
        alone = dmimo.solve(SCENARIO, outcome.budget, outcome.algorithm)
        assert outcome.solution.sinr == pytest.approx(alone.sinr, rel=1e-4)
        assert outcome.solution.status == alone.status


def test_a_stopped_optimum_is_not_behind_the_schemes_that_it_bounds():
    outcomes = compare(dmimo.Scenario.random(12, 12, 500), 48, time_limit=0.1)
    sinrs = {outcome.algorithm: outcome.solution.sinr for outcome in outcomes}
    assert sinrs["opt"] >= max(sinrs.values()) * (1 - 1e-9)
    assert sinrs["opt-per-ue"] >= max(sinrs[name] for name in ("clust-1", "clust-2", "random")) * (1 - 1e-9)


def test_a_scheme_that_cannot_run_leaves_the_others():
    scenario = SCENARIO.with_link(1, 1, "forced").with_link(2, 1, "forced")
    for outcome in compare(scenario, 5):
        assert (outcome.solution is None) == ("conflict" in outcome.error) == SCHEMES[outcome.algorithm].per_ue


def test_a_cancel_ends_the_comparison():
    cancel = threading.Event()
    outcomes = compare(SCENARIO, 8, cancel=cancel)
    next(outcomes)
    cancel.set()
    assert not list(outcomes)


def test_large_networks_leave_the_slow_schemes_out():
    assert prompt_schemes(Size(6, 6)) == list(STANDARD)
    assert {"priced", "clust-1"} <= set(prompt_schemes(Size(100, 40))) <= set(SCHEMES) - {"opt", "approx"}


def test_a_new_scheme_is_among_the_starts_of_those_that_bound_it(monkeypatch):
    runs = []

    def new_rule(problem, request):
        runs.append(problem.rules.budget)
        return SCHEMES["clust-1"].run(problem, request)

    monkeypatch.setitem(SCHEMES, "new", dataclasses.replace(SCHEMES["clust-1"], name="new", run=new_rule, per_ue=False))
    # With ample time, a small search tries for a proof before it runs its starts.
    dmimo.solve(SCENARIO, 8, "opt-per-ue", time_limit=2.5)
    dmimo.solve(SCENARIO, 9, "opt", time_limit=2.5)
    list(compare(SCENARIO, 10, ["opt", "new"]))
    assert runs == [9, 10]


def test_the_seed_reaches_random():
    pairings = [next(compare(SCENARIO, 8, ["random"], seed=seed)).solution.pairing.tolist() for seed in (7, 8)]
    assert pairings == [dmimo.solve(SCENARIO, 8, "random", seed=seed).pairing.tolist() for seed in (7, 8)]
    assert pairings[0] != pairings[1]


def test_a_stopped_search_goes_on_from_where_it_stopped():
    network, paused = dmimo.Scenario.random(8, 8, seed=2), {}
    whole = dmimo.solve(network, 20)
    nodes, searches = [], set()
    for _ in range(200):
        # Each turn is too short for the proof, so only a search that keeps its work can end.
        (outcome,) = compare(network, 20, ["opt"], cancel=CancelAfter(30), threads=1, paused=paused)
        if outcome.solution.status == "optimal":
            break
        assert outcome.solution.upper_bound >= whole.sinr
        ((search, _),) = paused.values()
        nodes.append(search.nodes)
        searches.add(search)
    assert (outcome.solution.status, outcome.solution.sinr) == ("optimal", pytest.approx(whole.sinr, rel=1e-4))
    assert len(nodes) > 1 and nodes == sorted(nodes) and len(searches) == 1
    assert not paused


def test_priced_ends_early_at_a_proved_optimum_and_gives_the_answer_of_a_whole_run():
    def run(scenario, optimum):
        stages = []
        (outcome,) = compare(scenario, 12, ["priced"], optimum=optimum, progress=lambda *_: stages.append(None))
        return outcome.solution, len(stages)

    saved = 0
    for seed in range(12):
        scenario = dmimo.Scenario.random(seed=seed)
        (whole, all_stages), (early, stages) = run(scenario, None), run(scenario, dmimo.solve(scenario, 12).pairing)
        assert early.status == "heuristic" and early.sinr == pytest.approx(whole.sinr, rel=1e-4)
        saved += all_stages - stages
    assert saved > 12
