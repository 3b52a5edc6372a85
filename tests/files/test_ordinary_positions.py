"""Positions as cell databases, regulators, cities and testbeds publish them."""

import gzip
import io
import json
import math
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pytest

import dmimo
from dmimo import InputError
from dmimo.cli import main
from dmimo.files.imported import Doubt
from dmimo.files.positions import PositionFile, read_sites
from dmimo.files.positions.preview import first_rows

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text())
PLACES = [(14.201, 47.301), (14.2052, 47.3031), (14.1987, 47.3055)]


def imported(name, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return dmimo.import_positions(INPUTS / name, **options), " ".join(str(one.message) for one in caught)


def sites_in(data, columns=None, **options):
    return read_sites(PositionFile("sites", data.encode() if isinstance(data, str) else data, columns), **options)


def places_in(data, columns=None, **options):
    return [(round(site.east, 7), round(site.north, 7)) for site in sites_in(data, columns, **options).nodes]


def table(header, row):
    return "\n".join([*filter(None, [header]), *(row.format(lon=lon, lat=lat) for lon, lat in PLACES)])


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


@pytest.mark.parametrize("name", [name for name, case in EXPECTED.items() if "aps" in case["right"]])
def test_the_nodes_and_their_distance(name):
    scenario, right = imported(name)[0], EXPECTED[name]["right"]
    assert (len(scenario.aps), len(scenario.ues)) == (right["aps"], 0)
    assert math.dist(*scenario.ap_positions[:2]) == pytest.approx(right["distance_ap1_ap2_m"], abs=0.06)


def test_a_row_without_a_position_is_reported():
    assert "Left out 1 row without a position: row 4" in imported("blank-position-a.csv")[1]
    assert places_in(table("lon,lat", "{lon},{lat}") + "\n0,0") == PLACES


def test_a_row_of_totals_is_no_node():
    assert places_in("name,x,y\na,1,2\nb,3,4\nTotal,4,6") == [(1, 2), (3, 4)]


def test_points_that_may_set_off_thousands_are_a_doubt():
    assert "If they are thousands" in sites_in("x,y\n1.200,800", unit="m").notes[0]
    assert sites_in("x,y\n1.200,800.000", unit="m").notes == []


def test_a_name_in_another_language():
    assert imported("names-a.csv")[0].ap_names == ("Borne 1", "Borne 2", "Borne 3")


def test_sectors_and_bands_are_noticed_and_can_be_merged():
    scenario, notes = imported("colocated-a.csv")
    assert len(scenario.aps) == 18 and "The 18 APs stand at only 3 places" in notes and "--merge" in notes
    scenario, notes = imported("colocated-a.csv", merge=True)
    assert scenario.ap_names == ("S0-0", "S1-0", "S2-0") and notes == "18 rows were merged into 3 sites."
    assert math.dist(*scenario.ap_positions[:2]) == pytest.approx(394.2, abs=0.06)


def test_floors_are_noticed_and_one_can_be_picked():
    assert "3 floors were laid on one plane" in imported("floors-a.csv")[1]
    for floor in (1, "01"):
        scenario, notes = imported("floors-a.csv", floor=floor)
        assert scenario.ap_names == ("A1", "B1") and notes == "Kept 2 of 5 APs."
    with pytest.raises(InputError, match="The floors are '00', '01', '02'"):
        imported("floors-a.csv", floor=7)
    assert sites_in("x,y,level\n1,2,0\n3,4,1").floors == ["0", "1"]
    assert sites_in("x,y,level\n1,2,-60\n3,4,-71").floors == []


def test_the_assumed_unit_is_said_and_another_can_be_given():
    notes = imported("units-a.xlsx")[1]
    assert "x and y were taken as metres" in notes and "give the unit mm (--unit or unit=)" in notes
    scenario, notes = imported("units-a.xlsx", unit="mm")
    assert math.dist(*scenario.ap_positions[:2]) == pytest.approx(5) and not notes
    towns = "X,Y\n14.2013,47.3011\n16.3725,48.2083\n"
    assert "look like degrees" in sites_in(towns).notes[0] and sites_in(towns, unit="deg").geographic
    for plausible in ("x,y\n1.5,2\n3.25,4", "x,y\n320010,5800020\n326000,5804000"):
        assert not isinstance(sites_in(plausible).notes[0], Doubt)
    assert places_in("x_km,y_km\n1,2", unit="mm") == [(1000, 2000)]


@pytest.mark.parametrize(
    ("title", "values", "kinds"),
    [
        ("category", "Mobile Mobile Mobile", "AP AP AP"),
        ("type", "Tower Mobile Tower", "AP AP AP"),
        ("type", "BTS Rooftop BTS", "AP AP AP"),
        ("type", "UE UE UE", "UE UE UE"),
        ("role", "tx rx rx", "AP UE UE"),
        ("type", "BS mobile mobile", "AP UE UE"),
    ],
)
def test_a_description_of_sites_is_no_kind(title, values, kinds):
    text = f"{title},x,y\n" + "".join(f"{value},1,2\n" for value in values.split())
    assert [site.kind for site in sites_in(text).nodes] == kinds.split()


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("CurrentLatitude,CurrentLongitude", "{lat},{lon}"),
        ("SITELONGITUDE;SITELATITUDE", "{lon};{lat}"),
        ("X_ITM,Y_ITM,max x,max y", "{lon},{lat},1,1"),
        ("N,E", "{lat},{lon}"),
        ("Breite;Länge", "{lat};{lon}"),
        ("id,the_geom", "a,POINT ({lon} {lat})"),
        ("WKT", "POINT Z ({lon} {lat} 30)"),
        ("", "POINT({lon} {lat})"),
        ("id;Geo Point", "a;{lat}, {lon}"),
        ("Location", '"({lat}, {lon})"'),
        ("id,lon/lat", 'a,"{lon},{lat}"'),
        ("id\tplace", "a\t{lat}° N, {lon}° E"),
        ("id;shape", 'a;{{"coordinates": [{lon}, {lat}], "type": "Point"}}'),
        ("", "{lon}+{lat}i"),
    ],
)
def test_titles_and_columns_of_points(header, row):
    assert places_in(table(header, row)) == PLACES


