import json
import sys
from pathlib import Path

import pytest

MINE = """
def choose(channel, budget):
    print("thinking")
    return channel.gains == channel.gains.max(axis=0)

def greedy(channel, budget):
    return channel.gains > 0

LIMIT = 3
"""


@pytest.fixture(autouse=True)
def files(command, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    command("drop --aps 4 --ues 3 -o site.json")
    Path("Mine.py").write_text(MINE, encoding="utf-8-sig")
    Path("typo.py").write_text("def choose(:\n")
    Path("my_package").mkdir()
    Path("my_package/rules.py").write_text(MINE)


def test_a_file_and_a_module_run_beside_a_built_in_scheme(command):
    asked = "--algorithm Mine.py:choose --algorithm my_package.rules:choose --algorithm CLUST-1"
    records = json.loads(command(f"solve site.json --budget 3 --json {asked}").out)
    assert [record["algorithm"] for record in records] == ["choose", "choose-2", "clust-1"]
    assert len({record["sinr"] for record in records}) == 1


def test_an_illegal_pairing_is_a_note_beside_the_other_results(command):
    run = command("solve site.json --budget 3 --algorithm Mine.py:greedy --algorithm opt")
    assert "proved optimal" in run.out
    assert "greedy gave an answer that is not legal. The pairing is 9 links over the budget of 3" in run.err


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("Mine.py", "as in Mine.py:choose"),
        ("gone.py:choose", "Cannot read gone.py: No such file"),
        ("Mine.py:chose", "no attribute 'chose'"),
        ("Mine.py:LIMIT", "is not a function"),
        ("typo.py:choose", "SyntaxError"),
        ("no_such_package:choose", "No module named 'no_such_package'"),
        ("best", "must be one of opt"),
    ],
)
@pytest.mark.parametrize("line", ["solve site.json --budget 3", "explain site.json --budget 3"])
def test_a_scheme_that_cannot_be_loaded_is_refused_with_the_cause(command, line, address, cause):
    assert cause in command(f"{line} --algorithm {address}", code=2).err
