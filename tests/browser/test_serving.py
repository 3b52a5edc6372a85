"""The dashboard behind a proxy, and on a given scenario. `new_page` fails any request outside the prefix."""

import contextlib
import os
import sys

from playwright.sync_api import expect

import dmimo
from dmimo.files.scenario_file import loads
from tests.browser.driver import ROOT, START_MS, WAIT_MS, DesignDriver, Server
from tests.browser.proxy import NAME, proxy

GIVEN = dmimo.Scenario.random(3, 2, seed=5).replace(budget=4, algorithm="opt")
expect.set_options(timeout=WAIT_MS)


def test_every_page_works_behind_a_proxy_that_keeps_the_prefix(new_page, tmp_path):
    dmimo.save(GIVEN, tmp_path / "given.json")
    settings = os.environ | {"DASH_URL_BASE_PATHNAME": "/lab/dmimo/", "DMIMO_ALLOWED_HOSTS": NAME}
    with (
        Server(env=settings, program=(sys.executable, ROOT / "app.py", tmp_path / "given.json")) as server,
        proxy(server.port, "/lab/dmimo/", "/lab/dmimo/") as front,
    ):
        assert f"{server.url}/lab/dmimo/ " in server.log()
        page = new_page(front.url.removesuffix("/"))
        design = DesignDriver(page).open(front.url)
        assert design.scenario() == GIVEN
        design.set("budget", 5)
        assert loads(design.download("#save")) == GIVEN.replace(budget=5)
        # The small bundle of Plotly is served in place of the whole one, which has 3D plots.
        assert page.evaluate("Object.keys(Plotly.PlotSchema.get().traces)").count("surface") == 0

        design.open_panel("share")
        expect(page.locator("#share-link")).not_to_have_value("")
        link = page.locator("#share-link").input_value()
        assert link.startswith(f"{front.url}#dmimo")
        page.keyboard.press("Escape")
        design.set("budget", 6)
        other_tab = page.context.new_page()
        other_tab.goto(link)
        expect(other_tab.locator("#budget")).to_have_value("5")
        other_tab.close()

        results = dmimo.sweep(dmimo.Experiment(aps=2, ues=2, side=321, algorithms="opt", drops=1), workers=1)
        design.open_file("sweep.svg", dmimo.figures.draw_sweep(results).file("svg"))
        expect(page.locator("#experiment-side")).to_have_value("321")
        assert page.url == f"{front.url}experiments"
        page.click("#experiment-run")
        expect(page.locator("#experiment-status")).to_contain_text("Finished", timeout=START_MS)
        assert design.download("#experiment-download").startswith(b"PK")

        page.goto(f"{front.url}learn")
        page.locator("#learn-lessons a").nth(1).click()
        expect(page.locator("#learn-budget-finding")).to_contain_text("35 possible links")
        assert page.url == f"{front.url}learn?lesson=2"
        page.click("#learn-budget-open")
        expect(page.locator("#aps")).to_be_visible()
        expect(page.locator("#budget")).to_have_value("7")
        assert page.url == front.url
        assert front.failures == [] and "Traceback" not in server.log()
        page.close()


def test_the_library_opens_a_scenario_under_jupyterhub_and_loses_no_work(new_page, monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/a%20b/")
    monkeypatch.setenv("DMIMO_ALLOWED_HOSTS", NAME)
    with contextlib.closing(dmimo.dashboard(GIVEN, browser=False)) as first:
        port = int(first.url.split("/")[-2])
        assert first.url == f"/user/a%20b/proxy/{port}/"
        with proxy(port, first.url, "/") as front:
            page = new_page(front.url.removesuffix("/"))
            design = DesignDriver(page).open(front.url)
            assert design.scenario() == GIVEN
            design.set("budget", 5)
            design.open(front.url)
            assert design.scenario().budget == 5
            assert front.failures == []
            page.goto("about:blank")

            with contextlib.closing(dmimo.dashboard(GIVEN.add_ap(1, 2), browser=False)) as second:
                assert second.url == first.url
                design.open(front.url)
                expect(page.locator("#aps")).to_have_value("4")
                design.press("undo")
                assert design.scenario() == GIVEN.replace(budget=5)
                page.close()
