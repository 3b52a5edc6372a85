import dataclasses

import pytest

import dmimo
from dmimo.experiments.drop import Status
from dmimo.experiments.ranking import ranked_drops

AT = {"side": 900, "budget": 3}


def test_the_orders(unbroken):
    results = dmimo.load_sweep(unbroken)
    own, opt = results.rates("random", **AT), results.rates("opt", **AT)
    seconds = results.solves["seconds"][:, 2, 2]
    for order, key in {"worst": own, "best": -own, "share": own / opt, "slowest": -seconds}.items():
        found = ranked_drops(results, order, "random", AT, 4)
        assert [one.drop for one in found] == sorted(range(6), key=key.__getitem__)[:4]
        assert [one.share_of_opt for one in found] == pytest.approx([(own / opt)[one.drop] for one in found])
    assert ranked_drops(results, "faulty", "random", AT, 4) == []


def test_a_failed_drop_is_listed_as_faulty_and_not_as_the_worst(small, fail_at):
    fail_at(small, 2, 900)
    results = dmimo.sweep(dataclasses.replace(small, algorithms="random"), workers=1)
    assert [(one.drop, one.status) for one in ranked_drops(results, "faulty", "random", AT, 9)] == [(2, Status.FAILED)]
    assert {one.drop for one in ranked_drops(results, "worst", "random", AT, 9)} == {0, 1, 3, 4, 5}


def test_stopped_drops_are_listed_as_faulty_after_failed_ones(unbroken):
    results = dmimo.load_sweep(unbroken)
    results.solves["status"][1], results.solves["status"][4] = Status.STOPPED, Status.FAILED
    assert [one.drop for one in ranked_drops(results, "faulty", "opt", AT, 9)] == [4, 1]
