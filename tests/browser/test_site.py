"""A plan and its scale, the Wall tool, and the coverage layers."""

import io

import numpy as np
import pytest
from PIL import Image

from dmimo import Radio, Scenario, coverage_map
from tests.browser.driver import MapDriver

ROOM = Scenario(side=60, depth=25, radio=Radio("InH", "los")).add_ap(5, 5).add_ap(55, 20).add_ue(30, 22)


def walls(design):
    return [(wall.x1, wall.y1, wall.x2, wall.y2, wall.material or wall.loss_db) for wall in design.scenario().walls]


def test_two_points_and_a_box_give_a_plan_its_scale(design, assert_accessible):
    page, sheet, stream = design.page, Image.new("RGB", (800, 500), "white"), io.BytesIO()
    sheet.paste("grey", (100, 50, 700, 300))
    sheet.paste("black", (500, 420, 780, 480))  # the title block
    sheet.save(stream, "pdf")
    page.click("#show-import")
    page.get_by_label("Floor plan or map").check()
    file = {"name": "plan.pdf", "mimeType": "application/pdf", "buffer": stream.getvalue()}
    page.locator("#import-picture input[type=file]").set_input_files(file)
    page.get_by_text("Type the width").wait_for()
    assert page.is_disabled("#picture-import")
    page.locator("#picture-map .map-window").wait_for()
    plan = MapDriver(page, "picture-map")  # in pixels of the picture, four to each of the sheet's
    plan.click_at(400, 1300)
    page.get_by_text("Click the second point").wait_for()
    plan.click_at(2800, 1300)
    page.get_by_text("Type their distance").wait_for()
    page.fill("#picture-length", "196.85 ft")
    page.locator("#picture-outcome .note-good").wait_for()
    whole = design.text("picture-outcome")
    plan.drag((200, 600), (3000, 1900))
    page.wait_for_function("whole => document.getElementById('picture-outcome').textContent !== whole", arg=whole)
    assert_accessible(page)
    page.uncheck("#picture-office")
    page.click("#picture-import")
    page.wait_for_function("dmimo.design.current.scenario.background")
    assert design.scenario().extent == pytest.approx((60, 25), rel=0.01)
    assert design.scenario().radio == Radio()


def test_walls_are_drawn_changed_and_undone(design, assert_accessible):
    page = design.page
    design.load(ROOM)
    design.press("tool-wall")
    page.select_option("#wall-material", "concrete")
    for corner in ((20, 0.4), (20.5, 10), (40, 10.5), (40, 10.5)):  # the area's edge, upright, level, and the end
        design.click_at(*corner)
    drawn = [(20, 0, 20, 10, "concrete"), (20, 10, 40, 10, "concrete")]
    assert walls(design) == drawn
    page.select_option("#wall-material", "own")
    page.fill("#wall-loss", "4,5 dB")
    for corner in ((30, 18), (30.4, 10.6), (50, 10.3)):  # onto a wall, and then along it and past its end
        design.click_at(*corner)
    assert walls(design) == [*drawn, (30, 18, 30, 10, 4.5), (40, 10, 50, 10, 4.5)]
    page.keyboard.press("Control+z")
    design.settle()
    design.click_at(30, 3)  # the line goes on from where Undo left it
    assert walls(design)[3:] == [(30, 10, 30, 3, 4.5)]
    design.click_at(10, 10, button="right")

    design.press("wall-select")
    design.drag((20, 10), (15, 15))  # a joint takes both of its walls along
    assert walls(design)[:2] == [(20, 0, 15, 15, "concrete"), (15, 15, 40, 10, "concrete")]
    design.press("undo")
    design.drag((30, 15), (45, 15.3))
    assert walls(design)[:3] == [*drawn, (45, 18, 45, 10, 4.5)]
    assert page.input_value("#wall-loss") == "4.5 dB"
    design.set("wall-material", "glass")
    assert design.hover_text(45, 14) == "Glass | Loss 2.4 dB"
    assert_accessible(page)
    design.press("wall-delete")
    design.press("tool-remove")
    design.click_at(30, 5)
    assert walls(design) == drawn
    assert design.scenario().replace(walls=()) == ROOM

    design.press("tool-wall")
    page.focus("#map-frame")
    for keys, wanted in (
        ("n Delete n Shift+ArrowUp e e ArrowRight", [(20, 15, 40.5, 15, "concrete")]),
        ("Delete ArrowDown Enter Shift+ArrowLeft Enter Escape", [(30, 12, 25, 12, "concrete")]),
        ("Control+z Control+z", [(20, 15, 40.5, 15, "concrete")]),
    ):
        for key in keys.split():
            page.keyboard.press(key)
            design.settle()
        assert walls(design) == wanted


def test_coverage_follows_a_dragged_ap_and_maps_one_more_ue(design, assert_accessible):
    page, site = design.page, ROOM.add_wall(20, 0, 20, 25, "concrete")
    heat = "dmimo.mapIn(document.getElementById('map-frame')).heat"

    def wait_for_snr(scenario, grid):
        wanted = coverage_map(scenario, grid=grid).snr_db.round(1)
        page.wait_for_function(f"wanted => String({heat}?.values) === String(wanted)", arg=wanted.tolist())
        return wanted

    design.load(site)
    design.open_panel("coverage")
    snr_db = wait_for_snr(site, 96)
    assert design.hover_text(10.3, 20.3) == f"SNR from the best AP {snr_db[32, 16]:.1f} dB"
    low, _, high = page.locator("#signal-scale > span").all_text_contents()
    assert int(low[:-3]) < np.median(snr_db) < int(high[:-3])
    page.mouse.move(*design.pixel(5, 5))
    page.mouse.down()
    page.mouse.move(*design.pixel(28, 8), steps=4)
    held = page.evaluate("dmimo.mapIn(document.getElementById('map-frame')).node('ap-1')")
    wait_for_snr(site.edit_ap(1, x=held["x"], y=held["y"]), 48)  # before the button is let go
    page.mouse.up()
    design.settle()
    assert_accessible(page)

    page.get_by_label("Rate with one more UE").check()
    page.wait_for_function(f"{heat}?.unit === 'bit/s' && {heat}.values[0].length === 24")
    assert design.hover_text(10, 20).startswith("With a UE here, the common rate is")
    assert "for one fading draw" in design.text("coverage-answer")
    design.open_panel("nodes")
    page.wait_for_function(f"!{heat}")
