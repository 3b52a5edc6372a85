import io
import math

import numpy as np
import pytest

from dmimo import InputError, Radio, import_channel
from dmimo.base.limits import MAX_UES
from dmimo.files.channels import ChannelOptions, read_channel

H = np.array([[1 + 2j, -3.5, 0.25j], [40 - 0.5j, 0, 1e3 + 6j]])
TEXT = "1+2i,-3.5,0.25i\n40-0.5i,0,1e3+6i\n"


def matrix_in(data, **options):
    data = data.encode() if isinstance(data, str) else data
    return read_channel(data, ChannelOptions(**options), Radio()).measured.values


def notes_on(data):
    return read_channel(data, ChannelOptions(), Radio()).notes


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(TEXT, id="matlab"),
        pytest.param(TEXT.replace("i", "j"), id="python"),
        pytest.param(TEXT.upper().replace("\n", "\r\n\r\n"), id="capitals and empty rows"),
        pytest.param(TEXT.replace(",", ";").replace(".", ","), id="decimal commas"),
        pytest.param(TEXT.replace(",", "\t").encode("utf-16"), id="unicode text"),
        pytest.param("  1 + 2i   -3.5   0 + 0.25i\n 40 - 0.5i   0   1e3 + 6i\n", id="matlab's display"),
        pytest.param("Measured in March\n" + TEXT, id="title"),
        pytest.param(",AP 1,AP 2,AP 3\nUE 1,1+2i,-3.5,0.25i\nUE 2,40-0.5i,0,1e3+6i\n", id="labels"),
        pytest.param(",0,1,2\n0,(1+2j),(-3.5+0j),0.25j\n1,(40-0.5j),0j,(1000+6j)\n", id="pandas"),
        pytest.param("UE,AP1,AP2,AP3\n1,1+2i,-3.5,0.25i\n2,40-0.5i,0,1e3+6i\n", id="numbered rows"),
        pytest.param("User ID,Roof,Mast,Hall\n17,1+2i,-3.5,0.25i\n4,40-0.5i,0,1e3+6i\n", id="ids"),
        pytest.param(
            "AP id,UE id,re,im\n1,10,40,-0.5\n3,10,1e3,6\n1,9,1,2\n2,9,-3.5,0\n3,9,0,0.25\n", id="a row for each link"
        ),
        pytest.param("North,East,West\n" + TEXT, id="names that could be coordinates"),
    ],
)
def test_text_as_programs_write_it(text):
    assert matrix_in(text).tolist() == H.tolist()


@pytest.mark.parametrize("delimiter", [" ", ","])
def test_numpys_text(delimiter):
    stream = io.BytesIO()
    np.savetxt(stream, H, delimiter=delimiter, header="2 UEs, 3 APs")
    assert matrix_in(stream.getvalue()).tolist() == H.tolist()


@pytest.mark.parametrize("array", [H, np.asfortranarray(H), H.astype(">c8"), H[None], H.real.astype(np.int16)])
def test_binary_files(saved, array):
    files = [saved("npy", array), saved("npz", {"G": array})]
    files += [saved("mat", {"G": array, "note": "text"}, do_compression=compressed) for compressed in (False, True)]
    for data in files:
        assert matrix_in(data).tolist() == array.squeeze().tolist()


def test_whole_numbers_typed_by_hand_are_all_values():
    assert matrix_in("1,2,3\n2,5,6\n3,1,1\n").tolist() == [[1, 2, 3], [2, 5, 6], [3, 1, 1]]
    assert matrix_in("AP 1,AP 2\n1,4\n2,5\n").tolist() == [[1, 4], [2, 5]]


def test_a_workbooks_numbered_rows_and_columns_are_no_values(saved):
    assert matrix_in(saved("xlsx", {"H": [[None, 0, 1], [0, 1.5, 2], [1, 3, 4]]})).tolist() == [[1.5, 2], [3, 4]]
    with pytest.raises(InputError, match="Row 1 may number the columns"):
        matrix_in(saved("xlsx", {"H": [[0, 1, 2], [1.5, 2, 3]]}))


def test_a_workbook(saved):
    data = saved("xlsx", {"Notes": [["Measured in March"]], "Channel": [["1+2i", -3.5, "0.25i"], ["40-0.5i", 0, 7]]})
    assert matrix_in(data).tolist() == [[1 + 2j, -3.5, 0.25j], [40 - 0.5j, 0, 7]]


