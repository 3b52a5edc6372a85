"""The flags for presets, antennas, pilots, held draws and caps."""

import json
from pathlib import Path

import numpy as np
import pytest

import dmimo
from dmimo.cli import sweep as sweep_command
from dmimo.pairing import SCHEMES

SCHEME = """
import numpy as np
def choose(channel, budget):
    return np.argsort(np.argsort(-channel.gains, axis=0), axis=0) < budget // channel.gains.shape[1]
"""


def test_the_flags_are_stored_and_lifted(command):
    command("drop --preset office --pilots 2 --aps 4 --ues 3 --side 60 --depth 25 --hold 4 --max-links 2 -o a.json")
    command("edit a.json --active-aps 3 --built 1 --ap-antennas 2=8 --ap-max-links 2=1 -o a.json")
    site = dmimo.Scenario.random(4, 3, 60, radio=dmimo.Radio.preset("office", pilots=2), depth=25).replace(hold=4)
    capped = site.replace(max_links=2, active_aps=3).edit_ap(1, built=True).edit_ap(2, antennas=8, max_links=1)
    assert dmimo.load("a.json") == capped
    lifted = "--max-links none --active-aps None --unbuilt 1 --ap-antennas 2=none --ap-max-links 2=none"
    command(f"edit a.json {lifted} --preset street --pilots none -o a.json")
    assert dmimo.load("a.json") == site.replace(radio=dmimo.Radio.preset("street", pilots=None))
    assert "whole number or none" in command("edit a.json --pilots many", 2).err


def test_a_held_solve_says_what_it_proves_and_what_fresh_draws_give(command):
    command("drop --preset cell-free --antennas 2 --aps 3 --ues 3 --side 200 --hold 4 --max-links 1 -o a.json")
    printed = command("solve a.json --budget 3 --algorithm opt").out
    assert "proved optimal for these 4 draws" in printed and "At their cap on links: AP 1, AP 2, AP 3." in printed
    (record,) = json.loads(command("solve a.json --budget 3 --algorithm opt --json").out)
    site, pairing = dmimo.load("a.json"), np.eye(3)[:, np.ravel(record["aps_of_ue"])]
    fresh = dmimo.precode(dmimo.Channel.of(site.replace(hold=record["fresh_draws"]), draw=1), pairing)
    assert record["sinr"] == pytest.approx(dmimo.precode(site, pairing).sinr, rel=1e-4)
    assert record["fresh_rate_bps"] == pytest.approx(site.radio.rate_bps(fresh.sinr), rel=1e-4)


def test_a_sweeps_flags_give_its_experiment(command, monkeypatch):
    def refuse(experiment, *_):
        seen.append(experiment)
        raise dmimo.InputError("Not run.")

    seen = []
    monkeypatch.setattr(sweep_command, "run_experiment", refuse)
    command("sweep --preset cell-free -o out", 2)
    book = seen.pop()
    assert (book.aps, book.ues, book.antennas, book.pilots, book.hold) == ((100,), (40,), (4,), (10,), (32,))
    assert book.radio == dmimo.Radio.preset("cell-free") and book.algorithms[0] == "priced"
    varied = dmimo.Experiment.preset(
        "office", antennas=[1, 8], pilots=[2, None], hold=4, max_links=[2, None], active_aps=3, depth=20,
        radio=dmimo.Radio.preset("office", pilots=2, block_length=10, pilot_power_w=0.01),
    )  # fmt: skip
    command(f"{sweep_command.command_line(varied).removeprefix('dmimo')} --preset office -o out", 2)
    command(f"{sweep_command.command_line(varied).removeprefix('dmimo')} -o out", 2)
    assert seen == [varied, varied]


def test_from_a_scheme_in_a_file_to_kept_drops_their_score_and_a_figure(command, monkeypatch):
    monkeypatch.setattr(SCHEMES, "_added", {})
    Path("mine.py").write_text(SCHEME)
    run = (
        "sweep --aps 4 --ues 3 --budgets 3,6 --drops 2 --algorithm opt --algorithm mine.py:choose --workers 1 -o study"
    )
    command(f"{run} --keep npz")
    Path("mine.py").write_text(SCHEME.replace("-channel", "channel"))
    assert "the code of choose has changed" in command(run, 2).err

    monkeypatch.setattr(SCHEMES, "_added", {})
    Path("mine.py").write_text("raise SystemExit('It was loaded.')")
    stacks = "--pairing study/drops-budget3.npz --pairing study/drops-budget6.npz"
    rows = json.loads(command(f"score study {stacks} --name net --json -o scores").out)
    assert [row["share_of_opt"] for row in rows if row["algorithm"] == "net"] == pytest.approx([1, 1], rel=1e-4)
    assert "does not apply to a sweep" in command(f"score study {stacks} --hold 4", 2).err
    drawn = command("figure scores --kind share --algorithm net --algorithm mine.py:choose -o share.svg")
    picture = Path("share.svg").read_text()
    assert ">net<" in picture and ">choose<" in picture and ">OPT<" not in picture
    assert "choose is not loaded" in drawn.err and "net is not loaded" not in drawn.err
