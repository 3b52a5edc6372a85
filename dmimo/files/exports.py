"""Results as numbers: CSV, GraphML, .npz and .mat. The same results give the same bytes."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..formulation.graph import pairing_graph
from ..formulation.solution import Solution
from ..network.scenario import Scenario


@dataclass(frozen=True)
class Result:
    algorithm: str
    budget: int
    solution: Solution


NUMBER_FORMATS = {"csv": "CSV", "graphml": "GraphML", "npz": ".npz", "mat": ".mat"}
_COLUMNS = "algorithm budget links status sinr upper_bound rate_bps ue_id ue ue_sinr ue_rate_bps ap_ids aps"
_MAT_HEADER = b"MATLAB 5.0 MAT-file, written by dmimo".ljust(116)  # in place of the platform and the time


def results_file(scenario: Scenario, results: Sequence[Result], suffix: str) -> bytes:
    check_count(len(results), suffix)
    if suffix == "csv":
        return _csv(scenario, results)
    if suffix == "graphml":
        return _graphml(scenario, results[0])
    return ARRAY_FILES[suffix](_variables(scenario, results[0]))


def check_count(results: int, suffix: str) -> None:
    if results > 1 and suffix in NUMBER_FORMATS and suffix != "csv":
        raise InputError(f"A .{suffix} file holds one result, not {results}. Give one scheme and one budget.")


def _csv(scenario: Scenario, results: Sequence[Result]) -> bytes:
    """A row for each result and UE."""
    rate, text = scenario.radio.rate_bps, io.StringIO()
    writer = csv.writer(text)
    settings = _settings(scenario)
    writer.writerow([*_COLUMNS.split(), *settings])
    for result in results:
        solution = result.solution
        common = [result.algorithm, result.budget, int(solution.pairing.sum()), solution.status]
        common += [solution.sinr, solution.upper_bound, rate(solution.sinr)]
        for ue, sinr, column in zip(scenario.ues, solution.ue_sinrs.tolist(), solution.pairing.T, strict=True):
            aps = [scenario.aps[m] for m in np.flatnonzero(column)]
            ids, names = " ".join(str(ap.id) for ap in aps), " | ".join(ap.label for ap in aps)
            writer.writerow(
                [*common, ue.id, _as_text(ue.label), sinr, rate(sinr), ids, _as_text(names), *settings.values()]
            )
    # Excel reads UTF-8 only after a byte order mark, which other readers can do without.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula, also where it splits cells at semicolons."""
    return re.sub(r"(^|;)(?=['\"\s]*[=+\-@])", r"\1'", cell)


def _graphml(scenario: Scenario, result: Result) -> bytes:
    import networkx as nx

    graph = pairing_graph(result.solution, scenario)
    graph.graph.update(_summary(scenario, result))
    stream = io.BytesIO()
    nx.write_graphml_xml(graph, stream, named_key_ids=False)
    return stream.getvalue()


def npz_file(variables: Mapping[str, Any]) -> bytes:
    stream = io.BytesIO()
    np.savez(stream, **variables)
    return stream.getvalue()


def mat_file(variables: Mapping[str, Any]) -> bytes:
    from scipy.io import savemat

    stream = io.BytesIO()
    savemat(stream, {name: _for_matlab(value) for name, value in variables.items()}, oned_as="column")
    return _MAT_HEADER + stream.getvalue()[len(_MAT_HEADER) :]


def _for_matlab(value: Any) -> Any:
    """There, texts of unequal length need a cell array, and arithmetic with an integer rounds."""
    array = np.asarray(value)
    if array.dtype.kind == "U" and array.ndim:
        return array.astype(object)
    return array.astype(float) if array.dtype.kind in "iu" else value


ARRAY_FILES = {"npz": npz_file, "mat": mat_file}


def _settings(scenario: Scenario) -> dict[str, int]:
    """What a result is for, where that is not the paper's problem."""
    hold = scenario.hold if scenario.hold > 1 else None
    settings = {"hold": hold, "max_links": scenario.max_links, "active_aps": scenario.active_aps}
    return {name: value for name, value in settings.items() if value is not None}


def _summary(scenario: Scenario, result: Result) -> dict[str, Any]:
    solution = result.solution
    bound = {} if solution.upper_bound is None else {"upper_bound": float(solution.upper_bound)}
    return {
        "algorithm": result.algorithm,
        "budget": result.budget,
        "status": solution.status,
        "common_sinr": float(solution.sinr),
        "common_rate_bps": scenario.radio.rate_bps(solution.sinr),
        **bound,
        **_settings(scenario),
    }


def _variables(scenario: Scenario, result: Result) -> dict[str, Any]:
    positions = {"ap_positions_m": scenario.ap_positions, "ue_positions_m": scenario.ue_positions}
    known = scenario._known_channel()  # what the precoder was made for, and not the true channel of one draw
    caps = {"ap_max_links": scenario.link_caps} if any(ap.max_links for ap in scenario.aps) else {}
    return {
        "H": known.h,
        **({} if known.error is None else {"error": known.error}),
        **({} if known.pilots is None else {"pilots": known.pilots}),
        "antennas": known.antennas,
        "W": result.solution.precoder,
        "link_powers_w": result.solution.link_powers,
        "alpha": result.solution.pairing,
        "power_w": scenario.powers,
        "ue_sinrs": result.solution.ue_sinrs,
        "ap_names": np.array(scenario.ap_names),
        "ue_names": np.array(scenario.ue_names),
        **(positions if scenario.has_positions else {}),
        **caps,
        **_summary(scenario, result),
    }
