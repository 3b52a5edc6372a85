import threading
from concurrent.futures import CancelledError

import numpy as np
import pytest

from dmimo import Radio, Scenario, bottlenecks, precode, solve

SHANNON = Radio(rate_mapping="shannon", bandwidth_hz=1e6)


def test_the_weak_island_is_the_bottleneck():
    scenario = Scenario.from_channel(np.diag(np.sqrt([15, 1, 63])), radio=SHANNON)
    found = bottlenecks(scenario, solve(scenario, 3))
    assert [node.name for node in (*found.aps, *found.ues)] == ["AP 2", "UE 2"]
    assert found.now.rate_bps == pytest.approx(1e6, rel=1e-5)
    assert found.aps[0].relieved.rate_bps == pytest.approx(1e6 * np.log2(3), rel=1e-5)
    assert found.ues[0].relieved.rate_bps == pytest.approx(4e6, rel=1e-5)
    assert found.double_power.rate_bps == pytest.approx(1e6 * np.log2(3), rel=1e-5)
    assert "Power limits this network" in found.verdict


def test_interference_is_blamed_on_the_links():
    scenario = Scenario.from_channel([[100, 70], [-70, 100]])
    assert "The links limit this network" in bottlenecks(scenario, solve(scenario, 2)).verdict


def test_a_price_is_the_nodes_share_of_a_small_relief():
    scenario = Scenario.random(5, 4, seed=6)
    solution, channel = solve(scenario, 12), scenario.channel()
    found = bottlenecks(scenario, solution)

    def shares(scalings):
        sinrs = [precode(channel * scaling, solution.pairing, tolerance=1e-8).sinr for scaling in (1, *scalings)]
        gains = np.subtract(sinrs[1:], sinrs[0])
        return gains / gains.sum()

    for nodes, measured in (
        (found.aps, shares(1 + 1e-4 * np.eye(5))),
        (found.ues, shares(1 + 1e-4 * np.eye(4)[:, :, None])),
    ):
        assert nodes[0].index == measured.argmax()
        assert [node.price for node in nodes] == pytest.approx([measured[node.index] for node in nodes], abs=0.01)


def test_missed_guarantees_are_explained_in_decibels():
    scenario = Scenario.from_channel([[1]], radio=SHANNON).edit_ue(1, guaranteed_bps=2e6)
    text = str(bottlenecks(scenario, solve(scenario, 1)))
    assert "missed by 4.8 dB" in text  # SINR 1 of 3
    assert "Twice its power would leave them 1.8 dB short" in text


def test_a_cancel_gives_no_half_answer():
    scenario, cancel = Scenario.random(2, 2), threading.Event()
    cancel.set()
    with pytest.raises(CancelledError):
        bottlenecks(scenario, solve(scenario, 2), cancel=cancel)


def test_twice_the_power_is_given_to_every_ap():
    scenario = Scenario.from_channel([[3, 4]], radio=SHANNON)
    found = bottlenecks(scenario, solve(scenario, 1))
    rates = [found.now.rate_bps, found.full_sharing.rate_bps, found.double_power.rate_bps]
    assert rates == pytest.approx(1e6 * np.log2([1 + 4**2, 1 + 7**2, 1 + 2 * 4**2]), rel=1e-5)
    assert bottlenecks(scenario, solve(scenario, 2)).double_power.rate_bps == pytest.approx(1e6 * np.log2(99), rel=1e-5)


def test_nothing_is_blamed_where_nothing_would_help():
    scenario = Scenario.from_channel([[1e3], [1e3]])  # one AP for two UEs, whose SINR stays under 1 at any power
    assert "Neither more links nor more power" in bottlenecks(scenario, solve(scenario, 2)).verdict


def test_twice_the_power_with_antennas_pilots_and_draws_is_that_of_the_changed_scenario():
    radio = Radio.preset("cell-free", antennas=2, pilots=2, power_w=1e-3)
    scenario = Scenario.random(3, 3, side=400, seed=2, radio=radio).replace(hold=8).edit_ap(2, antennas=3)
    solution = solve(scenario, 5)
    found = bottlenecks(scenario, solution)
    louder = scenario.edit_ap(scenario.aps[found.aps[0].index].id, power_w=2e-3)
    expected = radio.rate_bps(precode(louder, solution.pairing).sinr)
    assert found.aps[0].relieved.rate_bps == pytest.approx(expected, rel=1e-5)


def test_a_node_whose_relief_gains_nothing_is_not_named():
    scenario = Scenario.from_channel([[1e3], [1e3]])
    found = bottlenecks(scenario, solve(scenario, 2))
    assert found.aps == () and len(found.ues) == 2


def test_caps_and_estimation_are_named_where_they_are_the_limit():
    capped = Scenario.from_channel([[100, 70], [-70, 100]]).replace(max_links=1)
    found = bottlenecks(capped, solve(capped, 2))
    assert "The caps limit" in found.verdict
    assert found.within_caps.rate_bps == pytest.approx(found.now.rate_bps, rel=1e-3)
    estimated = Scenario.random(3, 3, 30, radio=Radio.preset("office", pilots=1))
    solution, known = solve(estimated, 6), estimated.replace(radio=Radio.preset("office", pilots=None))
    found = bottlenecks(estimated, solution)
    assert found.known_channel.rate_bps == pytest.approx(known.radio.rate_bps(precode(known, solution.pairing).sinr))
    assert "A perfectly known channel" in found.verdict
