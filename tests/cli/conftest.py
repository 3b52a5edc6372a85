import shlex
from dataclasses import dataclass

import pytest

from dmimo.cli import main


@dataclass
class Run:
    code: int
    out: str
    err: str


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs what would be typed after `dmimo`, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line, code=0):
        result = Run(main(shlex.split(line)), *capsys.readouterr())
        assert result.code == code, result.err
        return result

    return run
