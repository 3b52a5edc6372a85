"""Arrays with more than two axes, the layouts of other tools, and tables of mean gains."""

import io
import itertools
import json
import math
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io

import dmimo
from dmimo import Channel, InputError, Radio, Scenario
from dmimo.cli import main
from dmimo.files import channel_entry, design_code, matrix_files
from dmimo.files.channels import ChannelOptions, read_channel
from dmimo.files.imported import Doubt
from dmimo.files.scenario_file import dumps, from_document, loads, to_document

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))
NOISE = math.sqrt(Radio().noise_w)


def gaussians(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=(*shape, 2)) @ [1, 1j]


H = 30 * gaussians(5, 2, 3, 4)  # draw, UE, AP, antenna


def imported(file, radio=None, stated=(), **options):
    source = file if isinstance(file, bytes) else matrix_files.source_at(file)
    found = read_channel(source, ChannelOptions(**options), radio or Radio(), stated).network()
    return found.scenario, found.notes


def h_of(file, **options):
    return Channel.of(imported(file, **options)[0]).h


def version_7_3(**arrays):
    """HDF5 after MATLAB's header, with the axes reversed and complex values as pairs."""
    stream = io.BytesIO()
    with h5py.File(stream, "w", userblock_size=512) as file:
        for name, array in arrays.items():
            file[name] = np.ascontiguousarray(array.T).view([("real", "f8"), ("imag", "f8")])
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\x02IM" + stream.getvalue()[128:]


@pytest.mark.parametrize(
    ("name", "options", "right"),
    [
        ("long-table-a.csv", {}, None),
        ("mat-version-a.mat", {}, None),
        ("mat-container-a.mat", {"variable": "H_total{1}"}, {"shape": [2, 3], "H00": [-6.21, 1.6]}),
        ("squeeze-a.mat", {"transpose": True}, EXPECTED["squeeze-a.mat"]["right"]["with_transpose"]),
        ("stack-a.npy", {"axes": "0,ue,ap"}, None),
        ("variable-list-a.mat", {"variable": "channel"}, {"shape": [2, 4], "H00": [5.51, -1.84]}),
    ],
)
def test_the_values_of_ordinary_files(name, options, right):
    channel, right = imported(INPUTS / name, **options)[0].channel(), right or EXPECTED[name]["right"]
    assert list(channel.shape) == right["shape"]
    for key in (key for key in right if key.startswith("H")):
        assert channel[int(key[1]), int(key[2])] == pytest.approx(complex(*right[key]))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("db-gains-a.csv", "look like gains in dB"),
        ("mat-container-a.mat", r"'H_total\{1\}' \(2×3\)"),
        ("stack-a.npy", "shape 5×3×4. Say what each axis holds"),
        ("variable-list-a.mat", r": 'channel' \(2×4\), .* and 2 more"),
    ],
)
def test_what_is_ambiguous_is_refused(name, message):
    with pytest.raises(InputError, match=message):
        dmimo.import_channel(INPUTS / name, raw=True)


def test_an_axis_of_length_one_is_not_dropped_silently():
    with pytest.warns(UserWarning, match=r"shape \(1, 8, 3\). Its axis of 8 was taken for the UEs") as notes:
        assert dmimo.import_channel(INPUTS / "squeeze-a.mat").channel().shape == (8, 3)
    assert "axes=" in str(notes[-1].message)


def test_the_axes_in_every_order(saved):
    for order in itertools.permutations(range(4)):
        axes = [("draw", "ue", "ap", "antenna")[axis] for axis in order]
        kind = ("npy", "mat")[order[0] % 2]
        scenario, notes = imported(
            saved(kind, H.transpose(order) if kind == "npy" else {"H": H.transpose(order)}), axes=axes
        )
        assert (scenario.hold, scenario.antennas.tolist(), notes) == (5, [4, 4, 4], [])
        assert np.array_equal(Channel.of(scenario).h, H.reshape(5, 2, 12))
        assert np.array_equal(scenario.channel(3), H[3].reshape(2, 12))


