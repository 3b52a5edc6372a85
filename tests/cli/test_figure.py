import shutil
from pathlib import Path

import numpy as np
import pytest

import dmimo
from dmimo.cli import main
from dmimo.figures.recipe import Look, Recipe
from dmimo.files.design_code import embedded_design

SWEEP = str(Path(__file__).parents[1] / "data" / "sweep_version_1")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dmimo.save(dmimo.Scenario.random(4, 3), "in.json")


def figure(words):
    return main(["figure", *words.split()])


def recipe_in(name):
    return Recipe.from_document(embedded_design(Path(name).read_bytes()))


def test_the_suffix_picks_the_format(capsys):
    starts = {"a.pdf": b"%PDF", "a.SVG": b"<?xml", "a.png": b"\x89PNG", "a.csv": b"algorithm,", "a.mat": b"MATLAB"}
    assert figure("in.json --budget 6 -o " + " -o ".join(starts)) == 0
    assert all(Path(name).read_bytes().startswith(start) for name, start in starts.items())
    assert recipe_in("a.pdf").cases == (("opt", 6),)
    assert not capsys.readouterr().out


def test_maps_stand_in_the_order_typed():
    assert figure("in.json --budget 9,3 --algorithm APPROX --algorithm opt --size wide --no-titles -o a.svg") == 0
    recipe = recipe_in("a.svg")
    assert recipe.cases == (("approx", 9), ("opt", 9), ("approx", 3), ("opt", 3))
    assert recipe.look == Look("wide", titles=False)


def test_an_exported_figure_is_drawn_again_with_changes():
    assert figure("in.json --kind curves --budget 3:9:3 --algorithm clust-1 --size slide -o a.pdf") == 0
    assert figure("a.pdf -o b.pdf") == 0
    assert Path("a.pdf").read_bytes() == Path("b.pdf").read_bytes()
    assert figure("a.pdf --algorithm opt -o c.svg") == 0
    assert recipe_in("c.svg").cases == (("opt", 3), ("opt", 6), ("opt", 9))
    assert recipe_in("c.svg").look.size == "slide"


def test_other_commands_take_the_design_from_a_figure():
    assert figure("in.json --budget 6 --algorithm clust-1 -o a.svg") == 0
    assert main(["edit", "a.svg", "-o", "out.json"]) == 0
    assert dmimo.load("out.json") == dmimo.load("in.json").replace(budget=6, algorithm="clust-1")


def test_a_channel_matrix_is_drawn_and_never_overwritten():
    np.savez("h.npz", H=np.eye(2) + 1)
    before = Path("h.npz").read_bytes()
    assert figure("h.npz --budget 3 -o a.svg") == 0
    assert figure("h.npz --budget 3 -o ./h.npz") == 2
    assert Path("h.npz").read_bytes() == before


def test_a_sweep_is_drawn():
    assert main(["figure", SWEEP, "--kind", "cdf", "-o", "a.svg"]) == 0
    assert b"Rate per UE (" in Path("a.svg").read_bytes()
    assert embedded_design(Path("a.svg").read_bytes())["experiment"]["format"] == "dmimo-sweep"


def test_fixing_the_x_axis_gets_a_note(capsys):
    for more, has_note in (([], True), (["--along", "ues"], False)):
        assert main(["figure", SWEEP, "--at", "links_per_ue=2", *more, "-o", "a.svg"]) == 0
        assert ("no effect" in capsys.readouterr().err) == has_note


def test_a_part_of_a_sweep_points_to_its_folder(capsys):
    for path in (Path(SWEEP, "results.csv"), shutil.make_archive("sweep", "zip", SWEEP)):
        assert main(["figure", str(path), "-o", "a.svg"]) == 2
        assert "folder" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("in.json -o a.pdf", "no backhaul budget"),
        ("in.json --budget 6 -o a.jpg", "must end in"),
        ("in.json --budget six -o a.pdf", "must be a number"),
        ("in.json --budget 3,6 -o a.pdf -o a.npz", "one result"),
        ("in.json --budget 6 --kind cdf -o a.pdf", "folder of a sweep"),
        ("in.json --budget 6 -o missing/a.pdf", "Cannot write"),
        ("missing.pdf -o a.pdf", "Cannot read"),
        (". -o a.pdf", "not the folder of a sweep"),
        (". --at colour=3 -o a.pdf", "--at"),
        (". --at side -o a.pdf", "as in side=500"),
        (". --power 5 -o a.pdf", "--power does not apply to a sweep"),
        (". --budget 6 -o a.pdf", "--at budget"),
    ],
)
def test_bad_input_gets_one_line_and_no_file(words, message, capsys):
    assert figure(words) == 2
    assert message in capsys.readouterr().err.splitlines()[-1]
    assert not list(Path().glob("a.*"))
