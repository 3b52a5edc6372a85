"""Each public name's docstring says what it takes, returns and raises, and has an example that runs."""

import doctest
import inspect
import re
from operator import attrgetter
from pathlib import Path

import pytest

import dmimo
from dmimo.experiments.results import Results
from dmimo.planning import (
    Bottlenecks,
    BudgetPlan,
    CoverageMap,
    FadingStudy,
    Layout,
    PlacementMap,
    ReliablePlan,
    SitePlan,
)

# test_public_api.py holds this file to the public names and their members.
PROMISED = (Path(__file__).parent / "data" / "public_api.txt").read_text("utf-8")
PUBLIC = {name: attrgetter(name)(dmimo) for name in re.findall(r"^(?!dmimo |__)[\w.]+", PROMISED, re.MULTILINE)}
PUBLIC |= {f"Results.{name}": getattr(Results, name) for name in ("rates", "summary", "warnings")}

# Only the library makes these, so they have attributes in place of arguments and an example.
ANSWERS = (
    dmimo.Solution,
    Results,
    BudgetPlan,
    Bottlenecks,
    CoverageMap,
    FadingStudy,
    Layout,
    PlacementMap,
    ReliablePlan,
    SitePlan,
)
CALLED = [name for name, value in PUBLIC.items() if callable(value) and value not in ANSWERS]
NEVER_REFUSE = ("InputError", "Radio.rate_bps", "Results.summary", "Results.warnings")


def sections(value):
    """The docstring's own text under each heading. What a class inherits does not count."""
    _, *parts = re.split(r"^(\w+):\n", inspect.cleandoc(value.__doc__ or ""), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def entries(section):
    """The names that a section such as Args describes. Several may share a line."""
    return [
        name.strip("*") for line in re.findall(r"^    (\S[^:]*):", section, re.MULTILINE) for name in line.split(", ")
    ]


@pytest.mark.parametrize("name", PUBLIC)
def test_it_begins_with_a_sentence(name):
    assert (PUBLIC[name].__doc__ or "").partition("\n")[0].endswith(".")


@pytest.mark.parametrize("name", CALLED)
def test_it_says_what_it_takes_returns_and_raises(name):
    value, found = PUBLIC[name], sections(PUBLIC[name])
    if value is not dmimo.InputError:  # it has the arguments of every exception
        signature = inspect.signature(value)
        assert entries(found.get("Args", "")) == [one for one in signature.parameters if one != "self"]
        assert ("Returns" in found) == (signature.return_annotation is not None)
    assert ("InputError" in entries(found.get("Raises", ""))) == (name not in NEVER_REFUSE)


@pytest.mark.parametrize("answer", ANSWERS, ids=attrgetter("__name__"))
def test_an_answer_describes_attributes_that_it_has(answer):
    described = entries(sections(answer)["Attributes"])
    present = vars(Results(dmimo.Experiment(drops=1))) if answer is Results else answer.__dataclass_fields__
    assert described
    assert set(described) <= set(present)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("name", CALLED)
def test_its_example_runs_as_printed(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # No names are given, so an example also runs when it is pasted into a new interpreter.
    example = doctest.DocTestParser().get_doctest(sections(PUBLIC[name])["Example"], {}, name, None, 0)
    assert any(name.rpartition(".")[2] in step.source for step in example.examples)
    assert any(step.want for step in example.examples)
    report = []
    assert not doctest.DocTestRunner(verbose=False).run(example, out=report.append).failed, "".join(report)
