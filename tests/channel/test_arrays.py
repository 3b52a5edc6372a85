"""Correlated arrays, against quadrature and against their own draws."""

import numpy as np
import pytest

from dmimo import Radio, Scenario
from dmimo.channel import draws
from dmimo.channel.arrays import correlations

SPREAD = np.radians(15)


def by_quadrature(azimuth, elevation, antennas):
    offsets = np.linspace(-7, 7, 401)
    weights = np.exp(-(offsets**2) / 2) / np.exp(-(offsets**2) / 2).sum()
    sines = np.outer(np.sin(azimuth + SPREAD * offsets), np.cos(elevation + SPREAD * offsets))
    by_lag = np.array([weights @ np.exp(1j * np.pi * lag * sines) @ weights for lag in range(antennas)])
    lags = np.arange(antennas) - np.arange(antennas)[:, None]
    return np.where(lags >= 0, by_lag[abs(lags)], by_lag[abs(lags)].conj())


@pytest.mark.parametrize(("azimuth", "elevation", "antennas"), [(0.4, 0.1, 4), (-1.5, 1.3, 8), (0.1, 0.02, 64)])
def test_the_correlation_is_the_mean_over_the_angles(azimuth, elevation, antennas):
    found = correlations(np.array(azimuth), np.array(elevation), antennas)
    assert found == pytest.approx(by_quadrature(azimuth, elevation, antennas), abs=2e-9)


def test_the_draws_have_that_covariance():
    radio = Radio.preset("cell-free", shadowing=False, pilots=None)
    known = Scenario(radio=radio, hold=4096).add_ap(100, 100).add_ue(60, 130)._known_channel()
    rows = known.h[:, 0] / np.sqrt(known.gains.item())
    expected = by_quadrature(np.arctan2(30, -40), np.arctan2(10, 50), 4)
    assert rows.conj().T @ rows / len(rows) == pytest.approx(expected, abs=0.05)


def test_a_direct_ray_is_a_plane_wave_from_where_the_scatter_comes():
    site = Scenario(radio=Radio.preset("street", fading=False)).add_ap(0, 0).add_ue(30, 40)
    row = site.channel()[0]
    assert row[1:] / row[:-1] == pytest.approx(np.exp(1j * np.pi * 40 / np.hypot(50, 8.5)))
    scatter = site.replace(radio=Radio.preset("street", propagation="nlos"), hold=2000)._known_channel().h[:, 0]
    assert np.angle(np.mean(scatter[:, 1] * scatter[:, 0].conj())) == pytest.approx(np.angle(row[1] / row[0]), abs=0.2)


def test_more_antennas_leave_the_others_as_they_were():
    site = Scenario.random(3, 2, 100, radio=Radio.preset("street", antennas=1))
    single, mixed = site.channel(), site.edit_ap(2, antennas=64).edit_ap(3, antennas=2).channel()
    assert mixed.shape == (2, 67)
    assert mixed[:, [0, 1, 65]] == pytest.approx(single)
    assert mixed[:, 1:5] == pytest.approx(site.edit_ap(2, antennas=4).channel()[:, 1:5])


@pytest.mark.parametrize("antennas", [[4] * 5, [4, 1, 4, 2, 4]])
def test_batches_change_nothing(antennas, monkeypatch):
    site = Scenario.random(5, 3, 100, radio=Radio.preset("factory", pilots=2)).replace(hold=4)
    for id, count in enumerate(antennas, 1):
        site = site.edit_ap(id, antennas=count)
    whole = site._known_channel()
    monkeypatch.setattr(draws, "_BATCH_VALUES", 100)
    assert site._known_channel().h == pytest.approx(whole.h)
    assert site._known_channel().error == pytest.approx(whole.error)


@pytest.mark.parametrize("antennas", [4, 64])
@pytest.mark.parametrize(
    ("preset", "x", "y"),
    [
        ("street", 130, 140),
        ("street", 100, 100),
        ("office", 100, 120),
        ("cell-free", 130, 300),
        ("cell-free", 300, 130),
    ],
    ids=["anywhere", "under the AP", "along the array", "north seam", "east seam"],
)
def test_a_small_move_makes_a_small_change(preset, x, y, antennas):
    site = Scenario(side=400, radio=Radio.preset(preset, antennas=antennas)).add_ap(100, 100).add_ue(x, y)
    for east, north in ((1e-5, 0), (0, 1e-5)):
        one, other = (site.edit_ue(1, x=x + way * east, y=y + way * north)._known_channel().h for way in (-1, 1))
        assert np.linalg.norm(one - other) < 0.01 * np.linalg.norm(one)
