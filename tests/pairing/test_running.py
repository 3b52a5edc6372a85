"""A scheme's answer is checked wherever it is used."""

import dataclasses

import numpy as np
import pytest

import dmimo
from dmimo.pairing import SCHEMES
from dmimo.solving.comparison import compare

SCENARIO = dmimo.Scenario.random(3, 2, seed=4).with_link(3, 2, "forbidden")


def on_links(*aps_of_ue):
    def run(problem, request):
        pairing = np.array([[ap in aps for aps in aps_of_ue] for ap in range(3)])
        return request.precode_rule(problem, pairing)

    return run


def altered(**changes):
    def run(problem, request):
        solution = on_links([0], [1])(problem, request)
        return dataclasses.replace(solution, **{name: change(solution) for name, change in changes.items()})

    return run


FAULTS = {
    "2 links over the budget of 3": on_links([0, 1, 2], [0, 1]),
    "over its share of 1": on_links([0, 1], [1]),
    "uses the forbidden link AP 3 – UE 2": on_links([0], [2]),
    "outside its pairing": altered(precoder=lambda solution: solution.precoder / 2 + 0.1),
    "power limit": altered(precoder=lambda solution: 1.001 * solution.precoder),
    "reports a SINR": altered(sinr=lambda solution: 1e9),
    "claims a proof": altered(status=lambda solution: "optimal"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_an_illegal_answer_is_refused_by_name_and_costs_only_its_own_result(fault, monkeypatch):
    optimum = dmimo.solve(SCENARIO, 3)
    monkeypatch.setitem(SCHEMES, "clust-2", dataclasses.replace(SCHEMES["clust-2"], run=FAULTS[fault]))
    with pytest.raises(dmimo.InputError, match=f"^CLUST-2 .*{fault}"):
        dmimo.solve(SCENARIO, 3, "clust-2")
    outcomes = {outcome.algorithm: outcome for outcome in compare(SCENARIO, 3)}
    assert [name for name, outcome in outcomes.items() if outcome.solution is None] == ["clust-2"]
    assert fault in outcomes["clust-2"].error
    for solution in (outcomes["opt"].solution, dmimo.solve(SCENARIO, 3)):
        assert (solution.pairing == optimum.pairing).all()
        assert solution.sinr == pytest.approx(optimum.sinr, rel=1e-5)


def test_a_run_through_several_budgets_is_checked_at_each(monkeypatch):
    def run(problem, budgets, request):
        return ((budget, request.precode_rule(problem, problem.rules.allowed)) for budget in budgets)

    monkeypatch.setitem(SCHEMES, "approx", dataclasses.replace(SCHEMES["approx"], run_at_budgets=run))
    (outcome,) = compare(SCENARIO, 2, ["approx"])
    assert outcome.solution is None and "over the budget" in outcome.error
