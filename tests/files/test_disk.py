import errno
from pathlib import Path

import pytest

from dmimo import InputError
from dmimo.files import disk
from dmimo.files.disk import read_bytes, write_atomically


@pytest.mark.parametrize(
    ("failure", "seen"),
    [(OSError(errno.ENOSPC, "No space left on device"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_write_that_fails_halfway_leaves_the_earlier_file(tmp_path, failure, seen):
    def chunks():
        yield b"half of the new"
        raise failure

    path = tmp_path / "design.json"
    write_atomically(path, b"earlier")
    with pytest.raises(seen):
        write_atomically(path, chunks())
    assert path.read_bytes() == b"earlier"
    assert list(tmp_path.iterdir()) == [path]


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    path = tmp_path / "design.json"
    path.write_bytes(b"earlier")
    monkeypatch.setattr(disk.os, "access", lambda *_: False)  # to an administrator, no file is read-only
    with pytest.raises(InputError, match="read-only"):
        write_atomically(path, b"later")
    assert path.read_bytes() == b"earlier"


def test_a_wrong_path_is_named(tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "design.json"):
        with pytest.raises(InputError, match=f"Cannot read .*{path.name}"):
            read_bytes(path)
        with pytest.raises(InputError, match=f"Cannot write .*{path.name}"):
            write_atomically(path, b"")


def test_on_windows_a_file_that_is_open_is_waited_for_and_then_named(tmp_path, monkeypatch):
    path, replace, refusals = tmp_path / "results.csv", Path.replace, 2

    def replace_unless_open(source, target):
        nonlocal refusals
        if refusals:
            refusals -= 1
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(disk, "_ON_WINDOWS", True)
    monkeypatch.setattr(disk, "_RETRY_PAUSES_S", [0] * len(disk._RETRY_PAUSES_S))
    monkeypatch.setattr(Path, "replace", replace_unless_open)
    write_atomically(path, b"first")
    refusals = 1000
    with pytest.raises(InputError, match="another program has it open"):
        write_atomically(path, b"second")
    assert path.read_bytes() == b"first"
    assert list(tmp_path.iterdir()) == [path]
