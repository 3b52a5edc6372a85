import networkx as nx
import numpy as np
import pytest

from dmimo import InputError, Scenario, pairing_graph, precode
from dmimo.formulation.graph import Subnetwork, subnetworks

SCENARIO = Scenario.random(6, 4).edit_ap(1, name="Roof").edit_ap(4, power_w=3)
PAIRING = np.array([[0, 1, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1], [0, 0, 0, 1], [0, 0, 0, 0]], dtype=bool)


def test_subnetworks_are_marked_by_mode():
    assert subnetworks(PAIRING) == [
        Subnetwork((1,), (0,), "SISO"),
        Subnetwork((0, 2), (1,), "MISO"),
        Subnetwork((3, 4), (2, 3), "MU-MIMO"),
    ]


def test_the_graph_carries_the_solution():
    solution = precode(SCENARIO, PAIRING)
    graph = pairing_graph(solution, SCENARIO)
    aps, ues = [f"ap{m}" for m in range(6)], [f"ue{k}" for k in range(4)]
    matrix = nx.bipartite.biadjacency_matrix(graph, aps, ues, weight="power_w").toarray()
    np.testing.assert_allclose(matrix, np.abs(solution.precoder) ** 2)
    assert graph.nodes["ap0"]["name"] == "Roof"
    assert graph.nodes["ap0"]["mode"] == "MISO"
    assert "mode" not in graph.nodes["ap5"]
    assert graph.nodes["ue2"]["x_m"] == SCENARIO.ues[2].x
    assert graph.nodes["ue2"]["rate_bps"] == pytest.approx(150e3 * np.log2(1 + solution.ue_sinrs[2] / 1.25))
    assert graph.edges["ap3", "ue2"]["snr"] == pytest.approx(3 * abs(SCENARIO.channel()[2, 3]) ** 2)


def test_another_scenario_is_refused():
    with pytest.raises(InputError, match="solved for"):
        pairing_graph(precode(SCENARIO, PAIRING), Scenario.random())
