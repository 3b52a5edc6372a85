import numpy as np
import pytest

import dmimo
from dmimo.channel.rates import RATE_MAPPINGS
from dmimo.pairing import exact
from tests.oracles import CancelAfter, assert_legal

efficiency = RATE_MAPPINGS["lte"].efficiency


def test_it_comes_close_to_the_proved_optimum():
    cases = [
        (dmimo.Scenario.random(6, 6, side, seed), budget)
        for side in (1000, 500)
        for seed in range(5)
        for budget in (6, 12, 18, 24)
    ]
    priced, best = (efficiency([dmimo.solve(*case, name).sinr for case in cases]) for name in ("priced", "opt"))
    assert priced.mean() >= 0.99 * best.mean()
    assert (priced >= 0.9 * best).all()


def test_it_never_calls_the_complete_search(monkeypatch):
    monkeypatch.setattr(exact.Frontier, "advance", lambda *arguments: pytest.fail("PRICED searched"))
    assert dmimo.solve(dmimo.Scenario.random(3, 3), 5, "priced").status == "heuristic"


def test_it_is_well_ahead_of_clusters_on_a_large_network():
    scenario = dmimo.Scenario.random(100, 40, seed=1)
    priced, clusters = (dmimo.solve(scenario, 160, name) for name in ("priced", "clust-1"))
    assert_legal(priced, scenario.channel(), 160)
    assert efficiency(priced.sinr) > 1.4 * efficiency(clusters.sinr)


def test_a_stop_keeps_what_was_gained():
    scenario = dmimo.Scenario.random(30, 12, seed=2)
    sinrs = [dmimo.solve(scenario, 36, "priced", cancel=CancelAfter(questions)).sinr for questions in (6, 10**6)]
    assert np.diff([1.2 * dmimo.solve(scenario, 36, "clust-1").sinr, *sinrs]).min() >= 0
