"""Where things stand on the sheet, measured on what Matplotlib has drawn."""

import io
import itertools
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from PIL import Image

import dmimo
from dmimo.figures import colours, draw, draw_sweep
from dmimo.figures.labels import label_centres
from dmimo.figures.recipe import Look, Recipe
from dmimo.figures.snapshot import Snapshot
from dmimo.files.background import background_uri
from dmimo.pairing import SCHEMES, STANDARD

WIDTHS = {"column": 3.5, "wide": 7.16, "slide": 10}
QUICK = ["clust-1", "random"]


def drawn_texts(sheet):
    """Ticks beyond the limits exist too, so only a drawing can tell which texts show."""
    texts, original = [], Text.draw

    def record(text, renderer):
        if text.get_visible() and text.get_text().strip():
            texts.append((text, text.get_window_extent(renderer)))
        original(text, renderer)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", record)
        sheet.savefig(io.BytesIO(), format="raw", dpi=sheet.dpi)
    return texts


def node_boxes(sheet):
    for axes in sheet.axes:
        for line in axes.lines:
            if line.get_label() in ("AP", "UE", "Idle AP"):
                reach = line.get_markersize() / 2 * sheet.dpi / 72
                for centre in axes.transData.transform(line.get_xydata()):
                    yield Bbox([centre - 0.7 * reach, centre + 0.7 * reach])


def assert_fit_to_print(sheet, size):
    assert sheet.get_figwidth() == WIDTHS[size]
    assert sheet.get_figheight() == 5.625 if size == "slide" else sheet.get_figheight() < 9
    texts, nodes = drawn_texts(sheet), list(node_boxes(sheet))
    assert texts
    for text, box in texts:
        assert text.get_fontsize() >= 8
        assert all(sheet.bbox.padded(1).contains(*corner) for corner in box.corners()), f"{text} is clipped"
        assert not box.count_overlaps(nodes), f"{text} covers a node"
    for (one, box), (other, other_box) in itertools.combinations(texts, 2):
        assert not box.padded(-1).overlaps(other_box.padded(-1)), f"{one} covers {other}"
    for legend, axes in itertools.product(sheet.legends, sheet.axes):
        assert not legend.get_window_extent().overlaps(axes.bbox)


@pytest.mark.parametrize(
    ("aps", "ues", "size"), [*((6, 6, size) for size in WIDTHS), (3, 8, "wide"), (100, 40, "column")]
)
def test_every_figure_is_fit_to_print(aps, ues, size):
    scenario, budget = dmimo.Scenario.random(aps, ues), 2 * ues
    schemes = QUICK if aps > 10 else None
    assert_fit_to_print(draw(scenario, budget=budget, algorithm="clust-1", size=size, labels="all"), size)
    assert_fit_to_print(draw(scenario, budget=budget, algorithm=QUICK, size=size), size)
    assert_fit_to_print(draw(scenario, "bars", budget=budget, algorithm=schemes, size=size), size)
    assert_fit_to_print(draw(scenario, "curves", budget=[ues, budget, 3 * ues], algorithm=schemes, size=size), size)


@pytest.mark.parametrize("size", WIDTHS)
def test_a_map_for_every_scheme_fits(size):
    assert_fit_to_print(draw(dmimo.Scenario.random(4, 4), budget=8, algorithm=STANDARD, size=size), size)


@pytest.mark.parametrize(
    ("kind", "size"), [("rate", "column"), ("share", "wide"), ("cdf", "slide"), ("time", "column")]
)
def test_the_plots_of_a_sweep_are_fit_to_print(swept, kind, size):
    assert_fit_to_print(draw_sweep(swept, kind, size=size, along="side" if kind == "time" else "budget"), size)


