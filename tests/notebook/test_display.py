import base64
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import dmimo
from dmimo.figures.pairing_grid import pairing_figure


def read(value):
    """The summary, and the rows of all tables. The picture must be a PNG that is not blank."""
    closed = re.sub("(<img[^>]*)>", r"\1/>", value._repr_html_())
    page = ElementTree.fromstring(f"<div>{closed}</div>")
    (picture,) = page.iter("img")
    assert np.ptp(Image.open(io.BytesIO(base64.b64decode(picture.get("src").partition(",")[2]))).convert("L")) > 100
    return "".join(page.find("p").itertext()), [["".join(cell.itertext()) for cell in row] for row in page.iter("tr")]


def test_a_scenario_lists_its_nodes_and_their_names_stay_text():
    name = "<b>$x$</b> & co"
    aps = [dmimo.AccessPoint(7, 20, 30, name, power_w=0.25)]
    ues = [dmimo.User(1, 100, 80, weight=2), dmimo.User(2, 5, 6, guaranteed_bps=300e3)]
    summary, rows = read(dmimo.Scenario(aps, ues, side=300, budget=2))
    assert "1 AP and 2 UEs" in summary and "2 links" in summary
    assert ["7", name, "20.0", "30.0", "250 mW"] in rows
    assert rows[-2:] == [["1", "UE 1", "100.0", "80.0", "2 × common"], ["2", "UE 2", "5.0", "6.0", "300 kbit/s"]]


@pytest.mark.parametrize(
    ("scenario", "last_row"),
    [
        (dmimo.Scenario(), None),
        (dmimo.Scenario.random(100, 40), ["and 28 more UEs"]),
        (dmimo.Scenario.from_channel(np.eye(2)), ["2", "UE 2", "common"]),
    ],
)
def test_empty_large_and_placeless_scenarios_display(scenario, last_row):
    assert (read(scenario)[1] or [None])[-1] == last_row


def test_a_solution_lists_each_ue_with_its_aps():
    """No link disturbs another, so UE 2 has an SINR of 10² and UE 1 one of (4 + 6)²."""
    summary, rows = read(dmimo.solve(np.array([[4, 0, 6], [0, 10, 0]]), 3))
    assert "20.0 dB on 3 links. Proved" in summary
    assert rows[1:] == [["1", "20.0 dB", "1, 3"], ["2", "20.0 dB", "2"]]


def test_a_rule_s_solution_claims_no_proof():
    assert "no proof" in read(dmimo.solve(np.eye(2), 2, "clust-1"))[0]


def test_the_grid_colours_exactly_the_links():
    pairing = np.array([[1, 0], [0, 1], [1, 1], [0, 0]], bool)
    (image,) = pairing_figure(pairing).axes[0].images
    assert ((image.get_array() < 1).any(axis=2) == pairing.T).all()