def test_an_angle_that_is_spread_over_columns():
    header = "LAT_DEG,LAT_MIN,LAT_SEC,LAT_DIR,LONG_DEG,LONG_MIN,LONG_SEC,LONG_DIR\n"
    assert places_in(header + "40,30,36,N,73,15,0,W") == [(-73.25, 40.51)]


@pytest.mark.parametrize(
    ("header", "row", "columns"),
    [
        ("Ort;Hoch;Quer", "a;{lat};{lon}", {"lat": "hoch", "lon": "Quer", "name": "Ort"}),
        ("Survey, March\nOrt;Hoch;Quer", "a;{lat};{lon}", "lat=2, lon=3, name=1"),
        ("", "a,{lat},{lon}", {"latitude": 2, "longitude": 3, "name": 1}),
        ("", "a   {lat}  {lon}", "lat=2,lon=3,name=1"),
        (",0,1", "a,{lon},{lat}", "x=2,y=3,name=1"),
        ("id,tx_lat,tx_lon,rx_lat,rx_lon", "a,1,1,{lat},{lon}", "lat=rx_lat,lon=rx_lon"),
    ],
)
def test_picked_columns_are_the_way_through(header, row, columns):
    with pytest.raises(InputError, match="--columns or columns="):
        sites_in(table(header, row))
    assert places_in(table(header, row), columns) == PLACES
    assert [site.name for site in sites_in(table(header, row), columns).nodes] == ["a"] * 3
    assert first_rows(table(header, row).encode(), None).rows[0][0] == "a"


def test_a_pair_in_the_other_order_is_a_doubt_and_can_be_picked():
    text = table("id;where", "a;{lon}, {lat}")
    assert isinstance(sites_in(text).notes[0], Doubt)
    assert places_in(text, "lonlat=where") == PLACES


@pytest.mark.parametrize(
    ("columns", "message"),
    [("x=a,y=c", "no column 'c'. The titles are 'a', 'b'"), ("x=1", "Pick x and y"), ("z=1", "role"), (5, "Name the")],
)
def test_picks_that_do_not_fit(columns, message):
    with pytest.raises(InputError, match=message):
        sites_in("a,b\n1,2", columns)


def test_the_command_takes_columns_for_each_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("aps.csv").write_text("a,2,1000,2000\nb,2,1000,2000\nc,3,0,0\n")
    Path("ues.csv").write_text("3000,4000\n")
    Path("titled.csv").write_text("y,x\n4000,3000\n")
    common = "import --aps aps.csv --columns x=3,y=4,floor=2 --unit mm --floor 2 --merge"
    for index, ues in enumerate(("--ues ues.csv --ue-columns x=1,y=2", "--ues titled.csv")):
        assert main(f"{common} {ues} -o {index}.json".split()) == 0
        scenario = dmimo.load(f"{index}.json")
        assert (scenario.ap_positions.tolist(), scenario.ue_positions.tolist()) == ([[1, 2]], [[3, 4]])