ODD = {
    "one link": lambda: dmimo.Scenario.random(1, 1),
    "a matrix": lambda: dmimo.Scenario.from_channel([[3, 1j, 0], [1, 2, 5]]),
    "a vast square": lambda: dmimo.Scenario.random(3, 2, side=100_000),
    "a tiny square": lambda: dmimo.Scenario.random(3, 2, side=1),
    "no rate": lambda: dmimo.Scenario.random(2, 2, side=50_000, radio=dmimo.Radio(rate_mapping="tr36942")),
    "missed guarantees": lambda: dmimo.Scenario.random(3, 2).edit_ue(1, guaranteed_bps=5e6),
    "a heap of long names": lambda: dmimo.Scenario().add_ap(0, 0, name="W" * 200).add_ue(0, 0, name="M" * 200),
}


@pytest.mark.parametrize("name", ODD)
def test_odd_networks_are_fit_to_print(name):
    scenario = ODD[name]()
    for kind, schemes in (("map", ["opt", "approx"]), ("bars", None), ("curves", None)):
        budget = None if kind == "curves" else len(scenario.ues)
        assert_fit_to_print(draw(scenario, kind, budget=budget, algorithm=schemes), "column")


def test_a_map_is_square_and_has_each_node_and_link_at_its_true_place():
    scenario = dmimo.Scenario.random(5, 4, side=300)
    solution = dmimo.solve(scenario, 7)
    (axes,) = draw(scenario, budget=7).axes
    assert axes.bbox.width == pytest.approx(axes.bbox.height)
    (links,) = axes.collections
    ends = [
        [scenario.ap_positions[m].tolist(), scenario.ue_positions[k].tolist()] for m, k in np.argwhere(solution.pairing)
    ]
    assert sorted(segment.tolist() for segment in links.get_segments()) == sorted(ends)
    (ues,) = (line for line in axes.lines if line.get_label() == "UE")
    assert (ues.get_xydata() == scenario.ue_positions).all()
    assert len(axes.texts) == 9


def test_the_bars_and_curves_have_the_solver_s_rates():
    scenario = dmimo.Scenario.random(4, 4)
    kbps = {name: scenario.radio.rate_bps(dmimo.solve(scenario, 8, name).sinr) / 1e3 for name in STANDARD}
    (axes,) = draw(scenario, "bars", budget=8).axes
    assert axes.get_xlabel() == "Rate per UE (kbit/s)"
    assert [bar.get_width() for bar in axes.patches] == pytest.approx(list(kbps.values()), rel=1e-3)
    assert [bar.get_facecolor()[:3] for bar in axes.patches] == [to_rgb(SCHEMES[name].colour) for name in STANDARD]
    (axes,) = draw(scenario, "curves", algorithm="approx").axes
    assert dict(axes.lines[0].get_xydata())[8] == pytest.approx(kbps["approx"], rel=1e-3)


def test_an_unproved_result_says_so():
    scenario = dmimo.Scenario.random(4, 4)
    best = dmimo.solve(scenario, 8)
    known = {("opt", 8): replace(best, status="stopped", upper_bound=2 * best.sinr)}
    for kind, words in (("map", "found; at most"), ("bars", "Hatched"), ("curves", "Hollow")):
        sheet = Snapshot.of(Recipe.of(scenario, kind, 8, "opt", Look()), known).sheet()
        assert any(words in text.get_text() for text, _ in drawn_texts(sheet))
        assert "Stopped early" in sheet.notes[0]
        assert_fit_to_print(sheet, "column")


def test_missed_guarantees_show_no_rate():
    scenario = ODD["missed guarantees"]()
    (axes,) = draw(scenario, "bars", budget=4, algorithm="opt").axes
    assert axes.patches[0].get_width() == 0
    assert axes.texts[0].get_text() == f"{dmimo.solve(scenario, 4).shortfall_db:.1f} dB short of the guarantees"
    sheet = draw(scenario, "curves", algorithm="opt")
    assert not sheet.axes[0].lines[0].get_ydata().any()
    assert "missed" in sheet.texts[0].get_text()


