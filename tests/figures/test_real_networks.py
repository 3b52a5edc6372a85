"""Figures and exports with arrays, estimates, held draws, caps and users' schemes."""

import csv
import io

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from scipy.io import loadmat

import dmimo
from dmimo.figures.map_data import map_data
from dmimo.figures.recipe import Recipe
from dmimo.figures.snapshot import Snapshot
from dmimo.files.design_code import embedded_design
from dmimo.pairing import SCHEMES
from layouts.design.export.share import link_code, linked_design
from layouts.design.state import Design

RADIO = dmimo.Radio.preset("office", antennas=2, pilots=2, pilot_power_w=0.001, block_length=50)
SITE = (
    dmimo.Scenario.random(5, 3, 60, seed=2, radio=RADIO, depth=25)
    .replace(hold=4, max_links=2, active_aps=3, budget=4, algorithm="clust-1")
    .edit_ap(2, antennas=3, max_links=1, built=True)
    .add_wall(20, 0, 20, 25, "concrete")
)


@pytest.fixture(scope="module")
def sheet():
    return dmimo.figures.draw(SITE)


def footnote(figure):
    return " ".join(" ".join(text.get_text().split()) for text in figure.texts)


@pytest.mark.parametrize("suffix", ["npz", "mat"])
def test_the_exported_arrays_give_the_sinrs_again(sheet, suffix):
    stream = io.BytesIO(sheet.file(suffix))
    found = dict(np.load(stream)) if suffix == "npz" else loadmat(stream)
    h, w, error, antennas = found["H"], found["W"], found["error"], found["antennas"].ravel().astype(int)
    assert (h.shape, w.shape, error.shape, antennas.tolist()) == ((4, 3, 11), (4, 11, 3), (3, 5, 3, 3), [2, 3, 2, 2, 2])
    beams = np.split(w, np.cumsum(antennas)[:-1], axis=1)
    received = h @ w
    signal = np.abs(received.mean(axis=0).diagonal()) ** 2
    leaked = sum(
        np.einsum("dai,kab,dbi->k", beam.conj(), error[:, m, :count, :count], beam).real / 4
        for m, (beam, count) in enumerate(zip(beams, antennas, strict=True))
    )
    sinrs = signal / (1 + (np.abs(received) ** 2).sum(axis=2).mean(axis=0) - signal + leaked)
    assert sinrs == pytest.approx(found["ue_sinrs"].ravel(), rel=1e-6)
    assert found["link_powers_w"] == pytest.approx(np.array([(abs(beam) ** 2).sum(axis=1).mean(0) for beam in beams]))
    assert (found["hold"].item(), found["ap_max_links"].ravel().tolist()) == (4, [2, 1, 2, 2, 2])


def test_an_export_is_not_taken_for_a_matrix_of_single_antennas(tmp_path):
    dmimo.figures.save(dmimo.figures.draw(SITE.replace(hold=1)), tmp_path / "one.npz")
    with pytest.raises(dmimo.InputError, match="which H alone would lose"):
        dmimo.import_channel(tmp_path / "one.npz")


def test_tables_and_graphs_say_what_they_are_for(sheet):
    row = next(csv.DictReader(io.StringIO(sheet.file("csv").decode())))
    graph = nx.read_graphml(io.BytesIO(sheet.file("graphml")))
    assert (row["hold"], row["max_links"], row["active_aps"]) == ("4", "2", "3")
    assert (graph.graph["hold"], graph.nodes["ap1"]["antennas"]) == (4, 3)
    assert "SISO" not in dict(graph.nodes(data="mode")).values()


def test_a_figure_carries_every_field_and_says_what_it_shows(sheet):
    assert Recipe.from_document(embedded_design(sheet.file("svg"))).scenario == SITE
    assert footnote(sheet) == (
        "2 to 3 antennas per AP, 2 pilots, at most 1 to 2 links per AP, at most 3 APs in use. "
        "Each pairing is held over 4 draws of the fading."
    )


def test_a_shared_link_carries_every_field():
    assert linked_design(link_code(Design(SITE))[0]).scenario == SITE


def test_the_map_marks_full_aps_and_unused_sites():
    pairing = np.zeros((5, 3), bool)
    pairing[0, :2] = pairing[2, 2] = True
    data = map_data(SITE, solution := dmimo.precode(SITE, pairing))
    assert [ap.id for ap in data.aps if ap.is_full] == [1]
    assert [ap.id for ap in data.aps if ap.is_unchosen] == [4, 5]
    assert sum(link.power_w for link in data.links if link.ap == 0) == pytest.approx(solution.ap_powers[0])


@pytest.mark.parametrize("kind", ["map", "bars", "curves"])
def test_without_titles_the_footnote_is_left_to_the_caption(kind):
    figure = dmimo.figures.draw(dmimo.Scenario.random(3, 2), kind, budget=4, algorithm="clust-1", titles=False)
    assert not footnote(figure)
    assert figure.notes[0].startswith("For your caption: One draw of the fading.")


def test_priced_shows_on_top_of_opt_in_greyscale():
    figure = dmimo.figures.draw(dmimo.Scenario.random(3, 2), "curves", algorithm=["priced", "opt"])
    opt, priced = (line for line in figure.axes[0].lines if line.get_linestyle() != "None")
    opt_grey, priced_grey = (np.dot(to_rgb(line.get_color()), (0.299, 0.587, 0.114)) for line in (opt, priced))
    assert opt_grey - priced_grey > 0.3
    assert opt.get_linewidth() > 2 * priced.get_linewidth()
    assert opt.get_markersize() > 2 * priced.get_markersize()


@pytest.mark.parametrize("kind", ["map", "bars", "curves"])
def test_a_failing_or_unknown_scheme_costs_only_its_own_result(kind, monkeypatch):
    def strongest(channel, budget):
        return channel.gains == channel.gains.max(axis=0)

    def broken(channel, budget):
        raise RuntimeError("no weights")

    monkeypatch.setattr(SCHEMES, "_added", {})
    figure = dmimo.figures.draw(dmimo.Scenario.random(3, 2), kind, budget=2, algorithm=[strongest, broken, "clust-1"])
    mine, clust = figure.snapshot.results
    assert (mine.algorithm, mine.solution.sinr) == ("strongest", pytest.approx(clust.solution.sinr))
    assert "broken raised RuntimeError" in figure.notes[0]

    monkeypatch.setattr(SCHEMES, "_added", {})
    again = Snapshot.of(Recipe.from_document(figure.design))
    assert [result.algorithm for result in again.results] == ["clust-1"]
    assert "strongest is not loaded" in again.notes[0]
