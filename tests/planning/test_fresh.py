import threading

import numpy as np
import pytest

from dmimo import Channel, Radio, Scenario, precode, solve
from dmimo.base.stopping import Stop
from dmimo.planning.fresh import fresh_rate
from dmimo.planning.shared import problem_of_draw

HELD = Scenario.random(3, 3, side=300, seed=2, radio=Radio.preset("cell-free", antennas=2, pilots=2)).replace(hold=4)


def test_the_pairing_is_held_through_draws_that_it_has_not_seen():
    solution = solve(HELD, 5)
    fresh = fresh_rate(HELD, solution)
    others = Channel.of(HELD.replace(hold=256), draw=1)
    assert not np.isin(others.h, Channel.of(HELD).h).any()
    assert fresh.rate_bps == pytest.approx(HELD.radio.rate_bps(precode(others, solution.pairing).sinr), rel=1e-3)
    assert str(fresh).startswith("Held through 256 fresh draws") and fresh.brief.endswith("Mbit/s on fresh draws")


def test_a_missed_guarantee_is_no_rate():
    scenario = HELD.edit_ue(1, guaranteed_bps=300e6)
    fresh = fresh_rate(scenario, solve(scenario, 3, "clust-1"))
    assert fresh.rate_bps == 0 and "misses the guaranteed rates" in str(fresh)


def test_there_is_no_answer_without_other_draws_or_after_a_stop():
    for scenario in Scenario.from_channel([[1, 2]]), Scenario.random(2, 1, radio=Radio(fading=False)):
        assert fresh_rate(scenario, solve(scenario, 1)) is None
    cancel = threading.Event()
    cancel.set()
    assert fresh_rate(HELD, solve(HELD, 3), Stop(cancel=cancel)) is None


def test_another_draw_keeps_the_antennas_the_error_and_the_hold():
    pairing = np.ones((3, 3), bool)
    expected = precode(Channel.of(HELD, draw=7), pairing).sinr
    assert precode(problem_of_draw(HELD, 7), pairing).sinr == pytest.approx(expected, rel=1e-5)
