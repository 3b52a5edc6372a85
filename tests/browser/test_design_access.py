"""The design page by keyboard, by touch, and as axe-core sees it."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import PHONE, DesignDriver


def test_axe_finds_nothing_serious(design, assert_accessible):
    design.page.click("#radio-settings summary")
    design.set("carrier_hz", 1)
    design.press("toggle-beside")
    design.set("algorithm", "hand")
    design.press("empty-hand")
    design.set("side", "wide")
    design.open_panel("nodes")
    design.open_file("empty.json", b"{}")
    design.page.wait_for_selector(".notice")
    assert_accessible(design.page)


def test_the_keyboard_reaches_the_map_and_works_it(design):
    page, before = design.page, design.scenario()

    def keys(*names):
        for name in names:
            page.keyboard.press(name)
        design.settle()

    def tab_to(id):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.id") == id:
                return
        pytest.fail(f"Tab does not reach {id}")

    tab_to("budget")
    keys("ArrowUp")
    assert design.scenario().budget == before.budget + 1
    tab_to("map-frame")
    keys("n", "ArrowRight", "Shift+ArrowDown")
    assert design.nodes("APs")[0] == pytest.approx(before.ap_positions[0] + (10, -50))
    assert page.locator("#map-frame [aria-live]").text_content().startswith("AP 1 at")
    keys("n", "Delete")
    assert [ap.id for ap in design.scenario().aps] == [1, 3, 4, 5, 6]
    page.locator("#tool-link").press("Enter")
    tab_to("map-frame")
    keys("n", "Enter", "p", "Enter")
    assert design.scenario().forced_links == {(1, 6)}
    keys("Control+z")
    assert not design.scenario().forced_links
    tab_to("show-curve")
    keys("ArrowRight")
    expect(page.locator("#panel-nodes table").first).to_be_visible()


def test_it_works_by_touch_at_phone_width(new_page, assert_accessible):
    design = DesignDriver(new_page(**PHONE)).open()
    page = design.page
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    page.touchscreen.tap(*design.pixel(500, 150))
    design.settle()
    assert design.nodes("UEs")[6] == pytest.approx((500, 150), abs=6)

    screen = page.context.new_cdp_session(page)
    for phase, place in (("Start", design.nodes("UEs")[6]), ("Move", (520, 250)), ("Move", (900, 900)), ("End", None)):
        fingers = [dict(zip("xy", design.pixel(*place), strict=True))] if place else []
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{phase}", "touchPoints": fingers})
    design.settle()
    assert design.nodes("UEs")[6] == pytest.approx((900, 900), abs=6)
    assert page.evaluate("scrollY") == 0

    page.tap("#tool-remove")
    page.touchscreen.tap(*design.pixel(*design.nodes("APs")[4]))
    page.get_by_role("button", name="One link more").first.tap()
    design.settle()
    assert (len(design.nodes("APs")), design.scenario().budget) == (5, 13)
    assert_accessible(page)
