import math

import pytest

from dmimo import Radio
from dmimo.channel.rates import RATE_MAPPINGS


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
