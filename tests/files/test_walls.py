"""Walls from GeoJSON."""

import json

import numpy as np
import pyproj
import pytest
import shapely

import dmimo
from dmimo import InputError, Scenario
from dmimo.files.walls import with_walls_from
from dmimo.network.ground import Origin
from dmimo.network.walls import ends_of

FLOOR = Scenario(side=60, depth=25)


def feature(coordinates, kind="LineString", **properties):
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more}).encode()


def room(west, south, east, north, **properties):
    return feature([[[west, south], [east, south], [east, north], [west, north]]], "Polygon", **properties)


def test_lines_outlines_and_what_they_are_made_of(tmp_path):
    path = tmp_path / "plan.geojson"
    path.write_bytes(
        collection(
            feature([[1, 1, 3], [1, 1, 3], [9, 1, 3]], Material=" Coated Glass"),
            feature([[[1, 2], [9, 2]]], "MultiLineString", material="brick", **{"Loss (dB)": "4,5 dB"}),
            feature([[1, 3], [9, 3]], material="", loss_db=None),
            feature([5, 5], "Point"),
        )
    )
    with pytest.warns(UserWarning, match="1 feature") as caught:
        walls = dmimo.import_walls(FLOOR.add_wall(0, 9, 5, 9), path, material="wood").walls
    assert {wall.y1: (wall.material, wall.loss_db) for wall in walls} == {
        9: ("light", None),
        1: ("coated-glass", None),
        2: (None, 4.5),
        3: ("wood", None),
    }
    assert [wall.id for wall in walls] == [1, 2, 3, 4]
    assert len(caught) == 2


def test_the_wall_between_two_rooms_counts_once_as_the_heavier():
    data = collection(room(0, 0, 10, 10, loss_db=3), room(10, 4, 20, 8, loss_db=7))
    imported = with_walls_from(FLOOR, data)
    between = sorted((*sorted((w.y1, w.y2)), w.loss_db) for w in imported.scenario.walls if w.x1 == w.x2 == 10)
    assert between == [(0, 4, 3), (4, 8, 7), (8, 10, 3)]
    assert imported.notes == ["Left out what another wall already covers, of 1 wall."]
    assert with_walls_from(imported.scenario, data).scenario == imported.scenario


@pytest.mark.parametrize("seed", range(5))
def test_cutting_and_merging_agree_with_shapely(seed):
    lines = (5 * np.random.default_rng(seed).integers(-1, 7, (60, 2, 2))).tolist()
    walls = with_walls_from(Scenario(side=25, depth=20), collection(*map(feature, lines))).scenario.walls
    expected = shapely.union_all(shapely.linestrings(lines), grid_size=1e-9).intersection(shapely.box(0, 0, 25, 20))
    found = shapely.multilinestrings(ends_of(walls))
    assert found.length == pytest.approx(expected.length, abs=1e-3)
    assert shapely.hausdorff_distance(found, shapely.union_all([p for p in expected.geoms if p.length])) < 1e-4


def test_walls_land_where_imported_positions_did(tmp_path):
    degrees = [[11.5670, 48.1490], [11.5680, 48.1496]]
    (tmp_path / "aps.csv").write_text("lon,lat\n" + "\n".join(f"{lon},{lat}" for lon, lat in degrees))
    site = dmimo.import_positions(tmp_path / "aps.csv")
    utm = list(pyproj.Transformer.from_crs(4326, 32632, always_xy=True).itransform(degrees))
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}
    for data in (collection(feature(degrees)), collection(feature(utm), crs=crs)):
        assert ends_of(with_walls_from(site, data).scenario.walls)[0] == pytest.approx(site.ap_positions, abs=1e-3)
    shifted = with_walls_from(FLOOR.replace(origin=Origin(5000, 700)), collection(feature([[5001, 702], [5009, 702]])))
    assert ends_of(shifted.scenario.walls).tolist() == [[[1, 2], [9, 2]]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"[1]", "not GeoJSON"),
        (collection(feature([1, 2], "Point")), "no lines"),
        (collection(7), "Feature 1 is not a JSON object"),
        (collection(feature([1, 2])), "coordinates of feature 1"),
        (collection(feature([[1, 2], [3, "x"]])), "Feature 1: a coordinate"),
        (collection(feature([[1, 2], [9, 2]], material="brick")), "unknown material 'brick'"),
        (collection(feature([[1, 2], [9, 2]], loss_db=-3)), "Feature 1: the loss"),
        (collection(feature([[1000, 2000], [9000, 2000]])), "Read as metres, no wall lies within the 60 × 25 m"),
        (collection(feature([[11.567, 18.149], [11.568, 18.149]])), "degrees"),
        (collection(feature([[n / 100, n % 2] for n in range(5000)])), "limit of 2,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_will_not_do(data, message):
    with pytest.raises(InputError, match=message):
        with_walls_from(FLOOR, data)
