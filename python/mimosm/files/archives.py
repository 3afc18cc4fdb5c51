# SPDX-License-Identifier: GPL-3.0-or-later
"""The regular files within a tar or zip archive. Links and devices do not count."""
import bz2
import gzip
import lzma
import posixpath
import tarfile
import zipfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import IO, Any, cast

from .storage import BLOCK, MOST_UNPACKED, Bytes, Refusal, Scratch

Members = dict[str, Callable[[], Bytes]]

MOST_MEMBERS = 10000
_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b\x08": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}


def is_tar(head: bytes) -> bool:
    try:  # which verifies the checksum
        tarfile.TarInfo.frombuf(head[: tarfile.BLOCKSIZE], "utf-8", "surrogateescape")
    except tarfile.HeaderError:
        return False
    return True


def _opener(head: bytes) -> Callable[..., Any] | None:
    return next((call for magic, call in _COMPRESSIONS.items() if head.startswith(magic)), None)


def unpacked_head(path: Path, head: bytes) -> bytes | None:
    """The first bytes of what it unpacks to, if the file is compressed."""
    if opener := _opener(head):
        try:
            with opener(path, "rb") as stream:
                return bytes(stream.read(tarfile.BLOCKSIZE))
        except Exception:  # the libraries raise many types; samples can start with such bytes
            pass
    return None


class _Guarded:
    """tarfile reads an extended header whole, however large it is said to be."""

    def __init__(self, stream: IO[bytes], most: float) -> None:
        self._stream, self._most = stream, most
        self.tell, self.seekable = stream.tell, stream.seekable

    def seek(self, place: int) -> int:
        if place > self._most:
            Scratch().expect(place)
        return self._stream.seek(place)

    def read(self, size: int) -> bytes:
        if not 0 <= size <= BLOCK:
            raise Refusal(f"has a tar header of more than the limit of {BLOCK >> 20} MiB")
        return self._stream.read(size)


def _require_few(count: int) -> None:
    if count > MOST_MEMBERS:
        raise Refusal(f"has more than the limit of {MOST_MEMBERS} members")


def tar_members(path: Path, head: bytes) -> Members:
    """An uncompressed archive is read in place."""
    opener = None if is_tar(head) else _opener(head)
    whole, scratch, found = Bytes.of(path), Scratch(), {}
    with (opener or open)(path, "rb") as stream:
        guarded = _Guarded(stream, MOST_UNPACKED + BLOCK if opener else float("inf"))
        with tarfile.TarFile(fileobj=cast(IO[bytes], guarded)) as archive:
            for count, member in enumerate(archive, 1):
                _require_few(count)
                if not member.isfile():
                    continue
                if opener or member.issparse():
                    data = scratch.copy(cast(IO[bytes], archive.extractfile(member)), member.size)
                else:
                    data = whole.part(member.offset_data, member.size)
                found[posixpath.normpath(member.name)] = data
        if opener:
            stream.read(BLOCK)  # the padding, and so the checksum behind it
    return {name: partial(data.part, 0, data.size) for name, data in found.items()}


def zip_members(archive: zipfile.ZipFile) -> Members:
    """Each is unpacked when it is first wanted."""
    scratch, members = Scratch(), [member for member in archive.infolist() if not member.is_dir()]
    _require_few(len(members))

    def unpack(member: zipfile.ZipInfo) -> Bytes:
        with archive.open(member) as stream:
            return scratch.copy(stream, member.file_size)

    return {posixpath.normpath(m.filename): cache(partial(unpack, m)) for m in members}
