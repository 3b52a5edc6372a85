import numpy as np
import pytest

import dmimo
from tests.oracles import best_of, largest_pairings, rayleigh


def test_the_share_is_of_the_best_rate_with_as_many_links():
    site = dmimo.Scenario.random(4, 3, seed=5)
    pairing = dmimo.solve(site, 6, "random").pairing
    mark, rate = dmimo.score(site, pairing), site.radio.rate_bps
    expected = rate(dmimo.precode(site, pairing).sinr) / rate(best_of(site, largest_pairings(4, 3, 6)))
    assert mark.best.status == "optimal" and (mark.solution.pairing == pairing).all()
    assert mark.share == pytest.approx(expected, rel=1e-4) and mark.share < 0.9
    assert mark.share >= mark.least_share == pytest.approx(expected, rel=2e-4)
    assert dmimo.score(site, mark.best.pairing).share == pytest.approx(1)


def test_a_stopped_search_brackets_the_true_share():
    h = rayleigh(7, 6, seed=1)
    pairing = dmimo.solve(h, 12, "clust-1").pairing
    stopped = dmimo.score(h, pairing, time_limit=0)
    assert stopped.best.status == "stopped"
    assert 0 < stopped.least_share < dmimo.score(h, pairing).share <= stopped.share <= 1


def test_the_caps_bind_the_pairing_and_the_optimum():
    h = [[9, 1], [9, 2]]
    assert dmimo.score(h, np.eye(2), max_links=1).best.pairing.sum(axis=1).tolist() == [1, 1]
    with pytest.raises(dmimo.InputError, match="over its cap of 1"):
        dmimo.score(h, [[1, 1], [0, 0]], max_links=1)


def test_a_guarantee_that_nothing_meets_leaves_no_share():
    site = dmimo.Scenario.random(2, 2, 3000, radio=dmimo.Radio(rate_mapping="shannon")).edit_ue(1, guaranteed_bps=5e6)
    mark = dmimo.score(site, np.eye(2))
    assert mark.best.shortfall_db > 0 and mark.share is mark.least_share is None
