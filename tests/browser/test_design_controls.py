"""The design page's fields, tables, charts and files."""

import io
import xml.etree.ElementTree as ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

import dmimo
from dmimo.base.units import format_rate
from dmimo.files.scenario_file import loads
from layouts.design.examples import EXAMPLES
from tests.browser.driver import LAPTOP, START_MS


def opt_rate(scenario):
    return scenario.radio.rate_bps(dmimo.solve(scenario, scenario.budget).sinr)


def test_the_main_controls(design):
    page = design.page
    design.set("aps", 3)
    page.get_by_role("button", name="One UE fewer").click()
    design.set("seed", 7)
    design.set("side", "500,5")
    assert design.scenario().ap_positions == pytest.approx(dmimo.Scenario.random(3, 5, 500.5, 7).ap_positions, abs=0.01)
    slider = page.locator("#budget-slider")
    expect(slider).to_have_attribute("min", "5")
    expect(slider).to_have_attribute("max", "15")
    slider.press("ArrowRight")
    expect(page.locator("#budget")).to_have_value("11")
    assert "round it down to 10" in design.text("budget-note")
    design.set("budget", 999)
    expect(page.locator("#budget")).to_have_value("15")
    design.press("next-drop")
    expect(page.locator("#seed")).to_have_value("8")
    dropped = design.scenario()
    assert dropped.aps == dmimo.Scenario.random(3, 5, 500.5, 8).aps

    for field, typed, cause in (("budget", "2", "at least 5"), ("side", "wide", "not 'wide'"), ("aps", "9999", "1024")):
        design.set(field, typed)
        assert cause in design.text(f"{field}-message")
        expect(page.locator(f"#{field}")).to_have_attribute("aria-invalid", "true")
        assert design.scenario() == dropped
        page.keyboard.press("Escape")
        expect(page.locator(f"#{field}-message")).to_be_empty()

    design.set("aps", 0)
    assert "There is no AP yet" in design.text("map-message")
    design.press("drop")
    assert len(design.rates()) == 7


def test_every_radio_setting(design):
    design.page.click("#radio-settings summary")
    typed = {
        "environment": "A1",
        "walls": 2,
        "propagation": "mixed",
        "power_w": "0,5",
        "carrier_hz": 28,
        "bandwidth_hz": 180,
        "noise_figure_db": 5,
        "ap_height_m": 4,
        "ue_height_m": 1.2,
        "shadowing": False,
        "fading": False,
        "rate_mapping": "shannon",
    }
    for field, value in typed.items():
        design.set(field, value, settle=False)
    design.set("side", 80)
    scenario = design.scenario()
    assert scenario.radio == dmimo.Radio(**typed | {"power_w": 0.5, "carrier_hz": 28e9, "bandwidth_hz": 180e3})
    assert format_rate(opt_rate(scenario)) in design.text("headline")
    assert f"{dmimo.reference_snr_db(scenario):.1f} dB" in design.text("reference-snr").replace("−", "-")
    assert "28 GHz is extrapolated" in design.text("range-warnings")


def test_the_node_table_takes_places_names_and_demands(design):
    page = design.page
    design.open_panel("nodes")
    for cell, typed in {
        "ap-1-x": "123.25",
        "ap-1-name": "<b>x</b> $a_b$",
        "ap-2-power_w": "2",
        "ue-1-weight": "2",
        "ue-2-guaranteed_bps": "50k",
    }.items():
        design.set(cell, typed, settle=False)
    design.settle()
    scenario = design.scenario()
    assert (scenario.aps[0].x, scenario.aps[1].power_w) == (123.25, 2)
    assert (scenario.ues[0].weight, scenario.ues[1].guaranteed_bps) == (2, 50e3)
    assert design.rates()["OPT"] == pytest.approx(opt_rate(scenario) / 1e3, rel=1e-3)
    expect(page.locator(".nodes-ue td.node-rate").nth(1)).to_have_text("50 kbit/s")
    assert "<b>x</b> $a_b$" in page.locator("#map [data-node] text").all_text_contents()

    design.set("ue-3-y", "2000")
    assert "outside the square" in design.text("ue-3-message")
    assert design.scenario() == scenario
    page.get_by_role("button", name="Delete UE 3").click()
    design.press("add-ap")
    assert (len(design.nodes("APs")), len(design.nodes("UEs"))) == (7, 5)


def test_the_bars_choose_the_scheme_and_the_curve_the_budget(design):
    page, scenario = design.page, design.scenario()
    page.locator("#rates .ytick text", has_text="CLUST-1").click(force=True)
    expect(page.locator("#algorithm")).to_have_value("clust-1")
    assert "heuristic" in design.text("headline")
    design.settle(["idle"])
    curves = page.locator("#budget-curve .js-plotly-plot").evaluate("plot => plot.data")
    (opt,) = (curve for curve in curves if curve["name"] == "OPT")
    assert opt["x"] == list(range(6, 37))
    assert opt["y"][-7] == pytest.approx(opt_rate(scenario.replace(budget=30)) / 1e3, rel=1e-3)
    page.locator("#budget-curve .xtick text", has_text="20").click(force=True)
    expect(page.locator("#budget")).to_have_value("20")


