import threading
import time

import numpy as np
import pytest
from scipy import stats

from dmimo import InputError, Radio, Scenario, placement_map, solve
from dmimo.formulation.problem import Problem
from dmimo.planning import placement

SCENARIO = Scenario.random(2, 2, seed=3).edit_ue(1, weight=2)


def rates(scenario, draws):
    sinrs = [solve(scenario.with_channel(scenario.channel(draw + 1)), 3).sinr for draw in range(draws)]
    return np.array([scenario.radio.rate_bps(sinr) for sinr in sinrs])


def mean_rate(scenario, draws):
    return rates(scenario, draws).mean()


def test_each_spot_is_the_gain_of_an_ap_there_over_the_same_draws():
    found = placement_map(SCENARIO, 3, "opt", grid=2, draws=3)
    base = mean_rate(SCENARIO, 3)
    expected = [[mean_rate(SCENARIO.add_ap(x, y), 3) - base for x in (250, 750)] for y in (250, 750)]
    np.testing.assert_allclose(found.gain_bps, expected, atol=1e-3 * base)
    assert mean_rate(SCENARIO.add_ap(*found.best), 3) == pytest.approx(base + np.max(expected), rel=1e-3)
    assert (found.base_bps, found.best_gain_bps) == pytest.approx((base, np.max(expected)), abs=1e-3 * base)
    gains = rates(SCENARIO.add_ap(*found.best), 3) - rates(SCENARIO, 3)
    assert found.best_error_bps == pytest.approx(stats.sem(gains), rel=1e-2)


def test_the_best_spot_is_beside_the_starved_ue():
    scenario = Scenario(radio=Radio(shadowing=False, fading=False)).add_ap(100, 900).add_ue(120, 900).add_ue(900, 300)
    assert placement_map(scenario, 2, grid=5).best == (900, 300)


def test_the_map_refines_and_does_not_depend_on_the_threads():
    sizes, shares = [], []

    def watch(newest, share):
        sizes.append(0 if newest is None else len(newest.x_m))
        shares.append(share)

    found = placement_map(SCENARIO, 2, "clust-1", grid=9, draws=2, threads=2, progress=watch)
    assert list(dict.fromkeys(sizes)) == [0, 5, 9]
    assert shares == sorted(shares) and shares[-1] == 1
    assert (found.gain_bps == placement_map(SCENARIO, 2, "clust-1", grid=9, draws=2, threads=1).gain_bps).all()


def test_the_work_waits_for_progress(monkeypatch):
    solves, counts = [], []
    monkeypatch.setattr(placement, "solve", lambda *args, **options: solves.append(1) or solve(*args, **options))

    def pause_once(newest, share):
        if not counts:
            time.sleep(0.2)
            counts.append(len(solves))

    placement_map(SCENARIO, 2, "clust-1", grid=4, draws=1, threads=1, progress=pause_once)
    assert counts[0] <= 3 and len(solves) == 1 + 16


def test_a_cancel_returns_the_newest_whole_map():
    cancel = threading.Event()
    coarse = placement_map(SCENARIO, 2, "clust-1", cancel=cancel, progress=lambda newest, _: newest and cancel.set())
    assert coarse.gain_bps.shape == (5, 5)
    assert np.isfinite(coarse.gain_bps).all()
    assert placement_map(SCENARIO, 2, cancel=cancel) is None


def test_no_spot_is_named_where_none_meets_the_guarantees():
    hopeless = SCENARIO.edit_ue(2, guaranteed_bps=1e7)
    assert "a guarantee stays missed" in str(placement_map(hopeless, 2, "clust-1", grid=2, draws=1))


def test_an_imported_channel_is_refused():
    with pytest.raises(InputError, match="channel model"):
        placement_map(Scenario.from_channel([[1]]), 1)


def test_a_real_network_is_mapped_on_its_own_estimates_held_draws_caps_and_walls():
    radio = Radio.preset("office", antennas=2, pilots=2)
    scenario = Scenario.random(2, 3, 60, 4, radio, depth=20).replace(hold=4, max_links=2).add_wall(30, 0, 30, 20)

    def held_rate(network):
        return np.mean([radio.rate_bps(solve(Problem.of_draws(network, draw), 4, "clust-1").sinr) for draw in (1, 2)])

    found = placement_map(scenario, 4, "clust-1", grid=2, draws=7)
    expected = [[held_rate(scenario.add_ap(x, y)) - held_rate(scenario) for x in (15, 45)] for y in (5, 15)]
    np.testing.assert_allclose(found.gain_bps, expected, rtol=1e-6)
    assert found.draws == 8
    assert "take another's place" not in str(found)
    assert "take another's place" in str(placement_map(scenario.replace(active_aps=2), 4, grid=2, draws=1))
