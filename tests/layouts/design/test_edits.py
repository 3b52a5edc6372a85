"""What the controls for presets, held pairings, caps and the area do to a design."""

import json
from pathlib import Path

import numpy as np
import pytest

from dmimo import Channel, InputError, Radio, Scenario, range_warnings, solve
from dmimo.channel.presets import PRESETS as RADIO_PRESETS
from layouts.design.edits import apply
from layouts.design.examples import EXAMPLES
from layouts.design.presets import PRESETS, preset_of
from layouts.design.state import Design

EXAMPLE = Design.example()
STORED = json.loads((Path(__file__).parents[2] / "data" / "browser_design_v1.json").read_text())


def after(design, **typed):
    for field, value in typed.items():
        design = apply(design, {"action": "set", "field": field, "value": value}, frozenset)
    return design


def test_the_menu_has_every_preset_and_knows_each_again():
    assert set(PRESETS) == set(RADIO_PRESETS)
    for name in PRESETS:
        chosen = after(EXAMPLE, preset=name)
        assert chosen.scenario.radio == Radio.preset(name)
        assert preset_of(after(chosen, antennas="2").scenario.radio) == name
        assert preset_of(after(chosen, power_w="3").scenario.radio) == "custom"
        assert after(chosen, preset="paper") == EXAMPLE


def test_a_preset_resizes_only_an_area_that_is_not_the_users_own():
    assert after(EXAMPLE, preset="office").scenario.extent == (50, 50)
    walled, pictured = Design(EXAMPLE.scenario.add_wall(0, 0, 9, 9)), Design.from_json(STORED)
    for own in (after(EXAMPLE, side="300"), after(EXAMPLE, depth="25"), walled, pictured):
        assert after(own, preset="office").scenario == own.scenario.replace(radio=Radio.preset("office"))


def test_the_switch_and_the_number_of_draws_are_one_setting():
    assert after(EXAMPLE, held=True).scenario.hold == 32
    assert after(EXAMPLE, hold="8", held=True).scenario.hold == 8
    assert after(EXAMPLE, hold="8", held=False) == EXAMPLE
    stack = Design(Scenario.random(2, 2).with_channel(Channel(np.ones((5, 2, 2)))))
    assert after(stack, held=False).scenario.hold == 1
    assert after(after(stack, held=False), held=True).scenario.hold == 5


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_solved_as_it_opens_and_within_its_model(name):
    design = apply(Design.from_json(STORED), {"action": "example", "value": name}, frozenset)
    scenario = design.scenario
    assert Design.from_json(design.to_json()) == design == Design(design.as_shown)
    assert (preset_of(scenario.radio), range_warnings(scenario)) == (name, [])
    solution = solve(scenario, scenario.budget, design.scheme)
    assert solution.status in ("optimal", "heuristic")
    assert not solution.shortfall_db
    assert scenario.radio.rate_bps(solution.sinr) > (scenario.wanted_bps or scenario.radio.bandwidth_hz)


def test_drops_keep_to_a_rectangle():
    narrow = after(EXAMPLE, depth="25", side="60", seed="3", aps="20")
    assert narrow.scenario.extent == (60, 25)
    assert narrow.scenario.ues == Scenario.random(side=60, seed=3, depth=25).ues
    dropped = apply(narrow, {"action": "next-drop"}, frozenset)
    assert dropped.scenario.aps == Scenario.random(20, 6, 60, 4, depth=25).aps
    assert after(narrow, depth=" ", side="70").scenario.extent == (70, 70)


@pytest.mark.parametrize(
    ("field", "texts", "value"),
    [
        ("bandwidth_hz", ["20 MHz", "20mhz", "20000", "20M", "0,02 GHz", "2e7 Hz", "20\u00a0MHz"], 20e6),
        ("carrier_hz", ["3.5", "3500 MHz", "3,5GHz"], 3.5e9),
        ("power_w", ["0.1", "100 mW", "100mw", "20 dBm", "20DBM", "−10 dBW", "1e5 µW", "1e5 uW", "+20 dBm"], 0.1),
        ("pilot_power_w", ["0 dBm", "1 mW"], 1e-3),
        ("ap_height_m", ["3.048", "3.048 M", "10 ft", "304.8 cm"], 3.048),
        ("noise_figure_db", ["7", "7 dB"], 7),
    ],
)
def test_a_field_takes_any_unit_of_its_kind(field, texts, value):
    assert {getattr(after(EXAMPLE, **{field: text}).scenario.radio, field) for text in texts} == {value}


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("bandwidth_hz", "5 GHz", "The bandwidth must be a number from 0.1 to 1000000 kHz, not '5 GHz'."),
        ("carrier_hz", "3500", "The carrier frequency must be a number from 0.1 to 100 GHz, not '3500'."),
        ("carrier_hz", "high", "from 0.1 to 100 GHz, not 'high'."),
        ("power_w", "1e9 dBm", "10000 W, not '1e9 dBm'."),
        ("power_w", "1 MW", "10000 W, not '1 MW'."),
        ("power_w", "20 dB", "'dB' is not a unit for this value. Use W, mW or dBm."),
        ("side", "1,500 m", "two ways"),
        ("depth", "200 km", "100000 m, not '200 km'."),
    ],
)
def test_a_message_speaks_in_the_fields_unit(field, typed, message):
    with pytest.raises(InputError) as refusal:
        after(EXAMPLE, **{field: typed})
    assert message in str(refusal.value)