def test_nothing_relies_on_colour():
    sheet = draw(dmimo.Scenario.random(3, 3), "curves")
    lines = sheet.legends[0].legend_handles
    assert len({line.get_marker() for line in lines}) == len(STANDARD)
    greys = sorted(
        colours.TINT_OPACITY * np.dot(to_rgb(tint), (0.299, 0.587, 0.114)) for tint in colours.MODE_TINTS.values()
    )
    assert min(np.diff(greys)) > 0.04


def test_what_is_left_out_is_reported():
    crowd = dmimo.Scenario.random(60, 30)
    assert "no labels" in draw(crowd, budget=30, algorithm="clust-1").notes[0]
    assert not draw(crowd, budget=30, algorithm="clust-1", labels="none").notes
    unprintable = draw(dmimo.Scenario.random(2, 2).edit_ap(2, name="\U00010a00"), budget=2)
    assert "ids" in unprintable.notes[0]
    assert sorted(text.get_text() for text in unprintable.axes[0].texts) == ["1", "1", "2", "2"]


def test_an_installed_font_prints_what_the_usual_ones_lack(monkeypatch):
    monkeypatch.setattr("dmimo.figures.page._SYSTEM_FONTS", ("No such font", "STIXNonUnicode"))
    sheet = draw(dmimo.Scenario.random(2, 2).edit_ap(2, name="\ue0a0"), budget=2)
    assert not sheet.notes
    assert b"STIXNonUnicode" in sheet.file("pdf")


def test_the_background_is_behind_the_square_the_right_way_up():
    picture, stream = Image.new("RGB", (20, 20), "white"), io.BytesIO()
    picture.paste("green", (0, 0, 20, 10))
    picture.save(stream, "png")
    scenario = dmimo.Scenario(background=background_uri(stream.getvalue())).add_ap(0, 0).add_ue(50, 0)
    sheet = draw(scenario, budget=1)
    printed = Image.open(io.BytesIO(sheet.preview()))

    def red_at(y):
        across, up = sheet.axes[0].transData.transform((500, y)) / sheet.bbox.size
        return printed.getpixel((int(across * printed.width), int((1 - up) * printed.height)))[0]

    assert red_at(750) < 200 < red_at(250)


@pytest.mark.parametrize("seed", range(5))
def test_labels_keep_clear_in_any_crowd(seed):
    random = np.random.default_rng(seed)
    nodes, sizes = random.uniform(0, 200, (80, 2)), np.column_stack([random.uniform(4, 40, 80), np.full(80, 8)])
    centres = label_centres(nodes, 3, sizes, np.empty((0, 2, 2)), np.array([200, 200]))
    boxes = [
        Bbox([at - size / 2, at + size / 2]) for at, size in zip(centres, sizes, strict=True) if not np.isnan(at[0])
    ]
    assert len(boxes) > 20
    for box in boxes:
        assert box.count_overlaps(boxes) == 1
        assert np.linalg.norm(nodes - np.clip(nodes, box.p0, box.p1), axis=1).min() >= 3


@pytest.mark.parametrize(("side", "depth", "size"), [(60, 25, "column"), (20, 60, "wide"), (200, 8, "slide")])
def test_a_rectangle_is_drawn_to_scale_with_its_walls(side, depth, size):
    scenario = dmimo.Scenario.random(3, 3, side, depth=depth).add_wall(5, 0, 5, depth, loss_db=7)
    for schemes in ("clust-1", QUICK):
        sheet = draw(scenario, budget=3, algorithm=schemes, size=size)
        assert_fit_to_print(sheet, size)
        axes = sheet.axes[0]
        assert np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0).std() < 1e-9
        assert axes.collections[0].get_segments()[0].tolist() == [[5, 0], [5, depth]]
        assert "7 dB wall" in [text.get_text() for text in sheet.legends[0].get_texts()]
