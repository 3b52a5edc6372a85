"""The schemes that choose by a rule, against the rule written out plainly."""

import itertools

import numpy as np
import pytest

import dmimo
from dmimo.formulation.problem import Problem
from dmimo.pairing.approx import removal_steps
from tests.oracles import CancelAfter, assert_legal, rayleigh


def aps_of_ue(solution):
    return [np.flatnonzero(column).tolist() for column in solution.pairing.T]


def test_clust_1_takes_the_strongest_aps():
    assert aps_of_ue(dmimo.solve([[1, -4, 3j, 2], [9, 1, 1, 2]], 5, "clust-1")) == [[1, 2], [0, 3]]


def test_clust_2_takes_the_homes_of_those_it_disturbs_and_then_its_strongest():
    channel = [[9, 1, 2, 8, 3], [2, 9, 1, 1, 5], [4, 3, 9, 2, 1]]
    assert aps_of_ue(dmimo.solve(channel, 6, "clust-2")) == [[0, 2], [1, 2], [0, 2]]
    assert aps_of_ue(dmimo.solve(channel, 12, "clust-2")) == [[0, 1, 2, 3], [0, 1, 2, 4], [0, 1, 2, 3]]


def test_random_is_uniform_over_the_sets():
    channel = rayleigh(4, 1, seed=1)
    drawn = [tuple(aps_of_ue(dmimo.solve(channel, 2, "random", seed=seed))[0]) for seed in range(600)]
    counts = np.array([drawn.count(pair) for pair in itertools.combinations(range(4), 2)])
    assert ((counts - 100) ** 2 / 100).sum() < 20.5  # χ² with 5 degrees of freedom, at 0.1%


def removal_score(channel, precoder, ap, ue):
    without = precoder.copy()
    without[ap, ue] = 0
    received, ues = np.abs(channel @ without) ** 2, range(len(channel))
    interference = sum(received[i, j] for i in ues for j in ues if i not in (ue, j))
    return received[ue, ue] / interference if len(channel) > 1 else received[ue, ue]


@pytest.mark.parametrize(("aps", "ues"), [(4, 4), (5, 2), (2, 5), (4, 1)])
def test_approx_removes_the_link_with_the_largest_score(aps, ues):
    channel = rayleigh(aps, ues, seed=7)
    steps = list(removal_steps(Problem.of(channel)))
    assert [step.solution.pairing.sum() for step in steps] == list(range(aps * ues, ues - 1, -1))
    for step in steps[:-1]:
        pairing = step.solution.pairing
        links = [(m, k) for m, k in np.argwhere(pairing) if pairing[:, k].sum() > 1]
        scores = {link: removal_score(channel, step.solution.precoder, *link) for link in links}
        assert scores[step.link] == pytest.approx(max(scores.values()), rel=1e-9)
        assert (dmimo.solve(channel, pairing.sum(), "approx").pairing == pairing).all()


def test_approx_shows_progress_and_says_when_it_was_cut_short():
    channel, seen = rayleigh(6, 6, seed=1), []
    solution = dmimo.solve(channel, 8, "approx", cancel=CancelAfter(10), progress=seen.append)
    assert_legal(solution, channel, 8)
    assert solution.status == "stopped" and "stopped before" in solution.note
    fractions = [progress.fraction for progress in seen]
    assert len(fractions) > 1 and fractions == sorted(fractions) and fractions[-1] < 1
