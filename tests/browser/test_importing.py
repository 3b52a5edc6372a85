"""The Import dialog, and every button that asks for a file."""

import io
import math
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import dmimo
from tests.browser.driver import WAIT_MS

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
expect.set_options(timeout=WAIT_MS)


def choose(page, upload, path, content=None):
    """By a real click, since only then does the browser see that the path is the same."""
    if content is not None:
        path.write_bytes(content)
    with page.expect_file_chooser() as opened:
        page.click(f"#{upload} input[type=file]")
    opened.value.set_files(path)


def wait_for_scenario(design, condition):
    design.page.wait_for_function(f"() => {{ const {{ scenario }} = dmimo.design.current; return {condition}; }}")
    design.settle()
    return design.scenario()


def test_one_path_can_be_chosen_twice_in_every_upload(design, tmp_path):
    page, path = design.page, tmp_path / "file.csv"
    for aps in (2, 3):
        dmimo.save(dmimo.Scenario.random(aps, 2), tmp_path / "site.json")
        choose(page, "open", tmp_path / "site.json")
        wait_for_scenario(design, f"scenario.aps.length === {aps}")

    dialog, outcome = design.open_panel("import"), page.locator("#positions-outcome")
    for upload, nodes in (("positions-ues", "0 APs and 3 UEs"), ("positions-aps", "3 APs and 0 UEs")):
        choose(page, upload, path, b"name,x,y\nRoof,10,20\nMast,130,oops\n")
        expect(outcome).to_contain_text("'oops'")
        choose(page, upload, path, (INPUTS / "reupload-a.csv").read_bytes())
        expect(outcome).to_contain_text(nodes)
        page.click(f"#{upload}-drop")
        expect(outcome).to_be_empty()
    choose(page, "positions-aps", path)
    page.click("#positions-import")
    assert math.dist(*wait_for_scenario(design, "scenario.origin").ap_positions[:2]) == pytest.approx(130)

    design.open_panel("import").get_by_label("Channel matrix").check()
    for content, nodes in ((b"1i,2\n", "2 APs and 1 UE"), (b"1i,2,3\n", "3 APs and 1 UE")):
        choose(page, "channel-file", path, content)
        expect(page.locator("#channel-outcome")).to_contain_text(nodes)

    dialog.get_by_label("Floor plan or map").check()
    choose(page, "picture-file", tmp_path / "plan.png", b"not yet")
    expect(page.locator("#picture-preview")).to_contain_text("damaged")
    Image.new("RGB", (40, 30), "green").save(picture := io.BytesIO(), "png")
    choose(page, "picture-file", tmp_path / "plan.png", picture.getvalue())
    expect(page.locator("#picture-outcome")).to_contain_text("Type the width")
    page.keyboard.press("Escape")

    page.get_by_role("link", name="Experiments").click()
    for held, lacking in (("results.csv", "experiment.json"), ("experiment.json", "results.csv")):
        with zipfile.ZipFile(tmp_path / "sweep.zip", "w") as archive:
            archive.writestr(held, "")
        choose(page, "experiment-open", tmp_path / "sweep.zip")
        expect(page.locator("#notices")).to_contain_text(f"There is no {lacking}")


def test_columns_a_unit_a_floor_and_merging_are_picked(design, tmp_path, assert_accessible):
    page, outcome = design.page, design.page.locator("#positions-outcome")
    dialog = design.open_panel("import")
    rows = b"<b>Ort</b>;Quer;Hoch;Ebene\nA;1200;800;1\nA2;1200;800;1\nB;4200;4800;1\nC;7000;1500;2\n"
    choose(page, "positions-aps", tmp_path / "lab.csv", rows)
    expect(outcome).to_contain_text("The position columns were not found")
    expect(dialog.locator(".first-rows")).to_contain_text("4800")
    for title, role in (("Quer", "x"), ("Hoch", "y"), ("<b>Ort</b>", "name"), ("Ebene", "floor")):
        dialog.get_by_label(title).select_option(role)
    for doubt in ("In millimetres", "2 floors were laid on one plane", "stand at only 3 places"):
        expect(outcome).to_contain_text(doubt)
    assert_accessible(page)
    page.select_option("#positions-unit", "mm")
    page.select_option("#positions-floor", "1")
    page.check("#positions-merge")
    expect(outcome).to_contain_text("2 APs and 0 UEs on a 10 m square")
    page.click("#positions-import")
    scenario = wait_for_scenario(design, "scenario.origin")
    assert scenario.ap_names == ("A", "B")
    np.testing.assert_allclose(scenario.ap_positions, [[1.2, 0.8], [4.2, 4.8]])


def test_the_axes_of_a_channel_are_labelled(design, tmp_path, assert_accessible):
    page, outcome = design.page, design.page.locator("#channel-outcome")
    dialog = design.open_panel("import")
    dialog.get_by_label("Channel matrix").check()
    choose(page, "channel-file", INPUTS / "db-gains-a.csv")
    expect(outcome).to_contain_text("look like gains in dB")
    page.select_option("#channel-values", "db")
    expect(outcome).to_contain_text("3 APs and 2 UEs: imported mean gains with drawn fading")

    stack = np.random.default_rng(1).normal(size=(6, 2, 9, 2)) @ [30, 30j]
    np.save(tmp_path / "stack.npy", stack)
    page.select_option("#channel-values", "scaled")
    choose(page, "channel-file", tmp_path / "stack.npy")
    expect(dialog.locator(".axes")).to_contain_text("The array is 6×2×9")
    expect(outcome).to_contain_text("Say what axis 1 holds")
    for axis, role in enumerate(("ap", "ue", "draw"), 1):
        dialog.get_by_label(f"Axis {axis}:").select_option(role)
    expect(outcome).to_contain_text("6 APs and 2 UEs: imported channel (9 draws)")
    dialog.get_by_label("The part of axis 3").fill("4")
    page.fill("#channel-adjacent", "2")
    expect(outcome).to_contain_text("3 APs and 2 UEs: imported channel (2 antennas per AP).")
    assert_accessible(page)
    page.click("#channel-import")
    assert np.array_equal(wait_for_scenario(design, "scenario.channel").channel(), stack[:, :, 4].T)
