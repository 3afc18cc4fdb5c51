# SPDX-License-Identifier: GPL-3.0-or-later
"""Recognises a file's format, and opens it. Nothing in a file is ever executed.

Metadata beside a file counts most, then a whole valid header, and the name only where the content
says nothing. So neither a wrong suffix nor samples that start like a signature mislead it.
"""
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from . import archives, columns, hdf5, intel5300, matlab, meta_sink, numpy_files, raw, sigmf
from .storage import Bytes, Choices, Refusal, Stored
from .text import TextError
from .variables import pick

_HEAD_BYTES = 1 << 16
_PACKED_SUFFIXES = ("npz", "zip", "gz", "tgz", "bz2", "xz", "tar", "sigmf", "h5", "hdf5")
_SIGMF_START = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"(global|captures|annotations|collection)"')
_UNSUPPORTED = {
    rb"RIFF....WAVEfmt ": "is a WAV file; convert it to raw samples or SigMF",
    rb"# Created by Octave": "is in Octave's text format; write it with save -v7",
}


@contextmanager
def naming(path: Path | str) -> Iterator[None]:
    """Puts the file's name before a refusal."""
    try:
        yield
    except Refusal as refusal:
        raise ValueError(f"{path} {refusal}") from None


def _zipped(path: Path, choices: Choices) -> list[Stored]:
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        if any(n.endswith(".npy") for n in names) and not any(sigmf.META in n for n in names):
            _refuse_datatype(choices)
            return [numpy_files.open_npz(path, archive, choices)]
        return sigmf.open_archive(path, archives.zip_members(archive), choices)


def _refuse_datatype(choices: Choices) -> None:
    if choices.datatype:
        raise Refusal("states the type of its numbers, so leave out --datatype")


def _described(path: Path, head: bytes, choices: Choices) -> list[Stored] | None:
    """SigMF and the File Meta Sink, whose samples may have any name and any first bytes."""
    suffix, start = path.suffix.lower(), _SIGMF_START.match(head)
    if suffix == sigmf.COLLECTION or start and start[2] == b"collection":
        return sigmf.open_collection(path, choices)
    if meta := path if suffix == sigmf.META or start else sigmf.metadata_of(path):
        return [sigmf.open_recording(meta, choices)]
    if meta_sink.is_header(head):
        if suffix != ".hdr":
            return [meta_sink.open_meta_sink(path, None, choices)]
        if not path.with_suffix("").is_file():
            raise Refusal(f"holds only headers, and needs {path.stem} beside it")
        return [meta_sink.open_meta_sink(path.with_suffix(""), path, choices)]
    if headers := meta_sink.detached_headers(path):
        return [meta_sink.open_meta_sink(path, headers, choices)]
    return None


def _archived(path: Path, head: bytes, choices: Choices) -> list[Stored] | None:
    if archives.is_tar(inner := archives.unpacked_head(path, head) or head) or archives.is_tar(
        head
    ):
        return sigmf.open_archive(path, archives.tar_members(path, head), choices)
    if inner is not head and not choices.datatype:
        raise Refusal("is compressed, and is no SigMF archive; unpack it first")
    if head.startswith((b"PK\3\4", b"PK\5\6")) and zipfile.is_zipfile(path):
        return _zipped(path, choices)
    return None


def _typed(path: Path, data: Bytes, head: bytes, choices: Choices) -> Stored | None:
    """The formats of array libraries."""
    if numpy_files.is_npy(head):
        _refuse_datatype(choices)
        choices.refuse_variable()
        return Stored(numpy_files.npy_array(data), "a NumPy array")
    if hdf5.is_hdf5(head):
        _refuse_datatype(choices)
        return hdf5.open_hdf5(path, data, choices)
    if matlab.is_level_5(head):
        _refuse_datatype(choices)
        return pick(path, matlab.level_5(data), choices.variable, "a MATLAB file", True)
    return None


def _headless(path: Path, data: Bytes, head: bytes, choices: Choices) -> Stored:
    suffix = path.suffix.lower()[1:]
    if choices.datatype:
        return raw.open_raw(data, suffix, choices)
    if f".{suffix}" == sigmf.DATA:
        raise Refusal(f"needs {path.stem}{sigmf.META} beside it, or --datatype")
    if intel5300.is_log(head):
        return intel5300.open_log(path, data, choices)
    for signature, problem in _UNSUPPORTED.items():
        if re.match(signature, head, re.DOTALL):
            raise Refusal(problem)
    if suffix in columns.SUFFIXES or suffix != "npy" and columns.is_text(head):
        return columns.open_columns(path, data, choices)
    if suffix == "mat":
        return pick(path, matlab.level_4(path), choices.variable, "a MATLAB v4 file", True)
    if suffix in _PACKED_SUFFIXES:
        raise Refusal(
            f"is damaged, or is not the .{suffix} file that its name says. If it holds raw "
            f"samples, name their type with --datatype: {raw.DATATYPES}"
        )
    if suffix == "zst":
        raise Refusal("is compressed with Zstandard; unpack it first")
    return raw.open_raw(data, suffix, choices)


def _completed(path: Path) -> Path:
    """SigMF's files may be named without their suffix."""
    names = (path, *(Path(f"{path}{end}") for end in (sigmf.META, sigmf.COLLECTION)))
    return next(filter(Path.is_file, names), path)


def files_read(path: Path) -> list[Path]:
    """The file, and those beside it that it is read with."""
    path = _completed(path)
    if not path.is_file():
        return [path]
    meta = (
        path if path.suffix.lower() in (sigmf.META, sigmf.COLLECTION) else sigmf.metadata_of(path)
    )
    beside = path.with_suffix("") if path.suffix == ".hdr" else meta_sink.detached_headers(path)
    found = [path, *(sigmf.files_of(meta) if meta else ()), *filter(None, [beside])]
    return list(dict.fromkeys(filter(Path.is_file, found)))


def open_arrays(path: Path, choices: Choices) -> list[Stored]:
    """One array, or one for each recording of a SigMF collection."""
    path = _completed(path)
    if path.exists() and not path.is_file():
        raise ValueError(f"{path} is a folder, a pipe or a device; name a file")
    data = Bytes.of(path)
    head = data.head(_HEAD_BYTES)
    with naming(path):
        try:
            if not head:
                raise Refusal("is empty")
            several = _described(path, head, choices) or _archived(path, head, choices)
            return several or [
                _typed(path, data, head, choices) or _headless(path, data, head, choices)
            ]
        except (Refusal, TextError):
            raise
        except Exception as error:  # the libraries' parsers raise many types
            if getattr(error, "errno", None):  # such as a full disk
                raise
            raise Refusal(f"is damaged, or is not an array of numbers: {error}") from None
