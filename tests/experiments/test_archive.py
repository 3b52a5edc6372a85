import io
import json
import random
import shutil
import zipfile
from pathlib import Path

import pytest

import dmimo
from dmimo.experiments.archive import read_sweep_files, zipped


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_download_unpacks_to_the_same_folder(unbroken):
    archive, expected = zipfile.ZipFile(io.BytesIO(zipped(dmimo.load_sweep(unbroken)))), files_of(unbroken)
    expected.pop(".lock", None)
    assert {name: archive.read(name) for name in archive.namelist()} == expected


def test_files_open_loose_or_as_a_zipped_folder(unbroken, tmp_path):
    folder = Path(shutil.make_archive(tmp_path / "mine", "zip", unbroken.parent, unbroken.name)).read_bytes()
    for files in ([("mine.zip", folder)], [(name.upper(), data) for name, data in files_of(unbroken).items()]):
        assert read_sweep_files(files).solves.tobytes() == dmimo.load_sweep(unbroken).solves.tobytes()
    with pytest.raises(dmimo.InputError, match="one sweep at a time"):
        read_sweep_files([*files_of(unbroken).items(), ("other/results.csv", b"")])


def test_settings_that_ask_for_much_memory_are_refused(unbroken):
    settings = json.loads((unbroken / "experiment.json").read_text()) | {"drops": 1_000_000}
    with pytest.raises(dmimo.InputError, match="12,000,000 solves, and this page takes up to"):
        read_sweep_files([("experiment.json", json.dumps(settings).encode()), ("results.csv", b"")])


def test_a_table_of_endless_empty_rows_is_refused(unbroken):
    with pytest.raises(dmimo.InputError, match="far more rows"):
        read_sweep_files(list((files_of(unbroken) | {"results.csv": b"\n" * 10**7}).items()))


def test_a_damaged_zip_gives_a_message_or_the_same_rates(unbroken):
    results, generator = dmimo.load_sweep(unbroken), random.Random(3)
    whole, refused = zipped(results), 0
    for _ in range(200):
        start = generator.randrange(len(whole))
        try:
            opened = read_sweep_files([("a.zip", whole[:start] + generator.randbytes(2) + whole[start + 2 :])])
        except dmimo.InputError:
            refused += 1
        else:
            assert opened.summary() == results.summary()
    assert refused > 150
