"""The caps on each AP's links and on the APs in use."""

import numpy as np
import pytest

import dmimo
from dmimo.pairing import SCHEMES
from tests.oracles import best_of, capped_pairings, rayleigh


def capped_site(seed):
    """A small scenario that mixes both caps with built APs, forced and forbidden links, weights and held draws."""
    generator = np.random.default_rng(seed)
    aps, ues = [(4, 3), (3, 4), (6, 2), (5, 3)][seed % 4]
    site = dmimo.Scenario.random(aps, ues, 400, seed).replace(hold=4 if seed % 7 == 0 else 1)
    site = site.replace(
        max_links=[None, 1, 2, 2][generator.integers(4)], active_aps=[None, 2, 3, 3][generator.integers(4)]
    )
    for ap in site.aps:
        site = site.edit_ap(ap.id, built=generator.random() < 0.1, max_links=[None, None, 1, 3][generator.integers(4)])
        for ue in site.ues:
            site = site.with_link(
                ap.id, ue.id, str(generator.choice(["free", "forced", "forbidden"], p=[0.8, 0.05, 0.15]))
            )
    return site.edit_ue(1, weight=2) if seed % 3 == 0 else site, ues + int(generator.integers(0, 6))


def legal_pairings(site, budget, share=None):
    built = np.array([ap.built for ap in site.aps])
    return capped_pairings(site.forced, ~site.forbidden, budget, site.link_caps, site.active_aps or 99, built, share)


@pytest.mark.parametrize("seeds", [range(first, 48, 4) for first in range(4)], ids=str)
def test_every_scheme_against_enumeration(seeds):
    refused = 0
    for seed in seeds:
        site, budget = capped_site(seed)
        for name, scheme in SCHEMES.items():
            pairings = legal_pairings(site, budget, budget // len(site.ues) if scheme.per_ue else None)
            if not pairings:
                with pytest.raises(dmimo.InputError):
                    dmimo.solve(site, budget, name)
                refused += name == "opt"
                continue
            solution = dmimo.solve(site, budget, name)
            assert any((solution.pairing <= pairing).all() for pairing in pairings), (seed, name)
            assert solution.status == ("optimal" if scheme.exact else "heuristic"), (seed, name)
            if scheme.exact:
                assert solution.sinr == pytest.approx(best_of(site, pairings), rel=1e-4), (seed, name)
    assert refused < 0.75 * len(seeds)


def test_algorithm_1_has_both_caps():
    h, caps = rayleigh(3, 2, seed=1), {"max_links": [2, 1, 1], "active_aps": 2}
    conic = dmimo.solve(h, 9, engine="conic", tolerance=0.05, **caps)
    assert conic.status == "optimal"
    assert conic.sinr == pytest.approx(dmimo.solve(h, 9, **caps).sinr, rel=0.05)
    assert conic.sinr < 0.9 * dmimo.solve(h, 9).sinr


def test_a_rule_backs_out_of_a_dead_end_and_gives_fewer_links_where_it_must():
    h = [[9, 1], [5, 0]]  # both prefer AP 0, but UE 1 hears nothing else
    assert dmimo.solve(h, 4, "clust-1", max_links=1).pairing.tolist() == [[False, True], [True, False]]


def test_a_rule_finds_the_only_sites_that_cover_everyone():
    h = np.zeros((6, 3))
    h[1:5, 0], h[:3, 1], h[3:, 2] = 9, 1, 1  # the favourite leaves a UE at each end
    assert dmimo.solve(h, 6, "clust-1", active_aps=2).pairing.any(axis=1).tolist() == [False, True, True]


SITE = dmimo.Scenario.random(3, 3)


@pytest.mark.parametrize(
    ("site", "words"),
    [
        (
            SITE.replace(max_links=1).with_link(2, 1, "forced").with_link(2, 3, "forced"),
            "AP 2 – UE 1, AP 2 – UE 3 conflict with the cap of 1 link on AP 2",
        ),
        (
            SITE.replace(active_aps=1).edit_ap(1, built=True).with_link(3, 1, "forced"),
            "At most 1 AP may be in use, but 2 are built or have a forced link: AP 1, AP 3",
        ),
        (
            SITE.replace(max_links=1, forbidden_links={(1, 1), (2, 1), (1, 3), (2, 3)}),
            "UE 1, UE 3 can use only AP 3, whose caps leave room for 1 link",
        ),
        (SITE.replace(max_links=1, active_aps=2), "no choice of 2 APs .* at most 1 link on an AP"),
    ],
)
def test_a_conflict_is_named(site, words):
    with pytest.raises(dmimo.InputError, match=words):
        dmimo.solve(site, 6)


def test_precode_refuses_a_pairing_over_a_cap():
    with pytest.raises(dmimo.InputError, match="gives AP 1 3 links, over its cap of 2"):
        dmimo.precode(SITE.replace(max_links=2), np.ones((3, 3)))
    with pytest.raises(dmimo.InputError, match="uses 3 APs, and at most 2"):
        dmimo.precode(SITE.replace(active_aps=2), np.eye(3))


@pytest.mark.parametrize("caps", [{"max_links": 0}, {"max_links": [1, 2]}, {"max_links": 1.5}, {"active_aps": 0}])
def test_a_bad_cap_is_refused(caps):
    with pytest.raises(dmimo.InputError):
        dmimo.solve(rayleigh(3, 2, 0), 2, **caps)


def test_a_scenario_carries_its_own_caps():
    with pytest.raises(dmimo.InputError, match="carries its own max_links"):
        dmimo.solve(SITE, 3, max_links=2)
