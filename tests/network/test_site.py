"""A rectangular area, its walls, and the settings of single APs."""

import pytest

from dmimo import InputError, Radio, Scenario, placement_map
from dmimo.network.walls import ends_of

FLOOR = Scenario(side=60, depth=25).add_ap(60, 25).add_ue(30, 5).add_wall(20, 0, 20, 25, "glass")


def test_a_drop_fills_the_rectangle():
    positions = Scenario.random(500, 0, 60, depth=25).ap_positions
    assert positions.max(axis=0) == pytest.approx([59.5, 24.8], abs=0.5)
    assert Scenario.random(side=60, depth=60).aps == Scenario.random(side=60).aps


def test_resizing_stretches_nodes_and_walls():
    doubled, deeper = FLOOR.resized(120), FLOOR.resized(60, 50)
    assert (doubled.extent, doubled.ue_positions.tolist()) == ((120, 50), [[60, 10]])
    assert (deeper.extent, deeper.ue_positions.tolist()) == ((60, 50), [[30, 10]])
    assert ends_of(doubled.walls).tolist() == [[[40, 0], [40, 50]]]


def test_the_placement_map_keeps_to_the_rectangle():
    spots = placement_map(FLOOR, 2, "clust-1", grid=2, draws=1)
    assert (spots.x_m.tolist(), spots.y_m.tolist()) == ([15, 45], [6.25, 18.75])


def test_walls_are_edited_by_id():
    site = FLOOR.add_wall(1, 1, 2, 2, loss_db=5).edit_wall(2, x2=9).edit_wall(1, loss_db=0)
    assert [(wall.x2, wall.material, wall.loss_db) for wall in site.walls] == [(20, None, 0), (9, None, 5)]
    assert [(wall.id, wall.material) for wall in site.remove_wall(1).edit_wall(2, material="wood").walls] == [
        (2, "wood")
    ]
    assert site.cleared().walls == site.walls


def test_an_aps_own_settings_go_before_the_scenarios():
    site = Scenario.random(3, 4, radio=Radio(antennas=2)).edit_ap(1, antennas=8, max_links=3).edit_ap(2, max_links=9)
    assert site.antennas.tolist() == [8, 2, 2]
    assert site.link_caps.tolist() == [3, 4, 4]
    assert site.replace(max_links=1).link_caps.tolist() == [3, 4, 1]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: FLOOR.add_ue(30, 26), "y from 0 to 25 m"),
        (lambda: FLOOR.replace(depth=0), "depth"),
        (lambda: FLOOR.add_wall(0, 0, 5, 26), "leaves the area"),
        (lambda: FLOOR.add_wall(3, 3, 3, 3), "length"),
        (lambda: FLOOR.add_wall(0, 0, 5, 5, "brick"), "concrete"),
        (lambda: FLOOR.add_wall(0, 0, 5, 5, "wood", loss_db=3), "not both"),
        (lambda: FLOOR.edit_wall(1, loss_db=-1), "loss of wall 1"),
        (lambda: FLOOR.remove_wall(2), "no wall with the id 2"),
        (lambda: FLOOR.replace(walls=FLOOR.walls * 2), "have the id 1"),
        (lambda: FLOOR.replace(walls=FLOOR.walls * 2001), "at most 2,000"),
        (lambda: FLOOR.replace(hold=0), "held"),
        (lambda: FLOOR.replace(max_links=1.5), "most links"),
        (lambda: FLOOR.replace(active_aps=0), "most APs"),
        (lambda: FLOOR.edit_ap(1, antennas=65), "antennas of AP 1"),
        (lambda: FLOOR.edit_ap(1, built=1), "true or false"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()
