import base64
import io

import numpy as np
import pypdf
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

from dmimo import InputError, Scenario, import_background
from dmimo.base.limits import MAX_BACKGROUND_CHARACTERS
from dmimo.files import drawings
from dmimo.files.background import Plan, background_pixels, background_uri, read_plan, with_plan

WIDE = np.zeros((40, 80, 3), np.uint8)


def grey_levels(data):
    return background_pixels(Scenario(background=background_uri(data)))[:, :, 0]


@pytest.mark.parametrize("kind", ["png", "jpeg", "webp", "gif", "bmp"])
def test_a_picture_sits_in_the_lower_left_corner_unstretched(saved, kind):
    levels = grey_levels(saved("picture", WIDE, format=kind))
    assert levels.shape == (80, 80)
    assert levels[44:].max() < 20
    assert levels[:36].min() > 235


def test_a_photo_is_turned_as_its_camera_recorded(saved):
    exif = Image.Exif()
    exif[0x0112] = 6  # orientation: a quarter turn
    levels = grey_levels(saved("picture", WIDE, format="jpeg", exif=exif))
    assert (levels[0, 0], levels[-1, -1]) == pytest.approx((0, 255), abs=20)


def test_transparency_turns_white_and_deep_greys_stay_grey(saved):
    assert grey_levels(saved("picture", np.zeros((8, 8, 4), np.uint8), format="png")).min() == 255
    for width in (8, 7000):
        assert grey_levels(saved("picture", np.full((8, width), 0x8000, np.uint16), format="png"))[-1].max() == 128


@pytest.mark.parametrize("mode", ["1", "P", "L"])
def test_shrinking_keeps_every_thin_wall(mode):
    walls, stream = np.full((40, 4000), 255, np.uint8), io.BytesIO()
    walls[:, 50::101] = 0
    Image.fromarray(walls).convert(mode).save(stream, "png")
    is_dark = grey_levels(stream.getvalue())[-5] < 235
    assert (is_dark[1:] & ~is_dark[:-1]).sum() == 40


def test_a_detailed_picture_is_shrunk_to_fit(saved):
    noise = np.random.default_rng(1).integers(0, 256, (1000, 1000), np.uint8)
    assert len(background_uri(saved("picture", noise, format="bmp"))) <= MAX_BACKGROUND_CHARACTERS


def test_what_is_no_picture_is_refused():
    for data in (b"a plan", b"<html/>", b"<svg", b"%PDF-1.7 and no more"):
        with pytest.raises(InputError, match=r"damaged, or it is not an? (PDF|SVG)"):
            read_plan(data)


def svg(body, start=""):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'{start}<svg {spaces} width="297mm" height="210mm" viewBox="0 0 297 210">{body}</svg>'


BUILDING = '<rect x="30" y="40" width="240" height="100" fill="#ccc"/><rect x="30" y="40" width="60" height="50"/>'


def two_pages():
    """A blank page, and then a building of 60 × 25 with a dark room in its north-west, on a sheet with margins."""
    stream = io.BytesIO()
    with PdfPages(stream) as pages:
        pages.savefig(Figure())
        sheet = Figure((10, 10))
        sheet.add_artist(Rectangle((0.2, 0.1), 0.6, 0.25, facecolor="#ccc", transform=sheet.transFigure))
        sheet.add_artist(Rectangle((0.2, 0.225), 0.15, 0.125, facecolor="black", transform=sheet.transFigure))
        pages.savefig(sheet)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "page"),
    [
        pytest.param(two_pages(), 2, id="PDF"),
        pytest.param(svg(BUILDING).encode("utf-16"), 1, id="SVG in UTF-16"),
        pytest.param(
            f'<svg viewBox="0 0 150 400"><g transform="scale(.5)">{BUILDING}</g></svg>'.encode(), 1, id="bare"
        ),
        pytest.param(
            svg(BUILDING.replace("#ccc", "&grey;"), '<!DOCTYPE svg [<!ENTITY grey "#ccc">]>').encode(), 1, id="entity"
        ),
    ],
)
def test_the_area_is_fitted_to_a_drawing_without_its_margins(tmp_path, data, page):
    (tmp_path / "plan").write_bytes(data)
    office = import_background(Scenario().add_ap(500, 1000), tmp_path / "plan", width=60, page=page)
    assert office.extent == (60, 25)
    assert office.ap_positions.tolist() == [[30, 25]]
    levels = background_pixels(office)[::-1, :, 0]
    at = {(x, y): levels[len(levels) * y // 60, len(levels) * x // 60] for x in (14, 16) for y in (12, 13, 26)}
    assert at == pytest.approx({place: 255 if place[1] > 25 else 204 for place in at} | {(14, 13): 0}, abs=8)


def test_nodes_that_were_laid_out_for_the_plan_stay():
    plan = Plan(Image.new("RGB", (120, 50)), 1, [])
    assert with_plan(Scenario(side=60).add_ue(50, 20), plan, 60).ue_positions.tolist() == [[50, 20]]
    assert with_plan(Scenario(side=60).add_ue(50, 48), plan, 60).ue_positions.tolist() == [[50, 20]]


def test_a_pdf_says_why_it_cannot_be_read():
    with pytest.raises(InputError, match="has 2 pages, and so no page 3"):
        read_plan(two_pages(), 3)
    writer, locked = pypdf.PdfWriter(clone_from=io.BytesIO(two_pages())), io.BytesIO()
    writer.encrypt("a word")
    writer.write(locked)
    with pytest.raises(InputError, match="needs a password"):
        read_plan(locked.getvalue())


def test_an_svg_shows_its_own_pictures_and_text_but_no_other_file(tmp_path, saved, monkeypatch):
    monkeypatch.chdir(tmp_path)
    black = saved("picture", WIDE, format="png")
    for name in ("black.png", "#black"):
        (tmp_path / name).write_bytes(black)
    linking = svg(f'<image href="{tmp_path / "black.png"}" width="99" height="99"/>')
    targets = ("black.png", "#black", tmp_path / "black.png", f"data:image/svg+xml;base64,{encoded(linking.encode())}")
    links = [f'<image {key}="{to}" width="99" height="99"/>' for to in targets for key in ("href", "xlink:href")]
    links.append('<filter id="f"><feImage href="black.png"/></filter><rect width="99" height="99" filter="url(#f)"/>')
    own = f'<image href="data:image/png;base64,{encoded(black)}" x="200" y="150" width="80" height="40"/>'
    plan = read_plan(svg(f'{"".join(links)}{own}<text x="150" y="180" font-family="No such">Lab</text>').encode())
    assert np.multiply(plan.inked(), 297 / plan.picture.width) == pytest.approx([151, 150, 280, 190], abs=2)
    assert "Left out 9 parts" in plan.notes[0]

    (tmp_path / "part.xml").write_text(BUILDING)
    with pytest.raises(InputError, match="not an SVG"):
        read_plan(svg("&part;", '<!DOCTYPE svg [<!ENTITY part SYSTEM "part.xml">]>').encode())


def encoded(data):
    return base64.b64encode(data).decode()


def test_a_drawing_that_takes_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr(drawings, "MAX_DRAWING_SECONDS", 0.01)
    with pytest.raises(InputError, match=r"limit of 0\.01 s"):
        read_plan(svg(BUILDING).encode())
