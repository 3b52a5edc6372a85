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
