import csv
import dataclasses

import numpy as np
import pytest

import dmimo
from dmimo.experiments.drop import DropResult, Task
from dmimo.experiments.plots import PLOT_KINDS, experiment_plot
from dmimo.experiments.results import Results, summary_texts
from dmimo.experiments.tables import RESULTS, table


def read_rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def rates(folder, **wanted):
    rows = read_rows(folder / "results.csv")
    return np.array([float(row["rate_bps"]) for row in rows if wanted.items() <= row.items()])


def test_each_row_can_be_solved_again_from_its_own_cells(unbroken):
    rows = read_rows(unbroken / "results.csv")
    assert len(rows) == 6 * 2 * 2 * 3
    for row in rows:
        scenario = dmimo.Scenario.random(int(row["aps"]), int(row["ues"]), float(row["side_m"]), int(row["seed"]))
        solution = dmimo.solve(scenario, int(row["budget"]), row["algorithm"])
        assert (row["status"], float(row["sinr"])) == (solution.status, pytest.approx(solution.sinr, rel=2e-4))
        assert float(row["rate_bps"]) == pytest.approx(200e3 * 0.75 * np.log2(1 + float(row["sinr"]) / 1.25))


def test_the_summary_follows_from_the_rows(unbroken):
    summary = read_rows(unbroken / "summary.csv")
    assert len(summary) == 12
    for row in summary:
        where = {key: row[key] for key in ("side_m", "budget")}
        own, opt = (rates(unbroken, algorithm=name, **where) for name in (row["algorithm"], "opt"))
        assert float(row["rate_bps"]) == pytest.approx(own.mean())
        assert float(row["rate_high_bps"]) == pytest.approx(own.mean() + 2.570582 * own.std(ddof=1) / 6**0.5)
        assert float(row["share_of_opt"]) == pytest.approx(own.sum() / opt.sum())


def test_the_plots_follow_from_the_rows(unbroken):
    results = dmimo.load_sweep(unbroken)
    own, opt = (rates(unbroken, algorithm=name, side_m="900", budget="6") for name in ("clust-1", "opt"))
    assert results.rates("clust-1", side=900, budget=6) == pytest.approx(own)

    rate = experiment_plot(results, "rate", at={"side": 900})
    assert (rate.title, rate.y_label) == ("3 APs, 3 UEs, 900 m, 1 W", "Mean rate per UE (kbit/s)")
    assert (rate.curves[1].x[1], rate.curves[1].y[1]) == (6, pytest.approx(own.mean() / 1e3))
    share = experiment_plot(results, "share", along="side", at={"budget": 6}).curves[1]
    assert (share.x[1], share.y[1]) == (900, pytest.approx(100 * own.sum() / opt.sum()))
    cdf = experiment_plot(results, "cdf", at={"side": 900, "budget": 6}).curves[0]
    assert cdf.y == pytest.approx(100 * np.arange(7) / 6)
    assert cdf.x[1:] == pytest.approx(np.sort(opt) / (1e6 if opt.max() >= 1e6 else 1e3))
    times = np.reshape([float(row["seconds"]) for row in read_rows(unbroken / "timings.csv")], (6, 4, 3))[:, 0]
    with_its_starts, alone, _ = (curve.y[0] / 1e3 for curve in experiment_plot(results, "time").curves)
    assert (with_its_starts, alone) == pytest.approx((np.median(times.sum(axis=1)), np.median(times[:, 1])))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", PLOT_KINDS)
def test_a_run_that_has_just_begun_can_be_drawn(small, kind):
    plot = experiment_plot(Results(dataclasses.replace(small, hold=2)), kind)
    assert plot.note.startswith("0 drops") and all(np.isnan(curve.y).all() for curve in plot.curves)


def test_there_is_no_share_without_opt(small):
    results = dmimo.sweep(dataclasses.replace(small, algorithms="random"), workers=1)
    assert np.isnan(results.summary()[0].share_of_opt)
    with pytest.raises(dmimo.InputError, match="includes OPT"):
        experiment_plot(results, "share")


def test_stopped_solves_are_counted_and_marked():
    results = dmimo.sweep(dmimo.Experiment(budgets=18, algorithms="opt", drops=2, time_limit=0), workers=1)
    assert results.summary()[0].stopped == 2
    assert "2 solves stopped unproved" in results.warnings()[0]
    plot = experiment_plot(results, "rate")
    assert plot.curves[0].flagged.all() and "2 solves stopped unproved" in plot.note


def test_a_download_at_the_moment_that_a_drop_fails_has_its_cause(small):
    downloads = []

    class Watched(Results):
        def __setattr__(self, name, value):
            if name == "finished" and value:
                downloads.append(b"".join(table(RESULTS, self)))
            super().__setattr__(name, value)

    Watched(small).add(DropResult.failed(Task(small, 0), "Out of memory."))
    assert downloads[0].endswith(b"Out of memory.\n")


def test_a_failed_drop_is_reported_and_tried_again(small, unbroken, tmp_path, fail_at, monkeypatch):
    fail_at(small, 2, 900)
    dmimo.sweep(small, tmp_path, workers=1)
    results = dmimo.load_sweep(tmp_path)
    assert results.failures == {2: 'FloatingPointError: overflow, in "a kernel"'}
    assert "1 drop failed (2)" in results.warnings()[0]
    assert {(row.side_m, row.drops, row.failed) for row in results.summary()} == {(300, 6, 0), (900, 5, 1)}
    others = np.delete(rates(unbroken, algorithm="random", side_m="900", budget="6"), 2)
    assert results.summary()[-1].rate_bps == pytest.approx(others.mean())
    plot = experiment_plot(results, "rate", along="side")
    assert plot.curves[0].flagged.tolist() == [False, True] and "1 failed drop left out" in plot.note

    monkeypatch.undo()
    assert not dmimo.sweep(small, tmp_path, workers=1).failures
    assert (tmp_path / "results.csv").read_bytes() == (unbroken / "results.csv").read_bytes()


def test_a_drop_that_has_not_finished_has_no_rate(small):
    assert np.isnan(Results(small).rates("opt")).tolist() == [True] * 6


def test_the_printed_margin_is_half_the_interval(unbroken):
    row = dmimo.load_sweep(unbroken).summary()[0]
    row = dataclasses.replace(row, rate_bps=500e3, rate_low_bps=480e3, rate_high_bps=520e3, share_of_opt=0.5, stopped=2)
    assert summary_texts(row) == ["500 kbit/s", "± 20 kbit/s", "50.0%", "", "2 stopped"]
