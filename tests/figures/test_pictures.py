"""Each format, read back by a reader that is not ours."""

import io
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import pypdf
import pytest
from PIL import Image

import dmimo
from dmimo import figures

FORMATS = ("pdf", "svg", "png")


@pytest.fixture(scope="module")
def files(named):
    sheet = figures.draw(named)
    return {suffix: sheet.file(suffix) for suffix in FORMATS}


def test_the_pdf_is_one_column_wide_and_embeds_truetype_fonts(files, awkward_names):
    (page,) = pypdf.PdfReader(io.BytesIO(files["pdf"])).pages
    assert page.mediabox.width == 3.5 * 72
    fonts = [font.get_object() for font in page["/Resources"]["/Font"].values()]
    assert fonts
    for font in fonts:
        assert font["/Subtype"] == "/Type0"
        assert "/FontFile2" in font["/DescendantFonts"][0].get_object()["/FontDescriptor"]
    sizes = {operands[1] for operands, operator in page.get_contents().operations if operator == b"Tf"}
    assert sizes == {8}
    assert all(page.extract_text().count(name) == 2 for name in awkward_names)


def test_the_svg_keeps_text_as_text(files, awkward_names):
    root = ElementTree.fromstring(files["svg"])
    texts = [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]
    assert root.get("width") == "252pt"
    assert all(texts.count(name) == 2 for name in awkward_names)
    assert "x (m)" in texts


@pytest.mark.parametrize(("size", "inches"), [("column", 3.5), ("wide", 7.16), ("slide", 10)])
def test_the_png_has_at_least_300_dpi(named, size, inches):
    picture = Image.open(io.BytesIO(figures.draw(named, "bars", algorithm="opt", size=size).file("png")))
    assert picture.info["dpi"][0] >= 300
    assert picture.width / picture.info["dpi"][0] == pytest.approx(inches, abs=0.005)


def test_matplotlib_s_own_savefig_keeps_the_fonts(named):
    stream = io.BytesIO()
    figures.draw(named).savefig(stream, format="pdf")
    assert b"/Type3" not in stream.getvalue()
    assert b"/FontFile2" in stream.getvalue()


def test_another_process_writes_the_same_bytes(named, files, tmp_path):
    dmimo.save(named, tmp_path / "in.json")
    (tmp_path / "matplotlibrc").write_text("font.size: 30\nsavefig.bbox: tight\npdf.fonttype: 3\naxes.grid: True\n")
    outputs = [word for suffix in FORMATS for word in ("-o", str(tmp_path / f"out.{suffix}"))]
    elsewhere = {"PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "86400", "MATPLOTLIBRC": str(tmp_path)}
    command = [sys.executable, "-m", "dmimo", "figure", str(tmp_path / "in.json"), "--threads", "1", *outputs]
    subprocess.run(command, check=True, env=os.environ | elsewhere)
    assert {suffix: (tmp_path / f"out.{suffix}").read_bytes() for suffix in FORMATS} == files


@pytest.mark.parametrize("kind", ["map", "bars", "curves"])
def test_the_bytes_do_not_depend_on_earlier_saves(named, kind):
    first, second = (figures.draw(named, kind, algorithm="clust-1") for _ in range(2))
    expected = first.file("svg"), first.file("pdf")
    second.preview()
    assert (second.file("pdf"), second.file("svg"))[::-1] == expected


def test_threads_do_not_mix_their_styles_or_change_the_user_s(named, files):
    before = dict(matplotlib.rcParams)
    with ThreadPoolExecutor(4) as pool:
        made = list(pool.map(lambda size: figures.draw(named, size=size).file("svg"), ["column", "slide"] * 2))
    assert made[::2] == [files["svg"]] * 2
    assert dict(matplotlib.rcParams) == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"kind": "pie"}, "kind of figure"),
        ({"budget": 2}, "below K"),
        ({"budget": []}, "1 to 8"),
        ({"budget": range(5, 20)}, "1 to 8"),
        ({"budget": range(5, 10**12), "kind": "curves"}, "at most 2000"),
        ({"budget": "12"}, "whole number"),
        ({"budget": [6, 7], "kind": "bars"}, "one budget"),
        ({"algorithm": "hand"}, "algorithm"),
        ({"size": "a4"}, "size"),
        ({"labels": True}, "labels"),
        ({"time_limit": -1}, "time limit"),
    ],
)
def test_bad_settings_are_named(named, arguments, words):
    with pytest.raises(dmimo.InputError, match=words):
        figures.draw(named, **arguments)


def test_wrong_arguments_are_named(named, swept, tmp_path):
    for words, call in {
        "from_channel": lambda: figures.draw(named.channel(), budget=5),
        "no backhaul budget": lambda: figures.draw(named.replace(budget=None)),
        "load_sweep": lambda: figures.draw_sweep("folder"),
        "must end in": lambda: figures.save(figures.draw(named), tmp_path / "map.jpg"),
        "Give a figure": lambda: figures.save(named, tmp_path / "map.pdf"),
        "summary.csv": lambda: figures.save(figures.draw_sweep(swept), tmp_path / "rate.csv"),
    }.items():
        with pytest.raises(dmimo.InputError, match=words):
            call()
    assert not list(tmp_path.iterdir())


def test_a_scheme_that_cannot_run_is_reported(named):
    crowded = named.with_link(1, 1, "forced").with_link(2, 1, "forced")
    assert "CLUST-1 is left out" in figures.draw(crowded, "bars", algorithm=["opt", "clust-1"]).notes[0]
    with pytest.raises(dmimo.InputError, match="CLUST-1 cannot be drawn"):
        figures.draw(crowded, algorithm=["opt", "clust-1"])
