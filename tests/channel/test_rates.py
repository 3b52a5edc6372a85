import math

import pytest

from dmimo import Radio, Scenario
from dmimo.channel.rates import RATE_MAPPINGS
from dmimo.formulation.demands import Demands


@pytest.mark.parametrize(
    ("name", "sinr", "efficiency"),
    [
        ("shannon", 15, 4),
        ("lte", 3.75, 1.5),
        ("lte", 0, 0),
        ("tr36942", 0.099, 0),
        ("tr36942", 7, 1.8),
        ("tr36942", 1e6, 4.4),
    ],
)
def test_rate_is_bandwidth_times_efficiency(name, sinr, efficiency):
    assert Radio(rate_mapping=name, bandwidth_hz=1e6).rate_bps(sinr) == pytest.approx(1e6 * efficiency)


@pytest.mark.parametrize("mapping", RATE_MAPPINGS.values())
@pytest.mark.parametrize("efficiency", [0.2, 1, 4.4])
def test_the_required_sinr_gives_the_efficiency(mapping, efficiency):
    assert mapping.efficiency(mapping.required_sinr(efficiency)) == pytest.approx(efficiency)


def test_a_floor_and_a_cap_bound_the_required_sinr():
    assert RATE_MAPPINGS["tr36942"].required_sinr(0.01) == 0.1
    assert RATE_MAPPINGS["tr36942"].required_sinr(4.5) == math.inf
    assert RATE_MAPPINGS["shannon"].required_sinr(1e6) == math.inf


def test_the_pilots_share_comes_off_the_rate_both_ways():
    radio = Radio.preset("cell-free")
    assert radio.rate_bps(3.0) == pytest.approx(20e6 * 0.95 * 2)
    assert radio.required_sinr(20e6 * 0.95 * 2) == pytest.approx(3)
    assert Demands.of(Scenario(radio=radio).add_ue(1, 1, guaranteed_bps=38e6)).guaranteed == pytest.approx([3])
