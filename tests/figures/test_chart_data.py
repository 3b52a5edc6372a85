"""The numbers behind the bars and the map, on networks whose answers are known in closed form."""

from dataclasses import replace

import numpy as np
import pytest

from dmimo import Radio, Scenario, solve
from dmimo.figures.map_data import link_width, map_data
from dmimo.figures.rate_data import percent, rate_bars

SHANNON = Radio(rate_mapping="shannon")


def test_a_stopped_optimum_says_what_was_found_and_what_is_possible():
    scenario = Scenario.from_channel([[3**0.5]], radio=SHANNON)  # 2 bit/s/Hz
    found = rate_bars(scenario, {"opt": replace(solve(scenario, 1), status="stopped", upper_bound=7)})  # 3 bit/s/Hz
    (bar,) = found.bars
    assert (found.reference, bar.proved, bar.stopped) == ("the best found", False, True)
    assert (bar.rate_bps, bar.bound_bps, bar.share) == pytest.approx((400e3, 600e3, 1))
    assert bar.verdict == "400 kbit/s found; at most 600 kbit/s possible"
    assert found.end_bps == pytest.approx(600e3)
    loose = rate_bars(scenario, {"opt": replace(solve(scenario, 1), status="stopped", upper_bound=1024)})
    assert loose.bars[0].verdict == "400 kbit/s found; at most 2.01 Mbit/s possible"  # 2.0003 is more than 2
    assert loose.end_bps == pytest.approx(500e3)


def test_a_proof_names_what_it_is_the_best_of():
    scenario = Scenario.random(3, 3)
    solutions = {name: solve(scenario, 7, algorithm=name) for name in ("opt", "opt-per-ue")}
    verdicts = [bar.verdict for bar in rate_bars(scenario, solutions).bars]
    assert verdicts == ["proved optimal", "proved best with up to 2 links per UE"]


def test_only_the_optimum_reads_100_percent():
    assert [percent(share) for share in (0.504, 0.506, 0.999, 1)] == [50, 51, 99, 100]


def test_a_links_width_is_its_amplitude_and_never_zero():
    assert [link_width(share) for share in (1, 1 / 4, 1 / 16, 0)] == [1, 1 / 2, 1 / 4, 1 / 8]


def test_a_crowded_map_leaves_out_the_weakest_links(monkeypatch):
    monkeypatch.setattr("dmimo.figures.map_data.MAX_DRAWN_LINKS", 2)
    scenario = Scenario.from_channel(np.ones((1, 3))).edit_ap(2, power_w=4).edit_ap(3, power_w=2)
    drawn = map_data(scenario, solve(scenario, 3))
    assert ([link.ap for link in drawn.links], drawn.hidden_links) == ([1, 2], 1)
    assert [link.power_w for link in drawn.links] == pytest.approx([4, 2], rel=1e-3)
