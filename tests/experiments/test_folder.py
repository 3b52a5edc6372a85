import dataclasses
import json
import random
import shutil
import threading
from pathlib import Path

import numpy as np
import pytest

import dmimo
from dmimo.experiments import local

VERSION_1 = Path(__file__).parents[1] / "data" / "sweep_version_1"


@pytest.fixture
def folder(unbroken, tmp_path):
    return Path(shutil.copytree(unbroken, tmp_path / "a copy"))


@pytest.fixture
def solved(monkeypatch):
    """The drops that runs in this process solve."""
    drops, solve_drop = [], local.solve_drop
    monkeypatch.setattr(local, "solve_drop", lambda *args: drops.append(args[0].drop) or solve_drop(*args))
    return drops


def contents(folder, *names):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name in names or not names}


def assert_same_results(folder, other):
    names = ("experiment.json", "results.csv", "summary.csv")
    assert contents(folder, *names) == contents(other, *names)


def test_each_drop_is_on_the_disk_at_once_and_a_cancelled_run_resumes(small, unbroken, tmp_path, solved):
    cancel = threading.Event()

    def progress(state):
        assert dmimo.load_sweep(tmp_path).finished == state.results.finished
        if state.results.finished == 4:
            assert state.seconds_left > 0 and str(state).startswith("4 of 6 drops, about ")
            cancel.set()

    assert dmimo.sweep(small, tmp_path, workers=1, cancel=cancel, progress=progress).finished == 4
    dmimo.sweep(small, tmp_path, workers=1)
    assert solved == [0, 1, 2, 3, 4, 5]
    assert_same_results(tmp_path, unbroken)


def test_a_drop_that_a_cancel_cut_short_is_not_kept(small, tmp_path):
    cancel = threading.Event()
    cancel.set()
    assert dmimo.sweep(small, tmp_path, workers=1, cancel=cancel).finished == 0


