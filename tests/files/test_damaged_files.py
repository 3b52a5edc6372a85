"""Whatever is done to a file, its reader gives a scenario that can be saved and solved, or one line of InputError.

For a longer search, set DMIMO_FUZZ_ROUNDS (to 20000, say) and DMIMO_FUZZ_SEED.
"""

import gzip
import io
import json
import os
import random
import re
import zipfile
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from dmimo import InputError, Radio, Scenario, range_warnings, reference_snr_db, solve
from dmimo.files.background import background_pixels, background_uri
from dmimo.files.channels import ChannelOptions, read_channel
from dmimo.files.pairings import read_pairings
from dmimo.files.positions import PositionFile, Selection, read_sites, scenario_from_sites
from dmimo.files.scenario_file import dumps, loads
from dmimo.formulation.problem import Problem

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

ROUNDS = int(os.environ.get("DMIMO_FUZZ_ROUNDS", "80"))
SEED = os.environ.get("DMIMO_FUZZ_SEED", "1")
SCENARIOS = Path(__file__).parents[1] / "data" / "scenario_version_1"
INPUTS = SCENARIOS.with_name("inputs")
ODD_VALUES = [
    *("", "0", "-1", "0.5", "1e308", "-1e308", "1e-320", "1e999", "9" * 400, "NaN", "Infinity", "null", "true", "²"),
    *("[]", "{}", "[[]]", "[1,2]", "[[1],[2,3]]", '""', '"1"', '"\\ud800"', '"', "#", "1,5", "٣", "90", "180", "\n"),
]


def matrix(data, **options):
    return read_channel(data, ChannelOptions(**options), Radio()).network().scenario


def pairing(data):
    assert read_pairings(data, 3, 2)[0].shape[1:] == (3, 2)
    return Scenario.random(3, 2)


def positions(data):
    return scenario_from_sites(read_sites(PositionFile("sites", data)), Selection(), Scenario()).scenario


def picture(data):
    return Scenario(background=background_uri(data))


@pytest.fixture(scope="module")
def samples(saved):
    channel, pixels = np.array([[1 + 2j, -3], [0.5j, 4]]), np.arange(192, dtype=np.uint8).reshape(8, 8, 3)
    rows = [["name", "type", "x", "y"], ["Roof", "AP", 10.5, 20], ["Desk", "UE", 300, 45]]
    features = [
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [x, y]}, "properties": {"type": kind}}
        for _, kind, x, y in rows[1:]
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:3857"}}
    wide = np.stack([channel, 2 * channel])
    workspace = {"H": wide, "Hhat": wide, "C": np.ones((1, 1, 2, 2)), "gainOverNoisedB": channel.real, "tau_p": 2}
    workspace |= {"pilotIndex": [1, 2], "APpositions": [1j, 90], "UEpositions": [5, 40j], "rho_tot": 200}
    rays = {"cfr": wide.reshape(2, 1, 2, 1, 1, 2) / 1e5, "frequencies": [0, 1e6], "tx_pos": 9 * np.eye(2)}
    return {
        "workspace": (matrix, saved("mat", workspace)),
        "sionna": (partial(matrix, layout="sionna"), saved("npz", rays | {"rx_pos": np.eye(2)})),
        "deepmimo": (partial(matrix, layout="deepmimo"), saved("npy", wide[:, None] / 1e5)),
        "axes": (lambda text: matrix(saved("npy", wide), axes=text.decode("latin-1")), b"draw=0:2:1,ue=-1,ap*2"),
        "gains": (partial(matrix, gains="db"), b"UE,A,B\nLab,-72.5,\nDesk,-90,-61\n"),
        "stored workspace": (loads, dumps(matrix(saved("mat", workspace))).encode()),
        "stored gains": (loads, dumps(matrix(b"-72.5,\n-90,-61\n", gains="db")).encode()),
        "pairing": (pairing, b"1,0\n1,1\n0,0\n"),
        "listed pairing": (pairing, b"ap,ue\n1,1\n3,2\n"),
        "pairings": (pairing, saved("mat", {"D": np.ones((3, 2, 2))})),
        "scenario": (loads, (SCENARIOS / "campus.json").read_bytes()),
        "measured scenario": (loads, (SCENARIOS / "measured.json").read_bytes()),
        "metres": (positions, "\n".join(",".join(map(str, row)) for row in rows).encode()),
        "degrees": (positions, "Sites\ntype;lat;lon\nAP;48,15;11,57\nUE;48°9'10\"N;11,58 E\n".encode()),
        "spaced": (positions, b"# name x (km) y [m]\nAP1 0.01 20\n# users\nUE1 0.3 45\n"),
        "geojson": (positions, json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}).encode()),
        "workbook": (positions, saved("xlsx", {"Sites": rows})),
        "matrix text": (matrix, b",AP 1,AP 2\nUE 1,1+2i,-3\nUE 2,0.5j,4\n"),
        "matrix workbook": (matrix, saved("xlsx", {"H": [["1+2i", -3], [0.5, 4]]})),
        "npy": (matrix, saved("npy", channel)),
        "npz": (matrix, saved("npz", {"H": channel})),
        "mat": (matrix, saved("mat", {"H": channel, "note": "text"})),
        "compressed mat": (matrix, saved("mat", {"H": channel}, do_compression=True)),
        "no header": (
            positions,
            b"LTE,1,1,100,5,0,14.201,47.301,10,4,1,16,17,0\nGSM,1,1,1,6,0,14.2,47.3,1,4,1,1,1,0\n",
        ),
        "points": (positions, b'id,floor,geom\na,1,"SRID=25832;POINT (570000 6220000)"\nb,2,POINT (570100 6220050)\n'),
        "pairs": (positions, b'place\n"(47.301, 14.201)"\n"47.303, 14.205"\n'),
        "records": (positions, b'{"results": [{"name": "a", "geo": {"lat": 47.3, "lon": 14.2}}, {"name": "b"}]}'),
        "kml": (positions, (INPUTS / "kml-a.kml").read_bytes()),
        "gz": (positions, (INPUTS / "compressed-a.csv.gz").read_bytes()),
        "formulas": (positions, saved("xlsx", {"Sites": [["x", "y", "z"], [1, 2, "=A2"], [30, 4, "=A3"]]})),
        "position arrays": (positions, saved("mat", {"site": {"APpositions": [1j, 90], "ue_pos": [[5, 6]]}})),
        "links": (matrix, b"ue,ap,mag,phase_deg\n1,1,4.5,10\n1,2,0.8,20\n2,2,3.9,-30\n"),
        "mat 4": (matrix, saved("mat", {"H": channel, "note": "text"}, format="4")),
        "mat cell": (matrix, saved("mat", {"run": {"all": np.array([channel, "text"], object)}})),
        "png": (picture, saved("picture", pixels, format="png")),
        "gif": (picture, saved("picture", pixels, format="gif")),
        "jpeg": (picture, saved("picture", pixels, format="jpeg")),
    }


