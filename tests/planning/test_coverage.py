import numpy as np
import pytest

from dmimo import Channel, InputError, Radio, Scenario, coverage_map

OFFICE = Scenario(side=60, depth=25, radio=Radio.preset("office")).add_wall(20, 0, 20, 25, "concrete").add_ap(10, 12)


def test_the_link_budget_by_hand():
    cover = coverage_map(OFFICE.replace(radio=Radio.preset("office", shadowing=False)), grid=12)
    assert (cover.x_m[[0, -1]].tolist(), cover.y_m[[0, -1]].tolist()) == ([2.5, 57.5], [2.5, 22.5])
    distance = np.sqrt((cover.x_m - 10) ** 2 + (cover.y_m[:, None] - 12) ** 2 + 1.5**2)
    loss_db = 32.4 + 17.3 * np.log10(distance) + 10.88 + 19 * (cover.x_m > 20)
    assert cover.snr_db == pytest.approx(20 + 6.02 - loss_db - (-174 + 73.01 + 9), abs=0.01)
    assert "at x = 58 m, y = 22 m" in str(cover)


@pytest.mark.parametrize(
    "site",
    [
        OFFICE.add_ap(50, 5, antennas=8, power_w=0.01),
        OFFICE.add_ap(50, 5).edit_wall(1, loss_db=2),
        Scenario.random(4, 0, 300, radio=Radio.preset("cell-free")).remove_ap(1),
    ],
)
def test_a_ue_on_a_spot_gets_what_the_map_says(site):
    cover = coverage_map(site, grid=150)  # in more than one batch
    for row, column in ((0, 0), (30, 60), (-1, -1), (-5, 20)):
        probed = site.add_ue(cover.x_m[column], cover.y_m[row]).replace(hold=2)
        snrs = Channel.of(probed).gains[:, 0] * site.antennas
        assert cover.snr_db[row, column] == pytest.approx(10 * np.log10(snrs.max()))
        assert cover.best_ap[row, column] == site.aps[snrs.argmax()].id


@pytest.mark.parametrize(
    ("site", "grid", "message"),
    [(Scenario(), 9, "no AP"), (Scenario.from_channel([[1]]), 9, "imported channel"), (OFFICE, 401, "grid")],
)
def test_what_has_no_map(site, grid, message):
    with pytest.raises(InputError, match=message):
        coverage_map(site, grid=grid)