@pytest.mark.parametrize("tail", [b"", b"\0" * 5000], ids=["cut", "zeros"])
def test_files_that_end_anywhere_resume(small, unbroken, folder, solved, tail):
    whole, timings = ((unbroken / name).read_bytes() for name in ("results.csv", "timings.csv"))
    for length in [0, 20, len(whole) - 2, *random.Random(1).sample(range(len(whole)), 3)]:
        (folder / "results.csv").write_bytes(whole[:length] + tail)
        (folder / "timings.csv").write_bytes(timings[: length // 2] + tail)
        solved.clear()
        dmimo.sweep(small, folder, workers=1)
        assert solved == list(range(max(whole[:length].count(b"\n") - 1, 0) // 12, 6))
        assert_same_results(folder, unbroken)


def test_zeros_in_the_middle_cost_only_the_drop_that_they_cover(small, unbroken, folder, solved):
    whole = (folder / "results.csv").read_bytes()
    start = whole.index(b"\n2,") + 20
    (folder / "results.csv").write_bytes(whole[:start] + b"\0" * 9000 + whole[start + 300 :])
    dmimo.sweep(small, folder, workers=1)
    assert solved == [2]
    assert_same_results(folder, unbroken)


def test_more_drops_extend_an_experiment(small, unbroken, tmp_path, solved):
    dmimo.sweep(dataclasses.replace(small, drops=2), tmp_path, workers=1)
    dmimo.sweep(small, tmp_path, workers=1)
    assert solved == [0, 1, 2, 3, 4, 5]
    assert_same_results(tmp_path, unbroken)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": 6}, "seed is 5, not 6"),
        ({"drops": 5}, "drops is 6, not 5"),
        ({"budgets": [3]}, "budgets is 3,6, not 3"),
        ({"time_limit": None}, "time_limit_s is 60, not none"),
        ({"radio": dmimo.Radio(environment="B1")}, "environment is C2, not B1"),
    ],
)
def test_a_different_experiment_is_refused(small, folder, change, message):
    before = contents(folder)
    with pytest.raises(dmimo.InputError, match=f"different experiment: {message}"):
        dmimo.sweep(dataclasses.replace(small, **change), folder, workers=1)
    assert contents(folder) == before


def test_somebody_elses_file_is_not_overwritten(small, tmp_path):
    (tmp_path / "results.csv").write_bytes(b"mine")
    for target, message in ((tmp_path, "not from this sweep"), (tmp_path / "results.csv", "Cannot write")):
        with pytest.raises(dmimo.InputError, match=message):
            dmimo.sweep(small, target, workers=1)
    assert contents(tmp_path) == {"results.csv": b"mine"}
    with pytest.raises(dmimo.InputError, match="not the folder of a sweep"):
        dmimo.load_sweep(tmp_path)


def test_two_runs_cannot_share_a_folder(small, unbroken, tmp_path):
    def start_another(_):
        with pytest.raises(dmimo.InputError, match="Another run is writing"):
            dmimo.sweep(small, tmp_path, workers=1)

    dmimo.sweep(small, tmp_path, workers=1, progress=start_another)
    assert_same_results(tmp_path, unbroken)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_that_were_sorted_and_saved_on_windows_still_resume(small, unbroken, folder, solved, encoding):
    heading, *rows = (folder / "results.csv").read_text().splitlines()
    kept = sorted((row for row in rows if not row.startswith("2,")), key=lambda row: row.split(",")[2])
    (folder / "results.csv").write_bytes("\r\n".join([heading, "", *kept]).encode(encoding))
    dmimo.sweep(small, folder, workers=1)
    assert solved == [2]
    assert_same_results(folder, unbroken)


@pytest.mark.parametrize(
    ("column", "changed"),
    [("sinr", lambda text: f"{float(text):.6g}"), ("seed", lambda text: str(int(text) + 1))],
    ids=["rounded by a spreadsheet", "from another drop"],
)
def test_a_changed_row_is_refused(small, folder, column, changed):
    heading, first, *rows = (folder / "results.csv").read_text().splitlines()
    cells, index = first.split(","), heading.split(",").index(column)
    cells[index] = changed(cells[index])
    (folder / "results.csv").write_text("\n".join([heading, ",".join(cells), *rows, ""]))
    before = contents(folder)
    with pytest.raises(dmimo.InputError, match=r"Line 2 of results\.csv"):
        dmimo.sweep(small, folder, workers=1)
    assert contents(folder) == before


@pytest.mark.parametrize("name", ["experiment.json", "results.csv", "timings.csv"])
def test_a_damaged_file_gives_a_message_or_true_rates(folder, name):
    truth, whole, generator = dmimo.load_sweep(folder).rates("opt"), (folder / name).read_bytes(), random.Random(2)
    refused = 0
    for _ in range(150):
        start = generator.randrange(len(whole))
        filling = generator.choice([b"", b"-", b"9", b'"', b",", b"\n", b"\xff", b"nan", b"e999", b"[]", b"null"])
        (folder / name).write_bytes(whole[:start] + filling + whole[start + generator.randrange(4) :])
        try:
            rates = dmimo.load_sweep(folder).rates("opt")[:6]
        except dmimo.InputError:
            refused += 1
        else:
            # Damage may cost a drop, which is then NaN, but each of the others must keep its rate.
            kept = ~np.isnan(rates)
            assert rates[kept] == pytest.approx(truth[kept], rel=1e-11)
            assert kept.sum() >= 4  # a few bytes touch two drops at most
    assert refused > 50


def test_a_folder_from_a_newer_release_asks_for_an_upgrade(folder):
    settings = json.loads((folder / "experiment.json").read_text())
    (folder / "experiment.json").write_text(json.dumps(settings | {"version": 3}))
    with pytest.raises(dmimo.InputError, match="upgrade"):
        dmimo.load_sweep(folder)


def test_a_folder_of_version_1_loads_and_resumes(tmp_path, solved):
    """Never make this folder again: it stands for those on users' disks. It was stopped after three of four drops."""
    experiment = dmimo.Experiment(
        aps=4, ues=[2, 3], side=400, power=0.5, links_per_ue=[1, 2], drops=4, seed=11,
        algorithms=["opt", "opt-per-ue", "clust-1", "clust-2", "random"], radio=dmimo.Radio(environment="B1"),
    )  # fmt: skip
    stored = dmimo.load_sweep(VERSION_1)
    assert (stored.experiment, stored.finished) == (experiment, 3)
    resumed = dmimo.sweep(experiment, shutil.copytree(VERSION_1, tmp_path / "old"), workers=1)
    assert solved == [3]
    fresh = dmimo.sweep(experiment, workers=1)
    assert resumed.solves["sinr"] == pytest.approx(fresh.solves["sinr"], rel=2e-4)
