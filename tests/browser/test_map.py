"""The map itself: its layers, its zoom, and nodes that are ahead of the server."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from dmimo import Scenario
from dmimo.base.units import format_db, format_power, format_rate
from dmimo.files.background import background_uri
from layouts.charts.overlays import heat
from tests.browser.driver import DesignDriver

KEPT_DESIGN = Path(__file__).parents[1] / "data" / "browser_design_v1.json"


def test_the_layers_and_the_zoom(design):
    """On one page, since loading it takes as long as a step."""
    the_browser_writes_quantities_as_the_library_does(design)
    a_magnified_map_pans_except_under_a_node(design)
    full_unused_and_built_aps_stand_out(design)
    a_rectangle_has_its_walls_and_heat_in_place(design)


def the_browser_writes_quantities_as_the_library_does(design):
    values = [0, 0.999, 999.6, 1e6, *(10 ** np.random.default_rng(1).uniform(-11, 11, 200)).tolist()]
    written = design.page.evaluate(
        """async values => {
            const { formatDb, formatPower, formatRate } = await import("/assets/js/units.js");
            return values.map(value => [formatDb(value), formatPower(value / 1e6), formatRate(value)]);
        }""",
        values,
    )
    assert written == [[format_db(value), format_power(value / 1e6), format_rate(value)] for value in values]


def a_magnified_map_pans_except_under_a_node(design):
    page, before, whole = design.page, design.scenario(), design.centre_of("ue-6")
    page.mouse.move(*whole)
    page.keyboard.down("Control")
    for _ in range(3):
        page.mouse.wheel(0, -60)
    page.keyboard.up("Control")
    page.wait_for_function("dmimo.mapIn(document.getElementById('map-frame')).viewport.isMagnified")
    assert design.centre_of("ue-6") == pytest.approx(whole, abs=4)

    start = design.centre_of("ue-6")
    page.mouse.move(start[0] - 60, start[1] + 60)
    page.mouse.down()
    page.mouse.move(start[0] - 20, start[1] + 90, steps=3)
    page.mouse.up()
    assert design.centre_of("ue-6") == pytest.approx((start[0] + 40, start[1] + 30), abs=2)
    assert design.scenario() == before

    other = design.centre_of("ap-1")
    design.drag(design.nodes("UEs")[5], (520, 420))
    assert design.nodes("UEs")[5] == pytest.approx((520, 420), abs=2)
    assert design.centre_of("ap-1") == other
    page.locator("#map-frame").get_by_role("button", name="Show the whole area").click()
    design.press("undo")
    assert design.centre_of("ue-6") == pytest.approx(whole, abs=1)


def full_unused_and_built_aps_stand_out(design):
    sites = Scenario().add_ap(200, 200).add_ap(800, 800).add_ap(100, 900, built=True).add_ue(250, 260).add_ue(300, 150)
    design.load(sites.replace(max_links=2, active_aps=2, budget=2, forbidden_links={(3, 1), (3, 2), (2, 1)}))
    for look, key in (("full", "ap-1"), ("unused", "ap-2"), ("built", "ap-3")):
        expect(design.map.locator(f"[data-node]:has(.{look})")).to_have_attribute("data-node", key)
        expect(design.page.locator(f".maps .ap-swatch.{look}")).to_be_visible()
    assert design.hover_text(200, 200).endswith("Serves 2 of at most 2 UEs: full")
    assert design.hover_text(800, 800).endswith("Candidate site, not used")
    assert "Already built" in design.hover_text(100, 900)


def a_rectangle_has_its_walls_and_heat_in_place(design):
    values = np.array([[0, np.nan], [np.nan, 30]])
    picture = io.BytesIO()
    Image.new("RGB", (8, 8), "black").save(picture, "png")
    office = Scenario(side=60, depth=25, background=background_uri(picture.getvalue()))
    design.load(office.add_ap(0, 0).add_ue(60, 25).add_wall(45, 0, 45, 10, material="concrete"))
    layer = heat(([0, 30, 60], [0, 15, 25]), values, (0, 30), ("#00f", "#f00"), "SNR", "dB")
    design.draw(design.scene() | {"overlays": [layer]})
    (left, bottom), (right, top) = design.centre_of("ap-1"), design.centre_of("ue-1")
    assert (right - left) / (bottom - top) == pytest.approx(60 / 25, rel=0.01)
    assert design.hover_text(45, 5) == "Concrete | Loss 13.0 dB"
    assert design.hover_text(35, 22) == "SNR 30.0 dB"

    design.page.click("#theme")
    picture, frame = Image.open(io.BytesIO(design.download("#map-png"))).convert("RGB"), design.map.bounding_box()
    colours = {(10, 10): (0, 0, 255), (35, 22): (255, 0, 0), (45, 5): (59, 70, 82)}
    colours |= {(15, 22): (100, 100, 100), (15, 30): (255, 255, 255)}  # the picture ends with the area
    for place, colour in colours.items():
        pixel = np.subtract(design.pixel(*place), (frame["x"], frame["y"])) * picture.width / frame["width"]
        assert np.array(picture.getpixel(tuple(pixel))) == pytest.approx(np.array(colour), abs=6)


def test_late_answers_never_take_a_node_back(design):
    page, held = design.page, []
    page.route("**/api/design/view", lambda route: held.append(route))

    def answer_one():
        while not held:
            page.wait_for_timeout(20)
        with page.expect_response("**/api/design/view"):
            held.pop(0).continue_()
        page.evaluate("new Promise(resolve => setTimeout(() => requestAnimationFrame(resolve), 50))")

    wanted = {"ap-1": (300, 300), "ue-2": (700, 200)}
    for key, place in wanted.items():
        page.mouse.move(*design.centre_of(key))
        page.mouse.down()
        page.mouse.move(*design.pixel(*place), steps=3)
        page.mouse.up()
    for _ in range(3):  # the first move, and the end of each drag
        answer_one()
        for key, place in wanted.items():
            assert design.centre_of(key) == pytest.approx(design.pixel(*place), abs=2)
    assert design.nodes("UEs")[1] == pytest.approx((700, 200), abs=3)


def test_a_design_that_the_first_release_kept_in_the_browser_opens_whole(page):
    kept = json.loads(KEPT_DESIGN.read_text("utf-8"))
    page.add_init_script(f"localStorage['dmimo-design'] = {json.dumps(json.dumps(kept))}")
    design = DesignDriver(page).open()
    assert design.nodes("APs") == [(ap["x_m"], ap["y_m"]) for ap in kept["scenario"]["aps"]]
    assert page.evaluate("dmimo.design.current.view").items() >= kept["view"].items()
    assert len(design.links()) == len(kept["view"]["hand"])
    assert len(design.links(".forbidden")) == 1
    expect(design.map.locator(".map-picture")).to_be_visible()
    expect(design.map.locator("[data-node=ap-1]")).to_have_text("Roof")
    expect(page.locator("#second-map [data-node]")).to_have_count(7)
