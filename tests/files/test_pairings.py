import numpy as np
import pytest

from dmimo import InputError
from dmimo.files import pairings
from dmimo.files.pairings import read_pairing, read_pairings

LINKS = np.array([[1, 0], [1, 1], [0, 0]], bool)  # 3 APs and 2 UEs
NAMES = (("Roof", "Mast", "Hall"), ("Lab", "Desk"))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1,0\n1,1\n0,0\n", None),
        ("1.000e+00 0.000e+00\r\n1.000e+00 1.000e+00\r\n0.000e+00 0.000e+00\r\n", None),
        ("TRUE;FALSE\nTRUE;TRUE\nFALSE;FALSE\n", None),
        ("True,False\nTrue,True\nFalse,False\n", None),
        (",0,1\n0,1,0\n1,1,1\n2,0,0\n", "labels the rows"),
        ("1,1,0\n0,1,0\n", "a row for each UE"),
        ("ap,ue\n1,1\n2,1\n2,2\n", "from 1"),
        ("ap ue\n1.0e+00 1.0e+00\n2.0e+00 1.0e+00\n2.0e+00 2.0e+00\n", "from 1"),
        ("AP,Lab,Desk,Sum\nRoof,1,0,1\nMast,1,1,2\nHall,0,0,0\nTotal,2,1,3\n", "totals"),
        ("ue,ap\n0,0\n0,1\n1,1\n", "from 0"),
        ("AP,UE,paired\nRoof,Lab,1\nMast,Lab,1\nMast,Desk,1\nHall,Desk,0\n", "by their names"),
    ],
)
def test_a_table(text, note):
    links, notes = read_pairing(text.encode(), 3, 2, names=NAMES)
    assert links.tolist() == LINKS.tolist()
    assert note in " ".join(notes) if note else notes == []


@pytest.mark.parametrize("kind", ["npz", "mat"])
def test_the_array_that_fits_is_taken_and_named(saved, kind, tmp_path):
    (tmp_path / "file").write_bytes(saved(kind, {"G": 1j * LINKS, "mine": LINKS, "other": np.ones((4, 4))}))
    links, notes = read_pairing(tmp_path / "file", 3, 2)
    assert (links.tolist(), notes) == (LINKS.tolist(), ["Read the variable 'mine'."])
    two = saved(kind, {"early": ~LINKS, "late": LINKS})
    assert read_pairing(two, 3, 2, variable="late")[0].tolist() == LINKS.tolist()
    with pytest.raises(InputError, match=r"'early' .* 'late'"):
        read_pairing(two, 3, 2)


def test_a_square_pairing_says_which_way_it_was_read(saved):
    data = saved("npy", LINKS[:2])
    links, (note,) = read_pairing(data, 2, 2)
    assert links.tolist() == LINKS[:2].tolist() and "transpose" in note
    assert read_pairing(data, 2, 2, transpose=True)[0].tolist() == LINKS[:2].T.tolist()


@pytest.mark.parametrize("count", [2, 3, 5])
def test_a_stack_as_numpy_matlab_and_a_table_hold_it(saved, count, monkeypatch):
    monkeypatch.setattr(pairings, "MAX_CHANNEL_VALUES", 8)
    stack = np.random.default_rng(count).random((count, 3, 2)) < 0.5
    table = "\n".join(f"{a:d},{b:d}" for a, b in stack.reshape(-1, 2).tolist()).encode()
    for data in (saved("npy", stack), saved("mat", {"D": stack.transpose(1, 2, 0)}), table):
        links, notes = read_pairings(data, 3, 2)
        assert links.tolist() == stack.tolist() and "were taken as" in notes[-1]
        with pytest.raises(InputError, match=f"stack of {count}"):
            read_pairing(data, 3, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,0\n1,1\n", "is 2×2, but 3 APs and 2 UEs need 3×2"),
        ("1,0\n0.7,1\n0,0\n", "holds 0.7"),
        ("ap,ue\n4,1\n", "no AP '4'"),
        ("ap,ue\n0,1\n1,2\n", "no AP '0'"),
    ],
)
def test_what_is_no_pairing_of_this_network(text, message):
    with pytest.raises(InputError, match=message):
        read_pairing(text.encode(), 3, 2)
