import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dmimo
from dmimo.formulation.solution import matched_solution, with_bound
from dmimo.precoding import dual
from tests.oracles import REFERENCE, assert_legal, rayleigh, reference_channel


def random_pairing(aps, ues, seed, density=0.5):
    generator = np.random.default_rng(seed)
    pairing = generator.random((aps, ues)) < density
    pairing[generator.integers(aps, size=ues), np.arange(ues)] = True
    return pairing


def price_bound(channel, solution):
    """max_k λ_k c_k, for 1 W an AP."""
    q, weights = solution.ap_prices, solution.ue_prices
    assert q.sum() == pytest.approx(1) and weights.sum() == pytest.approx(1)
    reaches = []
    for k, aps in enumerate(solution.pairing.T):
        own, others = channel[k, aps], np.delete(channel[:, aps] * np.sqrt(weights)[:, None], k, axis=0)
        reaches.append(
            weights[k] * (own @ np.linalg.solve(np.diag(q[aps]) + others.conj().T @ others, own.conj())).real
        )
    return max(reaches)


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_full_sharing_meets_the_reference(case):
    channel = reference_channel(case)
    solution = dmimo.precode(channel, np.ones(channel.T.shape))
    assert_legal(solution, channel)
    assert solution.status == "optimal"
    assert solution.sinr == pytest.approx(case["full_sharing"], rel=2e-6)


def test_one_ue_gets_every_ap_at_full_power_and_in_phase():
    channel, power = rayleigh(5, 1, seed=1), np.array([1, 2, 0.5, 4, 0.1])
    solution = dmimo.precode(channel, np.ones((5, 1)), power=power)
    assert_legal(solution, channel, power=power)
    assert solution.sinr == pytest.approx((np.abs(channel) @ np.sqrt(power))[0] ** 2, rel=1e-6)
    assert solution.ap_powers == pytest.approx(power, rel=1e-3)


def test_one_ap_shares_its_power():
    # p_k g_k / (1 + g_k (P − p_k)) = t with Σ p_k = P.
    channel = rayleigh(1, 4, seed=2)
    expected = 3 / ((1 / np.abs(channel) ** 2).sum() + 3 * (4 - 1))
    assert dmimo.precode(channel, np.ones((1, 4)), power=3).sinr == pytest.approx(expected, rel=1e-6)


def test_islands_are_limited_by_the_weakest():
    assert dmimo.precode(np.diag([3, 50j, 7]), np.eye(3)).sinr == pytest.approx(9, rel=1e-6)


@pytest.mark.parametrize(
    ("aps", "ues", "density"), [(6, 6, 0.4), (3, 9, 0.5), (12, 4, 0.5), (30, 24, 1), (100, 40, 0.04)]
)
def test_the_prices_prove_the_bound(aps, ues, density):
    channel = rayleigh(aps, ues, seed=aps)
    solution = dmimo.precode(channel, random_pairing(aps, ues, ues, density))
    assert_legal(solution, channel)
    assert solution.status == "optimal"
    assert price_bound(channel, solution) == pytest.approx(solution.upper_bound, rel=1e-8)
    assert solution.upper_bound <= solution.sinr * (1 + 1e-6)


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(
    aps=st.integers(1, 9),
    ues=st.integers(1, 24),
    seed=st.integers(0, 10**6),
    spread_db=st.sampled_from([0, 40, 120]),
    scale=st.sampled_from([1e-6, 1e-3, 1]),
    fault=st.sampled_from(["none", "twin UEs", "twin APs", "rank one", "dead AP"]),
    density=st.sampled_from([0, 0.4, 1]),
)
def test_hard_channels_end_in_a_proved_precoder(aps, ues, seed, spread_db, scale, fault, density):
    channel = scale * rayleigh(aps, ues, seed, spread_db)
    pairing = random_pairing(aps, ues, seed, density)
    if fault == "twin UEs":
        channel[-1] = channel[0]
    elif fault == "twin APs":
        channel[:, -1] = channel[:, 0]
    elif fault == "rank one":
        channel = np.outer(channel[:, 0], channel[0] / np.abs(channel[0]))
    elif fault == "dead AP" and aps > 1:
        channel[:, 0], pairing[1] = 0, True
    solution = dmimo.precode(channel, pairing)
    assert_legal(solution, channel)
    assert solution.status == "optimal"
    assert solution.upper_bound <= solution.sinr * (1 + 1e-6)


def test_the_conic_precoder_takes_over_when_the_gap_stays_open(monkeypatch):
    channel, pairing = rayleigh(3, 3, seed=5), random_pairing(3, 3, seed=5)
    expected = dmimo.precode(channel, pairing).sinr

    def stalled(problem, links, tolerance, stop, near):
        return with_bound(problem, matched_solution(problem, links), problem.ceiling(), tolerance)

    monkeypatch.setattr(dual, "dual_precoder", stalled)
    solution = dmimo.precode(channel, pairing, tolerance=1e-4)
    assert solution.status == "optimal"
    assert solution.sinr == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_holds_at_extreme_snr(seed):
    """A bound that rounding had spoilt would fall below the SINR, and be lifted to exactly that."""
    channel = rayleigh(4, 2, seed, spread_db=60) * 1e3
    solution = dmimo.precode(channel, np.ones((4, 2)))
    assert solution.sinr > 1e7
    assert solution.sinr < solution.upper_bound <= solution.sinr * (1 + 1e-6)
