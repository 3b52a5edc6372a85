"""Walls on links, against shapely."""

import numpy as np
import pytest
import shapely

from dmimo import InputError, Radio, Scenario, range_warnings
from dmimo.channel import crossings
from dmimo.channel.crossings import wall_losses

OFFICE = Scenario(side=60, depth=25, radio=Radio.preset("office", antennas=1, pilots=None))


def by_shapely(aps, ues, ends, loss_db):
    """Each link is moved 0.1 mm to either side, and loses the lesser sum. Walls that a node stands on do not count."""
    walls, losses = shapely.linestrings(ends), np.zeros((len(ues), len(aps)))
    for k, m in np.ndindex(losses.shape):
        link = shapely.LineString([aps[m], ues[k]])
        if link.length:
            # A link with an end on a wall's line can meet that wall only there.
            lines = shapely.linestrings(ends + 1e3 * (ends - ends[:, ::-1]))
            apart = shapely.distance(lines, shapely.MultiPoint([aps[m], ues[k]])) > 1e-9
            losses[k, m] = min(
                loss_db[apart & shapely.crosses(walls, link.offset_curve(by))].sum() for by in (1e-4, -1e-4)
            )
    return losses


@pytest.mark.parametrize("seed", range(6))
def test_a_coarse_grid_full_of_joints_touches_and_overlaps(seed):
    generator = np.random.default_rng(seed)
    aps, ues, ends = (generator.integers(0, 7, shape).astype(float) for shape in ((8, 2), (12, 2), (25, 2, 2)))
    ends = ends[(ends[:, 0] != ends[:, 1]).any(axis=1)]
    loss_db = generator.uniform(1, 9, len(ends))
    expected = by_shapely(aps, ues, ends, loss_db)
    found, crosses = wall_losses(aps, ues, ends, loss_db)
    assert found == pytest.approx(expected)
    assert (crosses == (expected > 0)).all()
    assert pytest.approx(expected) == wall_losses(ues, aps, ends, loss_db)[0].T
    # Turned and moved, the points are on each other's lines only to rounding.
    turn = 0.37 * np.array([[np.cos(seed), np.sin(seed)], [-np.sin(seed), np.cos(seed)]])
    assert wall_losses(*(points @ turn + 9e4 for points in (aps, ues, ends)), loss_db)[0] == pytest.approx(expected)


@pytest.mark.parametrize("batch", [2**21, 4000, 700])
def test_walls_anywhere_in_batches_of_any_size(batch, monkeypatch):
    monkeypatch.setattr(crossings, "_BATCH_PAIRS", batch)
    generator = np.random.default_rng(1)
    aps, ues, ends = (generator.uniform(0, 50, shape) for shape in ((7, 2), (9, 2), (200, 2, 2)))
    loss_db = generator.uniform(1, 9, 200)
    links = shapely.linestrings(np.stack(np.broadcast_arrays(aps[None], ues[:, None]), axis=2))
    expected = shapely.crosses(links[..., None], shapely.linestrings(ends)) @ loss_db
    assert wall_losses(aps, ues, ends, loss_db)[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("walls", "count"),
    [
        pytest.param([(5, 0, 5, 9)], 1, id="across"),
        pytest.param([(5, 0, 5, 5), (5, 5, 5, 9)], 1, id="straight joint"),
        pytest.param([(4, 0, 5, 5), (3, 9, 5, 5)], 1, id="through a corner"),
        pytest.param([(5, 0, 5, 5), (5, 5, 5, 9), (5, 5, 8, 9)], 1, id="three walls meet"),
        pytest.param([(4, 0, 5, 5), (6, 0, 5, 5)], 0, id="grazing a corner"),
        pytest.param([(5, 5, 5, 9)], 0, id="touching an end"),
        pytest.param([(3, 5, 7, 5)], 0, id="along a wall"),
        pytest.param([(3, 0, 3, 5), (3, 5, 7, 5), (7, 5, 7, 9)], 1, id="along a step"),
        pytest.param([(1, 0, 1, 9), (9, 0, 9, 9)], 0, id="nodes on walls"),
        pytest.param([(5, 0, 5, 7), (5, 3, 5, 9)], 2, id="two walls in one place"),
    ],
)
def test_a_link_loses_each_wall_once(walls, count):
    open_plan = walled = OFFICE.replace(radio=Radio("InH", "los", fading=False)).add_ap(1, 5).add_ue(9, 5)
    for wall in walls:
        walled = walled.add_wall(*wall, loss_db=4)
    assert 20 * np.log10(abs(open_plan.channel() / walled.channel()).item()) == pytest.approx(4 * count, abs=1e-9)


@pytest.mark.parametrize(
    ("material", "loss_db"),
    [(None, 3.4), ("heavy", 6.9), ("glass", 2.7), ("coated-glass", 24.05), ("wood", 5.27), ("concrete", 19)],
)
def test_a_material_at_3_5_ghz(material, loss_db):
    open_plan = OFFICE.add_ap(1, 5).add_ue(9, 5)
    gains = [scenario._links().gain_db.item() for scenario in (open_plan, open_plan.add_wall(5, 0, 5, 9, material))]
    assert gains[0] - gains[1] == pytest.approx(loss_db, abs=0.01)


def test_no_direct_ray_passes_a_wall():
    open_plan = OFFICE.add_ap(1, 5).add_ue(9, 5).add_ue(1, 20)
    walled = open_plan.add_wall(5, 0, 5, 9, loss_db=0)
    powers = np.abs(walled._known_channel(hold=4000).h[:, 0, 0]) ** 2
    assert powers.std() / powers.mean() == pytest.approx(1, abs=0.06)  # as only Rayleigh fading has it
    assert walled.channel()[1] == open_plan.channel()[1]


def test_a_link_behind_very_many_walls_stays_finite():
    walled = OFFICE.replace(radio=Radio.preset("office")).add_ap(1, 5).add_ue(59, 5)
    for x in range(2, 58):
        walled = walled.add_wall(x, 0, x, 25, loss_db=200)
    known = walled._known_channel()
    assert np.isfinite(known.h).all()
    assert 0 < known.gains.item() < 1e-50


def test_walls_in_a_model_that_is_not_made_for_them():
    walled = OFFICE.add_wall(5, 0, 5, 9)
    assert range_warnings(walled) == []
    assert "count twice" in range_warnings(walled.replace(radio=Radio()))[0]
    with pytest.raises(InputError, match="cell-free model wraps around"):
        walled.replace(radio=Radio.preset("cell-free"))
