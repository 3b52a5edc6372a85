"""The Export and Share dialogs, and opening what they give out."""

import base64
import csv
import io

import networkx as nx
import numpy as np
import pytest
import scipy.io
from PIL import Image
from playwright.sync_api import expect

import dmimo
from dmimo.figures.recipe import Look, Recipe
from dmimo.files.design_code import embedded_design
from tests.browser.driver import WAIT_MS, DesignDriver

NAMES = ("=1+1", "<b>x</b>", "$a_b")
expect.set_options(timeout=WAIT_MS)


@pytest.fixture
def scenario():
    network = dmimo.Scenario.random(4, 3, seed=5).replace(budget=6, algorithm="opt")
    for id, name in enumerate(NAMES, 1):
        network = network.edit_ue(id, name=name)
    return network


def choose(design, title, inches, **choices):
    """Set the dialog's fields, and wait for the preview of that figure at that width."""
    for name, value in choices.items():
        design.set(f"export-{name}".replace("_", "-"), value, settle=False)
    expect(design.page.locator("#export-preview img")).to_have_attribute("alt", f"Preview of the figure: {title}")
    expect(design.page.locator("#export-notes")).to_contain_text(f"{inches} ×")


def pixels(data):
    return np.asarray(Image.open(io.BytesIO(data)).convert("L").resize((200, 200), Image.BOX), dtype=float)


def test_every_download_holds_what_the_library_gives_and_a_figure_opens_again(design, scenario, assert_accessible):
    design.load(scenario)
    design.open_panel("export")
    download_everything(design, scenario, assert_accessible)
    export_and_reopen(design, scenario)


def download_everything(design, scenario, assert_accessible):
    choose(design, "AP-UE pairing", 3.5)
    assert_accessible(design.page)
    preview = base64.b64decode(design.page.get_attribute("#export-preview img", "src").partition(",")[2])
    files = {name: design.download(f"#export-{name}") for name in ("pdf", "svg", "png", "csv", "graphml", "npz", "mat")}

    expected = dmimo.figures.draw(scenario)
    assert (files["pdf"], files["svg"]) == (expected.file("pdf"), expected.file("svg"))
    assert np.abs(pixels(preview) - pixels(files["png"])).mean() < 1
    assert [row["ue"] for row in csv.DictReader(io.StringIO(files["csv"].decode()))] == ["'=1+1", *NAMES[1:]]
    assert nx.read_graphml(io.BytesIO(files["graphml"])).number_of_edges() == len(design.links())
    for read in (np.load(io.BytesIO(files["npz"])), scipy.io.loadmat(io.BytesIO(files["mat"]))):
        assert (read["H"] == scenario.channel()).all()
        assert (read["alpha"] == dmimo.solve(scenario, 6).pairing).all()

    choose(design, "Rate of each scheme", 10, kind="bars", size="slide")
    assert b">CLUST-2<" in design.download("#export-svg")
    choose(design, "Rate against backhaul budget", 10, kind="curves")
    assert b">Backhaul budget<" in design.download("#export-svg")
    rows = csv.DictReader(io.StringIO(design.download("#export-csv").decode()))
    assert {row["budget"] for row in rows} == {"3", "6", "9", "12"}


def export_and_reopen(design, scenario):
    page = design.page
    design.set("export-kind", "pair", settle=False)
    design.set("export-second-budget", "1", settle=False)
    expect(page.locator("#export-preview")).to_contain_text("below K = 3")
    expect(page.locator("#export-pdf")).to_be_disabled()
    choose(design, "AP-UE pairing", 7.16, second="approx", size="wide", second_budget="9")
    pdf = design.download("#export-pdf")
    recipe = Recipe.from_document(embedded_design(pdf))
    assert (recipe.cases, recipe.look) == ((("opt", 6), ("approx", 9)), Look("wide"))
    choose(design, "Rate of each scheme", 3.5, second="random", second_budget="", kind="bars", size="column")
    page.keyboard.press("Escape")

    design.press("clear")
    screenshot = io.BytesIO()
    Image.new("L", (4, 4)).save(screenshot, "png")
    design.open_file("screenshot.png", screenshot.getvalue())
    expect(page.locator("#notices")).to_contain_text("carries no design")
    design.open_file("figure.pdf", pdf)
    expect(page.locator("#beside_budget")).to_have_value("9")
    design.settle()
    assert design.scenario() == scenario
    design.open_panel("export")
    choose(design, "AP-UE pairing", 7.16)
    assert design.download("#export-pdf") == pdf

    page.keyboard.press("Escape")
    results = dmimo.sweep(dmimo.Experiment(aps=2, ues=2, side=321, algorithms="opt", drops=1), workers=1)
    design.open_file("sweep.svg", dmimo.figures.draw_sweep(results).file("svg"))
    page.wait_for_function("[...document.querySelectorAll('input')].some(input => input.value === '321')")
    assert "/experiments" in page.url


def test_a_shared_link_opens_a_copy_of_the_design(design, scenario, new_page, assert_accessible):
    design.load(scenario)
    design.press("toggle-beside")
    design.set("algorithm", "hand")
    design.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    design.open_panel("share")
    expect(design.page.locator("#share-link")).not_to_have_value("")
    design.page.click("#share-copy")
    expect(design.page.locator("#share-copied")).to_have_text("Copied.")
    assert_accessible(design.page)
    link = design.page.evaluate("navigator.clipboard.readText()")

    student = DesignDriver(new_page())
    student.page.add_init_script(
        """window.headings = new Set();
        const note = () => headings.add(document.querySelector("#headline h2")?.textContent ?? "");
        new MutationObserver(note).observe(document, {childList: true, subtree: true});"""
    )
    student.open(link)
    expect(student.page.locator("#algorithm")).to_have_value("hand")
    assert student.page.evaluate("[...headings]") == ["", "By hand"]  # and never the example's OPT
    assert student.page.evaluate("dmimo.design.current") == design.page.evaluate("dmimo.design.current")
    assert "#" not in student.page.url

    # A link that a mail program has cut leaves the work as it is.
    student.set("budget", 9)
    student.page.evaluate("link => { location.href = link; }", link[:-20])
    expect(student.page.locator("#notices")).to_contain_text("cut short")
    assert student.scenario().budget == 9 and "#" not in student.page.url
    student.page.goto("about:blank")
    assert student.open(link[:-20]).scenario().budget == 9
    expect(student.page.locator("#budget")).to_have_value("9")
