"""The precoder with antennas, draws and estimation error."""

import numpy as np
import pytest

import dmimo
from dmimo.formulation.problem import Problem
from dmimo.precoding.certificate import reachable_multiple
from tests.oracles import assert_legal_on, faded, rayleigh

CASES = [
    ([2, 2, 2], 3, None, None),
    ([1, 1, 1, 1], 3, 5, None),
    ([1, 1, 1], 3, None, "variances"),
    ([1, 3, 2], 2, 9, "variances"),
    ([2, 3, 1], 4, 3, "covariances"),
    ([4, 4], 2, None, "covariances"),
]


def some_links(aps, ues, seed):
    pairing = np.random.default_rng(seed).random((aps, ues)) < 0.5
    pairing[np.arange(ues) % aps, np.arange(ues)] = True
    return pairing


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_conic_engine_agrees(case):
    channel, power = faded(*case, seed=1), np.linspace(0.5, 2, len(case[0]))
    pairing = some_links(len(case[0]), case[1], 1)
    dual = dmimo.precode(channel, pairing, power=power)
    conic = dmimo.precode(channel, pairing, power=power, engine="conic", tolerance=1e-3)
    for solution in (dual, conic):
        assert_legal_on(solution, channel, power)
        assert solution.status == "optimal"
    assert conic.sinr <= dual.upper_bound and dual.sinr <= conic.upper_bound


@pytest.mark.parametrize("case", [*CASES, ([64, 16, 5], 6, 2, "covariances"), ([64] * 5, 3, 2, None)], ids=str)
def test_the_prices_prove_the_bound_in_plain_numpy(case):
    for seed in range(3):
        channel = faded(*case, seed=seed)
        pairing = some_links(len(case[0]), case[1], seed) | (seed == 0)
        solution = dmimo.precode(channel, pairing)
        assert solution.status == "optimal"
        prices = np.maximum(solution.ap_prices, 1e-300)
        bound, _ = reachable_multiple(Problem.of(channel), pairing, np.ones(case[1]), prices, solution.ue_prices)
        assert solution.sinr <= bound <= solution.sinr * (1 + 2e-6)


def test_one_ue_gets_the_closed_form():
    """Each AP matches its channel at full power. With one antenna, the error adds its variance times that power."""
    assert dmimo.precode(dmimo.Channel([[3, 4j, 0, 2]], antennas=2), [[1], [1]]).sinr == pytest.approx((5 + 2) ** 2)
    assert dmimo.precode(dmimo.Channel([[3j]], error=[[0.5]]), [[1]], power=2).sinr == pytest.approx(18 / (1 + 1))


def test_draws_that_differ_only_in_phase_give_the_instant():
    h, pairing = rayleigh(4, 3, seed=2), some_links(4, 3, 2)
    turned = h * np.exp(2j * np.pi * np.random.default_rng(0).random((11, 1, 4)))
    held = dmimo.precode(dmimo.Channel(turned), pairing)
    assert held.sinr == pytest.approx(dmimo.precode(h, pairing).sinr, rel=2e-6)
    assert "11 draws" in held.note


def test_one_draw_one_antenna_and_no_error_is_the_papers_problem():
    h = rayleigh(5, 4, seed=3)
    for algorithm in ("opt", "priced", "approx", "clust-2"):
        plain = dmimo.solve(h, 8, algorithm)
        same = dmimo.solve(dmimo.Channel(h[None], error=np.zeros((4, 5))), 8, algorithm)
        assert same.precoder.shape == (1, 5, 4)
        assert same.precoder[0] == pytest.approx(plain.precoder, rel=1e-9)


def test_a_scenario_and_its_channel_give_the_same():
    site = dmimo.Scenario.random(4, 3, 200, radio=dmimo.Radio.preset("cell-free", pilots=2)).replace(hold=8)
    site = site.edit_ap(1, antennas=2, power_w=0.05)
    assert dmimo.solve(site, 6).sinr == pytest.approx(dmimo.solve(dmimo.Channel.of(site), 6).sinr, rel=1e-4)


def test_the_conic_engine_refuses_a_program_that_is_too_large():
    with pytest.raises(dmimo.InputError, match="coefficients, and its limit is 1,000,000"):
        dmimo.precode(faded([8] * 8, 8, 64, "covariances", 0), np.ones((8, 8)), engine="conic")
