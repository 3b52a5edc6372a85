"""From one or two position files to their sites."""

import dataclasses
from dataclasses import dataclass

from ...base.errors import InputError
from ..archives import is_zip
from ..disk import check_size
from ..tables import workbook_sheets
from ..text import decode, encoding_notes, looks_like_json, parse_json
from .geojson import sites_from_geojson
from .sites import Sites
from .table import sites_from_sheets, sites_from_text

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class PositionFile:
    name: str  # for messages only
    data: bytes


def read_sites(
    aps: PositionFile | None, ues: PositionFile | None = None, encoding: str | None = None, keeps_all: bool = False
) -> Sites:
    """A node is of the kind that its file was given for, unless a type column says otherwise.

    If the caller `keeps_all`, with no window or sample, a file with too many nodes is refused before its end is read.
    """
    given = {kind: file for kind, file in (("AP", aps), ("UE", ues)) if file is not None}
    if not given:
        raise InputError("There is no file to import. Give the positions of the APs, of the UEs, or of both.")
    read = {kind: _named_sites(file, encoding, keeps_all) for kind, file in given.items()}
    if aps and ues and aps.data == ues.data and read["AP"].nodes[0].kind:
        del read["UE"]  # one typed file, given twice
    if len({sites.geographic for sites in read.values()}) > 1:
        raise InputError("One file is in metres and the other in latitude and longitude. Use the same for both.")
    nodes = [
        dataclasses.replace(site, kind=site.kind or kind, place=f"{given[kind].name}: {site.place}")
        for kind, sites in read.items()
        for site in sites.nodes
    ]
    notes = [f"{given[kind].name}: {note}" for kind, sites in read.items() for note in sites.notes]
    return Sites(nodes, next(iter(read.values())).geographic, notes)


def _named_sites(file: PositionFile, encoding: str | None, keeps_all: bool) -> Sites:
    try:
        return _file_sites(file.data, encoding, keeps_all)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def _file_sites(data: bytes, encoding: str | None, keeps_all: bool) -> Sites:
    check_size(len(data))
    if is_zip(data):
        return sites_from_sheets(workbook_sheets(data), keeps_all)
    if data.startswith(_OLD_WORKBOOK):
        raise InputError("This is an old or a password-protected workbook. Save it as .xlsx or CSV, with no password.")
    text = decode(data, encoding)
    if not text.strip():
        raise InputError("The file is empty. Give it a header and a row for each node.")
    is_json = looks_like_json(data)
    sites = sites_from_geojson(parse_json(text), keeps_all) if is_json else sites_from_text(text, keeps_all)
    return dataclasses.replace(sites, notes=encoding_notes(data, encoding) + sites.notes)
