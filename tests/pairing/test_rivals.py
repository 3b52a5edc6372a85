"""The schemes that papers compare with, against their definitions."""

import numpy as np
import pytest

import dmimo
from dmimo.base.stopping import Stop
from dmimo.formulation.problem import Problem
from dmimo.pairing import RIVALS, SCHEMES, STANDARD, rivals_of
from dmimo.pairing.penalised import PenalisedPrecoder
from dmimo.pairing.sizes import Size
from dmimo.solving.comparison import prompt_schemes
from tests.oracles import rayleigh

SITE = dmimo.Scenario.random(7, 5, 300, seed=3, radio=dmimo.Radio.preset("cell-free", pilots=2, antennas=2))
SITE = SITE.replace(hold=4)
CHANNEL = dmimo.Channel.of(SITE)
GAINS = CHANNEL.gains
MASTERS = GAINS.max(axis=0) == GAINS


def links(name, budget, network=SITE):
    return dmimo.solve(network, budget, name).pairing


def test_they_run_only_when_asked():
    assert RIVALS == ("dcc", "ap-centric", "gain-share", "sparse")
    assert prompt_schemes(Size(6, 6)) == list(STANDARD) and len(STANDARD) == 7
    assert {rival.name for rival in rivals_of(SCHEMES["opt"], Size(6, 6))} == set(STANDARD) - {"opt"}


def test_dcc_is_the_masters_and_the_strongest_ue_on_each_pilot_and_no_more():
    shares_pilot = CHANNEL.pilots[:, None] == CHANNEL.pilots
    whole = MASTERS | ((GAINS[:, None] * shares_pilot).max(axis=2) == GAINS)
    assert whole.sum() < 20 and (links("dcc", 35) == whole).all()
    cut = links("dcc", 9)
    assert cut.sum() == 9 and (cut >= MASTERS).all() and (cut <= whole).all()
    assert GAINS[cut & ~MASTERS].min() > GAINS[whole & ~cut].max()


def test_dcc_says_when_it_lacks_the_pilots_of_an_estimate():
    solution = dmimo.solve(dmimo.Channel(CHANNEL.h, 2, CHANNEL.error), 35, "dcc")
    assert solution.pairing.all() and "each UE counts as having its own" in solution.note


@pytest.mark.parametrize("per_ap", [1, 2, 4])
def test_ap_centric_gives_each_ap_its_strongest_ues(per_ap):
    expected = MASTERS | (np.sort(GAINS, axis=1)[:, [-per_ap]] <= GAINS)
    assert (links("ap-centric", expected.sum()) == expected).all()


@pytest.mark.parametrize("share", [0.5, 0.9, 0.95, 0.999])
def test_gain_share_gives_each_ue_the_fewest_aps_that_hold_the_share(share):
    expected = np.zeros(GAINS.shape, bool)
    for ue, gains in enumerate(GAINS.T):
        while gains[expected[:, ue]].sum() < share * gains.sum():
            expected[np.where(expected[:, ue], 0, gains).argmax(), ue] = True
    assert (links("gain-share", expected.sum()) == expected).all()


@pytest.mark.parametrize("network", [SITE, SITE.edit_ap(2, antennas=3).edit_ue(1, weight=2), rayleigh(4, 3, seed=1)])
def test_without_penalties_the_steps_of_sparse_reach_the_best_precoder(network):
    problem = Problem.of(network)
    precoder, pairing = PenalisedPrecoder(problem, Stop()), problem.rules.allowed
    for _ in range(150):
        powers = precoder.step(pairing, np.zeros(pairing.shape), np.inf)
    best = dmimo.precode(network, pairing)
    assert precoder.level == pytest.approx(best.sinr, rel=1e-3)
    assert powers * problem.power[:, None] == pytest.approx(best.link_powers, abs=0.02 * problem.power.max())


def test_sparse_gives_up_rate_to_shed_links_that_cancel_interference():
    """At a high SNR a penalty alone stalls far above the budget, and the cut then does no better than CLUST-1."""
    sites = [dmimo.Scenario.random(6, 6, 300, seed=seed) for seed in range(20, 24)]
    sparse, best = (sum(np.log1p(dmimo.solve(site, 20, name).sinr) for site in sites) for name in ("sparse", "opt"))
    assert sparse > 0.75 * best
