"""The files of a sweep's folder as they travel to and from a browser: in a zip file, or one by one."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator

from ..errors import InputError
from ..files.archives import damage_reported, is_zip, open_zip
from ..limits import MAX_PAGE_SOLVES
from .document import SETTINGS, read_settings, settings_file
from .experiment import Experiment
from .results import Results
from .tables import RESULTS, SUMMARY, TIMINGS, read_table, table

_READ = (SETTINGS, RESULTS, TIMINGS)


def zipped(results: Results) -> bytes:
    """Unpacked, it is a folder that `sweep` resumes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(SETTINGS, settings_file(results.experiment, results.releases))
        for name in (RESULTS, TIMINGS, SUMMARY):
            archive.writestr(name, b"".join(table(name, results)))
    return stream.getvalue()


def read_sweep_files(files: Iterable[tuple[str, bytes]]) -> Results:
    """From (name, content) pairs. The folder's other files are passed over."""
    found: dict[str, bytes] = {}
    for name, data in files:
        for own_name, content in _members(data) if is_zip(data) else [(_own_name(name), data)]:
            if own_name in found:
                raise InputError(f"These files hold more than one {own_name}. Open one sweep at a time.")
            if own_name in _READ:
                found[own_name] = content
    if missing := [name for name in (SETTINGS, RESULTS) if name not in found]:
        raise InputError(
            f"There is no {missing[0]} among these files. Choose all the files of a sweep's folder, or a zip of it."
        )
    experiment, releases = read_settings(found[SETTINGS])
    results = Results(checked_for_page(experiment), releases)
    for name in (RESULTS, TIMINGS):
        read_table(name, io.BytesIO(found.get(name, b"")), results)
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
            if (name := _own_name(member.filename)) in _READ:
                yield name, archive.read(member)


def _own_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1].lower()
