import threading

import numpy as np
import pytest

from dmimo import InputError, Radio, Scenario, solve
from dmimo.planning.extra_user import extra_user_map

HALL = Scenario.random(4, 3, 60, 3, Radio("InH", "los"), depth=25).add_wall(30, 0, 30, 20, "concrete")


@pytest.mark.parametrize(
    "site",
    [
        HALL,
        HALL.replace(max_links=3, active_aps=3).with_link(1, 2, "forced"),
        HALL.replace(radio=Radio.preset("office", antennas=2), hold=4),
    ],
)
def test_each_spot_is_near_the_optimum_with_a_ue_there_and_never_above(site):
    found = extra_user_map(site, solve(site, 6, "opt"), grid=5)
    assert (found.x_m.tolist(), found.y_m.tolist(), found.links) == ([6, 18, 30, 42, 54], [6.25, 18.75], 8)
    best = [[site.radio.rate_bps(solve(site.add_ue(x, y), 8, "opt").sinr) for x in found.x_m] for y in found.y_m]
    shares = found.rate_bps / np.array(best)
    assert shares.max() < 1.0002
    assert shares.mean() > 0.9


def test_the_map_is_refined_and_a_cancel_keeps_the_last_whole_one():
    solution, stages, cancel = solve(HALL, 6, "opt"), {}, threading.Event()
    whole = extra_user_map(HALL, solution, progress=lambda newest, _: newest and stages.update({id(newest): newest}))
    assert [stage.rate_bps.shape for stage in stages.values()] == [(1, 3), (3, 6), (5, 12), (10, 24)]
    coarse = extra_user_map(HALL, solution, cancel=cancel, progress=lambda _, done: done > 0.15 and cancel.set())
    assert coarse.rate_bps.tolist() == whole.rate_bps[1::4, ::4].tolist()
    assert extra_user_map(HALL, solution, cancel=cancel) is None


def test_caps_that_leave_no_room_are_named():
    full = HALL.replace(max_links=1, active_aps=3)
    with pytest.raises(InputError, match="at most 1 link on an AP"):
        extra_user_map(full, solve(full, 3, "opt"))
