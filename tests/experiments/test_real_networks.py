"""Sweeps over antennas, pilots, held draws and caps."""

import csv
import dataclasses
import json

import numpy as np
import pytest

import dmimo
from dmimo.experiments.document import from_document, to_document
from dmimo.experiments.plots import experiment_plot

REAL = dmimo.Experiment.preset(
    "office", aps=3, ues=3, depth=20, hold=4, antennas=[1, 2], pilots=[2, None], max_links=1, active_aps=[2, None],
    budgets=3, algorithms=["opt", "clust-1"], drops=2,
)  # fmt: skip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    dmimo.sweep(REAL, path := tmp_path_factory.mktemp("real"), workers=1)
    return path


def test_each_row_can_be_solved_again_from_its_own_cells(folder):
    with (folder / "results.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if not row["active_aps"]]
    assert len(rows) == 2 * 4 * 2
    for row in rows:
        pilots = int(row["pilots"]) if row["pilots"] else None
        radio = dmimo.Radio.preset("office", antennas=int(row["antennas"]), pilots=pilots)
        site = dmimo.Scenario.random(3, 3, 50, int(row["seed"]), radio, depth=20).replace(hold=4, max_links=1)
        sinr = (solution := dmimo.solve(site, 3, row["algorithm"])).sinr
        fresh_sinr = dmimo.precode(dmimo.Channel.of(site.replace(hold=256), draw=1), solution.pairing).sinr
        rate, fresh = 20e6 * (1 - (pilots or 0) / 200) * 0.75 * np.log2(1 + np.array([sinr, fresh_sinr]) / 1.25)
        assert float(row["fresh_rate_bps"]) == pytest.approx(fresh, rel=2e-4)
        assert (float(row["sinr"]), float(row["rate_bps"])) == pytest.approx((sinr, rate), rel=2e-4)


def test_caps_that_leave_no_pairing_are_a_result_and_no_failure(folder):
    results = dmimo.load_sweep(folder)
    assert not results.failures
    assert {(row.active_aps, row.drops, row.infeasible, row.failed) for row in results.summary()} == {
        (2, 0, 2, 0), (None, 2, 0, 0),
    }  # fmt: skip
    assert np.isnan(results.rates("opt", active_aps=2)).all()
    (warning,) = results.warnings()
    assert warning.startswith("The caps leave no pairing in 2 drops") and "no choice of 2 APs" in warning
    assert "no pairing" in experiment_plot(results, "rate", "active_aps").note


def test_none_is_the_last_place_on_an_axis(folder):
    results, at = dmimo.load_sweep(folder), {"antennas": 2, "active_aps": None}
    axes = dmimo.figures.draw_sweep(results, along="pilots", at=at, algorithm="clust-1").axes[0]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["2", "none"]
    (curve,) = experiment_plot(results, "rate", "pilots", at, shown=["clust-1"]).curves
    assert curve.y * 1e6 == pytest.approx([results.rates("clust-1", pilots=count, **at).mean() for count in (2, None)])


def test_it_resumes_and_other_settings_are_refused(folder):
    before = (folder / "results.csv").read_bytes()
    assert dmimo.sweep(REAL, folder, workers=1).finished == 2 and (folder / "results.csv").read_bytes() == before
    with pytest.raises(dmimo.InputError, match="hold is 4, not 1"):
        dmimo.sweep(dataclasses.replace(REAL, hold=1), folder)


def test_only_settings_that_version_1_would_misread_need_version_2():
    assert from_document(json.loads(json.dumps(to_document(REAL)))) == REAL
    assert (to_document(REAL)["version"], to_document(dmimo.Experiment())["version"]) == (2, 1)


def test_the_default_schemes_and_the_kernels_follow_the_size():
    assert "opt" in dmimo.Experiment(aps=20, ues=20).algorithms
    assert "opt" not in dmimo.Experiment(aps=20, ues=20, antennas=[1, 8], hold=64).algorithms
    groups = [dmimo.Experiment(**settings).kernel_groups for settings in ({}, {"pilots": [4, None]}, {"hold": 2})]
    assert groups == [["solver"], ["solver", "wide"], ["wide"]]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"pilots": [4, 200]}, "in a block of 200"),
        ({"aps": 100, "ues": 40, "antennas": [1, 64], "hold": 64}, "Use fewer draws or antennas"),
        ({"hold": [None]}, "held draws"),
        ({"max_links": 0}, "most links per AP"),
        ({"depth": 0}, "depth"),
    ],
)
def test_bad_settings_are_refused_before_any_drop(settings, message):
    with pytest.raises(dmimo.InputError, match=message):
        dmimo.Experiment(**settings)
