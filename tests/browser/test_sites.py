"""From UEs alone to placed APs, and from candidate sites to the fewest."""

from playwright.sync_api import expect

import dmimo
from dmimo import Scenario
from tests.browser.driver import WAIT_MS
from tests.browser.test_planning import wait_for_scenario

expect.set_options(timeout=WAIT_MS)


def test_placing_aps_and_choosing_sites(design, assert_accessible):
    aps_are_placed_for_ues_alone_in_one_step_of_undo(design)
    assert_accessible(design.page)
    a_cancelled_search_offers_its_best_and_keeps_built_aps(design)
    the_fewest_sites_are_ringed_and_built(design)


def aps_are_placed_for_ues_alone_in_one_step_of_undo(design):
    users = Scenario.random(0, 4, 600, seed=2, depth=250).add_wall(300, 0, 300, 250, "concrete")
    design.load(users)
    answer = design.open_panel("placement")
    expect(answer).to_contain_text("Type how many APs")
    design.set("placement-total", "many")
    expect(answer).to_contain_text("whole number")
    design.set("placement-total", 3)
    layout = dmimo.place_aps(users, 3)
    expect(answer).to_contain_text(str(layout))
    expect(design.page.locator("#placement-cancel")).to_be_hidden()
    expect(design.map.locator(".map-star")).to_have_count(3)
    design.page.click("#placement-apply")
    assert wait_for_scenario(design, "scenario.aps.length").aps == layout.scenario.aps
    expect(answer).to_contain_text("The design has 3 APs")
    design.page.click("#undo")
    assert wait_for_scenario(design, "!scenario.aps.length") == users


def a_cancelled_search_offers_its_best_and_keeps_built_aps(design):
    """The whole search takes some hundred times as long as its first layout."""
    site = Scenario.random(3, 30, seed=1).edit_ap(2, built=True).replace(algorithm="clust-1")
    design.set("placement-total", 1)
    design.load(site)
    design.set("placement-anew", True)
    design.set("placement-total", 25)
    expect(design.map.locator(".map-star")).to_have_count(24)
    design.page.click("#placement-cancel")
    expect(design.page.locator("#placement-again")).to_be_visible()
    stars = [[star["x"], star["y"]] for star in design.scene()["overlays"]]
    design.page.click("#placement-apply")
    design.page.wait_for_function("dmimo.design.current.scenario.aps.length === 25")
    assert design.scenario().ap_positions.tolist() == [site.ap_positions[1].tolist(), *stars]


def the_fewest_sites_are_ringed_and_built(design):
    answer, sites = design.open_panel("plan"), Scenario.random(8, 3, seed=1).replace(budget=6, algorithm="opt")
    design.load(sites)
    design.set("plan-for", "sites")
    design.set("wanted_bps", "700k")
    plan = dmimo.fewest_sites(sites, 700e3)
    expect(answer).to_contain_text(f"{len(plan.sites)} sitesproved fewest{plan}")
    expect(design.map.locator(".map-ring")).to_have_count(len(plan.sites))
    design.page.click("#plan-apply")
    assert wait_for_scenario(design, "scenario.active_aps") == plan.applied_to(sites)