@pytest.mark.parametrize(
    ("array", "axes", "right"),
    [
        (H, "draw=1::2, ue, ap=-2:, antenna=0:3", H[1::2, :, 1:, :3].reshape(2, 2, 6)),
        (H, "(-1 UEs APs 2)", H[-1, :, :, 2]),
        (H, "draw,ue,ap,subcarrier", H.transpose(0, 3, 1, 2).reshape(20, 2, 3)),
        (H.reshape(5, 2, 12), "0,ue,ap*4=::2", H[0, :, ::2].reshape(2, 8)),
        (np.stack([H.real, H.imag], 1), "draw,re-im,ue,1,antenna", H[:, :, 1]),
    ],
)
def test_a_part_of_an_array(saved, array, axes, right):
    for data in (saved("npz", {"H": array}), saved("mat", {"H": array}, do_compression=True)):
        assert np.array_equal(h_of(data, axes=axes), right)


def test_matlab_drops_trailing_axes_and_reverses_them_in_version_7_3(saved):
    assert np.array_equal(h_of(saved("mat", {"H": H[0, :, :, 0]}), axes="ue,ap,draw"), H[0, :, :, 0])
    assert np.array_equal(h_of(version_7_3(H=H), axes="draw=::2,ue,ap,1,antenna"), H[::2, :, :, 1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"axes": "draw,ue,ap"}, "3 labels cannot name its 4 axes"),
        ({"axes": "draw,ue,ue,ap"}, "Label one axis as that of the UEs"),
        ({"axes": "draw,ue,ap,beam"}, "'beam' labels no axis"),
        ({"axes": "5,ue,ap,antenna"}, "from 0 to 4"),
        ({"axes": "draw=0:9,ue,ap,antenna"}, "from 0 to 4"),
        ({"axes": "draw=4:0:-1,ue,ap,antenna"}, "names no part"),
        ({"axes": "draw,ue,ap*2,antenna"}, "cannot hold APs of 2"),
        ({"axes": "draw,re-im,ue,ap"}, "complex already"),
        ({"axes": 3}, "must be text"),
        ({"axes": "0,ue,ap,0", "transpose": True}, "Do not transpose"),
        ({"axes": "0,ue,ap,0", "gains": "db"}, "complex, so they are no mean gains"),
        ({"layout": "quadriga"}, "sionna, deepmimo"),
        ({"layout": "sionna"}, "Say what each axis holds"),
        ({"subcarriers": 64}, "for the layout deepmimo"),
    ],
)
def test_options_that_do_not_fit(saved, options, message):
    with pytest.raises(InputError, match=message):
        imported(saved("npy", H), **options)


def test_of_a_large_file_only_the_wanted_part_is_read(tmp_path, monkeypatch):
    array = np.lib.format.open_memmap(tmp_path / "large.npy", "w+", complex, (2**19, 4, 8))  # 256 MiB, and sparse
    array[2**18] = gaussians(4, 8)
    array.flush()
    tracemalloc.start()
    scenario = dmimo.import_channel(tmp_path / "large.npy", axes=f"{2**18},ue,ap")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.array_equal(scenario.channel(), gaussians(4, 8)) and peak < 2**25
    with pytest.raises(InputError, match=r"past the limit .* as draw=0:524288:128,ue,ap does"):
        dmimo.import_channel(tmp_path / "large.npy", axes="draw,ue,ap")
    monkeypatch.setattr(matrix_files, "MAX_ARRAY_FILE_BYTES", 2**27)
    with pytest.raises(InputError, match="larger than the limit"):
        dmimo.import_channel(tmp_path / "large.npy", axes="0,ue,ap")