@pytest.mark.parametrize("kind", ["npz", "mat"])
def test_arrays_that_are_named_for_their_kinds(saved, kind):
    data = saved(kind, {"H": np.ones((2, 3)), "APpositions": [[1 + 2j], [30 + 4j]], "ue_pos": [[5, 6, 1.5]]})
    assert [(s.kind, s.east, s.north) for s in sites_in(data).nodes] == [("AP", 1, 2), ("AP", 30, 4), ("UE", 5, 6)]
    two = saved(kind, {"old": [[1, 2]], "new": [[1, 2, 3, 4], [5, 6, 7, 8]]})
    with pytest.raises(InputError, match="sheet=NAME"):
        sites_in(two)
    assert places_in(two, "sheet=new") == [(1, 5), (2, 6), (3, 7), (4, 8)]


def test_a_file_inside_an_archive():
    text, kml = table("lon,lat", "{lon},{lat}"), (INPUTS / "kml-a.kml").read_bytes()
    joined = gzip.compress(text[:12].encode()) + gzip.compress(text[12:].encode())
    beside = {"a/sites.csv": text, "__MACOSX/a/._sites.csv": "x", "a/notes.txt": "March"}
    for data in (joined, zipped(beside), zipped({"doc.kml": kml, "files/pin.png": "x"})):
        assert places_in(data) == PLACES
    with pytest.raises(InputError, match=r"holds 'a\.csv', 'b\.csv'"):
        sites_in(zipped({"a.csv": text, "b.csv": text}))


def test_placemarks_keep_names_folders_and_data():
    def mark(name, shape):
        data = '<ExtendedData><Data name="floor"><value>2</value></Data></ExtendedData>'
        return f"<Placemark><name><![CDATA[{name}]]></name>{data}{shape}</Placemark>"

    point = "<Point><gx:drawOrder>1</gx:drawOrder><coordinates>\n 14.2, 47.3,0 </coordinates></Point>"
    line = "<LineString><coordinates>1,2 3,4</coordinates></LineString>"
    folders = [("APs", mark("Café", point) + mark("Path", line)), ("Users", mark("Desk", point) + mark("Lost", ""))]
    body = "".join(f"<Folder><name>{name}</name>{marks}</Folder>" for name, marks in folders)
    sites = sites_in(f'<?xml version="1.0" encoding="ISO-8859-1"?><kml>{body}</kml>'.encode("latin-1"))
    found = [(site.name, site.kind, site.east, site.north, site.floor) for site in sites.nodes]
    assert found == [("Café", "AP", 14.2, 47.3, "2"), ("Desk", "UE", 14.2, 47.3, "2")]
    assert "1 placemark with a line" in sites.notes[0] and "1 placemark without a position" in sites.notes[1]


def test_a_json_list_of_records():
    assert places_in(json.dumps([{"id": 1, "geo": {"lon": lon, "lat": lat}} for lon, lat in PLACES])) == PLACES


def test_formulas_count_only_with_saved_values():
    with pytest.raises(InputError, match="Row 3 holds formulas with no saved values"):
        imported("formulas-a.xlsx")
    with zipfile.ZipFile(INPUTS / "formulas-a.xlsx") as book:
        parts = {name: book.read(name).replace(b"<v />", b"<v></v>") for name in book.namelist()}

    def with_value(value):
        return zipped({name: part.replace(b"<v></v>", b"<v>%d</v>" % value) for name, part in parts.items()})

    assert places_in(with_value(110)) == [(10, 20), (110, 110), (50, 60)]
    with pytest.raises(InputError, match="no saved values"):
        sites_in(with_value(0))  # as programs that cannot calculate save them


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ((INPUTS / "called-damaged-a.esx").read_bytes(), "an Ekahau project"),
        (zipped({"a.shp": "", "a.dbf": ""}), "a zipped shapefile"),
        (zipped({"mimetype": "", "META-INF/manifest.xml": ""}), "an OpenDocument file"),
        (b"SQLite format 3\0", "a GeoPackage"),
        (b"\xd0\xcf\x11\xe0", "an old or a password-protected workbook"),
        (b"%PDF-1.7", "a PDF"),
        (b'<?xml version="1.0"?><gpx>', "GPX"),
        (bytes(range(256)), "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_named_with_those_that_are(data, name):
    with pytest.raises(InputError, match=f"This file is {name}.*Positions are read from CSV"):
        sites_in(data)
