"""Damaged storage, and a server that goes away."""

import json

from playwright.sync_api import expect

from dmimo import Scenario
from dmimo.files.scenario_file import dumps, loads
from tests.browser.driver import WAIT_MS, DesignDriver, Server


def test_a_damaged_copy_gives_way_to_the_next_and_can_be_downloaded(design):
    page = design.page
    design.click_at(500, 150)
    edited, cut = design.scenario(), page.evaluate("sessionStorage['dmimo-design']")[:200]
    page.evaluate("text => { sessionStorage['dmimo-design'] = text; }", cut)
    assert design.open().scenario() == edited
    assert design.download("#notices >> text=Download it").decode() == cut

    mistyped = json.dumps({"scenario": json.loads(dumps(edited)) | {"side_m": "wide"}})
    page.evaluate("text => { sessionStorage['dmimo-design'] = localStorage['dmimo-design'] = text; }", mistyped)
    assert len(design.open().rates()) == 7
    assert "The side of the square must be" in design.text("notices")


def test_a_restart_in_the_middle_of_a_job_loses_nothing(new_page):
    large = Scenario.random(14, 14).replace(budget=84, algorithm="opt")
    with Server() as first:
        design = DesignDriver(new_page(first.url)).open()
        page = design.page
        design.open_file("large.json", dumps(large).encode())
        expect(page.locator("#cancel")).to_be_visible(timeout=WAIT_MS)
        first.process.kill()
    design.set("budget", 14, settle=False)
    expect(page.locator("#connection")).to_contain_text("does not answer", timeout=WAIT_MS)
    assert loads(design.download("#save")) == large
    with Server(first.port):
        design.settle()
        assert design.scenario() == large.replace(budget=14)
        assert "OPT" in design.rates()
        expect(page.locator("#connection")).to_be_empty()
