"""The files of a sweep's folder as they travel to and from a browser: in a zip file, or one by one."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence

from ..base.errors import InputError
from ..base.limits import MAX_PAGE_SOLVES
from ..files.archives import damage_reported, is_zip, open_zip
from .document import SETTINGS, read_settings, settings_file
from .experiment import Experiment
from .results import Results
from .tables import RESULTS, SUMMARY, TIMINGS, read_table, table

_READ = (SETTINGS, RESULTS, TIMINGS)
_SPARE_LINES = 1000


def zipped(results: Results) -> bytes:
    """Unpacked, it is a folder that `sweep` resumes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(SETTINGS, settings_file(results.experiment, results.releases))
        for name in (RESULTS, TIMINGS, SUMMARY):
            archive.writestr(name, b"".join(table(name, results)))
    return stream.getvalue()


def read_sweep_files(files: Sequence[tuple[str, bytes]]) -> Results:
    """From (name, content) pairs: the files, or one zip of them. The folder's other files are passed over."""
    found: dict[str, bytes] = {}
    is_zipped = len(files) == 1 and is_zip(files[0][1])
    for path, data in _members(files[0][1]) if is_zipped else files:
        if (name := _own_name(path)) in found:
            raise InputError(f"These files hold more than one {name}. Open one sweep at a time.")
        if name in _READ:
            found[name] = data
    if missing := [name for name in (SETTINGS, RESULTS) if name not in found]:
        raise InputError(
            f"There is no {missing[0]} among these files. Choose all the files of a sweep's folder, or a zip of it."
        )
    experiment, releases = read_settings(found[SETTINGS])
    results = Results(checked_for_page(experiment), releases)
    for name in (RESULTS, TIMINGS):
        data = found.get(name, b"")
        if max(data.count(b"\n"), data.count(b"\r")) > 2 * experiment.solves + _SPARE_LINES:
            raise InputError(f"{name} has far more rows than the sweep has solves. Open the files of one sweep.")
        read_table(name, io.BytesIO(data), results)
    return results


def checked_for_page(experiment: Experiment) -> Experiment:
    if experiment.solves > MAX_PAGE_SOLVES:
        raise InputError(
            f"The experiment has {experiment.solves:,} solves, and this page takes up to {MAX_PAGE_SOLVES:,}. "
            "Use fewer drops, or the command line."
        )
    return experiment


def _members(data: bytes) -> Iterator[tuple[str, bytes]]:
    with damage_reported("a zip file"), open_zip(data) as archive:
        for member in archive.infolist():
            if _own_name(member.filename) in _READ:
                yield member.filename, archive.read(member)


def _own_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1].lower()
