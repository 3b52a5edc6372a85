import numpy as np
import pytest

import dmimo
from dmimo.formulation.problem import Problem
from dmimo.formulation.solution import BEATEN, with_bound
from tests.oracles import rayleigh

CHANNEL = rayleigh(3, 3, seed=1)


@pytest.mark.parametrize("share", [0.01, 1 - 1e-8, np.nan])
def test_a_bound_that_the_precoder_beats_proves_nothing(share):
    weak = dmimo.precode(CHANNEL, np.eye(3))
    bounded = with_bound(Problem.of(CHANNEL), weak, share * weak.sinr, 1e-4)
    assert (bounded.status, bounded.note, bounded.ap_prices) == ("stopped", BEATEN, None)
    assert bounded.upper_bound > dmimo.precode(CHANNEL, np.ones((3, 3))).sinr


@pytest.mark.parametrize(("share", "status"), [(1 - 1e-14, "optimal"), (1 + 9e-5, "optimal"), (1 + 2e-4, "stopped")])
def test_the_status_follows_the_gap(share, status):
    solution = dmimo.precode(CHANNEL, np.eye(3))
    bounded = with_bound(Problem.of(CHANNEL), solution, share * solution.sinr, 1e-4)
    assert bounded.status == status
    assert bounded.upper_bound == pytest.approx(share * solution.sinr, rel=1e-12)
