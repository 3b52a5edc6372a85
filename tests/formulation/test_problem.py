import dataclasses
import itertools

import numpy as np
import pytest

import dmimo
from dmimo.formulation.problem import Problem

SCENARIO = dmimo.Scenario.random(3, 2, seed=1)


def test_the_key_changes_with_all_that_can_change_an_answer():
    shannon = dmimo.Radio(rate_mapping="shannon")
    measured = SCENARIO.with_channel(SCENARIO.channel())
    scenarios = [
        SCENARIO,
        measured.replace(seed=2),
        SCENARIO.edit_ue(1, x=3),
        SCENARIO.edit_ap(1, power_w=2),
        SCENARIO.edit_ue(1, weight=2),
        SCENARIO.edit_ue(1, weight=2).replace(radio=shannon),
        SCENARIO.edit_ue(1, guaranteed_bps=1e4),
        SCENARIO.with_link(1, 1, "forced"),
        SCENARIO.with_link(1, 1, "forbidden"),
    ]
    problems = [Problem.of(scenario) for scenario in scenarios]
    problems += [problems[0].within(4), problems[0].within(5), problems[0].within(4, per_ue=True)]
    assert len({problem.key for problem in problems}) == len(problems)
    assert Problem.of(measured.edit_ap(1, name="Roof")).key == problems[0].key


def test_a_new_field_counts_in_the_key():
    wider = dataclasses.make_dataclass("Wider", [("extra", int, 0)], bases=(Problem,), frozen=True, eq=False)
    fields = vars(Problem.of(SCENARIO))
    assert wider(**fields, extra=1).key != wider(**fields, extra=2).key


@pytest.mark.parametrize(("budget", "per_ue"), [(3, False), (4, False), (4, True), (5, True), (6, True)])
def test_the_rules_admit_exactly_the_legal_pairings(budget, per_ue):
    scenario = dmimo.Scenario.from_channel([[0, 2, 3], [1, 2, 3]]).with_link(1, 1, "forced")
    rules = Problem.of(scenario.with_link(3, 2, "forbidden")).rules.within(budget, per_ue)
    sizes = []
    for bits in itertools.product([False, True], repeat=6):
        pairing = np.reshape(bits, (3, 2))
        fits = pairing.sum() <= budget and not (per_ue and pairing.sum(axis=0).max() > budget // 2)
        is_legal = fits and pairing[0, 0] and not pairing[2, 1] and pairing[1:, 0].any() and pairing[:, 1].any()
        assert rules.admits(pairing) == is_legal
        sizes += [pairing.sum(axis=0)] * bool(is_legal)
    assert (rules.min_sizes == np.min(sizes, axis=0)).all() and (rules.max_sizes == np.max(sizes, axis=0)).all()
