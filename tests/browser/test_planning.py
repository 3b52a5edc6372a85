"""From importing a site to a planned budget, and the other questions about a design."""

import io
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import dmimo
from dmimo import Radio, Scenario
from dmimo.base.units import format_rate
from tests.browser.driver import WAIT_MS, MapDriver

expect.set_options(timeout=WAIT_MS)

CAMPUS = Path(__file__).parents[2] / "docs" / "examples" / "campus.csv"
SMALL = Scenario.random(3, 3, seed=2).replace(budget=5, algorithm="opt")


def choose(page, upload, name, data):
    page.locator(f"#{upload} input").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})


def wait_for_scenario(design, condition):
    design.page.wait_for_function(f"() => {{ const {{ scenario }} = dmimo.design.current; return {condition}; }}")
    design.settle()
    return design.scenario()


def test_from_imported_sites_to_a_planned_budget(design, assert_accessible):
    page, before = design.page, design.scenario()
    design.open_panel("import")
    choose(page, "positions-aps", "campus.csv", CAMPUS.read_bytes().replace(b"48.", b"4B.", 1))
    expect(page.locator("#positions-outcome")).to_contain_text("campus.csv: Row 2, column 3")
    expect(page.locator("#positions-import")).to_be_disabled()
    assert design.scenario() == before

    choose(page, "positions-aps", "campus.csv", CAMPUS.read_text("utf-8").replace(",", ";").encode("utf-16"))
    expect(page.locator("#positions-outcome")).to_contain_text("6 APs and 5 UEs")
    assert_accessible(page)
    page.click("#positions-import")
    imported = wait_for_scenario(design, "scenario.origin")
    assert imported == dmimo.import_positions(CAMPUS, seed=before.seed)

    answer = design.open_panel("plan")
    design.set("wanted_bps", "1G")
    expect(answer).to_contain_text("Even full sharing")
    design.set("wanted_bps", "fast")
    expect(page.locator("#wanted_bps-message")).to_contain_text("500k")
    design.set("wanted_bps", "500k")
    plan, own = dmimo.reliable_budget(imported, 500e3), dmimo.smallest_budget(imported, 500e3)
    expect(answer).to_contain_text(f"For the one draw on the map: {own.budget} links, proved smallest")
    expect(answer).to_contain_text(f"{plan.budget} links reach 500 kbit/s in 19 of 20 trials")
    page.click("#plan-apply")
    assert wait_for_scenario(design, "scenario.budget") == plan.applied_to(imported)
    assert format_rate(imported.radio.rate_bps(dmimo.solve(imported, plan.budget).sinr)) in design.text("headline")


def test_the_other_imports(design):
    """On one page, since loading it takes as long as a step."""
    a_file_past_the_limit_takes_a_dragged_window_and_a_sample(design)
    a_channel_matrix_replaces_the_model(design)
    a_floor_plan_comes_and_goes(design)


def a_file_past_the_limit_takes_a_dragged_window_and_a_sample(design):
    page = design.page
    design.open_panel("import")
    choose(page, "positions-aps", "aps.csv", b"x,y\n100,100\n550,550\n")
    grid = "".join(f"{x},{y}\n" for x in range(0, 1000, 40) for y in range(0, 1000, 40))
    choose(page, "positions-ues", "ues.csv", f"x,y\n{grid}".encode())
    expect(page.locator("#positions-outcome")).to_contain_text("Pick a window or a sample")
    expect(page.locator("#positions-map .map-token")).to_have_count(627)
    MapDriver(page, "positions-map").drag((460, 460), (620, 620))
    expect(page.locator("#positions-outcome")).to_contain_text("1 AP and 16 UEs")
    page.fill("#positions-sample_ues", "3")
    expect(page.locator("#positions-outcome")).to_contain_text("1 AP and 3 UEs")
    page.click("#positions-import")
    scenario = wait_for_scenario(design, "scenario.origin")
    assert len(scenario.ues) == 3
    assert (np.abs(scenario.ue_positions - scenario.ap_positions) < 80).all()


