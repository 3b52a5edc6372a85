import itertools
import threading

import numpy as np
import pytest

from dmimo import InputError, Radio, Scenario, place_aps, precode, solve
from dmimo.formulation.problem import Problem

USERS = Scenario.random(0, 4, 600, seed=2, depth=200)


def held_rate(scenario, draws=64):
    return scenario.radio.rate_bps(solve(Problem.of_draws(scenario, 50, draws), scenario.budget).sinr)


def test_each_room_of_a_rectangle_gets_an_ap_beside_its_ue():
    radio = Radio.preset("office", shadowing=False, antennas=2)
    rooms = Scenario(side=60, depth=10, radio=radio).add_wall(20, 0, 20, 10, loss_db=60).add_ue(17, 3).add_ue(24, 8)
    west, east = sorted(place_aps(rooms, 2, grid=4).positions.tolist())
    assert west[0] < 20 < east[0]
    np.testing.assert_allclose([west, east], rooms.ue_positions, atol=2.5)  # the nearest spots are up to 5.5 m away


def test_on_fresh_draws_it_beats_every_choice_from_a_coarse_grid():
    users = USERS.replace(budget=6)
    spots = itertools.product((100, 300, 500), (50, 150))
    rivals = [held_rate(users.add_ap(*one).add_ap(*other)) for one, other in itertools.combinations(spots, 2)]
    assert held_rate(place_aps(users, 2).scenario) > max(rivals)


def test_the_rate_is_that_of_the_pairing_on_fresh_draws_and_the_search_is_repeatable():
    shares = []
    layout = place_aps(USERS.replace(max_links=2), 3, progress=lambda _, done: shares.append(done))
    fresh = precode(Problem.of_draws(layout.scenario, 1, layout.fresh_draws), layout.pairing)
    assert layout.rate_bps == pytest.approx(USERS.radio.rate_bps(fresh.sinr), rel=1e-3)
    assert layout.pairing.sum(axis=1).max() == 2
    assert (layout.scenario.budget, layout.scenario.hold) == (8, 1)
    assert shares == sorted(shares) and shares[-1] == 1
    assert place_aps(USERS.replace(max_links=2), 3).scenario == layout.scenario


def test_present_aps_stay_unless_they_are_to_be_replaced_and_not_built():
    site = USERS.add_ap(10, 10, built=True).add_ap(590, 10).with_link(2, 1, "forced")
    added, instead = (place_aps(site, 1, replace=replace, grid=3) for replace in (False, True))
    assert added.scenario.aps[:-1] == site.aps and added.pairing[1, 0]
    assert instead.scenario.aps[:-1] == site.aps[:1] and not instead.scenario.forced_links


def test_a_stop_keeps_the_best_so_far():
    cancel, seen = threading.Event(), []
    layout = place_aps(USERS, 2, cancel=cancel, progress=lambda best, _: seen.append(best) or cancel.set())
    assert seen == [layout]
    assert place_aps(USERS, 2, cancel=cancel) is None
    assert place_aps(USERS, 2, time_limit=0).rate_bps > 0


def test_missed_guarantees_are_named():
    layout = place_aps(USERS.edit_ue(1, guaranteed_bps=5e6), 1, grid=2, time_limit=0.2)
    assert layout.rate_bps == 0 and "misses the guaranteed rates" in str(layout)


@pytest.mark.parametrize(
    ("scenario", "options", "words"),
    [
        (Scenario(), {}, "no UE"),
        (Scenario.from_channel([[1]]), {}, "channel model"),
        (USERS, {"count": 0}, "APs to place"),
        (USERS, {"count": 5, "grid": 2}, "finer grid"),
        (USERS, {"budget": 3}, "below K"),
        (USERS, {"draws": 1}, "held"),
        (USERS.replace(max_links=1), {}, "at least 4 new APs"),
        (USERS.replace(active_aps=1), {}, "no room for 2"),
    ],
)
def test_bad_input_names_its_cause(scenario, options, words):
    with pytest.raises(InputError, match=words):
        place_aps(scenario, **{"count": 2} | options)
