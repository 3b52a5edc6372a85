import pytest

import dmimo


@pytest.fixture(scope="session")
def awkward_names():
    return ("=1+1", "<b>x</b>", "$a_b", "$x^2$ & 50%", 'Café "Ω", 1')


@pytest.fixture(scope="session")
def named(awkward_names):
    """Five APs and five UEs, both with the awkward names, far enough apart for every label."""
    scenario = dmimo.Scenario(seed=3, budget=9)
    for row, name in enumerate(awkward_names):
        scenario = scenario.add_ap(300, 100 + 200 * row, name=name).add_ue(700, 100 + 190 * row, name=name)
    return scenario


@pytest.fixture(scope="session")
def swept():
    experiment = dmimo.Experiment(
        aps=3, ues=3, side=(50, 1000), budgets=(3, 6, 9), drops=6, algorithms=("opt", "approx", "clust-1")
    )
    return dmimo.sweep(experiment, workers=1)
