"""Tables of positions, as people save them."""

import io

import openpyxl
import pytest

from dmimo import InputError
from dmimo.base.limits import MAX_TABLE_ROWS
from dmimo.files.positions import PositionFile, read_sites

CLEAN = "name,type,x,y\nCafé,AP,10.5,20\nRoof,AP,1200.25,40\nDesk,UE,30,45.75\n"
NODES = [("Café", "AP", 10.5, 20), ("Roof", "AP", 1200.25, 40), ("Desk", "UE", 30, 45.75)]
ROWS = [["name", "type", "x", "y"], *NODES]


def sites_in(data, **options):
    return read_sites(PositionFile("sites.csv", data.encode() if isinstance(data, str) else data), **options)


def nodes_in(data, **options):
    return [(site.name, site.kind, site.east, site.north) for site in sites_in(data, **options).nodes]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert nodes_in(CLEAN.encode(encoding)) == NODES


def test_a_guessed_code_page_is_reported_and_can_be_named():
    data = CLEAN.replace("Café", "Łódź").encode("cp1250")
    assert "Windows-1252" in sites_in(data).notes[0]
    assert nodes_in(data, encoding="cp1250")[0][0] == "Łódź"


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(CLEAN.replace(",", "\t"), id="tabs"),
        pytest.param(CLEAN.replace(",", "   "), id="aligned"),
        pytest.param(CLEAN.replace(",", ";").replace(".", ","), id="decimal commas"),
        pytest.param("sep=;\n" + CLEAN.replace(",", ";"), id="sep line"),
        pytest.param(CLEAN.replace("\n", "\r\n"), id="windows lines"),
        pytest.param(CLEAN.replace("\n", "\r"), id="old mac lines"),
        pytest.param(CLEAN.replace("name,type,x,y", "NAME,Type,X,Y").replace("AP", "ap"), id="letter case"),
        pytest.param(CLEAN.replace(",", " ,\u00a0 "), id="stray spaces"),
        pytest.param(CLEAN.replace("\n", "\n\n,,,\n"), id="empty rows"),
        pytest.param(CLEAN.replace("\n", ",,\n"), id="empty columns"),
        pytest.param('Survey of the 5" masts, March\n\n' + CLEAN, id="title"),
        pytest.param(CLEAN.replace("Desk", "# the users\nDesk"), id="comment"),
        pytest.param(CLEAN.replace("1200.25", '"1,200.25"'), id="thousands"),
        pytest.param(CLEAN.replace("10.5", '="10.5"').replace("45.75", "'45.75"), id="numbers kept as text"),
        pytest.param(CLEAN.replace("x,y", "Easting (m),Northing (m)"), id="units in titles"),
        pytest.param(CLEAN.replace("AP", "Base station").replace("UE", "users"), id="other words for the kinds"),
        pytest.param(CLEAN.replace("type", "AP/UE"), id="a type column of another title"),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(text):
    assert nodes_in(text) == NODES


@pytest.mark.parametrize("titles", ["lat,lon", "LATITUDE,LONGITUDE", "Lat,Lng", "lat,long", "gpsLat (°),gpsLon (°)"])
def test_degrees_are_found_among_unrelated_columns(titles):
    sites = sites_in(f"site_id,max x,{titles},name,area_id\n7,1,-37.8,144.9,Tower,2\n")
    assert sites.geographic
    assert [(site.name, site.east, site.north) for site in sites.nodes] == [("Tower", 144.9, -37.8)]


@pytest.mark.parametrize("latitude", ["-37,815", "−37.815", "37.815 S", "S37.815", "37°48'54\"S", "-37 48.9"])
def test_angles_as_people_write_them(latitude):
    assert sites_in(f"lat;lon\n{latitude};1\n").nodes[0].north == pytest.approx(-37.815)


def test_a_unit_in_the_title_is_converted():
    assert nodes_in("x_km,y [ft]\n1.5,100\n") == [("", "AP", 1500, pytest.approx(30.48))]


def test_between_spaces_a_unit_is_no_column_and_a_short_row_is_reported():
    assert nodes_in("# x (km) y [m] z (m)\n1.5 20 30\n") == [("", "AP", 1500, 20)]
    assert sites_in("x (m) y (m) z (m)\n10 20 30\n# checked\n").notes == ["sites.csv: Left out 1 comment row."]
    assert nodes_in("x y (remark)\n1 2 roof\n") == [("", "AP", 1, 2)]
    assert "Row 2 has fewer values than the header" in sites_in("Site name x y z\nRoof 1 2 3\n").notes[0]


