import dataclasses
import os
import secrets

import pytest

import dmimo
from dmimo.experiments.document import to_document
from layouts.experiments import runs
from layouts.experiments.form import FIELDS, PRESETS, form_of, read_form
from layouts.experiments.view import View
from layouts.runtime.jobs import JOBS
from layouts.runtime.readiness import READY

USUAL = form_of(dmimo.Experiment())
TINY = dmimo.Experiment(aps=2, ues=2, algorithms="clust-1", drops=1)


@pytest.mark.parametrize(
    "experiment",
    [
        *PRESETS.values(),
        dmimo.Experiment(time_limit=None, power=1 / 3, radio=dmimo.Radio("B1", ap_height_m=7, fading=False)),
    ],
)
def test_the_form_holds_every_setting(experiment):
    assert read_form(form_of(experiment)) == (experiment, {})


@pytest.mark.parametrize(
    ("budgets", "text"), [(range(6, 37, 6), "6:36:6"), (range(6, 12), "6:11"), ([6, 12, 18, 30], "6,12,18,30")]
)
def test_even_steps_are_shown_as_a_range(budgets, text):
    assert form_of(dmimo.Experiment(budgets=budgets))["links"] == text


@pytest.mark.parametrize(
    ("change", "field", "message"),
    [
        ({"aps": "6, x"}, "aps", "number of APs"),
        ({"drops": "1,000"}, "drops", "two ways"),
        ({"time_limit": "soon"}, "time_limit", "time limit"),
        ({"carrier_hz": "0"}, "carrier_hz", "carrier"),
        ({"links": "5"}, "run", "below K = 6"),
        ({"algorithms": []}, "run", "at least one scheme"),
        ({"drops": "100000"}, "run", "this page takes up to"),
    ],
)
def test_a_bad_value_gets_a_message_at_its_field(change, field, message):
    experiment, messages = read_form(USUAL | change)
    assert experiment is None and list(messages) == [field] and message in messages[field]


@pytest.mark.parametrize("junk", [None, True, -1, 1e400, 10**400, "", "\0", [[]], {"a": 1}])
def test_whatever_a_browser_sends_gives_an_experiment_or_a_message(junk):
    for name in FIELDS:
        experiment, messages = read_form(USUAL | {name: junk})
        assert (experiment is None) == bool(messages)
    assert View.of(TINY, dict.fromkeys(["along", "budget", "scheme", "order"], junk)) == View.of(TINY, {})
    assert runs.remembered(junk) is None and runs.remembered(to_document(TINY) | {"radio": junk}) is None


@pytest.fixture
def kept(tmp_path, monkeypatch):
    """The folder of the page's runs."""
    monkeypatch.setattr(runs, "cache_folder", lambda: tmp_path / "kernels")
    monkeypatch.setattr(READY, "wait", lambda _: True)
    return tmp_path / "experiments"


def run(owner, experiment=TINY):
    tab = secrets.token_hex(16)
    runs.start(tab, owner, experiment)
    job = JOBS.find(tab, runs.KIND)
    assert job.wait(300) and (job.error, job.value.results.finished) == ("", 1)


def test_saved_drops_belong_to_one_browser(kept):
    run("../mine")
    assert runs.current(secrets.token_hex(16), "../mine", to_document(TINY)).value.results.finished == 1
    assert runs.current(secrets.token_hex(16), "another", to_document(TINY)) is None
    assert [path.name for path in kept.parent.iterdir()] == ["experiments"]


def test_a_damaged_run_starts_again(kept):
    run("mine")
    (results,) = kept.glob("*/results.csv")
    whole = results.read_bytes()
    results.write_bytes(b"nonsense\n")
    run("mine")
    assert results.read_bytes() == whole


def test_the_oldest_runs_make_room(kept, monkeypatch):
    run("mine")
    (oldest,) = kept.iterdir()
    for path in oldest.iterdir():
        os.utime(path, (0, 0))
    monkeypatch.setattr(runs, "MAX_KEPT_SWEEP_BYTES", 1.5 * sum(path.stat().st_size for path in oldest.iterdir()))
    for seed in (2, 3):
        run("mine", dataclasses.replace(TINY, seed=seed))
    assert sorted(dmimo.load_sweep(folder).experiment.seed for folder in kept.iterdir()) == [2, 3]
