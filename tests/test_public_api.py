"""What is public is a promise. data/public_api.txt may gain names, keywords and flags, but lose none."""

import argparse
import dataclasses
import importlib
import inspect
import itertools
from pathlib import Path

import numpy as np
import pytest

import dmimo
from dmimo.cli import COMMANDS

PROMISED = Path(__file__).parent / "data" / "public_api.txt"
MEMBERS = {
    "Scenario": "random from_channel ap_positions ue_positions ap_names ue_names powers forced forbidden channel "
    "add_ap add_ue edit_ap edit_ue remove_ap remove_ue with_link with_channel replace antennas link_caps "
    "extent add_wall edit_wall remove_wall",
    "Radio": "rate_bps preset required_sinr",
    "Channel": "of gains",
    "Experiment": "scenario preset",
}


def described(name, value):
    if not callable(value) or value is dmimo.InputError:
        return name
    if value is dmimo.Solution:  # only the solver makes one
        return f"{name} has {' '.join(field.name for field in dataclasses.fields(value))}"
    parameters = [one.replace(annotation=one.empty) for one in inspect.signature(value).parameters.values()]
    return f"{name}{inspect.Signature(parameters)}"


def python_lines():
    for name in dmimo.__all__:
        yield described(name, getattr(dmimo, name))
        for member in MEMBERS.get(name, "").split():
            yield described(f"{name}.{member}", getattr(getattr(dmimo, name), member))
    for name in dmimo.figures.__all__:
        yield described(f"figures.{name}", getattr(dmimo.figures, name))


def command_lines():
    for name, (module, _) in COMMANDS.items():
        parser = argparse.ArgumentParser(add_help=False)
        importlib.import_module(f"dmimo.cli.{module}").add_arguments(parser)
        flags = {flag for action in parser._actions for flag in action.option_strings or [action.metavar]}
        yield f"dmimo {name} {' '.join(sorted(flags))}"


def test_names_signatures_and_flags_are_as_promised():
    assert [*python_lines(), *command_lines()] == PROMISED.read_text("utf-8").splitlines()


@pytest.mark.parametrize(
    "call",
    [
        dmimo.reference_snr_db,
        dmimo.range_warnings,
        dmimo.pairing_graph,
        dmimo.figures.draw,
        lambda matrix: dmimo.pairing_graph(dmimo.solve(matrix, 2, "clust-1"), matrix),
        lambda matrix: dmimo.save(matrix, "unused.json"),
        lambda matrix: dmimo.import_background(matrix, "unused.png"),
        lambda matrix: dmimo.import_channel("unused.npy", radio=matrix),
        lambda matrix: dmimo.smallest_budget(matrix, 1e3),
        lambda matrix: dmimo.Experiment(radio=matrix),
    ],
)
def test_a_matrix_in_the_wrong_place_is_bad_input(call):
    with pytest.raises(dmimo.InputError, match=r"dmimo\.(Scenario|Radio|solve)"):
        call(np.eye(2))


@pytest.mark.parametrize(
    ("question", "keyword"),
    [
        *itertools.product([dmimo.smallest_budget, dmimo.fading_study, dmimo.placement_map], ["cancel", "progress"]),
        (
            lambda scenario, budget, cancel: dmimo.bottlenecks(scenario, dmimo.solve(scenario, budget), cancel=cancel),
            "cancel",
        ),
    ],
)
def test_a_planning_control_of_the_wrong_type_is_bad_input(question, keyword):
    with pytest.raises(dmimo.InputError, match=keyword):
        question(dmimo.Scenario.random(2, 2), 3, **{keyword: True})


def test_load_points_to_the_reader_of_another_kind_of_file(tmp_path):
    np.save(tmp_path / "H.npy", np.eye(2))
    with pytest.raises(dmimo.InputError, match="import_channel"):
        dmimo.load(tmp_path / "H.npy")


def test_rates_come_singly_or_as_an_array():
    radio = dmimo.Radio(bandwidth_hz=1000, rate_mapping="shannon")
    assert type(radio.rate_bps(np.float64(3))) is float
    assert radio.rate_bps(np.array([1, 3, 7])) == pytest.approx([1000, 2000, 3000])
