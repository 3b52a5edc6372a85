"""The first step of every import: the format of a file, told by its content and never by its name."""

import io
import re
import zlib
from pathlib import PurePosixPath
from typing import BinaryIO

from ..base.errors import InputError
from ..base.limits import MAX_FILE_BYTES
from .archives import damage_reported, is_zip, open_zip, zip_directory
from .disk import check_size
from .imported import listed
from .text import detect_encoding

# Each is its name in a message.
TEXT, JSON, KML, XLSX = "text", "JSON", "KML", "an .xlsx workbook"
NPY, NPZ, MAT, MAT_4, HDF5 = "a NumPy array", "an .npz file", "a MATLAB file", "a MATLAB 4 file", "an HDF5 file"
GZIP, ZIP = "a .gz file", "a .zip file"
ARRAYS = (NPY, NPZ, MAT, MAT_4, HDF5)

_HEAD_BYTES = 4096
_SIGNATURES = {
    rb"\x93NUMPY": NPY,
    rb"\x89HDF|.{124}(\0\x02IM|\x02\0MI)": HDF5,
    rb".{124}(\0\x01IM|\x01\0MI)": MAT,
    rb"[\0-\x34]\0\0\0.{8}[\0\x01]\0\0\0[\x02-\x40]\0\0\0[A-Za-z]": MAT_4,
    rb"\0\0[\x03\x04].{9}\0\0\0[\0\x01]\0\0\0[\x02-\x40][A-Za-z]": MAT_4,
    rb"\x1f\x8b": GZIP,
    rb"\xd0\xcf\x11\xe0": "an old or a password-protected workbook",
    rb"# Created by Octave|Octave-1-": "in Octave's own format, which save -v7 avoids",
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP": "a picture",
    rb"SQLite format 3": "a GeoPackage or another SQLite database",
    rb"\0\0\x27\x0a": "a shapefile",
    rb"PAR1[\x15\0]|ARROW1\0": "a Parquet or an Arrow table",
    rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|.{257}ustar[\0 ]": "an archive: unpack it first",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"AC10\d\d\0|\s*0\r?\nSECTION": "a CAD drawing",
    rb"CDF[\x01\x02\x05]": "a NetCDF file",
    rb"RD[AX]\d\n|X\n\0\0\0": "an R data file",
    rb"\{\\rtf": "rich text",
}
_ZIP_PARTS = {
    r"xl/workbook\.bin": "a binary workbook",
    r"xl/.*": XLSX,
    r"(word|ppt)/.*\.xml": "an Office document",
    r"\[Content_Types\]\.xml": XLSX,
    r"META-INF/manifest\.xml": "an OpenDocument file",
    r"Index/.*\.iwa": "an Apple Numbers file",
    r"accessPoints\.json|floorPlans\.json": "an Ekahau project",
    r".*\.shp": "a zipped shapefile",
    r".*data\.pkl": "a PyTorch file",
    r".*\.npy": NPZ,
}
_XML_ROOTS = {"kml": KML, "document": KML, "gpx": "GPX", "osm": "OpenStreetMap XML", "html": "a web page"}
_PACKED_SUFFIXES = (".kml", ".csv", ".tsv", ".geojson", ".xlsx", ".mat", ".json", ".txt", ".dat")
_BESIDE_THE_DATA = re.compile(r"__MACOSX/|(^|/)(\.|read_?me|licen[cs]e)", re.IGNORECASE)


def format_of(stream: BinaryIO) -> str:
    """One of the constants above, or the name of a format that is not read."""
    stream.seek(0)
    head = stream.read(_HEAD_BYTES)
    if is_zip(head):
        with damage_reported("a .zip, .xlsx or .npz file"):
            names = zip_directory(stream).namelist()
        found = (kind for part, kind in _ZIP_PARTS.items() if any(re.fullmatch(part, name) for name in names))
        return next(found, ZIP)
    for signature, kind in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    text = head.decode(detect_encoding(head), errors="ignore").lstrip("\ufeff \t\r\n")
    if "\0" in text:
        return "binary, of a kind that is not known"
    if re.match(r'(\[\s*)?\{\s*["}]|\[\s*\[[^\]]*\]\s*,', text):
        return JSON
    if re.match(r"<(\?xml|!|kml|gpx|osm|html)", text, re.IGNORECASE):
        root = re.search(r"<(?:\w+:)?(\w+)", re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL))
        return _XML_ROOTS.get(root[1].lower() if root else "", "XML other than KML")
    return TEXT


def unpacked(data: bytes) -> tuple[str, bytes]:
    """The format and the content of a file, or of the one file inside a .gz, .zip or .kmz."""
    check_size(len(data))
    kind = format_of(io.BytesIO(data))
    if kind not in (GZIP, ZIP):
        return kind, data
    with damage_reported(kind):
        data = _gunzipped(data) if kind == GZIP else _only_table(data)
    check_size(len(data), "Unpacked, the file")
    inner = format_of(io.BytesIO(data))
    return "an archive inside an archive" if inner in (GZIP, ZIP) else inner, data


def not_read(kind: str, formats: str) -> InputError:
    """`formats` is a sentence that lists those that are."""
    return InputError(f"This file is {kind}. {formats}")


def _gunzipped(data: bytes) -> bytes:
    parts, size = list[bytes](), 0
    while data.startswith(b"\x1f\x8b") and len(parts) < 1000:  # files that were joined are one file
        stream = zlib.decompressobj(wbits=31)
        parts.append(stream.decompress(data, MAX_FILE_BYTES + 1 - size))
        check_size(size := size + len(parts[-1]), "Unpacked, the file")
        if not stream.eof:
            raise ValueError("cut short")
        data = stream.unused_data
    if data.strip(b"\0"):
        raise ValueError("more follows the end")
    return b"".join(parts)


def _only_table(data: bytes) -> bytes:
    archive = open_zip(data)
    names = [name for name in archive.namelist() if not name.endswith("/") and not _BESIDE_THE_DATA.search(name)]
    tables = [name for name in names if PurePosixPath(name).suffix.lower() in _PACKED_SUFFIXES]
    # Notes and metadata come as .txt and .json beside a table.
    tables = [name for name in tables if not name.lower().endswith((".txt", ".json"))] or tables or names
    if len(tables) != 1:
        raise InputError(f"The archive holds {listed(tables, 5) or 'no file'}. Unpack it, and give one file.")
    return archive.read(tables[0])
