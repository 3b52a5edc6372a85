import dataclasses
import itertools
import json

import numpy as np
import pytest

from dmimo import Experiment, InputError, Radio
from dmimo.experiments.axes import AXES
from dmimo.experiments.document import from_document, to_document


@pytest.mark.parametrize(
    ("settings", "budgets"),
    [
        ({}, [6, 12, 18, 24, 30, 36]),
        ({"aps": 2, "ues": 5}, [5, 10]),
        ({"aps": 40, "ues": 2}, [2, 4, 6, 8, 10, 12]),
        ({"side": [250, 500]}, [12, 12]),
        ({"ues": range(2, 5)}, [4, 6, 8]),
        ({"ues": [2, 3], "links_per_ue": [1, 3]}, [2, 6, 3, 9]),
        ({"budgets": np.array([12, 7, 12])}, [7, 12]),
    ],
)
def test_budgets(settings, budgets):
    assert [point.budget for point in Experiment(**settings).points] == budgets


def test_the_way_it_is_written_does_not_make_another_experiment():
    one = Experiment(budgets=[12, 6], algorithms=["random", "opt"], radio=Radio(power_w=2), time_limit=None)
    other = Experiment(links_per_ue=(1, 2), algorithms=("opt", "random"), power=[2], time_limit=float("inf"))
    assert one == other == from_document(json.loads(json.dumps(to_document(one))))
    assert dataclasses.replace(one, drops=3).budgets == (6, 12)


def test_every_combination_sees_the_same_drop():
    experiment = Experiment(aps=[3, 5], side=[400, 800], power=[1, 4])
    base = experiment.scenario(7)
    assert np.array_equal(experiment.scenario(7, aps=5).channel()[:, :3], base.channel())
    assert experiment.scenario(7, side=800).ue_positions == pytest.approx(2 * base.ue_positions, abs=0.01)
    assert experiment.scenario(7, power=4).powers.tolist() == [4, 4, 4]
    assert not np.array_equal(experiment.scenario(8).channel(), base.channel())


def test_neighbouring_seeds_share_no_drops():
    seeds = {Experiment(seed=seed).drop_seed(drop) for seed in range(4) for drop in range(200)}
    assert len(seeds) == 800


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"budgets": [5, 6]}, "below K = 6"),
        ({"ues": [2, 8], "budgets": 6}, "below K = 8"),
        ({"budgets": 6, "links_per_ue": 1}, "not both"),
        ({"aps": []}, "at least one value"),
        ({"aps": "6"}, "whole number"),
        ({"ues": 2.5}, "whole number"),
        ({"side": [100, float("nan")]}, "side of the square"),
        ({"side": itertools.count(1)}, "more than 500 values"),
        ({"side": range(1, 100), "power": range(1, 100)}, "9801 combinations"),
        ({"drops": 1_000_000}, "42,000,000 solves"),
        ({"drops": 0}, "number of drops"),
        ({"algorithms": []}, "at least one scheme"),
        ({"algorithms": "best"}, "must be one of"),
        ({"time_limit": -1}, "time limit"),
        ({"radio": {}}, "dmimo.Radio"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        Experiment(**settings)


def test_a_value_outside_the_experiment_is_refused():
    with pytest.raises(InputError, match="has 250, 500 m, not 300"):
        Experiment(side=[250, 500]).scenario(0, side=300)
    with pytest.raises(InputError, match="from 0 to 199"):
        Experiment().scenario(200)


@pytest.mark.parametrize(
    ("text", "values"),
    [("2", (2,)), (" 8, 2;4 1, ", (1, 2, 4, 8)), ("2:4", (2, 3, 4)), ("1, 6 : 20 : 6", (1, 6, 12, 18)),
     ("0.1:0.4:0.1", (0.1, 0.2, 0.3, 0.4))],
)  # fmt: skip
def test_typed_values(text, values):
    assert AXES["power"].parsed(text) == values


@pytest.mark.parametrize("text", ["", "six", "4:2", "1:2:0", "1:inf", "1:2:3:4", "nan", "1:1e4:1e-300", "1," * 5000])
def test_mistyped_values(text):
    with pytest.raises(InputError, match="The power per AP"):
        AXES["power"].parsed(text)


def test_a_stored_setting_that_is_missing_takes_its_default():
    document = to_document(Experiment(drops=7, time_limit=None))
    assert from_document({key: document[key] for key in ("format", "version")}) == Experiment()
    for key in document.keys() - {"format", "version", "drops", "time_limit_s"}:
        assert from_document({name: document[name] for name in document.keys() - {key}}) == from_document(document)
