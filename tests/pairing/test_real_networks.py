"""Every scheme with antennas, draws and estimation error."""

import json
from pathlib import Path

import numpy as np
import pytest

import dmimo
from dmimo.base.stopping import Stop
from dmimo.formulation.problem import Problem
from dmimo.pairing import SCHEMES
from dmimo.solving.following import follow
from tests.oracles import CancelAfter, assert_legal_on, best_of, faded, largest_pairings

FOLDER = Path(__file__).parents[1] / "data" / "reference_real"


@pytest.mark.parametrize("case", json.loads((FOLDER / "optima.json").read_text()), ids=lambda case: case["name"])
def test_the_reference_optima(case):
    with np.load(FOLDER / "channels.npz") as arrays:
        channel = dmimo.Channel(arrays[f"{case['name']}/H"], case["antennas"], arrays.get(f"{case['name']}/error"))
    assert dmimo.solve(channel, case["aps"] * case["ues"]).sinr == pytest.approx(case["full_sharing"], rel=2e-6)
    for ask in case["asks"]:
        best = dmimo.solve(channel, ask["budget"], max_links=ask["max_links"], active_aps=ask["active_aps"])
        assert best.status == "optimal"
        assert best.sinr == pytest.approx(ask["opt"], rel=1e-4)
        assert best.upper_bound >= ask["opt"] * (1 - 1e-7)
        assert_legal_on(best, channel)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_equals_enumeration(seed):
    generator = np.random.default_rng(seed)
    aps, ues = [(4, 3), (6, 2), (3, 4)][seed % 3]
    error = [None, "variances", "covariances", None][seed % 4]
    channel = faded(generator.integers(1, 4, aps).tolist(), ues, [None, 3, 10][seed // 4], error, seed)
    budget, per_ue = ues + int(generator.integers(0, 5)), seed % 5 == 0
    best = dmimo.solve(channel, budget, "opt-per-ue" if per_ue else "opt")
    enumerated = best_of(channel, largest_pairings(aps, ues, budget, per_ue))
    assert best.status == "optimal"
    assert best.sinr == pytest.approx(enumerated, rel=1e-4)
    assert best.upper_bound >= enumerated


@pytest.mark.parametrize("seed", range(4))
def test_the_search_equals_enumeration_with_links_weights_and_guarantees(seed):
    radio = dmimo.Radio.preset("cell-free", antennas=2, pilots=2)
    site = dmimo.Scenario.random(4, 3, 150, seed, radio).replace(hold=4).edit_ue(1, weight=2)
    site = site.with_link(1, 2, "forced").with_link(2, 3, "forbidden")
    site = site.edit_ue(2, guaranteed_bps=2e6) if seed % 2 else site
    best = dmimo.solve(site, 6)
    assert best.status == "optimal"
    pairings = largest_pairings(4, 3, 6, forced=site.forced, forbidden=site.forbidden)
    assert best.sinr == pytest.approx(best_of(site, pairings), rel=1e-4)


def test_a_ue_that_hears_few_aps_does_not_stop_the_proof():
    h = faded([3] * 4, 3, 2, None, 5).h.copy()
    h[:, 0, 3:] = h[:, 1, :6] = 0
    channel = dmimo.Channel(h, 3)
    pairings = [pairing for pairing in largest_pairings(4, 3, 5) if pairing[0, 0] and pairing[2:, 1].any()]
    best = dmimo.solve(channel, 5)
    assert (best.status, best.sinr) == ("optimal", pytest.approx(best_of(channel, pairings), rel=1e-4))


@pytest.mark.parametrize("name", SCHEMES)
def test_every_scheme_is_legal_and_no_better_than_the_optimum(name):
    channel = faded([2, 1, 3, 2, 2], 4, 9, "covariances", 7)
    solution = dmimo.solve(channel, 8, name, power=0.5)
    assert_legal_on(solution, channel, 0.5)
    assert solution.pairing.sum() == 8
    assert solution.sinr <= dmimo.solve(channel, 8, power=0.5).upper_bound


def test_a_held_rule_ranks_links_by_their_mean_gains():
    site = dmimo.Scenario.random(6, 5, radio=dmimo.Radio(shadowing=False)).replace(hold=2)
    distances = np.linalg.norm(site.ap_positions[:, None] - site.ue_positions, axis=2)
    assert (dmimo.solve(site, 5, "clust-1").pairing.argmax(axis=0) == distances.argmin(axis=0)).all()


def test_algorithm_1_agrees():
    channel = faded([2, 1], 2, 2, "variances", 3)
    conic = dmimo.solve(channel, 3, engine="conic", tolerance=0.05)
    assert conic.status == "optimal"
    assert conic.sinr == pytest.approx(dmimo.solve(channel, 3).sinr, rel=0.05)


def test_the_result_is_the_same_on_any_number_of_threads():
    channel = faded([1] * 7, 6, 8, "variances", 1)
    one, three = (dmimo.solve(channel, 15, threads=threads) for threads in (1, 3))
    assert np.array_equal(one.precoder, three.precoder)


def test_a_search_stopped_anywhere_has_a_true_bound():
    channel = faded([2] * 6, 5, 8, "covariances", 2)
    best = dmimo.solve(channel, 10).sinr
    stopped = [dmimo.solve(channel, 10, cancel=CancelAfter(questions)) for questions in (0, 3, 10, 20, 40)]
    assert stopped[0].status == "stopped"
    assert all(solution.upper_bound >= best >= solution.sinr * (1 - 1e-4) for solution in stopped)


@pytest.mark.parametrize("per_ue", [False, True])
@pytest.mark.parametrize("hold", [1, 4])
def test_following_keeps_the_rules_and_improves_a_poor_pairing(hold, per_ue):
    site = dmimo.Scenario.random(6, 5, seed=3).replace(hold=hold, max_links=3)
    first = last = dmimo.solve(site, 10, "random")
    for step in range(5):
        moved = site.edit_ue(1, x=site.ues[0].x + step / 10)
        last = follow(Problem.of(moved).within(10, per_ue), last, Stop())
    assert last.status == "heuristic"
    assert last.pairing.sum() <= 10 and last.pairing.sum(axis=1).max() <= 3
    assert not per_ue or last.pairing.sum(axis=0).max() <= 2
    assert 1.5 * first.sinr < last.sinr <= dmimo.solve(moved, 10).upper_bound
