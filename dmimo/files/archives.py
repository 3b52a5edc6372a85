"""Zip files, which .xlsx and .npz files are, opened within limits."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from ..base.errors import InputError
from ..base.limits import MAX_EXPANDED_BYTES, MAX_VARIABLES
from .disk import check_size

_DIRECTORY_ENTRY = b"PK\x01\x02"
_CHUNK_BYTES = 2**20
_DIRECTORY_BYTES = 2**22  # the directory comes last


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def check_expanded_size(size: int, most_bytes: int = MAX_EXPANDED_BYTES) -> None:
    if size > most_bytes:
        raise InputError(f"The file expands past the limit of {most_bytes >> 20} MiB. Save only what is needed.")


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """Other libraries' parsers meet a damaged file with every type of exception, so all become an InputError."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The file is damaged, or it is not {kind}. Save it again.") from error


def zip_directory(stream: BinaryIO) -> zipfile.ZipFile:
    """Nothing is inflated yet. Call it under `damage_reported`."""
    stream.seek(max(stream.seek(0, io.SEEK_END) - _DIRECTORY_BYTES, 0))
    if stream.read().count(_DIRECTORY_ENTRY) > MAX_VARIABLES:
        raise InputError(f"The file has more than {MAX_VARIABLES} parts. Save only what is needed.")
    archive = zipfile.ZipFile(stream)
    for member in archive.infolist():
        if member.flag_bits & 1:
            raise InputError("The archive has a password. Unpack it first.")
        # zipfile bounds the output of no other method.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("The archive is compressed in an unusual way. Unpack it first.")
    return archive


def open_zip(data: bytes) -> zipfile.ZipFile:
    """Every part is checked. Call it under `damage_reported`."""
    check_size(len(data))
    archive = zip_directory(io.BytesIO(data))
    check_expanded_size(sum(member.file_size for member in archive.infolist()))
    for member in archive.infolist():
        # The directory may understate a size. Reading in small steps stops there, and the checksum then fails.
        with archive.open(member) as stream:
            while stream.read(_CHUNK_BYTES):
                pass
    return archive
