import threading

import numpy as np
import pytest
from scipy import stats

from dmimo import Channel, InputError, Radio, Scenario, fading_study, precode, solve

SCENARIO = Scenario.random(4, 3, seed=2)


def test_one_link_has_the_rate_distribution_of_rayleigh_fading():
    scenario = Scenario(radio=Radio(rate_mapping="shannon", bandwidth_hz=1e3)).add_ap(0, 0).add_ue(900, 900)
    mean_snr = abs(scenario.replace(radio=Radio(fading=False, bandwidth_hz=1e3)).channel()[0, 0]) ** 2
    rates = fading_study(scenario, 1, "clust-1", draws=300).kept
    assert stats.kstest((2 ** (rates.rates_bps / 1e3) - 1) / mean_snr, "expon").pvalue > 0.01
    assert (rates.rates_bps < rates.percentile_5_bps).sum() == 15
    assert rates.mean_bps == pytest.approx(rates.rates_bps.sum() / 300)


def test_the_pairing_is_kept_or_chosen_anew_in_the_same_draws():
    study = fading_study(SCENARIO, 6, draws=6)
    design, rate = solve(SCENARIO, 6), SCENARIO.radio.rate_bps
    channels = [SCENARIO.channel(draw) for draw in range(1, 7)]
    assert study.design_bps == pytest.approx(rate(design.sinr), rel=1e-4)
    assert study.kept.rates_bps == pytest.approx([rate(precode(H, design.pairing).sinr) for H in channels], rel=1e-4)
    assert study.anew.rates_bps == pytest.approx([rate(solve(H, 6).sinr) for H in channels], rel=2e-4)
    assert study.anew.mean_bps > study.kept.mean_bps


def test_a_kept_pairing_over_the_budget_is_said_to_be():
    full = np.ones((4, 3), bool)
    study = fading_study(SCENARIO, 6, pairing=full, draws=2)
    assert (study.kept_links, study.budget) == (12, 6)
    assert "12 links, which is over the budget of 6" in str(study)
    assert study.anew.rates_bps == pytest.approx(fading_study(SCENARIO, 6, draws=2).anew.rates_bps, rel=2e-4)
    assert fading_study(SCENARIO, 12, pairing=full, draws=1).caveats == []


def test_draws_that_miss_a_guarantee_are_counted():
    scenario = Scenario().add_ap(0, 0).add_ue(500, 0)
    snrs = np.array([abs(scenario.channel(draw)[0, 0]) ** 2 for draw in range(1, 11)])
    guaranteed = scenario.edit_ue(1, guaranteed_bps=scenario.radio.rate_bps(np.median(snrs)))
    study = fading_study(guaranteed, 1, draws=10)
    assert (study.kept.missed, study.anew.missed) == (5, 5)
    assert "missed in 5 draws" in str(study)


def test_a_cancel_keeps_the_draws_so_far():
    cancel = threading.Event()
    study = fading_study(SCENARIO, 6, cancel=cancel, progress=lambda so_far: so_far.draws == 3 and cancel.set())
    assert study.anew.rates_bps.tolist() == fading_study(SCENARIO, 6, draws=3).anew.rates_bps.tolist()


@pytest.mark.parametrize(
    ("scenario", "message"),
    [(SCENARIO.replace(radio=Radio(fading=False)), "switched off"), (Scenario.from_channel([[1]]), "single draw")],
)
def test_a_channel_that_cannot_fade_is_refused(scenario, message):
    with pytest.raises(InputError, match=message):
        fading_study(scenario, 6)


def test_choosing_anew_misses_a_guarantee_less_often():
    scenario = Scenario(radio=Radio(shadowing=False)).add_ap(0, 0).add_ap(1000, 0).add_ue(500, 0)
    snrs = np.array([abs(scenario.channel(draw)[0]) ** 2 for draw in range(1, 11)])
    needed = np.median(snrs)
    guaranteed = scenario.edit_ue(1, guaranteed_bps=scenario.radio.rate_bps(needed))
    study = fading_study(guaranteed, 1, pairing=[[True], [False]], draws=10)
    assert (study.kept.missed, study.anew.missed) == ((snrs[:, 0] < needed).sum(), (snrs.max(axis=1) < needed).sum())
    assert study.anew.missed < study.kept.missed


def test_searches_that_stopped_are_counted():
    study = fading_study(SCENARIO, 6, "opt", draws=2, time_limit=0)
    assert study.stopped == 2
    assert "stopped early in 2 draws" in str(study)


def test_a_held_pairing_is_tried_on_whole_sets_of_estimated_draws():
    held = Scenario.random(3, 2, 300, radio=Radio.preset("cell-free", antennas=2, pilots=1)).replace(hold=4)
    study, pairing = fading_study(held, 3, draws=2), solve(held, 3).pairing
    sinrs = np.array([precode(Channel.of(held, draw), pairing).sinr for draw in (1, 2)])
    assert study.kept.rates_bps == pytest.approx(held.radio.rate_bps(sinrs), rel=1e-4)
    assert "Over 2 other sets of 4 draws" in str(study)
