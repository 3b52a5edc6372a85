"""From files to a scenario: the projection, the square, windows and samples."""

import itertools
import math

import numpy as np
import pyproj
import pytest

from dmimo import InputError, import_positions
from dmimo.base.limits import MAX_UES
from dmimo.network.geography import source_position, source_text


@pytest.fixture
def table(tmp_path):
    names = itertools.count()

    def write(header, rows):
        path = tmp_path / f"{next(names)}.csv"
        path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        return path

    return write


@pytest.mark.parametrize("reach_m", [500, 45_000])
@pytest.mark.parametrize("centre", [(144.96, -37.81), (0, 0), (180, -16.8), (15.6, 78.2), (0, -90)])
def test_distances_agree_with_geodesic_ones(table, centre, reach_m):
    earth, random = pyproj.Geod(ellps="WGS84"), np.random.default_rng(1)
    points = [earth.fwd(*centre, random.uniform(0, 360), random.uniform(0, reach_m))[:2] for _ in range(12)]
    scenario = import_positions(table("lon,lat", points[:5]), table("lon,lat", points[5:]))
    placed = np.vstack([scenario.ap_positions, scenario.ue_positions])
    for one, other in itertools.combinations(range(12), 2):
        geodesic = earth.inv(*points[one], *points[other])[2]
        assert math.dist(placed[one], placed[other]) == pytest.approx(geodesic, rel=1e-4)
    assert np.ptp(placed, axis=0).max() > 0.8 * scenario.side


def test_north_is_up_and_a_point_finds_its_way_back(table):
    scenario = import_positions(table("lat,lon", [(48.0, 11.0), (48.01, 11.0), (48.0, 11.01)]))
    corner, north, east = scenario.ap_positions
    assert north - corner == pytest.approx([0, 1112], abs=1)
    assert east - corner == pytest.approx([746, 0], abs=1)
    assert source_position(scenario.origin, *east) == pytest.approx({"latitude_deg": 48.0, "longitude_deg": 11.01})


def test_a_point_is_written_with_its_hemispheres(table):
    scenario = import_positions(table("lat,lon", [(-33.45, -70.66)]))
    assert source_text(scenario.origin, *scenario.ap_positions[0]) == "33.450000°S, 70.660000°W"


@pytest.mark.filterwarnings("ignore:x and y were taken as metres")
def test_a_local_frame_is_kept_and_a_national_grid_is_shifted(table):
    points = np.array([(10, 20), (80, 35)])
    local = import_positions(table("x,y", points))
    assert (local.ap_positions.tolist(), local.side) == (points.tolist(), 82)
    grid = import_positions(table("x,y", points + np.array([320_000, 5_800_000])))
    assert grid.side < 100
    assert source_position(grid.origin, *grid.ap_positions[0]) == {"source_x_m": 320_010, "source_y_m": 5_800_020}
    assert source_text(grid.origin, *grid.ap_positions[0]) == "x = 320010 m, y = 5800020 m"
    assert source_text(local.origin, 10, 20) == ""


@pytest.mark.filterwarnings("ignore:x and y were taken as metres")
def test_a_file_past_the_limit_takes_a_window_or_a_sample(table):
    ues = table("name,x,y", [(f"u{index}", index, 5) for index in range(MAX_UES + 1)])
    with pytest.raises(InputError, match="Pick a window or a sample"):
        import_positions(ues=ues)
    with pytest.warns(UserWarning, match=f"Kept 3 of {MAX_UES + 1} UEs"):
        assert import_positions(ues=ues, window=(10, 0, 12, 9)).ue_names == ("u10", "u11", "u12")
    with pytest.warns(UserWarning, match="Kept 8 of"):
        first, again, other = (import_positions(ues=ues, sample_ues=8, seed=seed).ue_names for seed in (1, 1, 2))
    assert first == again != other


def test_a_window_can_cross_the_date_line(table):
    aps = table("name,lon,lat", [("west", 179.99, 0), ("far", 170, 0), ("east", -179.99, 0)])
    with pytest.warns(UserWarning, match="Kept 2 of 3"):
        assert import_positions(aps, window=(179, -1, -179, 1)).ap_names == ("west", "east")


@pytest.mark.parametrize(
    ("header", "rows", "options", "message"),
    [
        ("lat,lon", [(48, 11), (48.1, 11), (4.8, 11)], {}, "Row 4 lies farthest out"),
        ("x,y", [(144.95, -37.81), (144.96, -37.82)], {}, "If these are degrees"),
        ("x,y", [(1, 2), (30, 40)], {"window": (50, 50, 60, 60)}, "They lie in the window 1,2,30,40"),
        ("x,y", [(1, 2), (30, 40)], {"window": (60, 0, 0, 60)}, "inside out"),
        ("x,y", [(1, 2)], {"radio": np.eye(2)}, "must be a dmimo.Radio"),
        ("x,y", [(1, 2)], {"encoding": 1250}, "not a known encoding"),
        ("x,y", [(1, 2), (30, 40)], {"side": 20}, "side of the square must be a number from 38"),
    ],
)
def test_what_cannot_be_imported_is_explained(table, header, rows, options, message):
    with pytest.raises(InputError, match=message):
        import_positions(table(header, rows), **options)