def test_sionna_with_its_positions(saved):
    aps, ues = np.array([[-50, 5, 8], [0, -5, 8], [40, 25, 8]]), np.array([[-10, 0, 1.5], [20, 40, 1.5]])
    cfr = NOISE * H.transpose(1, 2, 3, 0)[:, None, :, :, None]
    arrays = {"response": cfr, "tx_positions": aps, "rx_positions": ues, "frequencies": np.arange(5) * 4e6}
    scenario, notes = imported(saved("npz", arrays), layout="sionna")
    assert scenario.radio.bandwidth_hz == 20e6 and "20 MHz" in " ".join(notes)
    np.testing.assert_allclose(Channel.of(scenario).h, H.reshape(5, 2, 12) / 10)
    scenario, notes = imported(saved("npz", arrays), stated=["bandwidth_hz"], layout="sionna")
    np.testing.assert_allclose(Channel.of(scenario).h, H.reshape(5, 2, 12))
    np.testing.assert_allclose(scenario.ap_positions - scenario.ue_positions[1], (aps - ues[1])[:, :2])
    assert scenario.has_positions
    batches = np.stack([np.concatenate([cfr, 0 * cfr], axis=1), 0 * cfr.repeat(2, axis=1)])
    scenario, notes = imported(saved("npy", batches), layout="sionna")
    np.testing.assert_allclose(scenario.channel(4), H[4].reshape(2, 12))
    assert isinstance(notes[-1], Doubt) and notes[-1].count("Only index 0") == 2


def test_deepmimo_has_an_array_for_each_ap_and_divides_its_power(saved):
    stations = NOISE / math.sqrt(512) * H.transpose(2, 1, 3, 0)[:, :, None]
    apart = {f"bs{number}": stations[index] for index, number in ((2, 10), (0, 1), (1, 2))}
    for data, options in (
        (saved("npy", stations), {"subcarriers": 512}),
        (saved("npz", apart | {"subcarriers": 512}), {}),
        (saved("npy", stations * math.sqrt(512 / 5)), {}),
    ):
        np.testing.assert_allclose(h_of(data, layout="deepmimo", **options), H.reshape(5, 2, 12))
    stations[:, 1] = 0
    scenario, notes = imported(saved("npy", stations[0, ..., :1]), layout="deepmimo")
    np.testing.assert_allclose(scenario.channel()[0], H[0, 0, 0])
    assert "512 subcarriers" in notes[0] and "No AP reaches 'UE 2'" in notes[-1]


@pytest.fixture
def workspace():
    """3 APs of 2 antennas, 2 UEs and 5 draws, in the shapes and units of the cell-free book."""
    roots = gaussians(2, 2, 3, 2, seed=3) / 10
    return {
        "H": gaussians(6, 5, 2, seed=1),
        "Hhat": gaussians(6, 5, 2, seed=2),
        "C": np.einsum("aimk,bimk->abmk", roots, roots.conj()),
        "gainOverNoisedB": np.array([[3.0, -7], [-2, 4], [0, 1]]),
        "pilotIndex": np.array([[2.0], [1]]),
        "APpositions": np.array([[100 + 200j], [500 + 100j], [900 + 800j]]),
        "UEpositions": np.array([[300 + 300j], [700 + 600j]]),
        **{"rho_tot": 500.0, "tau_p": 2.0, "tau_c": 100.0, "N": 2.0},
    }


