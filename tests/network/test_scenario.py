import dataclasses
import math

import numpy as np
import pytest
from scipy import stats

from dmimo import AccessPoint, InputError, Radio, Scenario, User
from dmimo.base.limits import MAX_APS, MAX_UES
from dmimo.network.ground import Origin

EXAMPLE = Scenario.random(3, 2)


def test_a_drop_is_uniform_and_repeatable():
    scenario = Scenario.random(MAX_APS, MAX_UES, side=500, seed=4)
    assert scenario.channel().shape == (MAX_UES, MAX_APS)
    for coordinates in (*scenario.ap_positions.T, *scenario.ue_positions.T):
        assert stats.kstest(coordinates / 500, "uniform").pvalue > 0.01
    assert Scenario.random(2, 3, 500, 4).aps == scenario.aps[:2]
    assert Scenario.random(2, 3, 500, 5).aps != scenario.aps[:2]


def test_edits_leave_the_original_alone():
    edited = EXAMPLE.add_ap(1, 2, name="Roof", power_w=4).edit_ue(2, weight=2).remove_ap(1)
    assert edited.ap_names == ("AP 2", "AP 3", "Roof")
    assert edited.powers.tolist() == [1, 1, 4]
    assert Scenario.random(3, 2) == EXAMPLE
    with pytest.raises(dataclasses.FrozenInstanceError):
        EXAMPLE.side = 5


def test_constraints_follow_their_nodes():
    scenario = EXAMPLE.with_link(3, 2, "forced").with_link(2, 1, "forbidden").with_link(1, 1, "forced").remove_ap(1)
    assert scenario.forced.tolist() == [[False, False], [False, True]]
    assert scenario.forbidden.tolist() == [[True, False], [False, False]]
    assert scenario.with_link(3, 2, "forbidden").forced_links == set()
    assert scenario.with_link(2, 1, "free").forbidden_links == set()


def test_resizing_stretches_a_drop_and_leaves_real_positions():
    np.testing.assert_allclose(EXAMPLE.resized(250).ap_positions, EXAMPLE.ap_positions / 4)
    assert EXAMPLE.replace(origin=Origin()).resized(2000).aps == EXAMPLE.aps


def test_a_measured_channel_loses_the_row_or_column_of_a_removed_node():
    channel = np.arange(1, 7).reshape(2, 3) * (1 + 1j)
    scenario = Scenario.from_channel(channel)
    assert scenario.remove_ap(2).remove_ue(1).channel().tolist() == [[4 + 4j, 6 + 6j]]
    assert (scenario.edit_ap(1, x=5.0).channel() == channel).all()
    assert scenario.cleared() == Scenario()


def test_a_channel_without_positions_is_laid_out_by_who_hears_whom():
    scenario = Scenario.from_channel(np.kron(np.eye(2), np.ones((3, 3))) + 0.01)
    distance = np.linalg.norm(scenario.ue_positions[:, None] - scenario.ap_positions, axis=2)
    assert max(distance[:3, :3].max(), distance[3:, 3:].max()) < min(distance[:3, 3:].min(), distance[3:, :3].min())


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Scenario.random(aps=MAX_APS + 1), "number of APs"),
        (lambda: Scenario.random(ues=2.5), "number of UEs"),
        (lambda: Scenario.random(side=math.nan), "side"),
        (lambda: Scenario.random(seed=-1), "seed"),
        (lambda: Scenario(aps=[User(1, 0, 0)]), "AccessPoint"),
        (lambda: Scenario(aps=[AccessPoint(1, 0, 0)] * 2), "have the id 1"),
        (lambda: EXAMPLE.add_ue(1001, 0), "outside the square"),
        (lambda: EXAMPLE.add_ue("1", 0), "x of UE 3"),
        (lambda: EXAMPLE.edit_ap(9, x=1), "no AP with the id 9"),
        (lambda: EXAMPLE.edit_ap(1, colour="red"), "colour"),
        (lambda: EXAMPLE.edit_ap(1, name="a\nb"), "one line"),
        (lambda: EXAMPLE.edit_ap(1, power_w=0), "power of AP 1"),
        (lambda: EXAMPLE.edit_ue(1, weight=2, guaranteed_bps=1e5), "not both"),
        (lambda: EXAMPLE.with_link(1, 7, "forced"), "UE 7"),
        (lambda: EXAMPLE.replace(forced_links=[(1, 2)], forbidden_links=[(1, 2)]), "AP 1 to UE 2 is both"),
        (lambda: EXAMPLE.replace(background="https://example.org/plan.png"), "data URI"),
        (lambda: EXAMPLE.replace(origin=(48, 11)), "import_positions"),
        (lambda: EXAMPLE.with_channel(np.ones((3, 2))), "orientation"),
        (lambda: EXAMPLE.with_channel([[1, 1, 1], [1, math.nan, 1]]), "Row 2, column 2"),
        (lambda: Scenario.from_channel([[1]]).add_ap(1, 1), "imported channel"),
        (lambda: Scenario.from_channel([[1]]).channel(draw=1), "single draw"),
        (lambda: Radio("Z9"), "A1, B1, C1, C2, D1"),
        (lambda: Radio(carrier_hz=2.4), "carrier frequency"),
        (lambda: Radio(ue_height_m=1), "higher than 1 m"),
        (lambda: Radio(fading="no"), "true or false"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()
