"""From import to the answers."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import dmimo
from dmimo import Scenario, load, save

SITES = "name,type,lat,lon\nRoof,AP,40.41,-3.70\nMast,AP,40.413,-3.704\nLab,UE,40.412,-3.701\nFar,UE,40.5,-3.5\n"


@pytest.fixture
def scenario(command):
    save(Scenario.random(3, 3, seed=2), "a.json")
    return load("a.json")


def test_import_takes_a_window_a_picture_and_constraints(command):
    Path("sites.csv").write_text(SITES)
    Image.new("RGB", (4, 4)).save("plan.png")
    flags = "--window -3.8,40.4,-3.6,40.42 --background plan.png --force mast:Lab --ap-power Roof=4"
    result = command(f"import --aps sites.csv {flags} -o a.json")
    scenario = load("a.json")
    assert (scenario.ap_names, scenario.ue_names) == (("Roof", "Mast"), ("Lab",))
    assert (scenario.forced_links, scenario.powers.tolist()) == ({(2, 1)}, [4, 1])
    assert scenario.background.startswith("data:image/")
    assert "Kept 1 of 2 UEs" in result.err


def test_import_joins_positions_and_a_channel(command):
    Path("sites.csv").write_text(SITES)
    Path("H.csv").write_text("1+2i,3\n4,5j\n")
    command("import --aps sites.csv --channel H.csv --transpose -o a.json")
    scenario = load("a.json")
    assert scenario.channel().tolist() == [[1 + 2j, 4], [3, 5j]]
    assert (scenario.has_positions, scenario.ue_names) == (True, ("Lab", "Far"))


def test_import_names_the_flags_that_a_matrix_alone_cannot_use(command):
    Path("H.csv").write_text("1+2i,3\n4,5j\n")
    assert "apply to positions" in command("import --channel H.csv --side 50").err


def test_a_failed_import_leaves_the_output_as_it_was(command, scenario):
    Path("sites.csv").write_text(SITES.replace("40.413", "4O.413"))
    assert "sites.csv: Row 3, column 3" in command("import --aps sites.csv -o a.json", code=2).err
    assert load("a.json") == scenario


def test_edit_stores_constraints_and_targets_and_lifts_them(command, scenario):
    command("edit a.json --force 1:2 --forbid 3:1 --weight 1=2 --guarantee 'UE 3=50k' --budget 5 -o b.json")
    constrained = scenario.with_link(1, 2, "forced").with_link(3, 1, "forbidden").replace(budget=5)
    assert load("b.json") == constrained.edit_ue(1, weight=2).edit_ue(3, guaranteed_bps=50e3)
    command("edit b.json --free 1:2 --free 3:1 --weight 1=1 --weight 3=1 -o b.json")
    assert load("b.json") == scenario.replace(budget=5)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--budget 2", "below K = 3"),
        ("--budget 3 --force 1:1 --force 2:1", "conflicts with the forced links"),
        ("--forbid 1:1 --forbid 2:1 --forbid 3:1", "is forbidden"),
    ],
)
def test_edit_stores_what_cannot_be_solved_and_says_why(command, scenario, flags, cause):
    assert "cannot be solved" not in command("edit a.json --budget 3").err
    note = command(f"edit a.json {flags} -o a.json").err.splitlines()[-1]
    assert note.startswith("Note: This scenario cannot be solved as it is.") and cause in note
    assert load("a.json") != scenario


def test_plan_prints_one_object_for_the_budget_it_found(command, scenario):
    rates = [scenario.radio.rate_bps(dmimo.solve(scenario, budget).sinr) for budget in (4, 5)]
    record = json.loads(command(f"plan a.json --rate {np.mean(rates) / 1e3}k --json").out)
    assert (record["budget"], record["status"], record["proved"]) == (5, "optimal", True)
    assert record["rate_bps"] == pytest.approx(rates[1], rel=2e-4)
    command(f"plan a.json --rate {np.mean(rates)} -o b.json")
    assert load("b.json") == scenario.replace(budget=5, algorithm="opt", wanted_bps=np.mean(rates))
    assert command("plan b.json").out.startswith("5 links are enough")
    out_of_reach = command("plan a.json --rate 1G -o c.json", code=1)
    assert "Even full sharing" in out_of_reach.out
    assert "c.json was not written" in out_of_reach.err and not Path("c.json").exists()


def test_a_plan_that_holds(command, scenario):
    plan = dmimo.reliable_budget(scenario, 100e3, trials=20)
    assert command("plan a.json --rate 100k --trials 20 -o b.json").out.startswith(plan.verdict)
    assert dmimo.load("b.json") == plan.applied_to(scenario)
    record = json.loads(command("plan a.json --rate 1M --reliable --json", code=1).out)
    assert record["cause"] and record["remedies"] and record["sure_bps"] < 1e6
    assert "Drop --engine" in command("plan b.json --reliable --engine conic", code=2).err


def test_explain(command, scenario):
    found = dmimo.bottlenecks(scenario, dmimo.solve(scenario, 5))
    assert str(found) in command("explain a.json --budget 5").out
    assert json.loads(command("explain a.json --budget 5 --json").out)["aps"][0]["name"] == found.aps[0].name


def test_fading(command, scenario):
    study = dmimo.fading_study(scenario, 5, draws=4)
    assert str(study) in command("fading a.json --budget 5 --draws 4").out
    record = json.loads(command("fading a.json --budget 5 --draws 4 --json").out)
    assert record["kept"]["rates_bps"] == study.kept.rates_bps.tolist()
    assert record["anew"]["rates_bps"] == study.anew.rates_bps.tolist() != study.kept.rates_bps.tolist()


def test_place_adds_the_ap(command, scenario):
    found = dmimo.placement_map(scenario, 5, grid=2, draws=2)
    line = "place a.json --budget 5 --grid 2 --draws 2"
    assert str(found) in command(f"{line} -o b.json").out
    assert load("b.json") == scenario.add_ap(*found.best)
    assert json.loads(command(f"{line} --json").out)["gain_bps"] == found.gain_bps.tolist()


def test_the_table_of_gains_has_north_at_the_top_and_a_unit_that_shows_them(command, scenario):
    printed = command("place a.json --budget 5 --grid 2 --draws 1 --bandwidth 100").out
    found = dmimo.placement_map(scenario.replace(radio=dmimo.Radio(bandwidth_hz=100)), 5, grid=2, draws=1)
    south, north = found.gain_bps.round().tolist()
    rows = [list(map(int, line.split())) for line in printed.partition("Gain in bit/s")[2].splitlines()[1:]]
    assert rows == [[750, *north], [250, *south], [250, 750]]
