"""The statistics of the channel, and that it holds still under edits."""

import numpy as np
import pytest
from scipy import stats

from dmimo import Radio, Scenario, range_warnings, reference_snr_db
from dmimo.channel.draws import Draws
from dmimo.channel.links import Links
from dmimo.channel.models import ENVIRONMENTS
from dmimo.channel.site import Site
from dmimo.channel.variates import Stream, gaussian_field, uniform


def ring(radius_m, count=40):
    angle = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return radius_m * np.column_stack([np.cos(angle), np.sin(angle)])


def links_between(aps, ues, radio, seed):
    ids, no_walls = (np.arange(len(aps)), np.arange(len(ues))), (np.empty((0, 2, 2)), np.empty(0))
    return Links.of(Site(aps, ues, *ids, (1e4, 1e4), seed, *no_walls), radio)


def links_at(distance_m, radio, seeds=300):
    return [links_between(np.zeros((1, 2)), ring(distance_m), radio, seed) for seed in range(seeds)]


def fading_samples(links, draws):
    single = np.ones(links.gain_db.shape[1], int)
    return np.array([Draws(links, single, draw).true()[0] for draw in range(draws)]) / links.amplitude


def test_the_link_budget_by_hand():
    radio = Radio(shadowing=False, fading=False, noise_figure_db=7)
    channel = Scenario(radio=radio).add_ap(0, 0).add_ue(300, 400).channel()
    noise_dbw = -174 - 30 + 10 * np.log10(200e3) + 7
    assert 20 * np.log10(abs(channel[0, 0])) == pytest.approx(-129.93 - noise_dbw, abs=0.01)


def test_the_raw_variates_are_uniform_and_unrelated():
    values = uniform(1, Stream.SCATTER, np.arange(2)[:, None], np.arange(20_000))
    assert stats.kstest(values.ravel(), "uniform").pvalue > 0.01
    assert abs(np.corrcoef(values)[0, 1]) < 0.03
    assert abs(np.corrcoef(values[0, 1:], values[0, :-1])[0, 1]) < 0.03


@pytest.mark.parametrize(
    ("name", "propagation", "distance_m", "sigma_db"),
    [
        ("A1", "los", 50, 3),
        ("A1", "nlos", 50, 4),
        ("B1", "los", 500, 3),
        ("B1", "nlos", 300, 4),
        ("C1", "los", 400, 4),
        ("C1", "los", 2000, 6),
        ("C1", "nlos", 500, 8),
        ("C2", "los", 250, 4),
        ("C2", "los", 600, 6),
        ("C2", "nlos", 500, 8),
        ("D1", "los", 600, 4),
        ("D1", "nlos", 1500, 8),
        ("InH", "los", 50, 3),
        ("InH", "nlos", 50, 8.03),
        ("InF", "los", 80, 4.3),
        ("InF", "nlos", 80, 5.9),
        ("UMi", "los", 300, 4),
        ("UMi", "nlos", 300, 7.82),
        ("cell-free", "nlos", 300, 4),
    ],
)
def test_shadowing_is_log_normal_with_the_specified_spread(name, propagation, distance_m, sigma_db):
    plain = links_at(distance_m, Radio(name, propagation, shadowing=False), seeds=1)[0].gain_db
    shadowing = np.ravel([links.gain_db - plain for links in links_at(distance_m, Radio(name, propagation), 150)])
    assert shadowing.mean() == pytest.approx(0, abs=0.08 * sigma_db)
    assert shadowing.std() == pytest.approx(sigma_db, rel=0.05)
    assert stats.kstest(shadowing / sigma_db, "norm").statistic < 0.035


@pytest.mark.parametrize("moving_end", [0, 1])
def test_shadowing_decorrelates_exponentially_as_either_end_moves(moving_end):
    steps = np.array([0, 0.5, 1, 2, 4])
    ends = [np.zeros((1, 2)), np.zeros((1, 2))]
    ends[moving_end] = 50 * steps[:, None] * [0.6, 0.8]
    values = np.array([gaussian_field(seed, Stream.NLOS_SHADOWING, *ends, 50).ravel() for seed in range(2000)])
    assert np.corrcoef(values.T)[0] == pytest.approx(np.exp(-steps), abs=0.07)


