import json
from pathlib import Path

import pytest
from PIL import Image

import dmimo


def test_a_plan_and_its_walls(command):
    sheet = Image.new("RGB", (300, 200), "white")
    sheet.paste("grey", (30, 40, 270, 140))
    sheet.save("plan.png")
    Path("walls.geojson").write_text(json.dumps({"type": "LineString", "coordinates": [[20, 0], [20, 25]]}))
    walls = "--wall-file walls.geojson --wall-material glass --wall 0,5,9,5 --wall '1,1,2,2,4,5 dB' --wall 3,3,4,4,Wood"
    command(f"drop --ues 40 --preset office --background plan.png --plan-width 60 {walls} -o office.json")
    office = dmimo.load("office.json")
    assert office.extent == (60, 25)
    assert office.ue_positions.max(axis=0) == pytest.approx([60, 25], rel=0.1)
    assert [wall.material or wall.loss_db for wall in office.walls] == ["glass", "glass", 4.5, "wood"]
    command("edit office.json --remove-walls --wall 0,0,5,5 -o office.json")
    assert [wall.material for wall in dmimo.load("office.json").walls] == ["light"]


def test_positions_are_metres_on_the_plan(command):
    Image.new("RGB", (120, 50), "grey").save("plan.png")
    Path("users.csv").write_text("x,y\n50,20\n55,22\n")
    command("import --ues users.csv --background plan.png --plan-width 60 --wall 9,0,9,9 -o office.json")
    office = dmimo.load("office.json")
    assert (office.extent, office.ue_positions.tolist(), len(office.walls)) == ((60, 25), [[50, 20], [55, 22]], 1)
    assert "lie within it" in command("import --ues users.csv --background plan.png --plan-width 52", 2).err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--plan-width 60", "Give it with --background"),
        ("--wall-material glass", "is for new walls"),
        ("--wall 1,2,3", "X1,Y1,X2,Y2"),
        ("--wall 1,2,3,4,straw", "light, heavy"),
        ("--side 10 --wall 1,2,3,40", "leaves the area"),
        ("--side 10 --background plan.png --plan-width 60", "Leave out --side"),
    ],
)
def test_a_mistake_is_named(command, flags, words):
    assert words in command(f"drop {flags}", 2).err


def test_coverage_in_words_in_a_table_and_as_json(command):
    command("drop --aps 3 --ues 2 --side 60 --depth 25 --environment InH --wall 20,0,20,25 -o office.json")
    cover = dmimo.coverage_map(dmimo.load("office.json"), grid=12)
    assert json.loads(command("coverage office.json --grid 12 --json").out)["snr_db"] == cover.snr_db.tolist()
    words, *_, south, _ = command("coverage office.json --grid 12").out.splitlines()
    assert words == str(cover)
    assert list(map(int, south.split()[1:])) == cover.snr_db[0].round().tolist()
    assert "With one more UE and 6 links" in command("coverage office.json --extra-ue --budget 4 --grid 4").out
