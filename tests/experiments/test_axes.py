import pytest

from dmimo import InputError
from dmimo.experiments.axes import AXES


@pytest.mark.parametrize(
    ("axis", "typed", "values"),
    [
        ("power", "0:30:10 dBm", (0.001, 0.01, 0.1, 1)),
        ("power", "-10dBm,10, 100 mW; 2", (0.0001, 0.01, 0.1, 2)),
        ("power", "1e2mW, 1e-3, 1E1", (0.001, 0.1, 10)),
        ("side", "250 m 0.5 km", (250, 500)),
    ],
)
def test_a_unit_holds_for_the_numbers_before_it(axis, typed, values):
    assert AXES[axis].parsed(typed) == values


@pytest.mark.parametrize(
    ("axis", "typed", "cause"),
    [
        ("power", "1 km", "Use W, mW or dBm"),
        ("side", "m", "not 'm'"),
        ("side", "", "not ''"),
        ("aps", "4 m", "not 'm'"),
    ],
)
def test_a_unit_that_does_not_fit_is_refused(axis, typed, cause):
    with pytest.raises(InputError, match=cause):
        AXES[axis].parsed(typed)