@pytest.mark.parametrize("kind", ["npz", "mat"])
def test_the_variable_is_the_one_named_or_h_or_the_only_matrix(saved, kind):
    assert matrix_in(saved(kind, {"W": 2 * H, "H": H})).tolist() == H.tolist()
    assert matrix_in(saved(kind, {"carrier": 2e9, "G": H})).tolist() == H.tolist()
    two = saved(kind, {"early": 2 * H, "late": H})
    assert matrix_in(two, variable="late").tolist() == H.tolist()
    for variable in (None, "H"):
        with pytest.raises(InputError, match=r"variable's name .*: 'early' \(2×3\), 'late'"):
            matrix_in(two, variable=variable)


def test_raw_gains_of_the_other_orientation(tmp_path):
    noise_w = 10 ** ((-174 + 9 - 30) / 10) * 1e6
    np.save(tmp_path / "raw.npy", H.T * math.sqrt(noise_w))
    radio = Radio(bandwidth_hz=1e6, noise_figure_db=9)
    scenario = import_channel(tmp_path / "raw.npy", transpose=True, raw=True, radio=radio)
    np.testing.assert_allclose(scenario.channel(), H)
    assert (scenario.has_positions, scenario.radio) == (False, radio)
    with pytest.warns(UserWarning, match="If these are raw gains"):
        import_channel(tmp_path / "raw.npy")


def test_a_real_matrix_may_be_in_decibels_and_the_note_says_so():
    assert "powers or dB" in notes_on(b"80,95\n101,77\n")[0]


def test_values_that_a_space_has_split_are_reported():
    assert "columns alternate" in notes_on(b"1 +2i  3 -1i\n4 +5i  6 +1i\n")[0]
    assert notes_on(TEXT.encode()) == []


def test_the_size_is_checked_before_the_values_and_in_the_chosen_orientation():
    tall = "1i\n" * MAX_UES
    with pytest.raises(InputError, match="Transpose it"):
        matrix_in(tall + "1x\n")
    assert matrix_in(tall + "2\n", transpose=True).shape == (1, MAX_UES + 1)


class Marker:
    """Unpickling it makes a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_nothing_is_unpickled(saved, tmp_path):
    objects = np.array([[Marker(tmp_path / "unpickled")]])
    for data in (saved("npy", objects), saved("npz", {"H": objects})):
        with pytest.raises(InputError):
            matrix_in(data)
    assert not (tmp_path / "unpickled").exists()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.replace("-3.5", "-3.5x"), "Row 1, column 2: '-3.5x'"),
        (TEXT.replace(",1e3+6i", ""), "Row 2, column 3: an empty cell"),
        (TEXT.replace(",0,", ",NaN,"), "Row 2, column 2"),
        ("UE,A,B\nLab,NA,1.5\nDesk,2,3\n", "Row 2, column 2: 'NA'"),
        ("0.5\t1,200\n", "Row 1, column 2: '1,200' has a comma, and other values have a point"),
        ("0,1,2\n" + TEXT, "Row 1 may number the columns or hold values"),
        ("1,2,3\n" + TEXT, "Row 1 may number the columns or hold values"),
        ("1,0.5,2\n2,0.1,3\n3,0.7,1\n", "Column 1 may number the rows or hold values"),
        ("V1 V2\n1 0.5 2\n2 0.1 3\n", "Column 1 may number the rows or hold values"),
        ("x,y\n10,20\n300,10\n", "Row 1 names positions"),
        ("name,type,lat,lon\nRoof,AP,40.4,-3.7\n", "Row 1 names positions"),
        ("re1,im1,re2,im2\n1,2,3,4\n5,6,7,8\n", "Row 1 splits each value"),
        ("ue,ap,gain\n0,0,1.5\n0,0,3\n", "Rows 2 and 3 both hold UE '0' and AP '0'"),
        ("ue,ap,a,b\n0,0,1.5,2\n", "any of 'a', 'b' could be its value"),
        ("", "no numbers"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM", "damaged"),
    ],
)
def test_a_broken_file_is_explained(data, message):
    with pytest.raises(InputError, match=message):
        matrix_in(data)


@pytest.mark.parametrize(
    ("array", "message"), [(np.ones((2, 3, 4)), "shape"), (np.ones(3), "shape"), ([[1, np.inf]], "Row 1, column 2")]
)
def test_an_array_that_is_no_channel_is_explained(saved, array, message):
    with pytest.raises(InputError, match=message):
        matrix_in(saved("npy", array))
