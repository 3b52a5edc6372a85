import json
from pathlib import Path

import numpy as np
import pytest

import dmimo
from dmimo import InputError, Radio, Scenario
from dmimo.channel.models.winner import WINNER
from dmimo.channel.radio import PROPAGATIONS
from dmimo.files.design_code import decode
from dmimo.files.scenario_file import dumps, loads, to_document

# Written by the first release, and never to be written again.
VERSION_1 = Path(__file__).parents[1] / "data" / "scenario_version_1"
CHANNELS = json.loads((VERSION_1 / "channels.json").read_text())


def recorded(name):
    return np.array(CHANNELS[name]) @ [1, 1j]


def test_a_file_of_version_1_keeps_its_meaning():
    scenario = dmimo.load(VERSION_1 / "campus.json")
    np.testing.assert_allclose(scenario.channel(), recorded("as saved"), rtol=1e-9)
    np.testing.assert_allclose(scenario.channel(draw=3), recorded("draw 3"), rtol=1e-9)
    assert scenario.ap_names == ("Café", "AP 2", "AP 7")
    assert scenario.powers.tolist() == [0.5, 2, 0.5]
    assert [(ue.weight, ue.guaranteed_bps) for ue in scenario.ues] == [(2, None), (1, 300e3)]
    assert (scenario.forced_links, scenario.forbidden_links) == ({(7, 1)}, {(1, 2)})
    assert (scenario.budget, scenario.algorithm, scenario.wanted_bps) == (4, "priced", 250e3)
    assert scenario.origin.latitude_deg == 48.15
    assert scenario.background.startswith("data:image/png")
    assert dmimo.load(VERSION_1 / "measured.json").channel().tolist() == [[1 + 2j, 0.1], [-3j, 4]]


def test_a_design_that_uses_nothing_newer_is_written_as_version_1_wrote_it():
    written = (VERSION_1 / "saved.json").read_text("utf-8")
    assert dumps(loads(written)) == written
    assert to_document(loads(written)) == decode((VERSION_1 / "design_code.txt").read_text())["scenario"]


@pytest.mark.parametrize("propagation", PROPAGATIONS)
@pytest.mark.parametrize("environment", WINNER)
def test_a_seed_keeps_its_drop_and_its_channel(environment, propagation):
    scenario = Scenario.random(2, 2, side=300, seed=5, radio=Radio(environment, propagation))
    np.testing.assert_allclose(scenario.channel(), recorded(f"{environment} {propagation}"), rtol=1e-9)


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        Scenario.random().add_ue(1 / 3, 1e-7, name='"=1+1" <b>x</b> $a_b \\ 東京'),
        Scenario.from_channel(Scenario.random().channel()),
        dmimo.load(VERSION_1 / "campus.json"),
        Scenario.random(side=60, depth=25, radio=Radio.preset("office", pilot_power_w=0.2, block_length=400))
        .replace(hold=32, max_links=3, active_aps=4)
        .edit_ap(1, antennas=1, max_links=2, built=True)
        .add_wall(0, 0, 1 / 3, 25, "glass")
        .add_wall(5, 5, 9, 9, loss_db=0),
    ],
)
def test_saving_loses_nothing(tmp_path, scenario):
    dmimo.save(scenario, tmp_path / "scenario.json")
    assert dmimo.load(tmp_path / "scenario.json") == scenario


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_notepad_saved(encoding):
    scenario = Scenario().add_ap(1, 2, name="Café")
    assert loads(dumps(scenario).replace("\n", "\r\n").encode(encoding)) == scenario


def test_a_file_written_by_hand_needs_only_positions():
    text = '{"format": "dmimo-scenario", "version": 1, "side_m": 1000, "aps": [{"x_m": 1, "y_m": 2}], "ues": []}'
    assert loads(text) == Scenario().add_ap(1, 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2, "tiles": []}, "upgrade"),
        ({"format": "other"}, "not a scenario file"),
        ({"format": None, "type": "FeatureCollection"}, "Import it as positions"),
        ({"side": 500}, "unknown key 'side'. The known keys are .*side_m"),
        ({"aps": [{"x_m": 1}]}, 'Entry 1 of "aps" lacks "y_m"'),
        ({"aps": [{"x_m": "1", "y_m": 1}]}, "x of AP 1 must be a number"),
        ({"radio": {"carrier_hz": 2.4}}, "carrier frequency"),
        ({"channel": {"real": [[1]], "imag": [[1, 2]]}}, "same shape"),
    ],
)
def test_a_wrong_entry_is_named(change, message):
    with pytest.raises(InputError, match=message):
        loads(json.dumps(to_document(Scenario.random(1, 1)) | change))


@pytest.mark.parametrize(
    ("text", "message"), [('{\n"seed": 1,,\n}', "line 2, column 11"), ('{"seed": 1, "seed": 2}', "appears twice")]
)
def test_broken_json_is_located(text, message):
    with pytest.raises(InputError, match=message):
        loads(text)
