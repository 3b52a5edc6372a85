import json

import pyproj
import pytest

from dmimo import InputError
from dmimo.files.positions import PositionFile, read_sites


def feature(coordinates, kind="Point", **properties):
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


def sites_in(*features, **members):
    document = {"type": "FeatureCollection", "features": features, **members}
    return read_sites(PositionFile("sites.geojson", json.dumps(document).encode()))


def test_points_keep_their_names_and_kinds():
    sites = sites_in(
        feature([8.5, 47.4, 410], Name="Roof", type="ap"),
        feature([[8.6, 47.5], [8.7, 47.6]], "MultiPoint", type="UE"),
        feature([[8, 47], [9, 48]], "LineString"),
    )
    found = [(site.name, site.kind, site.east, site.north) for site in sites.nodes]
    assert found == [("Roof", "AP", 8.5, 47.4), ("", "UE", 8.6, 47.5), ("", "UE", 8.7, 47.6)]
    assert sites.geographic
    assert sites.notes == ["sites.geojson: Left out 1 feature with a line or an area."]


def test_a_named_coordinate_system_is_converted():
    mercator = pyproj.Transformer.from_crs(4326, 3857, always_xy=True).transform(8.5, 47.4)
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}
    (site,) = sites_in(feature(mercator), crs=crs).nodes
    assert (site.east, site.north) == pytest.approx((8.5, 47.4))


def test_large_coordinates_are_metres_and_the_note_says_so():
    sites = sites_in(feature([500, 700]), feature([900, 20]))
    assert not sites.geographic
    assert "read as metres" in sites.notes[0]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", 4326),
        ("urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5799", 25832),
        ("urn:ogc:def:crs,crs:OGC:1.3:CRS84,crs:EPSG::5773", 4326),
        ("EPSG:25832+5799", 25832),
        ("EPSG:7416", 25832),
        ("EPSG:9707", 4326),
        ("urn:ogc:def:crs:EPSG:6.6:4979", 4326),
        ("http://www.opengis.net/def/crs/EPSG/0/4258", 4326),
    ],
)
def test_a_datum_of_heights_leaves_the_map_as_it_is(name, code):
    point = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(10.1, 56.15)
    (site,) = sites_in(feature([*point, 31]), crs={"properties": {"name": name}}).nodes
    assert (site.east, site.north) == pytest.approx((10.1, 56.15))


def test_a_datum_of_heights_alone_is_no_map():
    with pytest.raises(InputError, match="EPSG:5773 is not known as one of a map"):
        sites_in(feature([10, 56]), crs={"properties": {"name": "EPSG:5773"}})


def test_a_feature_without_a_position_is_left_out():
    sites = sites_in({"type": "Feature", "geometry": None}, feature([1, 2]), feature([]))
    assert len(sites.nodes) == 1
    assert sites.notes == ["sites.geojson: Left out 2 features without a position: feature 1, 3."]


@pytest.mark.parametrize(
    ("broken", "message"),
    [
        (feature([-37.8, 144.9]), "Feature 2: the latitude 144.9"),
        (feature([1, "2"]), "Feature 2: a coordinate must be a number"),
        (feature([1]), "Feature 2 must have coordinates"),
        ({"type": "Feature", "geometry": {"type": "Circle"}}, "Feature 2 has no Point"),
    ],
)
def test_a_broken_feature_is_named(broken, message):
    with pytest.raises(InputError, match=message):
        sites_in(feature([1, 2]), broken)
