# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF 1.2: recordings and collections, in a folder or in an archive."""
import hashlib
import posixpath
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from . import raw
from .archives import Members
from .notes import muted, note
from .storage import Bytes, Choices, Refusal, Stored
from .text import decoded, parse_json

META, DATA, COLLECTION = ".sigmf-meta", ".sigmf-data", ".sigmf-collection"
_MOST_METADATA = 1 << 26  # bytes
_MOST_CHANNELS = 4096  # the entries of the largest channel matrix


class _Place:
    """A folder or an archive. Nothing outside it can be named."""

    def __init__(self, path: Path, find: Callable[[str], Bytes | None]) -> None:
        self.path, self.find = path, find

    def needed(self, name: str) -> Bytes:
        if (data := self.find(name)) is None:
            raise Refusal(f"needs the file {name} with it")
        return data

    def document(self, name: str, key: str) -> dict[str, Any]:
        data = self.needed(name)
        if data.size > _MOST_METADATA:
            raise Refusal(f"has metadata of more than the limit of {_MOST_METADATA >> 20} MiB")
        shown = self.path if self.path.name == name else self.path.parent / name
        found = parse_json(decoded(data.read(0, data.size), shown), shown)
        if not isinstance(found, dict) or not isinstance(found.get(key), dict):
            raise Refusal(f'is not SigMF: {name} has no object "{key}"')
        return found


def _folder(path: Path) -> _Place:
    def find(name: str) -> Bytes | None:
        return Bytes.of(path.parent / name) if (path.parent / name).is_file() else None

    return _Place(path, find)


def _whole(about: dict[str, Any], key: str, default: int = 0) -> int:
    value = about.get(key, default)
    if isinstance(value, bool) or not isinstance(value, (int, float)) or value < 0 or value % 1:
        raise Refusal(f"must have a whole number from 0 up as {key}, not {value!r:.40}")
    return int(value)


def _dataset(meta: dict[str, Any], name: str) -> str:
    given = meta["global"].get("core:dataset")
    if given is None:
        return posixpath.splitext(name)[0] + DATA
    if not isinstance(given, str) or not re.fullmatch(r"(\./)?[^/\\\0]+", given):
        raise Refusal(f"must name a file in its own folder as core:dataset, not {given!r:.80}")
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), given))


def _without_headers(data: Bytes, meta: dict[str, Any], sample_bytes: int) -> Bytes:
    """A capture's header lies where its first sample would otherwise be."""
    captures = meta.get("captures") or []
    if not isinstance(captures, list) or not all(isinstance(c, dict) for c in captures):
        raise Refusal("must have a list of objects as its captures")
    starts = [_whole(capture, "core:sample_start") for capture in captures]
    offset = _whole(meta["global"], "core:offset")
    sample = offset if min(starts, default=0) >= offset else 0  # some writers count from 0 anyway
    pieces, place, end = [], 0, data.size - _whole(meta["global"], "core:trailing_bytes")
    for start, capture in zip(starts, captures):
        if header := _whole(capture, "core:header_bytes"):
            if start < sample:
                raise Refusal("must have its captures in the order of core:sample_start")
            pieces.append((place, (start - sample) * sample_bytes))
            place, sample = place + pieces[-1][1] + header, start
    if place > end:
        raise Refusal(
            f"has {data.size} bytes of data, too few for its captures, core:header_bytes and "
            "core:trailing_bytes"
        )
    return data.parts([*pieces, (place, end - place)])


def _recording(place: _Place, name: str, choices: Choices, form: str = "SigMF") -> Stored:
    meta = place.document(name, "global")
    about, dataset = meta["global"], _dataset(meta, name)
    if about.get("core:metadata_only") and place.find(dataset) is None:
        raise Refusal("has no samples, since it is marked core:metadata_only")
    stated = about.get("core:datatype")
    datatype = choices.datatype or raw.datatype_name(str(stated))
    if not datatype or not (choices.datatype or datatype.endswith(("8", "_le", "_be"))):
        raise Refusal(f"must have a complex core:datatype, such as cf32_le, not {stated!r:.40}")
    channels = _whole(about, "core:num_channels", choices.channels or 1)
    if not 1 <= channels <= _MOST_CHANNELS:
        raise Refusal(f"must have from 1 to {_MOST_CHANNELS} core:num_channels, not {channels}")
    data = _without_headers(place.needed(dataset), meta, channels * raw.sample_bytes(datatype))
    form += f", {datatype}" + (f" in {dataset}" if "core:dataset" in about else "")
    return raw.stream(raw.samples(data, datatype, channels), form, about.get("core:sample_rate"))


