"""A pairing as a networkx graph, and the subnetworks into which it splits."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Ints
from ..base.errors import InputError
from ..channel.known import Channel
from ..network.scenario import Scenario, checked_scenario
from .solution import Solution, checked_solution

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Subnetwork:
    """APs and UEs that links join, as zero-based indices. `mode` is "SISO", "MISO" or "MU-MIMO"."""

    aps: tuple[int, ...]
    ues: tuple[int, ...]
    mode: str


def subnetworks(pairing: ArrayLike, antennas: Ints | None = None) -> list[Subnetwork]:
    """The connected parts of an (M, K) pairing, in the order of their first UE. An idle AP belongs to none."""
    import networkx as nx  # a quarter of the time that `import dmimo` would take

    links = np.asarray(pairing, dtype=bool)
    if links.ndim != 2:
        raise InputError("A pairing must be a matrix with a row per AP and a column per UE.")
    count = len(links)
    graph = nx.Graph()
    graph.add_edges_from((np.argwhere(links) + np.array([0, count])).tolist())
    parts = []
    for nodes in map(sorted, nx.connected_components(graph)):
        aps = tuple(node for node in nodes if node < count)
        ues = tuple(node - count for node in nodes if node >= count)
        inputs = len(aps) if antennas is None else antennas[list(aps)].sum()
        parts.append(Subnetwork(aps, ues, "MU-MIMO" if len(ues) > 1 else "MISO" if inputs > 1 else "SISO"))
    return sorted(parts, key=lambda part: part.ues)


def pairing_graph(solution: Solution, scenario: Scenario | None = None) -> "nx.Graph":
    """Turn a solution into a bipartite networkx graph.

    Args:
        solution: What `solve` or `precode` returned.
        scenario: The scenario that was solved. It adds its names, the nodes' `x_m` and `y_m`, the UEs' `rate_bps`, and
            each link's linear `snr` per antenna at full power. Where there are arrays, it adds the APs' `antennas`.

    Returns:
        A graph with the nodes "ap0", "ap1", … and "ue0", "ue1", …, and an edge for each link. Every node has `kind`,
        `index` and `name`. APs and edges have `power_w`, and UEs have `sinr`. A node with a link also has the number of
        its `subnetwork`, and that subnetwork's `mode`: "SISO", "MISO" or "MU-MIMO".

    Raises:
        InputError: If an argument has the wrong type, or the scenario's size is not the solution's.

    Example:
        >>> import dmimo
        >>> graph = dmimo.pairing_graph(dmimo.solve([[3, 4, 0], [0, 0, 9]], budget=3))
        >>> sorted(graph["ue0"]), graph.nodes["ue0"]["mode"]
        (['ap0', 'ap1'], 'MISO')
    """
    import networkx as nx

    checked_solution(solution)
    graph, link_powers = nx.Graph(), solution.link_powers
    for m, power in enumerate(solution.ap_powers.tolist()):
        graph.add_node(f"ap{m}", kind="AP", index=m, name=f"AP {m + 1}", power_w=power)
    for k, sinr in enumerate(solution.ue_sinrs.tolist()):
        graph.add_node(f"ue{k}", kind="UE", index=k, name=f"UE {k + 1}", sinr=sinr)
    for m, k in np.argwhere(solution.pairing).tolist():
        graph.add_edge(f"ap{m}", f"ue{k}", power_w=float(link_powers[m, k]))
    for number, part in enumerate(subnetworks(solution.pairing, solution._antennas)):
        for key in [*(f"ap{m}" for m in part.aps), *(f"ue{k}" for k in part.ues)]:
            graph.nodes[key].update(subnetwork=number, mode=part.mode)
    if scenario is not None:
        _add_scenario(graph, solution, checked_scenario(scenario))
    return graph


def _add_scenario(graph: "nx.Graph", solution: Solution, scenario: Scenario) -> None:
    aps, ues = solution.pairing.shape
    if (len(scenario.aps), len(scenario.ues)) != (aps, ues):
        raise InputError(f"The solution has {aps} APs and {ues} UEs. Give the scenario that it was solved for.")
    for node, (_, data) in zip((*scenario.aps, *scenario.ues), graph.nodes(data=True), strict=True):
        data["name"] = node.label
        if scenario.has_positions:
            data.update(x_m=node.x, y_m=node.y)
        if "sinr" in data:
            data["rate_bps"] = scenario.radio.rate_bps(data["sinr"])
    for m, antennas in enumerate(scenario.antennas.tolist() if scenario.antennas.max() > 1 else ()):
        graph.nodes[f"ap{m}"]["antennas"] = antennas
    snr = Channel.of(scenario).gains
    for m, k in np.argwhere(solution.pairing).tolist():
        graph.edges[f"ap{m}", f"ue{k}"]["snr"] = float(snr[m, k])
