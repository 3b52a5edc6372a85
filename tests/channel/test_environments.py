import numpy as np
import pytest

from dmimo import InputError, Radio, Scenario
from dmimo.channel.models import ENVIRONMENTS
from dmimo.channel.models.model import Geometry


def geometry(name, **settings):
    return Radio(environment=name, **settings).geometry


@pytest.mark.parametrize(
    ("name", "distance", "loss_db"),
    [("A1", 10, 57.54), ("B1", 200, 89.12), ("C1", 100, 80.84), ("C2", 500, 103.93), ("D1", 100, 79.24)],
)
def test_path_loss_in_line_of_sight(name, distance, loss_db):
    assert ENVIRONMENTS[name].los_loss_db(np.array(distance), geometry(name)) == pytest.approx(loss_db, abs=0.01)


@pytest.mark.parametrize(
    ("name", "east", "north", "loss_db"),
    [
        ("A1", 12, 16, 83.72),
        ("B1", 100, 50, 108.74),
        ("B1", -50, 100, 108.74),
        ("C1", 300, 400, 126.93),
        ("C2", 500, 0, 129.93),
        ("D1", 0, -500, 114.03),
    ],
)
def test_path_loss_without_line_of_sight(name, east, north, loss_db):
    found = ENVIRONMENTS[name].nlos_loss_db(np.array(east), np.array(north), geometry(name))
    assert found == pytest.approx(loss_db, abs=0.01)


def test_b1_matches_the_values_published_with_wilabv2xsim():
    found = ENVIRONMENTS["B1"].los_loss_db(np.array([10, 100, 300, 500]), Geometry(5.9e9, 1.5, 1.5))
    assert found == pytest.approx([65.1, 100.1, 119.1, 128.0], abs=0.06)


@pytest.mark.parametrize("name", ["B1", "C1", "C2", "D1"])
def test_the_two_slopes_meet_at_the_breakpoint(name):
    place = ENVIRONMENTS[name]
    before, after = place.los_loss_db(place.breakpoint_m(geometry(name)) * np.array([0.9999, 1.0001]), geometry(name))
    assert after == pytest.approx(before, abs=0.1)


def test_each_further_wall_costs_5_db():
    one, three = (ENVIRONMENTS["A1"].nlos_loss_db(20.0, 0.0, geometry("A1", walls=walls)) for walls in (1, 3))
    assert three - one == pytest.approx(10)


@pytest.mark.parametrize(("name", "floor_m"), [("A1", 3), ("C2", 10)])
def test_distance_is_clamped(name, floor_m):
    at_zero, at_floor, beyond = ENVIRONMENTS[name].nlos_loss_db(np.array([0, 1, 1.1]) * floor_m, 0.0, geometry(name))
    assert at_zero == at_floor < beyond


@pytest.mark.parametrize(
    ("name", "distance", "chance"),
    [
        ("A1", 2, 1),
        ("A1", 10, 0.1823),
        ("B1", 18, 1),
        ("B1", 36, 0.6839),
        ("C1", 200, 0.3679),
        ("C2", 126, 0.2589),
        ("D1", 500, 0.6065),
    ],
)
def test_chance_of_line_of_sight(name, distance, chance):
    assert ENVIRONMENTS[name].los_probability(np.array(distance), geometry(name)) == pytest.approx(chance, abs=1e-4)


# Worked by hand at 3.5 GHz. UMi's breakpoint is at 210 m. At 0 m, InH's NLOS formula would be under its LOS one.
@pytest.mark.parametrize(
    ("name", "distance", "los_db", "nlos_db", "chance"),
    [
        ("InH", 0, 46.33, 46.33, 1),
        ("InH", 4, 54.19, 55.00, 0.5512),
        ("InH", 30, 68.84, 87.44, 0.1556),
        ("InF", 50, 78.78, 82.44, 0.9178),
        ("UMi", 100, 85.31, 104.64, 0.2310),
        ("UMi", 500, 107.11, 129.26, 0.0360),
    ],
)
def test_the_formulas_of_tr_38901(name, distance, los_db, nlos_db, chance):
    model, at, distance = ENVIRONMENTS[name], geometry(name, carrier_hz=3.5e9), np.array(float(distance))
    assert model.los_loss_db(distance, at) == pytest.approx(los_db, abs=0.01)
    assert model.nlos_loss_db(0.6 * distance, -0.8 * distance, at) == pytest.approx(nlos_db, abs=0.01)
    assert model.los_probability(distance, at) == pytest.approx(chance, abs=1e-4)


def test_the_cell_free_loss_takes_the_shortest_way_around():
    site = Scenario(side=1000, depth=400, radio=Radio.preset("cell-free", shadowing=False)).add_ap(10, 20)
    site = site.add_ue(10, 20).add_ue(70, 100).add_ue(950, 340)
    assert site._links().gain_db[:, 0] == pytest.approx([-67.2, -103.98, -103.98], abs=0.01)


def test_cell_free_shadowing_is_shared_by_near_ues_and_not_by_near_aps():
    site = Scenario(radio=Radio.preset("cell-free")).add_ap(500, 500).add_ap(500, 500)
    for x in (2, 11, 20, 993):
        site = site.add_ue(x, 40)
    gains = np.array([site.replace(seed=seed)._links().gain_db.T.ravel() for seed in range(1500)])
    assert np.corrcoef(gains.T)[0] == pytest.approx([1, 0.5, 0.25, 0.5, 0, 0, 0, 0], abs=0.08)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Radio.preset("home"), "paper, cell-free, office, factory, street"),
        (lambda: Radio.preset("office", colour=1), "colour"),
        (lambda: Radio.preset("cell-free", propagation="los"), "no line of sight"),
        (lambda: Radio.preset("factory", ue_height_m=2), "below it"),
        (lambda: Radio.preset("street", ue_height_m=1), "higher than 1 m"),
        (lambda: Radio(antennas=65), "antennas"),
        (lambda: Radio(pilots=200), "block of 200 symbols"),
    ],
)
def test_settings_without_a_meaning_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
