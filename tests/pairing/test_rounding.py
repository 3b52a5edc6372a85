"""Strong and nearly parallel UEs, where rounding could pass for a proof."""

import numpy as np
import pytest

import dmimo
from dmimo.formulation.solution import BEATEN
from tests.oracles import largest_pairings


def test_more_links_never_give_less():
    h = np.full((2, 3), 1e8)
    h[1] += [3, -1, 0]
    solutions = [dmimo.solve(h, budget) for budget in range(2, 7)]
    assert [solution.status for solution in solutions] == ["optimal"] * 5
    assert [solution.sinr for solution in solutions[2:]] == pytest.approx([solutions[-1].sinr] * 3, rel=1e-4)
    assert solutions[0].sinr < solutions[1].sinr < solutions[2].sinr


def nearly_parallel(seed, decibels, antennas=1, draws=1):
    generator = np.random.default_rng(seed)
    aps, ues = [(3, 2), (4, 2), (3, 3)][seed % 3]

    def normal(*shape):
        return generator.normal(size=shape) + 1j * generator.normal(size=shape)

    shared = normal(draws, 1, aps * antennas)
    shared *= 10 ** (decibels / 20) / np.abs(shared).max() / antennas
    return dmimo.Channel(shared + normal(draws, ues, aps * antennas) * 10 ** generator.uniform(-1, 2), antennas)


@pytest.mark.parametrize(("antennas", "draws", "seeds"), [(1, 1, 18), (2, 1, 6), (1, 3, 6)])
def test_no_measured_precoder_beats_a_bound(antennas, draws, seeds):
    proved = 0
    for seed, decibels in enumerate(np.linspace(60, 199, seeds)):
        channel = nearly_parallel(seed, decibels, antennas, draws)
        aps, ues = channel.gains.shape
        budget = ues + 1 + seed % 2
        each = [dmimo.precode(channel, pairing) for pairing in largest_pairings(aps, ues, budget)]
        best = dmimo.solve(channel, budget)
        assert BEATEN not in {solution.note for solution in (best, *each)}, seed
        # A SINR that is measured at 200 dB has about five digits.
        assert max(solution.sinr for solution in each) <= best.upper_bound * (1 + 1e-5), seed
        proved += best.status == "optimal"
    assert proved >= (0.7 * seeds if antennas == draws == 1 else 1)


@pytest.mark.parametrize("seed", range(4))
def test_nor_with_weights_and_guarantees(seed):
    site = dmimo.Scenario.from_channel(nearly_parallel(3 * seed, 120 + 25 * seed).h[0]).edit_ue(1, weight=2)
    site = site.edit_ue(2, guaranteed_bps=2e4) if seed % 2 else site
    each = [dmimo.precode(site, pairing) for pairing in largest_pairings(3, 2, 4)]
    best = dmimo.solve(site, 4)
    assert BEATEN not in {solution.note for solution in (best, *each)}
    assert max(solution.sinr for solution in each) <= best.upper_bound * (1 + 1e-5)
