"""The design page's map, worked with a mouse. Results are checked against the library."""

import numpy as np
import pytest
from playwright.sync_api import expect

import dmimo
from dmimo.base.units import format_db, format_rate
from dmimo.pairing import SCHEMES, STANDARD
from tests.browser.driver import MapDriver

EMPTY_GROUND = (500, 150)


def links_of(scenario, pairing):
    aps, ues = scenario.ap_positions.tolist(), scenario.ue_positions.tolist()
    return {(tuple(aps[m]), tuple(ues[k])) for m, k in np.argwhere(pairing)}


def assert_shows(design, algorithm="opt"):
    scenario = design.scenario()
    best = dmimo.solve(scenario, scenario.budget, algorithm)
    assert design.nodes("APs") == list(map(tuple, scenario.ap_positions.tolist()))
    assert design.nodes("UEs") == list(map(tuple, scenario.ue_positions.tolist()))
    assert design.rates()[SCHEMES[algorithm].label] == pytest.approx(scenario.radio.rate_bps(best.sinr) / 1e3, rel=1e-3)
    assert len(design.links()) <= scenario.budget
    return scenario, best


def test_it_opens_on_a_solved_example_that_fits_a_laptop(design):
    scenario, best = assert_shows(design)
    assert design.links() == links_of(scenario, best.pairing)
    assert list(design.rates()) == [SCHEMES[name].label for name in STANDARD]
    assert "proved optimal" in design.text("headline")
    assert "mesh3d" not in design.page.evaluate("Object.keys(Plotly.PlotSchema.get().traces)")
    boxes = {id: design.page.locator(f"#{id}").bounding_box() for id in ("map", "rates", "algorithm", "save")}
    assert all(box["y"] + box["height"] <= 768 and box["x"] + box["width"] <= 1366 for box in boxes.values())
    assert boxes["map"]["width"] == pytest.approx(boxes["map"]["height"], abs=1)
    assert boxes["map"]["width"] > boxes["rates"]["width"]

    m, k = np.argwhere(best.pairing & (best.pairing.sum(axis=0) == 1) & (best.pairing.sum(axis=1) == 1)[:, None])[0]
    ap, ue = scenario.ap_positions[m], scenario.ue_positions[k]
    at_ue = design.hover_text(*ue)
    assert f"SINR {format_db(best.ue_sinrs[k])}" in at_ue
    assert format_rate(scenario.radio.rate_bps(best.ue_sinrs[k])) in at_ue
    assert "W of 1 W | Serves 1 UE" in design.hover_text(*ap)
    assert f"SNR {format_db(abs(scenario.channel()[k, m]) ** 2)} at full power | Power" in design.hover_text(
        *(ap + ue) / 2
    )


def test_nodes_come_and_go_and_every_step_can_be_undone(design):
    history = [design.scenario()]

    def step(aps, ues):
        assert (len(design.nodes("APs")), len(design.nodes("UEs"))) == (aps, ues)
        history.append(design.scenario())

    design.click_at(*EMPTY_GROUND)
    assert design.nodes("UEs")[-1] == pytest.approx(EMPTY_GROUND, abs=3)
    step(6, 7)
    design.press("tool-ap")
    design.click_at(700, 100)
    step(7, 7)
    assert_shows(design)
    design.click_at(*design.nodes("UEs")[0], button="right")
    step(7, 6)
    design.click_at(*design.nodes("UEs")[0])
    design.page.keyboard.press("Delete")
    design.settle()
    step(7, 5)
    design.press("tool-remove")
    design.click_at(*design.nodes("APs")[0])
    step(6, 5)
    design.press("clear")
    assert "The map is empty" in design.text("map-message")

    for earlier in reversed(history):
        design.press("undo")
        assert design.scenario() == earlier
    expect(design.page.locator("#undo")).to_have_attribute("aria-disabled", "true")
    design.press("redo")
    design.page.keyboard.press("Control+y")
    design.settle()
    assert assert_shows(design)[0] == history[2]


