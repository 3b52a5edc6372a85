"""A user's function in a sweep, the drops that a sweep keeps, and pairings that were made elsewhere."""

import dataclasses
import functools
import json
import threading

import numpy as np
import pytest
from scipy.io import loadmat

import dmimo
from dmimo.experiments.plots import experiment_plot
from dmimo.experiments.tables import RESULTS, table

BASE = dmimo.Experiment(aps=4, ues=3, budgets=[3, 6], algorithms=["opt", "clust-1"], drops=4)


def strongest(channel, budget):
    return np.argsort(np.argsort(-channel.gains, axis=0), axis=0) < budget // channel.gains.shape[1]


def with_schemes(*functions):
    return dataclasses.replace(BASE, algorithms=[*BASE.algorithms, *functions])


def test_workers_give_what_this_process_gives():
    experiment = dataclasses.replace(with_schemes(lambda channel, budget: strongest(channel, budget), "dcc"), drops=2)
    here, there = (dmimo.sweep(experiment, workers=count) for count in (1, 2))
    assert list(table(RESULTS, here)) == list(table(RESULTS, there))
    assert there.rates("lambda", budget=6) == pytest.approx(there.rates("clust-1", budget=6))


def test_a_failure_costs_only_its_own_result_and_only_that_is_tried_again(tmp_path):
    calls, broken = [], [dmimo.Channel.of(BASE.scenario(2)).gains]

    def flaky(channel, budget):
        calls.append(budget)
        if broken and budget == 6 and np.array_equal(channel.gains, broken[0]):
            raise OSError("no weights")
        return strongest(channel, budget)

    def greedy(channel, budget):
        return np.ones((4, 3))

    experiment = with_schemes(flaky, greedy)
    dmimo.sweep(experiment, tmp_path, workers=1)
    results = dmimo.load_sweep(tmp_path)
    opt, clust, mine, illegal = results.summary_at(1)
    assert [(row.drops, row.failed) for row in (opt, clust, mine, illegal)] == [(4, 0), (4, 0), (3, 1), (0, 4)]
    own, best = (np.delete(results.rates(name, budget=6), 2) for name in ("clust-1", "opt"))
    assert mine.share_of_opt == pytest.approx(own.sum() / best.sum())
    warnings = results.warnings()
    assert "flaky failed on 1 drop (2)" in warnings[0] and "flaky raised OSError" in warnings[0]
    assert "greedy gave an answer that is not legal" in warnings[1] and "over the budget" in warnings[1]
    assert [len(curve.x) for curve in experiment_plot(results, "cdf", at={"budget": 6}).curves] == [5, 5, 4, 0]

    calls.clear(), broken.clear()
    again = dmimo.sweep(experiment, tmp_path, workers=1)
    assert (calls, again.finished, again.summary_at(1)[2].drops) == ([3, 6], 4, 4)
    assert np.array_equal(again.solves["seconds"][..., 0], results.solves["seconds"][..., 0])


def test_a_resume_notices_changed_code_and_a_folder_loads_none(tmp_path):
    def choose(channel, budget, fewer):
        return strongest(channel, budget - fewer)

    dmimo.sweep(with_schemes(functools.partial(choose, fewer=0)), tmp_path, workers=1)
    with pytest.raises(dmimo.InputError, match="the code of choose has changed"):
        dmimo.sweep(with_schemes(functools.partial(choose, fewer=1)), tmp_path)

    results = dmimo.load_sweep(tmp_path)
    assert "choose is not loaded" in results.warnings()[0]
    assert "choose" in [text.get_text() for text in dmimo.figures.draw_sweep(results).legends[0].texts]
    with pytest.raises(dmimo.InputError, match="choose is not loaded"):
        dmimo.sweep(dataclasses.replace(results.experiment, drops=5), tmp_path)

    settings = json.loads((tmp_path / "experiment.json").read_text())
    (tmp_path / "experiment.json").write_text(json.dumps(settings | {"algorithms": ["mine.py:choose"]}))
    with pytest.raises(dmimo.InputError, match="must be a scheme's name"):
        dmimo.load_sweep(tmp_path)


@pytest.mark.parametrize("suffix", ["npz", "mat"])
def test_kept_drops_hold_the_optimum_of_their_own_channels(suffix, tmp_path):
    cancel = threading.Event()
    dmimo.sweep(dataclasses.replace(BASE, drops=1), tmp_path, workers=1)  # this one must be solved again
    dmimo.sweep(
        BASE, tmp_path, workers=1, keep=suffix, cancel=cancel, progress=lambda state: state.done == 2 and cancel.set()
    )
    results = dmimo.sweep(BASE, tmp_path, workers=1, keep=suffix)
    path = tmp_path / f"drops-budget6.{suffix}"
    kept = dict(np.load(path)) if suffix == "npz" else loadmat(path, simplify_cells=True)
    assert (kept["drop"].tolist(), list(kept["status"]), kept["budget"]) == ([0, 1, 2, 3], ["optimal"] * 4, 6)
    for drop in range(4):
        assert kept["gains"][drop] == pytest.approx(abs(kept["H"][drop].T) ** 2)
        assert np.array_equal(kept["ue_positions_m"][drop], BASE.scenario(drop).ue_positions)
        sinrs = dmimo.precode(kept["H"][drop], kept["pairing"][drop]).sinr, dmimo.solve(kept["H"][drop], 6).sinr
        assert sinrs == pytest.approx([kept["sinr"][drop]] * 2, rel=2e-4)
    assert dmimo.score_sweep(results, kept["pairing"], budget=6).summary()[-1].share_of_opt == pytest.approx(1, 1e-4)


def test_keeping_is_refused_before_any_work(tmp_path):
    for experiment, folder, message in [
        (BASE, None, "folder"),
        (dataclasses.replace(BASE, algorithms="random"), tmp_path / "new", "OPT, or else of PRICED"),
        (dmimo.Experiment(aps=100, ues=100, drops=4000), tmp_path / "new", "limit"),
    ]:
        with pytest.raises(dmimo.InputError, match=message):
            dmimo.sweep(experiment, folder, keep="npz")
    (tmp_path / "drops-budget3.npz").write_text("mine")
    with pytest.raises(dmimo.InputError, match="not from this sweep"):
        dmimo.sweep(BASE, tmp_path, keep="npz")
    assert [path.name for path in tmp_path.iterdir()] == ["drops-budget3.npz"]


def test_a_stack_is_scored_on_the_same_drops(small, unbroken):
    results = dmimo.load_sweep(unbroken)
    channels = [dmimo.Channel.of(small.scenario(drop, side=900)) for drop in range(6)]
    stacks = np.array([[strongest(channel, budget) for channel in channels] for budget in (3, 6)])
    stacks[1, 4] = True
    scored = dmimo.score_sweep(results, stacks, "net", side=900)
    expected = results.rates("clust-1", side=900, budget=6)
    assert np.array_equal(scored.rates("clust-1", budget=6), expected)
    expected[4] = np.nan
    assert scored.rates("net", budget=6) == pytest.approx(expected, nan_ok=True)
    assert list(scored.failures) == [4] and "3 links over the budget" in scored.failures[4]
    for pairings, at, message in [
        (stacks, {}, "varies side"),
        (stacks[0], {"side": 900}, "2 budgets"),
        (stacks[:, :5], {"side": 900}, "6 finished drops"),
    ]:
        with pytest.raises(dmimo.InputError, match=message):
            dmimo.score_sweep(results, pairings, **at)
