import pytest

import dmimo
from dmimo.experiments import drop


@pytest.fixture(scope="session")
def small():
    return dmimo.Experiment(
        aps=3, ues=3, side=[300, 900], budgets=[3, 6], algorithms=["opt", "clust-1", "random"], drops=6, seed=5
    )


@pytest.fixture(scope="session")
def unbroken(small, tmp_path_factory):
    """The folder of a run that nothing disturbed. Tests only read it."""
    folder = tmp_path_factory.mktemp("unbroken")
    dmimo.sweep(small, folder, workers=1)
    return folder


@pytest.fixture
def fail_at(monkeypatch):
    """Make the solver raise on one drop at one side."""

    def arrange(experiment, number, side):
        compare_budgets = drop.compare_budgets

        def faulty(scenario, *args, **options):
            if (scenario.seed, scenario.side) == (experiment.drop_seed(number), side):
                raise FloatingPointError('overflow,\nin "a kernel"')
            return compare_budgets(scenario, *args, **options)

        monkeypatch.setattr(drop, "compare_budgets", faulty)

    return arrange