def a_channel_matrix_replaces_the_model(design):
    page, channel, matrices = design.page, np.array([[9 + 2j, 1, 3j], [2, 8j, 1]]), io.BytesIO()
    np.savez(matrices, early=channel, late=channel.T)
    design.open_panel("import").get_by_label("Channel matrix").check()
    choose(page, "channel-file", "survey.npz", matrices.getvalue())
    expect(page.locator("#channel-outcome")).to_contain_text("'early' (2×3), 'late'")
    page.fill("#channel-variable", "late")
    page.check("#channel-transpose")
    expect(page.locator("#channel-outcome")).to_contain_text("3 APs and 2 UEs")
    page.click("#channel-import")
    assert wait_for_scenario(design, "scenario.channel").channel().tolist() == channel.tolist()
    assert format_rate(Radio().rate_bps(dmimo.solve(channel, 4).sinr)) in design.text("headline")
    expect(design.open_panel("placement")).to_contain_text("needs the channel model")
    design.open_panel("plan")  # the search for the next AP would start with the model
    design.open_panel("import").get_by_role("button", name="Go back to the channel model").click()
    wait_for_scenario(design, "!scenario.channel")


def a_floor_plan_comes_and_goes(design):
    page, picture = design.page, io.BytesIO()
    Image.new("RGB", (40, 30), "green").save(picture, "png")
    design.open_panel("import").get_by_label("Floor plan or map").check()
    choose(page, "picture-file", "plan.png", picture.getvalue())
    expect(page.locator("#picture-outcome")).to_contain_text("Type the width")
    page.get_by_label("Keep the area").check()
    page.uncheck("#picture-office")
    page.click("#picture-import")
    expect(page.locator("#map .map-picture")).to_have_count(1)
    design.open_panel("import").get_by_role("button", name="Remove the present picture").click()
    expect(page.locator("#map .map-picture")).to_have_count(0)


def test_constraints_and_the_other_questions(design, assert_accessible):
    constraints_are_listed_and_missed_guarantees_named(design)
    design.load(SMALL)
    the_limits_follow_the_budget(design)
    the_fading_study_is_the_librarys(design)
    assert_accessible(design.page)
    a_cancelled_map_still_offers_its_best_spot(design)


def constraints_are_listed_and_missed_guarantees_named(design):
    expect(design.page.locator("#panel-constraints")).to_be_hidden()
    scenario = SMALL.edit_ap(1, name="<b>x</b>").edit_ue(2, guaranteed_bps=5e6)
    design.load(scenario.with_link(1, 2, "forced").with_link(3, 1, "forbidden").with_link(2, 2, "forbidden"))
    expect(design.page.locator("#notes")).to_contain_text("of its 5 Mbit/s")
    panel = design.open_panel("constraints")
    panel.get_by_label("Free the link <b>x</b> – UE 2").click()
    assert wait_for_scenario(design, "!scenario.forced_links").forbidden_links == {(3, 1), (2, 2)}
    expect(panel.get_by_role("listitem")).to_have_count(2)
    panel.get_by_text("Free all").click()
    assert wait_for_scenario(design, "!scenario.forbidden_links") == scenario


def the_limits_follow_the_budget(design):
    answer = design.open_panel("bottlenecks")
    for budget in (5, 3):
        design.set("budget", budget)
        found = dmimo.bottlenecks(SMALL, dmimo.solve(SMALL, budget))
        expect(answer).to_contain_text(found.verdict)
        expect(design.map.locator(".map-ring")).to_have_count(len(found.aps) + len(found.ues))
        assert design.scene()["overlays"][0]["x"] == SMALL.aps[found.aps[0].index].x


def the_fading_study_is_the_librarys(design):
    answer = design.open_panel("fading-study")
    design.page.select_option("#fading-draws", "50")
    expect(design.map.locator(".map-ring")).to_have_count(0)
    study = dmimo.fading_study(SMALL, 3, draws=50)
    figures = [format_rate(rate) for rates in study.cases.values() for rate in (rates.mean_bps, rates.percentile_5_bps)]
    expect(answer.get_by_role("cell")).to_have_text(figures)


def a_cancelled_map_still_offers_its_best_spot(design):
    """The whole map takes 46 times the solves of the first, so it is still being refined when Cancel is pressed."""
    page = design.page
    design.open_panel("placement")
    expect(design.map.locator(".map-heat")).to_be_visible()
    page.click("#placement-cancel")
    expect(page.locator("#placement-again")).to_be_visible()
    best = page.locator("#placement-answer p").inner_text()
    page.click("#placement-apply")
    added = wait_for_scenario(design, "scenario.aps.length === 4").aps[-1]
    assert f"x = {added.x:.0f} m, y = {added.y:.0f} m" in best
