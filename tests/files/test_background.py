import io

import numpy as np
import pytest
from PIL import Image

from dmimo import InputError, Scenario, import_background
from dmimo.base.limits import MAX_BACKGROUND_CHARACTERS
from dmimo.files.background import background_pixels, background_uri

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


def test_what_is_no_picture_is_refused(tmp_path):
    (tmp_path / "plan.svg").write_text("<svg/>")
    with pytest.raises(InputError, match="PNG, JPEG"):
        import_background(Scenario(), tmp_path / "plan.svg")