def test_inches_and_degrees_in_a_title_are_not_read_as_metres():
    assert nodes_in("x (in),y in m\n100,100\n") == [("", "AP", pytest.approx(2.54), 100)]
    for titles in ("x (deg),y (deg)", "X [°],Y [°]"):
        assert sites_in(f"{titles}\n144.9,-37.8\n").geographic


def test_names_can_tell_the_kinds_but_a_description_of_sites_cannot():
    assert [node[1] for node in nodes_in("name,x,y\nAP1,0,0\nUE 1,5,5\nue_2,9,9\n")] == ["AP", "UE", "UE"]
    assert [node[1] for node in nodes_in("structure,x,y\nTower,0,0\nMobile,5,5\n")] == ["AP", "AP"]
    with pytest.raises(InputError, match="Row 4, column 1: the type is 'EU'"):
        nodes_in("device,x,y\nAP,0,0\nUE,5,5\nEU,9,9\n")


def test_whatever_is_left_out_is_reported():
    notes = sites_in("My survey\n" + CLEAN + "# checked\nPlanned,AP,5,\nLost,UE,NaN,NaN\nTotal,,,\n", unit="m").notes
    assert notes == [
        "sites.csv: Left out 1 row above the header.",
        "sites.csv: Left out 1 comment row.",
        "sites.csv: Left out 3 rows without a position: row 7, 8, 9.",
    ]
    assert nodes_in(CLEAN + "# 4,UE,1,2\n")[-1] == ("# 4", "UE", 1, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("30", "3O"), "Row 4, column 3: the x must be a number, not '3O'"),
        (CLEAN.replace("30", '"1,234"'), "Row 4, column 3: in '1,234', the mark could set off decimals or thousands"),
        (CLEAN.replace("10.5", "10,5"), "Row 2, column 5: '20' has no header"),
        (CLEAN.replace("UE", "relay"), "Row 4, column 2: the type is 'relay'"),
        (CLEAN.replace("Roof", '"Roof'), "Row 3 has a quotation mark"),
        ("x,y\n,\nNA,NA\n", "No row has a position"),
        ("lat,lon\n144.9,-37.8\n", "Row 2, column 1: the latitude 144.9 is outside ±90. Check that the two are not"),
        ("lat,latitude,lon\n1,1,1\n", "column 1 .* and column 2 .* could both be the latitude"),
        ("1,2\n3,4\n", "There is no header. Pick the columns .--columns or columns=."),
        ("x,y\n", "nothing under the header"),
        (" \n", "empty"),
    ],
)
def test_what_is_broken_or_ambiguous_is_located(text, message):
    with pytest.raises(InputError, match=f"^sites.csv: .*{message}"):
        sites_in(text)


def test_a_workbook_with_a_title_and_a_sheet_of_notes(saved):
    data = saved("xlsx", {"Read me": [["Surveyed in March"]], "Sites": [["Campus"], [], *ROWS]})
    assert nodes_in(data) == NODES
    assert "Sheet 'Read me' has no positions" in sites_in(data, unit="m").notes[-1]


def test_a_format_far_below_the_data_is_no_row():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in ROWS:
        book.active.append(row)
    book.active.row_dimensions[2 * MAX_TABLE_ROWS].height = 30
    book.save(stream)
    assert nodes_in(stream.getvalue()) == NODES


def test_sheets_can_name_the_kinds(saved):
    rows = [["id", "x", "y"], [10003026, 1, 2]]
    assert nodes_in(saved("xlsx", {"APs": rows, "Users": rows})) == [("10003026", "AP", 1, 2), ("10003026", "UE", 1, 2)]
    with pytest.raises(InputError, match="all hold positions"):
        sites_in(saved("xlsx", {"Old": rows, "New": rows}))


def test_a_fault_in_a_workbook_names_its_sheet(saved):
    with pytest.raises(InputError, match="Sheet 'Sites': Row 5 holds formulas with no saved values"):
        sites_in(saved("xlsx", {"Sites": [*ROWS, ["Lab", "UE", "=1+1", 2]]}))


def test_two_files_give_the_two_kinds():
    aps, ues = PositionFile("a", b"x,y\n1,2"), PositionFile("u", b"x,y\n3,4")
    assert [(site.kind, site.east) for site in read_sites(aps, ues).nodes] == [("AP", 1), ("UE", 3)]
    typed = PositionFile("both", CLEAN.encode())
    assert len(read_sites(typed, typed).nodes) == 3
    with pytest.raises(InputError, match="One file is in metres"):
        read_sites(aps, PositionFile("u", b"lat,lon\n3,4"))
