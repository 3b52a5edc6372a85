"""Independent answers for the solver's tests: enumeration, and a solution measured from its precoder alone."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest

import dmimo
from dmimo.formulation.solution import BEATEN

REFERENCE = json.loads((Path(__file__).parent / "data" / "reference_small.json").read_text())


def reference_channel(case):
    return np.array(case["h_real"]) + 1j * np.array(case["h_imag"])


def rayleigh(aps, ues, seed, spread_db=20.0):
    """A (K, M) channel whose mean link SNRs are uniform from 0 to `spread_db`."""
    generator = np.random.default_rng(seed)
    fading = generator.normal(size=(ues, aps)) + 1j * generator.normal(size=(ues, aps))
    return fading * 10 ** (generator.uniform(0, spread_db, (ues, aps)) / 20)


def sinrs_of(channel, precoder):
    received = np.abs(channel @ precoder) ** 2
    own = np.eye(len(channel), dtype=bool)
    return received[own] / (1 + np.where(own, 0, received).sum(axis=1))


def assert_legal(solution, channel, budget=None, power=1.0, equal_demands=True):
    assert solution.pairing.shape == solution.precoder.shape == channel.T.shape
    assert np.isfinite(solution.precoder).all()
    assert not solution.precoder[~solution.pairing].any()
    assert ((np.abs(solution.precoder) ** 2).sum(axis=1) <= np.asarray(power) * (1 + 1e-12)).all()
    assert (solution.pairing & (channel.T != 0)).any(axis=0).all()
    assert budget is None or solution.pairing.sum() <= budget
    sinrs = sinrs_of(channel, solution.precoder)
    assert solution.ue_sinrs == pytest.approx(sinrs, rel=1e-7)
    assert not equal_demands or solution.sinr == pytest.approx(sinrs.min(), rel=1e-7)
    assert solution.sinr > 0
    assert solution.note != BEATEN


def largest_pairings(aps, ues, budget, per_ue=False, forced=None, forbidden=None):
    """Every pairing to which no link can be added. A link never hurts, so the optimum is among them."""
    forced = np.zeros((aps, ues), bool) if forced is None else forced
    allowed = np.ones((aps, ues), bool) if forbidden is None else ~forbidden
    columns = [np.array(bits) for bits in itertools.product([False, True], repeat=aps) if any(bits)]
    choices = [[c for c in columns if (c >= forced[:, k]).all() and (c <= allowed[:, k]).all()] for k in range(ues)]
    shares = np.minimum(allowed.sum(axis=0), budget // ues).tolist()
    for sizes in itertools.product(range(1, aps + 1), repeat=ues):
        if list(sizes) == shares if per_ue else sum(sizes) == min(budget, allowed.sum()):
            fitting = [[c for c in choice if c.sum() == size] for choice, size in zip(choices, sizes, strict=True)]
            yield from map(np.column_stack, itertools.product(*fitting))


def best_of(network, pairings, engine="dual", tolerance=1e-6):
    return max(dmimo.precode(network, pairing, engine=engine, tolerance=tolerance).sinr for pairing in pairings)


class CancelAfter:
    """A cancel that comes at the n-th time that anyone asks, so that a stop can fall at any point of a solve."""

    def __init__(self, questions):
        self.questions = questions

    def is_set(self):
        self.questions -= 1
        return self.questions < 0


def faded(antennas, ues, draws, error, seed):
    """A random `Channel`. `error` is None, "variances" or "covariances", and `draws` is None for an instant."""
    generator, aps, most = np.random.default_rng(seed), len(antennas), max(antennas)

    def normal(*shape):
        return generator.normal(size=shape) + 1j * generator.normal(size=shape)

    gains = 10 ** generator.uniform(-0.5, 2, (ues, aps))
    h = normal(draws or 1, ues, sum(antennas)) * np.repeat(np.sqrt(gains), antennas, axis=1)
    roots = normal(ues, aps, most, most) * np.sqrt(0.02 * gains)[:, :, None, None]
    errors = {None: None, "variances": 0.05 * gains, "covariances": roots @ roots.conj().swapaxes(2, 3)}
    return dmimo.Channel(h if draws else h[0], antennas, errors[error])


def hardened_sinrs(channel, precoder):
    """The hardening bound, term by term as the manual states it."""
    h, w = channel.h.reshape(-1, *channel.h.shape[-2:]), precoder.reshape(-1, *precoder.shape[-2:])
    sinrs = []
    for k in range(h.shape[1]):
        covariance = np.zeros((h.shape[2], h.shape[2]), complex)
        for m, end in enumerate(np.cumsum(channel.antennas) if channel.error is not None else []):
            n, error = channel.antennas[m], channel.error[k, m]
            covariance[end - n : end, end - n : end] = error[:n, :n] if error.ndim else error * np.eye(n)
        signal = abs(np.mean([h[d, k] @ w[d, :, k] for d in range(len(h))])) ** 2
        total = np.mean(
            [
                sum(abs(h[d, k] @ beam) ** 2 + (beam.conj() @ covariance @ beam).real for beam in w[d].T)
                for d in range(len(h))
            ]
        )
        sinrs.append(signal / (1 + total - signal))
    return np.array(sinrs)


def assert_legal_on(solution, channel, power=1.0):
    """As `assert_legal`, for a `Channel`."""
    precoder, owners = solution.precoder, np.repeat(np.arange(len(channel.antennas)), channel.antennas)
    assert precoder.shape == channel.h.swapaxes(-1, -2).shape
    assert not precoder[..., ~solution.pairing[owners]].any()
    by_antenna = (np.abs(precoder) ** 2).reshape(-1, *precoder.shape[-2:]).mean(axis=0).sum(axis=1)
    assert solution.ap_powers == pytest.approx(np.bincount(owners, by_antenna))
    assert solution.link_powers.sum(axis=1) == pytest.approx(solution.ap_powers)
    assert (solution.ap_powers <= np.asarray(power) * (1 + 1e-12)).all()
    assert solution.ue_sinrs == pytest.approx(hardened_sinrs(channel, precoder), rel=1e-6)
    assert solution.note != BEATEN


def capped_pairings(forced, allowed, budget, max_links, active_aps, built, share=None):
    """By brute force, every legal pairing to which no link can be added."""
    aps, ues = allowed.shape
    codes = np.arange(2 ** (aps * ues))
    every = (codes[:, None] >> np.arange(aps * ues) & 1).astype(bool).reshape(-1, aps, ues)
    is_legal = (
        ((every >= forced) & (every <= allowed)).all(axis=(1, 2))
        & (every.sum(axis=(1, 2)) <= budget)
        & ((every.sum(axis=1) >= 1) & (every.sum(axis=1) <= (share or aps))).all(axis=1)
        & (every.sum(axis=2) <= max_links).all(axis=1)
        & ((every.any(axis=2) | built).sum(axis=1) <= active_aps)
    )
    can_grow = np.any([is_legal[codes | 1 << bit] & ~(codes >> bit & 1).astype(bool) for bit in range(aps * ues)], 0)
    return list(every[is_legal & ~can_grow])