def test_a_workspace_of_the_book_gives_the_sinr_of_its_own_formula(saved, workspace):
    scenario, _ = imported(saved("mat", workspace))
    assert (scenario.radio.power_w, scenario.radio.pilots, scenario.radio.block_length) == (0.5, 2, 100)
    assert scenario.ap_positions.tolist() == [[100, 200], [500, 100], [900, 800]]
    known = Channel.of(scenario)
    assert known.pilots.tolist() == [1, 0]
    np.testing.assert_allclose(known.gains, 500 * 10 ** (workspace["gainOverNoisedB"] / 10))
    np.testing.assert_allclose(scenario.channel(4), math.sqrt(1000) * workspace["H"][:, 4].conj().T)
    # What a precoder w of √mW delivers is ĥᴴw there, and what the error lets through is wᴴCw.
    w = gaussians(6, seed=4)
    ours = w / math.sqrt(500)
    np.testing.assert_allclose(known.h @ ours, np.einsum("adk,a->dk", workspace["Hhat"].conj(), w))
    np.testing.assert_allclose(
        np.einsum("ma,kmab,mb->k", ours.reshape(3, 2).conj(), known.error, ours.reshape(3, 2)),
        np.einsum("ma,abmk,mb->k", w.reshape(3, 2).conj(), workspace["C"], w.reshape(3, 2)),
    )
    assert imported(saved("mat", {"setup": workspace}))[0] == scenario
    part = imported(saved("mat", workspace), axes="ap*2=::2,draw,ue=1")[0].measured
    assert part.arrays.keys() == scenario.measured.arrays.keys()
    for name, array in scenario.remove_ap(2).remove_ue(1).measured.arrays.items():
        np.testing.assert_allclose(part.arrays[name], array, atol=1e-12)


def test_other_readings_of_a_workspace(saved, workspace, tmp_path, monkeypatch):
    (path := tmp_path / "setup.mat").write_bytes(saved("mat", workspace))
    assert Channel.of(imported(path, variable="H")[0]).error is None
    gains = Channel.of(imported(path, variable="gainOverNoisedB")[0].replace(hold=2)).gains
    np.testing.assert_allclose(gains, 500 * 10 ** (workspace["gainOverNoisedB"] / 10))
    with pytest.warns(UserWarning) as notes:
        assert dmimo.import_channel(path, radio=Radio()).radio == Radio()
    assert "not the book's 0.5 W" in " ".join(str(note.message) for note in notes)
    one_draw = {"H": workspace["H"][:3, :1], "gainOverNoisedB": workspace["gainOverNoisedB"]}
    for h in (one_draw["H"], one_draw["H"][:, 0]):
        assert imported(saved("mat", one_draw | {"H": h}))[0].channel().shape == (2, 3)
    with pytest.raises(InputError, match="need their errors' covariances C, as 2×2×3×2"):
        imported(saved("mat", {name: array for name, array in workspace.items() if name != "C"}))

    whole = imported(path)[0]
    monkeypatch.setattr(channel_entry, "MAX_STORED_CHANNEL_BYTES", 1800)
    with pytest.raises(InputError, match="Import at most 3 of its 5 draws"):
        dumps(whole)
    thinned, notes = imported(path)
    assert loads(dumps(thinned)).hold == 3 and "Only 3 of 5 draws" in notes[-1]


def test_a_wide_channel_is_stored_whole(saved, workspace):
    ranked = gaussians(2, 3, 3, 1)  # singular covariances, whose last digits a check would move
    uneven = Channel(H.reshape(5, 2, 12)[..., :6], [1, 3, 2], ranked @ ranked.conj().swapaxes(2, 3), pilots=[0, 0])
    for scenario in (
        imported(saved("mat", workspace))[0].replace(hold=2),
        Scenario.from_channel(uneven),
        Scenario.from_channel(uneven).remove_ap(2),
        Scenario.from_channel(Channel(H[0, ..., 0], error=np.ones((2, 3)))),
        imported(b"-70,\n-80.5,-90\n", gains="db")[0],
    ):
        opened = from_document(design_code.decode(design_code.encode(to_document(scenario))))
        assert opened == loads(dumps(scenario)) == scenario and hash(opened) == hash(scenario)
    assert Scenario.from_channel(Channel(H[0, ..., 0])) == Scenario.from_channel(H[0, ..., 0])


