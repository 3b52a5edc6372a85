import errno

import pytest

from dmimo import InputError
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


def test_a_wrong_path_is_named(tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "design.json"):
        with pytest.raises(InputError, match=f"Cannot read .*{path.name}"):
            read_bytes(path)
        with pytest.raises(InputError, match=f"Cannot write .*{path.name}"):
            write_atomically(path, b"")
