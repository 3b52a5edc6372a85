"""Each lesson, worked as its task asks. The expected numbers come from the library."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import dmimo
from dmimo.base.units import format_rate
from layouts.learn import budget, by_hand, clusters, holding, proof, removals, sharing
from tests.browser.driver import PHONE, START_MS, WAIT_MS, DesignDriver, MapDriver

LESSONS = [module.LESSON for module in (sharing, budget, clusters, removals, proof, by_hand, holding)]
expect.set_options(timeout=WAIT_MS)


class Reader:
    def __init__(self, page, lesson):
        self.page, self.lesson, self.scenario = page, lesson, lesson.network(lesson.seed)
        self.map = MapDriver(page, lesson.id("map"))

    def turn_to(self, lesson):
        self.page.get_by_role("link", name=lesson.title).click()
        return Reader(self.page, lesson).when_shown()

    def when_shown(self):
        expect(self.part("finding")).not_to_be_empty(timeout=START_MS)
        self.part("map").locator("[data-node]").first.wait_for()
        # The typeset page has this lesson's equations, each with as many fractions and subscripts as its TeX.
        formulas = re.findall(r"\$\$(.+?)\$\$|\$(.+?)\$", self.lesson.text, re.S)
        text = self.part("text")
        expect(text.locator("mjx-container > svg")).to_have_count(len(formulas))
        expect(text.locator("svg [data-mml-node=mfrac]")).to_have_count(self.lesson.text.count(r"\frac"))
        expect(text.locator("svg [data-mml-node=merror]")).to_have_count(0)
        return self

    def part(self, name):
        return self.page.locator(f"#{self.lesson.id(name)}")

    def rate(self, links, algorithm="opt"):
        return format_rate(self.scenario.radio.rate_bps(dmimo.solve(self.scenario, links, algorithm).sinr))

    def finds(self, words):
        expect(self.part("finding")).to_contain_text(words)


def first_lesson(page, lesson):
    page.goto(f"/learn?lesson={LESSONS.index(lesson) + 1}", timeout=START_MS)
    return Reader(page, lesson).when_shown()


@pytest.fixture
def page(new_page):
    """A phone, where the lessons have the least room."""
    return new_page(**PHONE)


@pytest.fixture
def assert_usable(page, assert_accessible):
    def check():
        assert_accessible(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]

    return check


def test_sharing_the_budget_and_clusters(page, assert_usable):
    reader = first_lesson(page, sharing.LESSON)
    reader.finds(f"{reader.rate(2)}. Interference outweighs the noise at UE 1 and UE 2.")
    page.get_by_label("Four").check()
    control, bars = reader.part("budget").bounding_box(), reader.part("chart").bounding_box()
    assert bars["y"] + bars["height"] - control["y"] < PHONE["viewport"]["height"]
    reader.finds(reader.rate(4))
    reader.finds("neither UE")
    expect(reader.part("chart").locator(".legendtext")).to_have_text(["Signal", "Interference", "Noise"])
    start = reader.rate(4)
    reader.map.drag((200, 340), (100, 450), steps=2)
    reader.map.wait_for_moves()
    x, y = reader.map.nodes("UEs")[0]
    assert (x, y) == pytest.approx((100, 450), abs=5)
    reader.scenario = reader.scenario.edit_ue(1, x=x, y=y)
    reader.finds(reader.rate(4))
    reader.part("reset").click()
    reader.finds(start)
    assert_usable()

    reader = reader.turn_to(budget.LESSON)
    for mode in ("SISO", "MISO", "MU-MIMO"):
        reader.finds(mode)
    reader.part("budget").press("ArrowRight")
    reader.finds(f"With 8 of the 35 possible links, each UE gets {reader.rate(8)}")
    reader.part("budget").press("End")
    reader.finds("100% of the rate of full sharing. The network forms 1 group (1 MU-MIMO)")
    assert_usable()

    reader = reader.turn_to(clusters.LESSON)
    expect(reader.part("map-caption")).to_have_text(f"OPT: {reader.rate(12)}")
    expect(reader.part("beside-caption")).to_have_text(f"OPT-perUE: {reader.rate(12, 'opt-per-ue')}")
    sizes = dmimo.solve(reader.scenario, 12).pairing.sum(axis=0)
    expect(reader.part("sizes").locator("td")).to_have_text([*map(str, sizes), *"222222"])
    page.get_by_role("radio", name="CLUST-1").check()
    page.get_by_label("18").check()
    reader.part("another").click()
    reader.scenario = clusters.LESSON.network(clusters.LESSON.seed + 1)
    expect(reader.part("beside-caption")).to_have_text(f"CLUST-1: {reader.rate(18, 'clust-1')}")
    assert_usable()
    reader.part("open").click()
    expect(page.locator("#budget")).to_have_value("18")
    assert DesignDriver(page).scenario().aps == reader.scenario.aps


def test_approx_the_proof_and_the_challenge(page, assert_usable):
    reader = first_lesson(page, removals.LESSON)
    scores = [
        float(cell.replace("−", "-").removesuffix(" dB"))
        for cell in reader.part("scores").locator("tbody td").all_inner_texts()
    ]
    ap, ue = divmod(int(np.argmax(scores)), 4)
    reader.finds(f"Next goes the link from AP {ap + 1} to UE {ue + 1}")
    reader.part("step-next").click()
    reader.finds(f"On 15 links APPROX gives {reader.rate(15, 'approx')}")
    expect(reader.part("scores").locator("tbody td").nth(4 * ap + ue)).to_have_text("–")
    reader.part("step").press("End")
    for _ in range(2):
        reader.part("step-back").click()
    reader.finds("On 6 links")
    reader.part("step-play").click()
    reader.finds("Every UE is down to its last link")
    expect(reader.part("step-play")).to_have_text("Play")
    assert_usable()

    reader = reader.turn_to(proof.LESSON)
    reader.part("step-next").click()
    reader.finds("Can every UE reach 5,000? No, so the upper end falls: the best SINR is between 0 and 5,000.")
    reader.part("step").press("End")
    expect(reader.part("finding")).not_to_contain_text("5,000")
    low, high = map(float, re.search(r"between (\S+) and (\S+)\.$", reader.part("finding").inner_text()).groups())
    best = dmimo.solve(reader.scenario, 12).sinr
    assert low - 0.005 <= best <= high + 0.005 <= low + 0.03
    bounds = reader.part("bounds").locator(".js-plotly-plot").evaluate("plot => plot.data.map(trace => trace.y.at(-1))")
    assert bounds == pytest.approx([10 * np.log10(best)] * 2, abs=0.01)
    assert_usable()

    reader = reader.turn_to(by_hand.LESSON)
    ticks, scenario = reader.part("links").locator("input"), reader.scenario
    best = dmimo.solve(scenario, 8).pairing
    expect(reader.part("beside")).to_be_hidden()
    expect(reader.part("chart").get_by_text("hidden")).to_have_count(2)
    for tick in [tick for tick in ticks.all() if tick.is_checked()]:
        tick.press("Space")
    reader.finds("Add one for UE 1, UE 2, UE 3, UE 4")
    first, *others = np.argwhere(best).tolist()
    reader.map.click_at(*scenario.ap_positions[first[0]])
    reader.map.click_at(*scenario.ue_positions[first[1]])
    expect(ticks.nth(4 * first[0] + first[1])).to_be_checked()
    for ap, ue in others:
        ticks.nth(4 * ap + ue).press("Space")
    reader.finds(f"Your links give each UE {reader.rate(8)}")
    expect(ticks.nth(int(np.flatnonzero(~best)[0]))).to_be_disabled()
    reader.part("reveal").tap()
    reader.finds("That is the optimum")
    expect(reader.part("beside")).to_be_visible()
    assert_usable()
    reader.part("open").click()
    expect(page.locator("#algorithm")).to_have_value("hand")
    assert page.evaluate("dmimo.design.current.view.hand") == (np.argwhere(best) + 1).tolist()
    page.go_back()
    reader.part("another").click()
    expect(reader.part("beside")).to_be_hidden()


def test_a_pairing_that_holds(page, assert_usable):
    reader = first_lesson(page, holding.LESSON)
    reader.finds(f"chosen for it gives each UE {reader.rate(8)}")
    reader.part("step").press("End")
    reader.finds(f"Over 20 later moments, the pairing that promised {reader.rate(8)}")
    assert_usable()
    reader.part("open").click()
    expect(page.locator("#held")).to_be_checked()
