"""A user's scheme on the page, the picker, and an imported pairing."""

import sys

import numpy as np
import pytest

import dmimo
from layouts.design.state import Design
from tests.browser.driver import ROOT, DesignDriver, Server

MINE = """
def nearest(channel, budget):
    return channel.gains == channel.gains.max(axis=0)

def broken(channel, budget):
    raise ValueError("<b>no</b> model")
"""
EXAMPLE = Design.example().scenario


def kbps(solution):
    return pytest.approx(EXAMPLE.radio.rate_bps(solution.sinr) / 1e3, rel=1e-3)


def test_served_schemes_have_bars_and_the_picker_chooses_bars_and_curves(new_page, tmp_path, assert_accessible):
    (mine := tmp_path / "mine.py").write_text(MINE)
    flags = ("--scheme", f"{mine}:nearest", "--scheme", f"{mine}:broken")
    with Server(program=(sys.executable, ROOT / "app.py", *flags)) as server:
        page = new_page(server.url)
        design = DesignDriver(page).open()
        assert design.rates()["nearest"] == kbps(dmimo.solve(EXAMPLE, 6, "clust-1"))
        assert "broken raised ValueError in line 6 of mine.py: <b>no</b> model" in page.inner_text("#notes")

        page.click("#scheme-picker summary")
        for name in ("dcc", "broken", "random", "approx", "clust-2", "opt-per-ue"):
            page.click(f"#scheme-list input[value={name}]")
        design.settle(("idle",))
        assert_accessible(page)
        page.keyboard.press("Escape")
        assert not page.is_visible("#scheme-list")

        picked = ["OPT", "PRICED", "CLUST-1", "DCC", "nearest"]
        assert list(design.rates()) == picked and design.rates()["DCC"] == kbps(dmimo.solve(EXAMPLE, 12, "dcc"))
        curves = page.locator("#budget-curve .legendtext").all_text_contents()
        assert curves == picked and "broken" not in page.inner_text("#notes")
        assert list(design.open().rates()) == picked
        assert "Traceback" not in server.log()


def test_an_imported_pairing_stands_beside_opt_with_as_many_links(design, page):
    def upload(pairing):
        text = "\n".join(",".join(map(str, row)) for row in pairing.astype(int))
        page.set_input_files("#pairing-file input", {"name": "d.csv", "mimeType": "text/csv", "buffer": text.encode()})

    page.click("#show-import")
    page.get_by_label("Pairing", exact=True).check()
    upload(np.zeros((6, 6)))
    page.get_by_text("gives UE 1 no AP").wait_for()
    assert page.is_disabled("#pairing-import")
    upload(pairing := dmimo.solve(EXAMPLE, 9, "gain-share").pairing)
    page.get_by_text("9 links on").wait_for()
    page.click("#pairing-import")
    page.locator("#headline h2", has_text="By hand").wait_for()
    design.settle()
    mark, rates = dmimo.score(EXAMPLE, pairing), design.rates()
    assert (rates["By hand"], rates["OPT"]) == (kbps(mark.solution), kbps(mark.best))