def test_save_open_reload_and_download(design):
    page = design.page
    design.click_at(500, 150)
    saved = design.download("#save")
    assert loads(saved) == design.scenario()
    design.press("clear")
    design.open_file("notes.json", b'{"format": "dmimo-scenario", "version": 99}')
    expect(page.locator("#notices")).to_contain_text("Please upgrade", timeout=60_000)
    assert not design.nodes("APs")
    with page.expect_file_chooser() as chooser:
        page.get_by_label("Open", exact=True).press("Enter")
    chooser.value.set_files(
        {"name": "a.JSON", "mimeType": "application/json", "buffer": saved.decode().encode("utf-16")}
    )
    expect(page.locator("#ues")).to_have_value("7", timeout=60_000)
    design.open()
    assert design.scenario() == loads(saved)

    for graph, words in (("map", "x (m)"), ("rates", "CLUST-2")):
        picture = Image.open(io.BytesIO(design.download(f"#{graph}-png")))
        assert picture.width > 1500
        assert len(set(picture.convert("RGB").resize((50, 50)).tobytes())) > 50
        assert words in "".join(ElementTree.fromstring(design.download(f"#{graph}-svg")).itertext())


def test_an_earlier_answer_does_not_take_a_later_change_back(design):
    page, held = design.page, []
    page.click("#radio-settings summary")

    def hold_edits(route):
        if '"edit":' in route.request.post_data:
            held.append(route)
        else:
            route.continue_()

    def wait_for_edits(count):
        for _ in range(1200):
            if len(held) < count:
                page.wait_for_timeout(50)

    page.route("**/api/design/view", hold_edits)
    page.click("#shadowing")
    wait_for_edits(1)
    page.click("#fading")
    held[0].continue_()
    wait_for_edits(2)
    expect(page.locator("#fading")).not_to_be_checked()
    held[1].continue_()
    page.wait_for_function("!dmimo.design.current.scenario.radio.fading")
    assert not design.scenario().radio.shadowing


def test_a_real_network_with_caps_is_solved_kept_and_undone(design):
    page, example = design.page, design.scenario()
    design.open_panel("nodes")
    page.click("#caps summary")
    page.click("#radio-settings summary")
    typed = {"preset": "office", "antennas": 2, "depth": "0.02 km", "pilots": 4, "held": True, "hold": 8}
    typed |= {"max_links": 3, "active_aps": 4, "ap-1-antennas": 1, "ap-2-max_links": 1, "ap-3-built": True}
    for field, value in (typed | {"ap-4-power_w": "30 dBm"}).items():
        design.set(field, value, settle=False)
        design.settle(timeout=START_MS)  # the first antennas compile their kernels
    wanted = example.resized(50).resized(50, 20).replace(hold=8, max_links=3, active_aps=4)
    wanted = wanted.replace(radio=dmimo.Radio.preset("office", antennas=2, pilots=4))
    wanted = wanted.edit_ap(1, antennas=1).edit_ap(2, max_links=1).edit_ap(3, built=True).edit_ap(4, power_w=1)
    assert design.scenario() == wanted
    assert format_rate(opt_rate(wanted)) in design.text("headline")
    expect(page.locator("#preset")).to_have_value("custom")
    expect(page.locator("#ap-4-power_w")).to_have_value("1")

    design.set("active_aps", 1)
    assert "no choice of 1 AP" in design.text("map-message")
    design.press("undo")
    design.press("undo")
    design.press("undo")
    expect(page.locator("#ap-3-built")).not_to_be_checked()
    design.press("redo")
    design.press("redo")
    assert design.open().scenario() == wanted
    expect(page.locator("#held")).to_be_checked()
    expect(page.locator("#active_aps")).to_have_value("4")


def test_an_example_opens_by_keyboard_and_help_opens_the_guide(design, assert_accessible):
    page, before = design.page, design.scenario()
    assert page.locator(".controls").bounding_box()["height"] < LAPTOP["height"] - 54
    page.focus("#examples")
    for key in ("ArrowUp", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    design.settle(timeout=START_MS)
    assert design.scenario() == EXAMPLES["street"].scenario()
    expect(page.locator("#examples-menu")).to_be_hidden()
    design.press("undo")
    assert design.scenario() == before
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Help").click()
    expect(opened.value.locator("h1")).to_have_text("The dashboard")
    assert_accessible(opened.value)
