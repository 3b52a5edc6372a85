import dataclasses

import numpy as np
import pytest

import dmimo
from dmimo.base.limits import MAX_APS
from tests.oracles import assert_legal, rayleigh

CHANNEL = rayleigh(3, 2, seed=1)


@pytest.mark.parametrize(
    ("network", "options", "cause"),
    [
        (CHANNEL, {"budget": 1}, "below K = 2"),
        (CHANNEL, {"budget": 2.5}, "whole number"),
        (CHANNEL, {"budget": "4"}, "whole number"),
        (CHANNEL, {"algorithm": "best"}, "one of opt, opt-per-ue"),
        (CHANNEL, {"engine": "fast"}, "dual, conic"),
        (CHANNEL, {"time_limit": -1}, "time limit"),
        (CHANNEL, {"tolerance": 0}, "tolerance"),
        (CHANNEL, {"threads": 0}, "threads"),
        (CHANNEL, {"seed": -1}, "seed"),
        (CHANNEL, {"cancel": True}, "threading.Event"),
        (CHANNEL, {"progress": 3}, "function"),
        (CHANNEL, {"start": [np.ones((3, 2))]}, "earlier solutions"),
        (CHANNEL, {"power": 0}, "positive"),
        (CHANNEL, {"power": [1, 2]}, "each of 3 APs"),
        (CHANNEL, {"power": 1j}, "real numbers"),
        ([[1, np.nan], [1, 1]], {}, "Row 1, column 2 of the channel is not finite"),
        ([[1, 1], [0, 0]], {}, "UE 1 .* hears no AP"),
        ([[1, 1e12], [1, 1]], {}, "200 dB"),
        ([1, 2, 3], {}, r"\(K, M\)"),
        ([[1, 2], [3]], {}, "equal length"),
        ([["a"]], {}, "numbers"),
        (None, {}, "numbers"),
        (np.ones((1, MAX_APS + 1)), {}, "limits"),
        (dmimo.Scenario.random(3, 0), {}, "no UE"),
        (dmimo.Scenario.random(0, 3), {}, "no AP"),
        (dmimo.Scenario.random(2, 2), {"power": 1}, "its own power"),
    ],
)
def test_bad_input_names_its_cause(network, options, cause):
    with pytest.raises(dmimo.InputError, match=cause):
        dmimo.solve(network, **{"budget": 4, **options})


@pytest.mark.parametrize(
    ("pairing", "cause"),
    [(np.ones((2, 3)), r"\(M, K\) = \(3, 2\)"), (np.full((3, 2), 2), "only 0 and 1"), ([[1, 0]] * 3, "UE 1 .* no AP")],
)
def test_a_bad_pairing_names_its_cause(pairing, cause):
    with pytest.raises(dmimo.InputError, match=cause):
        dmimo.precode(CHANNEL, pairing)


def test_a_solution_is_frozen_and_leaves_its_input_alone():
    pairing = np.ones((3, 2), bool)
    solution = dmimo.precode(CHANNEL, pairing)
    pairing[0] = False
    assert solution.pairing.all()
    with pytest.raises(dataclasses.FrozenInstanceError):
        solution.sinr = 1
    with pytest.raises(ValueError, match="read-only"):
        solution.precoder[0, 0] = 0


@pytest.mark.parametrize("convert", [np.asfortranarray, np.ndarray.tolist, lambda values: values.astype(np.complex64)])
def test_any_layout_of_the_channel_serves(convert):
    assert dmimo.solve(convert(CHANNEL), np.int32(4)).sinr == pytest.approx(dmimo.solve(CHANNEL, 4).sinr, rel=1e-4)


def test_a_scenario_carries_its_own_power():
    scenario = dmimo.Scenario.random(4, 3).edit_ap(2, power_w=5)
    solution = dmimo.solve(scenario, 6)
    assert_legal(solution, scenario.channel(), 6, [1, 5, 1, 1])
    assert solution.sinr == dmimo.solve(scenario.channel(), 6, power=[1, 5, 1, 1]).sinr


def test_the_library_takes_512_aps_and_256_ues():
    scenario = dmimo.Scenario.random(512, 256, 5000)
    assert_legal(dmimo.solve(scenario, 512, "clust-1", time_limit=2), scenario.channel(), 512)