def test_fading_is_rayleigh_without_line_of_sight():
    fading = fading_samples(links_between(ring(10, 5), ring(300, 4), Radio(), 1), 500).reshape(500, -1)
    assert stats.kstest(np.abs(fading).ravel() ** 2, "expon").pvalue > 0.01
    assert stats.kstest(np.angle(fading).ravel(), stats.uniform(-np.pi, 2 * np.pi).cdf).pvalue > 0.01
    assert np.abs(fading.conj().T @ fading / 500 - np.eye(20)).max() < 0.16


def test_fading_is_rice_in_line_of_sight():
    links = links_between(ring(10, 1), ring(300, 3), Radio(propagation="los"), 1)
    for samples, rice in zip(fading_samples(links, 1500)[:, :, 0].T, links.rice[:, 0], strict=True):
        law = stats.rice(np.sqrt(2 * rice), scale=np.sqrt(0.5 / (1 + rice)))
        assert stats.kstest(np.abs(samples), law.cdf).pvalue > 0.01


@pytest.mark.parametrize(
    ("name", "mean_db", "spread_db"), [("B1", 9, 6), ("C2", 7, 3), ("InH", 7, 4), ("InF", 7, 8), ("UMi", 9, 5)]
)
def test_the_rice_factor_is_log_normal(name, mean_db, spread_db):
    rice_db = 10 * np.log10([links.rice for links in links_at(300, Radio(name, "los"), 150)])
    assert (rice_db.mean(), rice_db.std()) == pytest.approx((mean_db, spread_db), abs=0.35)


@pytest.mark.parametrize(
    ("name", "distance_m"),
    [("A1", 10), ("B1", 60), ("C1", 200), ("C2", 300), ("D1", 500), ("InH", 10), ("InF", 300), ("UMi", 60)],
)
def test_a_mix_has_line_of_sight_as_often_as_specified(name, distance_m):
    share = np.mean([links.los > 0.5 for links in links_at(distance_m, Radio(name, "mixed", shadowing=False))])
    assert share == pytest.approx(
        ENVIRONMENTS[name].los_probability(np.array(distance_m), Radio(name).geometry), abs=0.035
    )


@pytest.mark.parametrize("propagation", ["nlos", "los", "mixed"])
def test_an_edit_changes_only_that_nodes_links(propagation):
    scenario = Scenario.random(radio=Radio(propagation=propagation))
    channel = scenario.channel()
    moved = scenario.edit_ap(3, x=10.0).channel()
    assert (moved[:, 2] != channel[:, 2]).all()
    np.testing.assert_allclose(np.delete(moved, 2, axis=1), np.delete(channel, 2, axis=1), rtol=1e-12)
    np.testing.assert_allclose(scenario.add_ue(1, 2).add_ap(3, 4).channel()[:6, :6], channel, rtol=1e-12)
    np.testing.assert_allclose(scenario.remove_ue(1).remove_ap(1).channel(), channel[1:, 1:], rtol=1e-12)


@pytest.mark.parametrize("name", ENVIRONMENTS)
def test_a_small_move_makes_a_small_change(name):
    path = np.column_stack([np.arange(0, 600, 0.01), np.full(60_000, 7.0)])[
        :: 1 if name in ("A1", "InH", "InF") else 4
    ][:15_000]
    gain_db = links_between(np.zeros((1, 2)), path, Radio(name, "nlos" if name == "cell-free" else "mixed"), 2).gain_db
    assert np.abs(np.diff(gain_db[:, 0])).max() < 3.5


@pytest.mark.parametrize(("side", "snr_db"), [(1000, 15.0), (500, 25.7), (250, 36.5)])
def test_the_reference_snr_of_the_default_drop(side, snr_db):
    mean = np.mean([reference_snr_db(Scenario.random(side=side, seed=seed)) for seed in range(300)])
    assert mean == pytest.approx(snr_db, abs=0.5)


def test_the_reference_snr_of_an_imported_channel_leaves_out_zeros():
    assert reference_snr_db(Scenario.from_channel([[10, 0, 1000]])) == pytest.approx(40)
    assert reference_snr_db(Scenario()) is None


def test_warnings_name_what_is_outside_the_models_range():
    scenario = Scenario().add_ap(0, 0).add_ue(20, 0).add_ue(200, 0)
    assert range_warnings(scenario.remove_ue(1)) == []
    assert "1 of 2 links is shorter than 50 m" in range_warnings(scenario)[0]
    indoors = range_warnings(scenario.replace(radio=Radio("A1", carrier_hz=28e9)))
    assert "28 GHz" in indoors[0]
    assert "1 of 2 links is longer than 100 m" in indoors[1]
