"""The channel as the APs know it: pilots, estimates, and the draws of a held pairing."""

import tracemalloc

import numpy as np
import pytest

from dmimo import Channel, InputError, Radio, Scenario
from dmimo.channel.arrays import correlations
from dmimo.channel.draws import Draws
from dmimo.channel.estimation import assigned_pilots

BOOK = Scenario.random(3, 5, 300, radio=Radio.preset("cell-free", pilots=2))


def test_a_later_ue_takes_the_pilot_that_is_weakest_at_its_strongest_ap():
    gains = np.array([[9.0, 1], [2, 5], [8, 3], [1, 7], [4, 1]])
    assert assigned_pilots(gains, 2).tolist() == [0, 1, 1, 0, 0]  # the last meets a tie
    assert assigned_pilots(gains, 9).tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("antennas", [1, 4])
def test_the_error_has_its_closed_form(antennas):
    site = BOOK.replace(radio=Radio.preset("cell-free", pilots=2, antennas=antennas, pilot_power_w=0.3), hold=2)
    known = site._known_channel()
    covariances = known.gains.T[..., None, None] * correlations(*site._links().directions, antennas)
    assert known.error.shape == ((5, 3) if antennas == 1 else (5, 3, 4, 4))
    for k, m in np.ndindex(5, 3):
        received = 0.6 * covariances[known.pilots == known.pilots[k], m].sum(axis=0) + np.eye(antennas)
        own = covariances[k, m]
        assert known.error[k, m] == pytest.approx(np.squeeze(own - 0.6 * own @ np.linalg.inv(received) @ own))


@pytest.mark.parametrize("preset", ["cell-free", "street"])
def test_the_estimates_miss_the_truth_by_that_error_and_no_better_is_possible(preset):
    site = BOOK.replace(radio=Radio.preset(preset, pilots=2, pilot_power_w=0.003), hold=4096)
    known, true = site._known_channel(), Draws(site._links(), site.antennas, 0, 4096, held=True).true()
    assert true[0] == pytest.approx(site.channel())
    for k, m in np.ndindex(5, 3):
        estimate = known.h[:, k, 4 * m : 4 * m + 4]
        missed, size = true[:, k, 4 * m : 4 * m + 4] - estimate, known.error[k, m, 0, 0].real
        assert np.abs(missed.conj().T @ missed / 4096 - known.error[k, m]).max() < 0.07 * size
        assert np.abs(missed.conj().T @ estimate / 4096).max() < 0.07 * np.sqrt(size) * estimate.std()
    assert Channel(known.h, 4, known.error).gains == pytest.approx(known.gains, rel=0.07)


def test_the_error_of_a_very_strong_long_array_is_still_a_covariance():
    radio = Radio.preset("office", antennas=64, pilots=1, pilot_power_w=1, bandwidth_hz=2e5)
    error = Scenario(side=9, radio=radio).add_ap(1, 1).add_ue(2, 1)._known_channel().error[0, 0]
    values = np.linalg.eigvalsh(error)
    assert values[0] > 0
    assert values[-1] == pytest.approx(1, abs=0.01)  # the noise over the pilot's energy


def test_the_papers_channel_is_known_as_it_is():
    site = Scenario.random(radio=Radio(propagation="mixed"))
    known = site._known_channel(3)
    assert (known.h == site.channel(3)).all()
    assert (known.error, known.pilots) == (None, None)
    assert known.gains == pytest.approx(np.abs(known.h.T) ** 2)


def test_each_number_is_another_set_of_draws():
    held = Scenario.random(2, 2).replace(hold=50)
    sets = np.array([held._known_channel(draw).h for draw in (0, 1, 2, 2**32 - 1)])
    assert len(np.unique(sets)) == sets.size
    assert (held._known_channel(1, hold=80).h[:50] == sets[1]).all()
    assert (held._known_channel(1, hold=1).h == sets[1, 0]).all()


@pytest.mark.parametrize("fading", [True, False])
def test_the_direct_ray_turns_only_under_a_held_pairing(fading):
    instant = Scenario.random(2, 2, radio=Radio(propagation="los", fading=fading))
    for known in (instant.replace(hold=1000)._known_channel(), instant._known_channel(hold=1000)):
        assert np.abs(known.h.mean(axis=0) / np.sqrt(known.gains.T)).max() < 0.1
    assert np.abs(np.mean([instant.channel(draw) for draw in range(50)], axis=0) / np.sqrt(known.gains.T)).min() > 0.6


def test_the_solvers_channel_has_the_powers_in_it():
    site = BOOK.replace(hold=3).edit_ap(2, power_w=4, antennas=2)
    known, scaled, watts = site._known_channel(), Channel.of(site), np.array([0.2, 4, 0.2])
    assert scaled.antennas.tolist() == [4, 2, 4]
    assert scaled.h == pytest.approx(known.h * np.sqrt([0.2] * 4 + [4] * 2 + [0.2] * 4))
    assert scaled.error == pytest.approx(known.error * watts[:, None, None])
    assert scaled.gains == pytest.approx(known.gains * watts[:, None])
    assert not scaled.error[:, 1, 2:].any()


@pytest.mark.parametrize(
    ("site", "message"),
    [
        (Scenario.random(100, 40, radio=Radio(antennas=4)).replace(hold=4096), "Use fewer draws"),
        (Scenario.random(100, 40, radio=Radio(antennas=64, pilots=4)), "covariances"),
        (Scenario().add_ap(1, 1), "no UE"),
        (np.eye(2), "dmimo.Scenario"),
    ],
)
def test_what_cannot_be_made_is_refused_before_the_memory_is_taken(site, message):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            Channel.of(site)
        assert tracemalloc.get_traced_memory()[1] < 5e6
    finally:
        tracemalloc.stop()
