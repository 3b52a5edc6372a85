import base64
import copy
import io
import random
import zlib

import pypdf
import pytest
from PIL import Image, PngImagePlugin

import dmimo
from dmimo import figures
from dmimo.figures.recipe import Look, Recipe
from dmimo.files.design_code import decode, embedded_design, encode

# Written by version 1. Every later release must open it.
VERSION_1 = (
    "dmimo-design-1.eNplUdFugzAM_Bc_ZxVl6x543WdUCIXGBashRkkoWyv-fTZsXaXxZPvsu8txh3TCYCMxVHc4cxxshgrcQAO_PCADV4yJOEC"
    "1N5DIYTNIWRTFrpAe0a1AO7kO5bw0YH3HkXIva8BjFoZo3SaC4UqRw4BBlT5KwcbIo-1sXhUgeE4yPNkYCWPT34Sx-P1UsLXBzeRy_4TpfORZ9"
    "mfxop0dmx6p67N6DZP3BiZ8Gu13BwOBKWFzpm6K2LgWqu1FvXU8U-igynFCA2cx_9dFmyUAO47rDHxGsTtb75OwLqosxfEOtMXyuakJ75dW5a5"
    "YzAaWP-Br8UDfpFxqtfqf4_DYetclUbpQEBzEyxpYWo-OW-JlbY7QS1RaCqNnvmj-iW4oNyf20xDkzNsW1TnYKeuvzpS98uhbRUIZGk_hslKXZ"
    "l_Xyzfnu7Ge"
)


@pytest.fixture(scope="module")
def scenario(named):
    constrained = named.with_link(1, 2, "forced").with_link(2, 1, "forbidden").edit_ue(1, weight=2)
    return constrained.replace(radio=dmimo.Radio(environment="B1"), algorithm="approx")


@pytest.fixture(scope="module")
def files(scenario):
    sheet = figures.draw(scenario)
    return {suffix: sheet.file(suffix) for suffix in ("pdf", "svg", "png")}


def reopened(data):
    return Recipe.from_document(embedded_design(data))


@pytest.mark.parametrize("suffix", ["pdf", "svg", "png"])
def test_a_figure_gives_its_scenario_back(scenario, files, suffix, tmp_path):
    (tmp_path / "renamed").write_bytes(files[suffix])
    assert figures.load(tmp_path / "renamed") == scenario


def test_a_figure_keeps_its_settings_and_a_measured_channel():
    scenario = dmimo.Scenario.from_channel([[1 / 3, 2j], [1e-3, 4.5]])
    sheet = figures.draw(scenario, budget=[4, 2], algorithm="approx", size="wide", labels="none", titles=False)
    recipe = reopened(sheet.file("svg"))
    assert recipe.scenario == scenario.replace(budget=4, algorithm="approx")
    assert (recipe.cases, recipe.look) == ((("approx", 4), ("approx", 2)), Look("wide", "none", False))


def test_a_design_of_version_1_opens():
    recipe = Recipe.from_document(decode(VERSION_1))
    assert recipe.scenario.ap_positions.tolist() == [[1, 2], [30, 40]]
    assert (recipe.cases, recipe.hand_links) == ((("opt", 2), ("hand", 2)), {(2, 1)})


def test_the_design_can_be_left_out(scenario, tmp_path):
    figures.save(figures.draw(scenario), tmp_path / "bare.PDF", embed=False)
    with pytest.raises(dmimo.InputError, match="carries no design"):
        figures.load(tmp_path / "bare.PDF")


def test_a_figure_that_other_programs_saved_again_opens(scenario, files):
    pdf, png, text = io.BytesIO(), io.BytesIO(), PngImagePlugin.PngInfo()
    pypdf.PdfWriter(clone_from=io.BytesIO(files["pdf"])).write(pdf)
    text.add_text("Comment", Image.open(io.BytesIO(files["png"])).info["Comment"], zip=True)
    Image.new("L", (4, 4)).save(png, "png", pnginfo=text)
    svg = files["svg"].decode().replace("\n", "\r\n").encode("utf-16")
    for data in (pdf.getvalue(), png.getvalue(), svg):
        assert reopened(data).scenario == scenario


def test_a_node_named_like_a_design_is_only_a_name(named):
    scenario = named.edit_ap(1, name="dmimo-design-9.")
    for suffix in ("pdf", "svg"):
        assert reopened(figures.draw(scenario).file(suffix)).scenario.aps == scenario.aps


def test_a_figure_of_a_sweep_says_what_it_is(swept):
    with pytest.raises(dmimo.InputError, match="experiment"):
        reopened(figures.draw_sweep(swept).file("svg"))


def code_of(content):
    return "dmimo-design-1." + base64.urlsafe_b64encode(zlib.compress(content)).decode()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: VERSION_1.replace("design-1", "design-2"), "upgrade"),
        (lambda: VERSION_1[:-4], "cut short"),
        (lambda: code_of(b" " * 40_000_000), "limit"),
        (lambda: code_of(b"[" * 5000), "nested"),
        (lambda: code_of(b"[]"), "damaged"),
    ],
)
def test_a_bad_code_is_refused(make, words):
    with pytest.raises(dmimo.InputError, match=words):
        decode(make())


@pytest.mark.parametrize("suffix", ["pdf", "svg", "png"])
def test_a_damaged_file_gives_the_same_design_or_an_input_error(scenario, files, suffix):
    data, chance, refused = files[suffix], random.Random(1), 0
    start = data.index(b"dmimo-design")
    for _ in range(60):
        at = max(start + chance.randrange(-60, 700), 0)
        damaged = chance.choice(
            [data[:at], data[:at] + chance.randbytes(1) + data[at + 1 :], data[:at] + data[at + 9 :]]
        )
        try:
            assert reopened(damaged).scenario == scenario
        except dmimo.InputError:
            refused += 1
    assert refused


def test_mistyped_settings_give_a_recipe_or_an_input_error():
    document, refused = decode(VERSION_1), 0
    places = [("kind",), ("cases",), ("cases", 0), ("cases", 0, 0), ("cases", 1, 1), ("look",), ("look", "size")]
    places += [("look", "titles"), ("look", "new"), ("hand_links",), ("hand_links", 0), ("scenario",)]
    for *path, key in places:
        for value in (None, True, -1, 1e300, "", "ab", [], [[]], [[1, 2, 3]], {}, {"a": 1, "b": 2}):
            changed = inner = copy.deepcopy(document)
            for step in path:
                inner = inner[step]
            inner[key] = value
            try:
                Recipe.from_document(decode(encode(changed))).to_document()
            except dmimo.InputError:
                refused += 1
    assert refused > 100
