import csv
import io
import time

import networkx as nx
import numpy as np
import pytest
import scipy.io

import dmimo
from dmimo.figures.recipe import Look, Recipe
from dmimo.figures.snapshot import Snapshot
from dmimo.files.exports import NUMBER_FORMATS


def numbers(scenario, suffix, algorithm="opt", budget=None):
    return Snapshot.of(Recipe.of(scenario, "map", budget, algorithm, Look())).numbers(suffix)


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_csv_has_a_row_for_each_result_and_ue(named):
    rows = rows_of(numbers(named, "csv", ["opt", "clust-1"]))
    assert [row["algorithm"] for row in rows] == ["opt"] * 5 + ["clust-1"] * 5
    best = dmimo.solve(named, 9)
    for row, column in zip(rows, best.pairing.T, strict=False):
        assert float(row["rate_bps"]) == pytest.approx(200e3 * 0.75 * np.log2(1 + best.sinr / 1.25), rel=1e-4)
        assert row["ap_ids"].split() == [str(m + 1) for m in np.flatnonzero(column)]
    assert (rows[0]["status"], rows[5]["status"], rows[5]["upper_bound"]) == ("optimal", "heuristic", "")


def test_csv_keeps_names_as_text(named, awkward_names):
    data = numbers(named, "csv")
    assert [row["ue"] for row in rows_of(data)] == ["'=1+1", *awkward_names[1:]]
    assert data.startswith(b"\xef\xbb\xbf")


@pytest.mark.parametrize("name", ["=A1", "+1", "-1", "@SUM(1)", " =1", "a;=1", '";=1', 'a",=1'])
@pytest.mark.parametrize("delimiter", ",;")
def test_no_cell_is_a_formula(name, delimiter):
    scenario = dmimo.Scenario(budget=1).add_ap(0, 0, name=name).add_ue(9, 9, name=name)
    cells = [
        cell for row in csv.reader(io.StringIO(numbers(scenario, "csv").decode()), delimiter=delimiter) for cell in row
    ]
    assert cells
    assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


def test_graphml_is_the_pairing(named, awkward_names):
    graph, best = nx.read_graphml(io.BytesIO(numbers(named, "graphml"))), dmimo.solve(named, 9)
    assert [name for _, name in graph.nodes(data="name")] == [*awkward_names] * 2
    assert set(graph.edges) == {(f"ap{m}", f"ue{k}") for m, k in np.argwhere(best.pairing)}
    assert (graph.nodes["ue0"]["x_m"], graph.graph["budget"], graph.graph["status"]) == (700, 9, "optimal")


@pytest.mark.parametrize("suffix", ["npz", "mat"])
def test_the_matrices_give_the_reported_sinr(named, awkward_names, suffix, tmp_path):
    scenario = named.remove_ue(5)  # so that a transposed matrix would show
    path = tmp_path / f"best.{suffix}"
    dmimo.figures.save(dmimo.figures.draw(scenario), path)
    read = dict(np.load(path, allow_pickle=False)) if suffix == "npz" else scipy.io.loadmat(path, squeeze_me=True)
    received = np.abs(read["H"] @ read["W"]) ** 2
    sinrs = received.diagonal() / (1 + received.sum(axis=1) - received.diagonal())
    assert sinrs.min() == pytest.approx(read["common_sinr"])
    assert (read["H"] == scenario.channel()).all()
    assert read["alpha"].shape == (5, 4)
    assert not read["W"][read["alpha"] == 0].any()
    assert tuple(read["ap_names"]) == awkward_names
    assert (dmimo.import_channel(path, variable="H").channel() == scenario.channel()).all()


@pytest.mark.parametrize("suffix", NUMBER_FORMATS)
def test_the_bytes_hold_no_time(named, suffix, monkeypatch):
    now = numbers(named, suffix)
    monkeypatch.setattr(time, "time", lambda: 2e9)
    monkeypatch.setattr(time, "asctime", lambda *_: "another day")
    assert numbers(named, suffix) == now


def test_a_format_for_one_result_refuses_two(named):
    with pytest.raises(dmimo.InputError, match="holds one result"):
        numbers(named, "npz", budget=[5, 6])