def moved_bars_look_as_plotly_would_draw_them(design):
    moved, drawn, redraws = design.page.evaluate(
        """async () => {
            const { followWithBars } = await import("/assets/js/design/bars.js");
            const plot = dmimo.plotIn(document.getElementById("rates"));
            const parts = ".point path, .textpoint text, .annotation text, .layer-above .shapelayer path";
            const look = () => [...plot.querySelectorAll(parts)].map(
                part => [part.textContent, part.getBoundingClientRect().right]);
            const figure = JSON.parse(JSON.stringify({data: plot.data, layout: plot.layout}));
            figure.data[0].x = figure.data[0].x.map(rate => 0.6 * rate);
            figure.data[1].text[0] = " <b>1 bit/s</b>  7%";
            const [bound, line] = [figure.layout.annotations[0], figure.layout.shapes[1]];
            line.x0 = line.x1 = bound.x *= 0.6;
            let redraws = 0;
            plot.on("plotly_react", () => redraws++);
            await followWithBars("rates", figure);
            const [moved, count] = [look(), redraws];
            await Plotly.react(plot, figure.data, figure.layout);
            return [moved, look(), count];
        }"""
    )
    assert (redraws, len(moved)) == (0, 16)
    assert moved == [[text, pytest.approx(right, abs=1.1)] for text, right in drawn]


def test_results_follow_a_drag_while_the_node_stays_under_the_pointer(design):
    page, before = design.page, design.scenario()
    page.mouse.move(*design.pixel(*design.nodes("APs")[0]))
    page.mouse.down()
    for place in ((400, 400), (600, 150)):
        rate = design.rates()["OPT"]
        page.mouse.move(*design.pixel(*place), steps=4)
        assert design.centre_of("ap-1") == pytest.approx(design.pixel(*place), abs=2)
        design.settle()
        assert design.rates()["OPT"] != rate
    moved_bars_look_as_plotly_would_draw_them(design)
    page.mouse.move(*design.pixel(1020, 150))
    page.mouse.up()
    design.settle()
    assert assert_shows(design)[0].ap_positions[0] == pytest.approx((1000, 150), abs=3)
    design.press("undo")
    assert design.scenario() == before


def test_a_link_is_forced_then_forbidden_then_free(design):
    ap, ue = design.nodes("APs")[4], design.nodes("UEs")[4]
    free = design.rates()["OPT"]
    design.press("tool-link")
    design.click_at(*ap)
    design.click_at(*ue)
    assert assert_shows(design)[0].forced_links == {(5, 5)}
    assert (ap, ue) in design.links()
    on_link = np.add(ap, 0.3 * np.subtract(ue, ap))
    design.click_at(*on_link)
    assert design.scenario().forbidden_links == {(5, 5)}
    assert (ap, ue) not in design.links()
    assert design.links(".forbidden") == {(ap, ue)}
    design.click_at(*on_link)
    assert design.rates()["OPT"] == free


def test_a_hand_made_pairing_stands_among_the_schemes_and_beside_them(design):
    scenario, best = assert_shows(design)
    design.set("algorithm", "hand")
    assert design.rates()["By hand"] == pytest.approx(design.rates()["OPT"], rel=1e-4)
    pairing = best.pairing.copy()

    def toggle(m, k):
        pairing[m, k] ^= True
        design.click_at(*scenario.ap_positions[m].tolist())
        design.click_at(*scenario.ue_positions[k].tolist())

    toggle(*np.argwhere(~pairing)[0])
    assert "1 link over the budget" in design.text("map-message")
    assert "By hand" not in design.rates()
    toggle(*np.argwhere(best.pairing & (best.pairing.sum(axis=0) > 1))[0])
    mine = scenario.radio.rate_bps(dmimo.precode(scenario, pairing).sinr)
    assert design.rates()["By hand"] == pytest.approx(mine / 1e3, rel=1e-5)

    design.press("toggle-beside")
    second = MapDriver(design.page, "second-map")
    assert (design.links(), second.links()) == (links_of(scenario, pairing), links_of(scenario, best.pairing))
    design.set("beside", "clust-1")
    design.set("beside_budget", 18)
    assert second.links() == links_of(scenario, dmimo.solve(scenario, 18, "clust-1").pairing)
    second.drag(second.nodes("UEs")[0], EMPTY_GROUND)
    design.settle()
    assert design.nodes("UEs")[0] == pytest.approx(EMPTY_GROUND, abs=4)
    design.press("drop-hand")
    assert "By hand" not in design.rates()
