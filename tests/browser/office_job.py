"""The job of docs/walkthrough.md, step by step, for its test and its picture."""

from playwright.sync_api import expect

from tests.browser.driver import ROOT, START_MS

EXAMPLES = ROOT / "docs" / "examples"
LIFT_SHAFT = ((26, 25), (26, 14), (34, 14), (34, 25))


def _choose(design, kind, upload, name):
    design.open_panel("import").get_by_label(kind, exact=True).check()
    design.page.locator(f"#{upload} input[type=file]").set_input_files(EXAMPLES / name)


def _accept(design, button, condition):
    """`condition` is on the scenario, in JavaScript."""
    design.page.click(f"#{button}", timeout=START_MS)
    design.page.wait_for_function(f"dmimo.design.current.scenario.{condition}")
    design.settle(timeout=START_MS)


def _wait_for_answer(design, question, words):
    """Until it has these words, and no work is left."""
    expect(design.page.locator(f"#{question}-answer")).to_contain_text(words, timeout=START_MS)
    expect(design.page.locator(f"#{question}-cancel")).to_be_hidden(timeout=START_MS)


def describe_the_site(design):
    page = design.page
    design.press("clear")
    _choose(design, "Floor plan or map", "picture-file", "office.svg")
    page.fill("#picture-length", "60")
    _accept(design, "picture-import", "background")
    _choose(design, "Walls", "walls-file", "office-walls.geojson")
    _accept(design, "walls-import", "walls?.length")
    design.press("tool-wall")
    page.select_option("#wall-material", "concrete")
    for corner in (*LIFT_SHAFT, LIFT_SHAFT[-1]):
        design.click_at(*corner)
    design.press("tool-ue")
    _choose(design, "Positions", "positions-aps", "office-users.csv")
    _accept(design, "positions-import", "ues.length")


def place_aps(design, count):
    design.open_panel("placement")
    design.set("placement-total", count)
    _wait_for_answer(design, "placement", f"With {count} new APs")
    _accept(design, "placement-apply", "aps.length")


def plan_links(design, rate):
    """Gives the plan's words."""
    design.open_panel("plan")
    design.set("wanted_bps", rate)
    _wait_for_answer(design, "plan", "links reach")
    words = design.text("plan-answer")
    _accept(design, "plan-apply", "budget")
    return words


def show_coverage(design):
    design.open_panel("coverage")
    expect(design.page.locator("#signal-words")).to_contain_text("It is lowest", timeout=START_MS)


def report(design):
    with design.page.expect_download(timeout=START_MS) as started:
        design.page.click("#show-report")
    return started.value.path().read_bytes()
