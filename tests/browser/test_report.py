"""From a rate that is out of reach, through its remedy, to a report that opens again."""

from playwright.sync_api import expect

import dmimo
from tests.browser.driver import WAIT_MS

expect.set_options(timeout=WAIT_MS)

CROWDED = dmimo.Scenario.random(2, 3, side=300, seed=2).replace(budget=4, algorithm="clust-1", wanted_bps=300e3)


def test_a_remedy_is_applied_and_its_report_opens_as_the_design(design, assert_accessible):
    page = design.page
    design.load(CROWDED)
    answer = design.open_panel("plan")
    shortage = dmimo.reliable_budget(CROWDED, 300e3, "clust-1").shortage
    expect(answer).to_contain_text(str(shortage))
    expect(design.map.locator(".map-star")).to_have_count(len(shortage.remedies[0].spots))
    page.click("#plan-apply")
    expect(answer).to_contain_text("links reach 300 kbit/s in 19 of 20 trials")
    expect(answer).to_contain_text("For the one draw on the map")
    page.click("#plan-apply")
    page.wait_for_function("() => dmimo.design.current.scenario.budget !== 4")
    design.settle()
    planned = design.scenario()
    assert planned.aps == shortage.remedies[0].applied_to(CROWDED).aps

    with page.expect_download() as download:
        page.click("#show-report")
    expect(page.get_by_alt_text("Page 1. The design meets 300 kbit/s.")).to_be_visible()
    assert_accessible(page)
    page.keyboard.press("Escape")
    design.load(CROWDED)
    design.open_file("report.pdf", download.value.path().read_bytes())
    page.wait_for_function("() => dmimo.design.current.scenario.budget !== 4")
    assert design.scenario() == planned