def _streams(place: _Place, name: str, known: list[str]) -> list[str]:
    """The metadata files of a collection's recordings, in the order of the antennas."""
    streams = place.document(name, "collection")["collection"].get("core:streams")
    if not isinstance(streams, list) or not 1 <= len(streams) <= _MOST_CHANNELS:
        raise Refusal(f"must list from 1 to {_MOST_CHANNELS} recordings as core:streams")
    found, folder = [], posixpath.dirname(name)
    for stream in streams:
        entry = [stream.get("name"), stream.get("hash")] if isinstance(stream, dict) else stream
        base, digest = [*(entry if isinstance(entry, list) else [entry]), None, None][:2]
        if not isinstance(base, str) or re.search(r"^/|[\\\0]|(^|/)\.\.(/|$)", base):
            raise Refusal(f"must name recordings within its own folder, not {base!r:.80}")
        base = base.removesuffix(META)
        near = [posixpath.join(folder, path + META) for path in (base, f"{base}/{base}")]
        near = [posixpath.normpath(path) for path in near]
        anywhere = [path for path in known if f"/{path}".endswith(f"/{base}{META}")]
        near += anywhere if len(anywhere) == 1 else []
        found.append(next((path for path in near if place.find(path)), near[0]))
        text = place.needed(found[-1]).head(_MOST_METADATA)
        if digest and str(digest).lower() != hashlib.sha512(text).hexdigest():
            note(f"{found[-1]} has changed since the collection {place.path} was made.")
    return found


def _stem(name: str) -> str:
    return posixpath.splitext(name)[0]


def _chosen(names: list[str], variable: str) -> list[str]:
    chosen = []
    for word in (word.strip().removesuffix(META) for word in variable.split(",")):
        fits = [name for name in names if _stem(name) == word]
        fits = fits or [name for name in names if posixpath.basename(_stem(name)) == word]
        if len(fits) != 1:
            raise Refusal(f"has no recording {word!r}, but {', '.join(map(_stem, names[:20]))}")
        chosen += fits
    return chosen


def _several(place: _Place, names: list[str], choices: Choices, form: str) -> list[Stored]:
    names = names if choices.variable is None else _chosen(names, choices.variable)
    return [_recording(place, name, choices, f"{_stem(name)} of a SigMF {form}") for name in names]


def open_archive(path: Path, members: Members, choices: Choices) -> list[Stored]:
    place = _Place(path, lambda name: members[name]() if name in members else None)
    # macOS adds a file ._NAME for each one.
    visible = sorted(name for name in members if not posixpath.basename(name).startswith("._"))
    names, collections = ([n for n in visible if n.endswith(end)] for end in (META, COLLECTION))
    if not names:
        raise Refusal(f"is an archive, but has no {META} file; unpack it, and name a file in it")
    if choices.variable is None and len(collections) == 1:
        names = _streams(place, collections[0], names)
    elif choices.variable is None and len(names) > 1:
        short = [posixpath.basename(_stem(name)) for name in names]
        shown = (short if len(set(short)) == len(short) else list(map(_stem, names)))[:64]
        raise Refusal(
            f"has {len(names)} recordings, and no collection that says how they belong together. "
            f"Choose one, as in --variable {shown[0]}, or list them as antennas, as in "
            f"--variable {','.join(shown)}"
        )
    return _several(place, names, choices, "archive")


def open_collection(path: Path, choices: Choices) -> list[Stored]:
    place = _folder(path)
    return _several(place, _streams(place, path.name, []), choices, "collection")


def open_recording(meta: Path, choices: Choices) -> Stored:
    choices.refuse_variable()
    return _recording(_folder(meta), meta.name, choices)


def files_of(path: Path) -> list[Path]:
    """Those of a collection or a recording, as far as its metadata can be read."""
    place, names = _folder(path), []
    with suppress(ValueError), muted():
        is_collection = path.suffix.lower() == COLLECTION
        for name in _streams(place, path.name, []) if is_collection else [path.name]:
            names += [name, _dataset(place.document(name, "global"), name)]
    return [path.parent / name for name in names]


def metadata_of(path: Path) -> Path | None:
    """The file beside `path` that describes it as its dataset."""
    for meta in (path.with_suffix(META), path.with_name(path.name + META)):
        if meta.is_file():
            if path.suffix.lower() == DATA:
                return meta
            with suppress(ValueError), muted():  # then it describes no dataset, so not this one
                if _dataset(_folder(meta).document(meta.name, "global"), meta.name) == path.name:
                    return meta
    return None
