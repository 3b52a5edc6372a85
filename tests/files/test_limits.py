"""A file past a limit is refused, and nothing large is allocated on the way."""

import gzip
import io
import json
import struct
import tracemalloc
import zipfile
import zlib

import numpy as np
import openpyxl
import pytest
from numpy.lib import format as npy

from dmimo import InputError, Radio, Scenario, load
from dmimo.base import limits
from dmimo.files.background import background_uri
from dmimo.files.channels import ChannelOptions, read_channel
from dmimo.files.positions import PositionFile, read_sites
from dmimo.files.scenario_file import dumps, loads


def matrix(data):
    return read_channel(data, ChannelOptions(), Radio()).network().scenario


def positions(data):
    return read_sites(PositionFile("sites", data))


def assert_refused(read, data, message):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(data)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 24 * 2**20


def test_a_large_file_is_not_read(tmp_path):
    with (tmp_path / "large.json").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    assert_refused(load, tmp_path / "large.json", "larger than the limit")


@pytest.mark.parametrize("read", [loads, positions])
def test_deep_json(read):
    assert_refused(read, b'{"a":' + b"[" * 100_000, "nested more than")


def test_brackets_in_a_name_are_no_nesting():
    scenario = Scenario().add_ap(1, 1, name='\\"' + "[{" * limits.MAX_JSON_DEPTH)
    assert loads(dumps(scenario)) == scenario


@pytest.mark.parametrize(
    ("read", "data", "message"),
    [
        (positions, b"x,y\n" + b"1,2\n" * (limits.MAX_TABLE_ROWS + 1), "past the limit"),
        (matrix, b"1\n" * (limits.MAX_UES + 1), "limits are"),
        (matrix, b"1," * 5000, "past the limits"),
        (matrix, b"1 " * 4_000_000, "Row 1 is past the limit"),
        (positions, b"<kml>" + b"<Placemark/>" * (limits.MAX_TABLE_ROWS + 1), "past the limit"),
        (positions, b"<kml>" + b"<a>" * 1000, "nested more than"),
        (positions, b'<?xml version="1.0"?><!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        (positions, b'{"features":[' + b'{"type":"Feature"},' * (limits.MAX_TABLE_ROWS + 1), "past the limit"),
        (loads, b'{"a":[' + b"1," * (limits.MAX_FILE_VALUES + 1), "past the limit"),
    ],
    ids=["rows", "ues", "aps", "line", "placemarks", "deep kml", "entities", "features", "json values"],
)
def test_too_many_values(read, data, message):
    assert_refused(read, data, message)


def sites_file(kind, points):
    if kind == "csv":
        return "\n".join(f"{x},{y}" for x, y in [("x", "y"), *points]).encode()
    if kind == "geojson":
        features = [{"geometry": {"type": "Point", "coordinates": point}} for point in points]
        return json.dumps({"type": "FeatureCollection", "features": features}).encode()
    workbook, stream = openpyxl.Workbook(), io.BytesIO()
    for row in [("x", "y"), *points]:
        workbook.active.append(row)
    workbook.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("kind", ["csv", "geojson", "xlsx"])
def test_too_many_nodes_are_refused_before_the_last_row_is_read(kind):
    points = [(1, 2)] * (limits.MAX_APS + limits.MAX_UES)
    assert len(read_sites(PositionFile("sites", sites_file(kind, points)), keeps_all=True).nodes) == len(points)
    file = PositionFile("sites", sites_file(kind, [*points, *points[:100], ("last", 2)]))
    with pytest.raises(InputError, match="Pick a window or a sample"):
        read_sites(file, keeps_all=True)
    with pytest.raises(InputError, match="'last'"):
        read_sites(file)


def test_a_huge_value_is_not_written_out_for_its_message():
    assert_refused(lambda name: Scenario().add_ap(0, 0, name=name), "a b " * 4_000_000, "at most 200 characters")
    assert_refused(lambda side: Scenario(side=side), [1.5] * 2_000_000, r"not \[1.5, 1.5")


def test_a_gz_file_that_expands_too_far():
    with pytest.raises(InputError, match="Unpacked, the file is larger than the limit"):
        positions(gzip.compress(bytes(2**20)) * 900)


def test_a_zip_that_expands_too_far():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("H.npy", bytes(limits.MAX_EXPANDED_BYTES + 1))
    for read in (matrix, positions):
        assert_refused(read, stream.getvalue(), "expands past the limit")


@pytest.mark.parametrize(
    ("part", "element", "count"),
    [
        ("xl/worksheets/sheet1.xml", b"<c/>", limits.MAX_WORKBOOK_ELEMENTS),
        ("xl/styles.xml", b"<xf/>", limits.MAX_WORKBOOK_STYLE_ELEMENTS),
    ],
)
def test_a_workbook_with_too_many_empty_elements(part, element, count):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(part, element * (count + 1))
    assert_refused(positions, stream.getvalue(), "past the limit on its cells or its styles")


def test_an_array_that_declares_a_huge_shape():
    stream = io.BytesIO()
    npy.write_array_header_1_0(stream, {"descr": "<c16", "fortran_order": False, "shape": (10**6, 10**6)})
    assert_refused(matrix, stream.getvalue(), "past the limit")


def test_a_matlab_variable_that_expands_too_far(saved):
    body = zlib.compress(struct.pack("<II", 14, 2**31))
    data = saved("mat", {}) + struct.pack("<II", 15, len(body)) + body
    assert_refused(matrix, data, "expands past the limit")


@pytest.mark.parametrize("side", [7000, 30_000])
def test_a_picture_with_too_many_pixels(saved, side):
    data = bytearray(saved("picture", np.zeros((1, 1), np.uint8), format="bmp"))
    struct.pack_into("<ii", data, 18, side, side)
    assert_refused(background_uri, bytes(data), "million pixels")