def damaged(data, dice):
    if data.startswith(b"\x1f\x8b") and dice.random() < 0.5:
        return gzip.compress(damaged(gzip.decompress(data), dice))
    if data.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(data)) and dice.random() < 0.7:
        return with_a_damaged_part(data, dice)
    for _ in range(dice.choice([1, 1, 1, 2, 4])):
        at = dice.randrange(len(data) + 1)
        value = dice.choice([*re.finditer(rb'"[^"]*"|\[[^\[\]]*\]|[\w.+-]+', data), re.match(b"", data)])
        mistyped = data[: value.start()] + dice.choice(ODD_VALUES).encode() + data[value.end() :]
        cut, changed = data[:at], data[:at] + dice.randbytes(1) + data[at + 1 :]
        spliced = data[:at] + data[max(0, at + dice.randint(-20, 20)) :]
        data = dice.choice([mistyped, mistyped, mistyped, cut, changed, spliced])
    return data


def with_a_damaged_part(data, dice):
    """The checksums stay right, so that the damage reaches the parser inside."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as target:
        chosen = dice.choice([name for name in source.namelist() if "sheet" in name or "doc" not in name])
        for name in source.namelist():
            target.writestr(name, damaged(source.read(name), dice) if name == chosen else source.read(name))
    return stream.getvalue()


def check_usable(scenario):
    assert loads(dumps(scenario).encode()) == scenario
    assert np.isfinite(reference_snr_db(scenario) or 0)
    range_warnings(scenario)
    background_pixels(scenario)
    if Problem.of(scenario).is_plain:  # the other kernels would take a minute to compile
        assert np.isfinite(solve(scenario, 100, "clust-1").sinr)


@pytest.mark.parametrize(
    "kind",
    [
        *("scenario", "measured scenario", "metres", "degrees", "spaced", "geojson", "workbook", "matrix text"),
        *("matrix workbook", "npy", "npz", "mat", "compressed mat", "png", "gif", "jpeg"),
        *("no header", "points", "pairs", "records", "kml", "gz", "formulas", "position arrays", "links", "mat 4"),
        *("mat cell", "workspace", "sionna", "deepmimo", "axes", "gains", "stored workspace", "stored gains"),
        *("pairing", "listed pairing", "pairings"),
    ],
)
def test_a_damaged_file(samples, kind, tmp_path):
    read, sample = samples[kind]
    read(sample)
    dice = random.Random(kind + SEED)
    for _ in range(ROUNDS):
        data = damaged(sample, dice)
        try:
            check_usable(read(data))
        except InputError as error:
            assert len(str(error).splitlines()) == 1 and len(str(error).encode()) < 500, data
        except Exception as error:
            (tmp_path / "damaged").write_bytes(data)
            error.add_note(f"The file is {tmp_path / 'damaged'}")
            raise
