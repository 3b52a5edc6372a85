"""Solves that take their time, and networks too large for some schemes."""

import re

import pytest
from playwright.sync_api import expect

from dmimo import Scenario
from dmimo.base.units import parse_rate
from dmimo.files.scenario_file import dumps
from tests.browser.driver import WAIT_MS

PATIENT = {"timeout": WAIT_MS}


def band(design):
    """OPT's best so far in the axis's unit, and its bound in bit/s."""
    traces = design.page.locator("#rates .js-plotly-plot").evaluate("plot => plot.data")
    (hatched,) = (trace for trace in traces if trace["name"] == "Up to the bound")
    row = hatched["y"].index("OPT")
    number, unit = hatched["hovertext"][row].split()[-2:]
    assert hatched["x"][row] <= 0.6 * hatched["base"][row]  # a loose bound does not squeeze the bars
    return hatched["base"][row], parse_rate(number + unit)


def test_an_unproved_optimum_is_a_band_that_more_searching_narrows(design):
    page = design.page
    design.open_file("large.json", dumps(Scenario.random(14, 14).replace(budget=84)).encode())
    expect(page.locator("#activity")).to_contain_text("Searching for OPT…", **PATIENT)
    design.press("cancel")
    expect(page.locator("#headline")).to_contain_text("found; at most")
    found, bound = band(design)
    assert max(design.rates().values()) == found

    page.click("#keep-searching")
    expect(page.locator("#activity")).to_contain_text("Searching for OPT", **PATIENT)
    later_found, later_bound = band(design)
    assert found <= later_found
    assert later_bound <= bound
    design.press("undo")
    expect(page.locator("#headline")).to_contain_text("proved optimal")

    page.click("#verify")
    expect(page.locator("#notes")).to_contain_text("Verified", **PATIENT)
    dual, conic = map(float, re.findall(r"([\d.]+) from", design.text("notes")))
    assert conic == pytest.approx(dual, rel=1e-4)


def test_a_large_network_runs_the_prompt_schemes_and_others_on_request(design):
    page = design.page
    design.open_panel("nodes")
    design.load(Scenario.random(100, 40).replace(budget=80))
    assert list(design.rates()) == ["PRICED", "CLUST-1", "CLUST-2", "RANDOM"]
    assert "too slow at this size: OPT, OPT-perUE, APPROX" in design.text("notes")

    design.hover_text(*design.nodes("UEs")[0])
    assert 0 < page.locator("#map .lit").count() < page.locator("#map .map-link").count() / 4
    expect(page.locator("#map .map-link:not(.lit)").first).to_have_css("stroke-opacity", "0.15")
    page.locator("#map-frame").get_by_role("button", name="Zoom in").click()
    start = min(design.nodes("APs"), key=lambda place: abs(place[0] - 500) + abs(place[1] - 500))
    index = design.nodes("APs").index(start)
    design.drag(start, (400, 600), steps=2)
    assert design.nodes("APs")[index] == pytest.approx((400, 600), abs=3)

    page.get_by_role("button", name="Run APPROX").click()
    expect(page.locator("#activity progress")).to_be_visible(**PATIENT)
    design.press("cancel")
    assert list(design.rates()) == ["PRICED", "CLUST-1", "CLUST-2", "RANDOM"]