def test_draws_come_and_go_with_their_channel():
    scenario = Scenario.random(3, 2).replace(hold=9).with_channel(Channel(H.reshape(5, 2, 12), 4))
    assert (scenario.hold, scenario.with_channel(None).hold, scenario.cleared().hold) == (5, 1, 1)
    assert np.array_equal(Channel.of(scenario.replace(hold=2).remove_ap(1)).h, H[:2, :, 1:].reshape(2, 2, 8))
    assert np.array_equal(Channel.of(scenario.replace(hold=1), 4).h, H[4].reshape(2, 12))
    for make in (lambda: scenario.replace(hold=6), lambda: scenario.channel(5), lambda: Channel.of(scenario, 1)):
        with pytest.raises(InputError, match="has 5 draws"):
            make()


@pytest.mark.parametrize(
    ("text", "gains"),
    [
        ("-70,-90,\n-100,-60,-80\n", "db"),
        ("UE,Roof,Mast,Hall\nLab,-70,-90,NA\nDesk,-100,-60,-80\nMean,-85,-75,-80\n", "db"),
        ("70;90;Inf\n100;60;80,0\n", "loss-db"),
        ("1e-7 1e-9 0\n1e-10 1e-6 1e-8\n", "linear"),
        (
            "\n".join(
                ",".join(str(gain - 20 * math.log10(NOISE)) for gain in row)
                for row in [[-70, -90, math.nan], [-100, -60, -80]]
            ),
            "snr-db",
        ),
        ("ue,ap,Path loss (dB)\n1,1,70\n1,2,90\n2,1,100\n2,2,60\n2,3,80\n", None),
    ],
)
def test_the_kinds_of_mean_gains(text, gains):
    scenario, _ = imported(text.encode(), Radio(fading=False), gains=gains)
    np.testing.assert_allclose(np.abs(NOISE * scenario.channel()) ** 2, [[1e-7, 1e-9, 0], [1e-10, 1e-6, 1e-8]])


def test_fading_is_drawn_around_mean_gains():
    still, _ = imported((INPUTS / "db-gains-a.csv").read_bytes(), Radio(fading=False), gains="db")
    assert abs(still.channel()[0, 0] / still.channel()[0, 2]) == pytest.approx(78.52, abs=0.01)
    assert dmimo.solve(still, 2).pairing.argmax(axis=0).tolist() == [0, 1]
    faded = still.replace(radio=Radio(antennas=2), hold=4000)
    h = Channel.of(faded).h / np.abs(still.channel()).repeat(2, axis=1)
    np.testing.assert_allclose(np.einsum("dka,dkb->kab", h, h.conj()) / 4000, [np.eye(6)] * 2, atol=0.07)
    assert np.mean(np.abs(h) ** 2 < 0.1) == pytest.approx(1 - math.exp(-0.1), abs=0.01)
    assert np.array_equal(faded.edit_ap(1, x=1).channel(), faded.channel())
    assert Channel.of(faded.replace(radio=Radio(pilots=1), hold=1)).error.all()
    with pytest.raises(InputError, match="the 72 of UE 1 and AP 1 is no path's gain"):
        imported(b"72,80\n", gains="db")
    assert imported(b"-72,-80\n", layout="plain")[0].channel().tolist() == [[-72, -80]]


def test_the_command_takes_the_options(workspace, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    scipy.io.savemat("setup.mat", workspace)
    assert not main(["import", "--channel", "setup.mat", "--axes", "ap*2,draw=0:3,ue", "--power", "2", "-o", "a.json"])
    assert "imported channel, 2 antennas per AP, 2 pilots, held over 3 draws" in "".join(capsys.readouterr())
    assert (dmimo.load("a.json").radio.power_w, dmimo.load("a.json").radio.pilots) == (2, 2)
    assert not main(["edit", str(INPUTS / "db-gains-a.csv"), "--gains", "db", "--no-fading", "-o", "b.json"])
    assert "does not change" not in "".join(capsys.readouterr())
    assert abs(NOISE * dmimo.load("b.json").channel()[0, 0]) == pytest.approx(10 ** (-72.5 / 20))
