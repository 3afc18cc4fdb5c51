# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens an array in any of the supported formats. Nothing in a file is ever executed."""
import math
import re
import tarfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .text import parse_json, read_text

MOST_BYTES = 1 << 32  # of an array that must be unpacked into memory
_RAW = (".cf32", ".fc32", ".cfile", ".raw", ".iq", ".bin", ".dat")
_SIGMF = (".sigmf-meta", ".sigmf-data", ".sigmf")


@dataclass(frozen=True)
class Stored:
    """`array` may be mapped from the file, and may have real and imaginary parts on an axis."""

    array: NDArray[Any]
    axes: str | None = None  # if the format fixes them
    from_matlab: bool = False
    samp_rate: float | None = None
    zero: float = 0  # of unsigned samples


class _Refusal(ValueError):
    """A message of our own, as against one from a library's parser."""


@contextmanager
def _parsing(path: Path) -> Iterator[None]:
    try:
        yield
    except _Refusal as refusal:
        raise ValueError(f"{path} {refusal}") from None
    except Exception as error:  # the libraries' parsers raise many types
        raise ValueError(f"{path} is damaged, or is not an array of numbers: {error}") from None


def _pick(sizes: dict[str, int], variable: str | None) -> str:
    """`sizes` has the values in each numeric variable. Single numbers are taken as notes."""
    arrays = [name for name, size in sizes.items() if size > 1] or list(sizes)
    if variable is None and len(arrays) != 1:
        choice = f"; choose one of {', '.join(arrays[:20])} with --variable" if arrays else ""
        raise _Refusal(f"has {len(arrays)} arrays of numbers{choice}")
    name = arrays[0] if variable is None else variable
    if name not in sizes:
        raise _Refusal(f"has no array {name!r}, but {', '.join(list(sizes)[:20]) or 'none at all'}")
    if sizes[name] * 16 > MOST_BYTES:
        raise _Refusal(f"has {sizes[name]} values in {name}, and the limit is 2^28")
    return name


def _npz(path: Path, variable: str | None) -> Stored:
    with zipfile.ZipFile(path) as archive:
        sizes = {}
        for member in archive.namelist():
            with archive.open(member) as file:
                version = np.lib.format.read_magic(file)  # type: ignore[no-untyped-call]
                read = getattr(np.lib.format, f"read_array_header_{min(version[0], 2)}_0")
                shape, _, dtype = read(file)
            if dtype.kind in "iufcV" and not dtype.hasobject and dtype.itemsize <= 32:
                sizes[member.removesuffix(".npy")] = math.prod(shape)
    with np.load(path, allow_pickle=False) as arrays:
        return Stored(arrays[_pick(sizes, variable)])


def _old_mat(path: Path, variable: str | None) -> Stored:
    from scipy.io import loadmat, whosmat  # slow to import

    numeric = re.compile(r"double|single|u?int\d+")
    found = whosmat(path, appendmat=False)
    name = _pick({n: math.prod(shape) for n, shape, kind in found if numeric.match(kind)}, variable)
    return Stored(loadmat(path, appendmat=False, variable_names=[name])[name], from_matlab=True)


def _hdf5_mat(path: Path, variable: str | None) -> Stored:
    try:
        import h5py
    except ImportError:
        raise _Refusal("is a MATLAB v7.3 file, which needs the package python3-h5py") from None

    with h5py.File(path, "r") as file:
        sizes = {}
        for name in file:
            # Links and external storage would read other files.
            item = file[name] if isinstance(file.get(name, getlink=True), h5py.HardLink) else None
            if isinstance(item, h5py.Dataset) and not (item.external or item.is_virtual):
                if item.dtype.kind in "iufcV" and item.attrs.get("MATLAB_class") != b"char":
                    sizes[name] = math.prod(item.shape or ())
        # MATLAB stores column by column, so HDF5 shows the axes in reverse.
        return Stored(file[_pick(sizes, variable)][()].T, from_matlab=True)


def _mapped(path: Path, dtype: str, shape: tuple[int, ...], start: int, size: int) -> NDArray[Any]:
    """An incomplete last sample, as a stopped recording may leave, is left out."""
    count = size // (np.dtype(dtype).itemsize * math.prod(shape))
    if count < 1:
        raise _Refusal("holds no samples")
    return np.memmap(path, dtype, "r", start, (count, *shape))


def _sigmf_parts(path: Path) -> tuple[Any, Path, int, int]:
    """The metadata, and the data's file, start and size."""
    if path.suffix.lower() != ".sigmf":
        meta = path if path.suffix.lower() == _SIGMF[0] else path.with_suffix(_SIGMF[0])
        data = path if path.suffix.lower() == _SIGMF[1] else path.with_suffix(_SIGMF[1])
        for needed in (meta, data):
            if not needed.is_file():
                raise _Refusal(f"needs {needed.name} beside it")
        return parse_json(read_text(meta, 1 << 26), meta), data, 0, data.stat().st_size
    with tarfile.open(path, "r:") as archive:
        members = [
            [m for m in archive if m.isfile() and m.name.endswith(end)] for end in _SIGMF[:2]
        ]
        if list(map(len, members)) != [1, 1] or members[0][0].size > 1 << 26:
            raise _Refusal("must hold one recording")
        file = archive.extractfile(members[0][0])
        text = file.read().decode("utf-8-sig") if file else ""
    return parse_json(text, path), path, members[1][0].offset_data, members[1][0].size


def _sigmf(path: Path) -> Stored:
    meta, data, start, size = _sigmf_parts(path)
    about = meta.get("global", {})
    datatype, channels = about.get("core:datatype"), about.get("core:num_channels", 1)
    form = re.fullmatch(r"c(f32|f64|[iu]8|[iu]16|[iu]32)(_le|_be)?", str(datatype).lower())
    if not form or not (form[2] or form[1].endswith("8")):
        raise _Refusal(f"must have a complex core:datatype, such as cf32_le, not {datatype!r}")
    if not isinstance(channels, int) or not 1 <= channels <= 4096:
        raise _Refusal(f"must have from 1 to 4096 core:num_channels, not {channels!r}")
    skipped = [int(capture.get("core:header_bytes", 0)) for capture in meta.get("captures", [])]
    if any(skipped[1:]) or min(skipped, default=0) < 0:
        raise _Refusal("has core:header_bytes within its samples, which is not supported")
    bits, head = int(form[1][1:]), sum(skipped)
    dtype = f"{'>' if form[2] == '_be' else '<'}{form[1][0]}{bits // 8}"
    size -= head + max(int(about.get("core:trailing_bytes", 0)), 0)
    rate = about.get("core:sample_rate")
    return Stored(
        _mapped(data, dtype, (channels, 2), start + head, size),
        "time,antenna,part",
        samp_rate=float(rate) if isinstance(rate, (int, float)) and 0 < rate < 1e12 else None,
        zero=(2**bits - 1) / 2 if form[1][0] == "u" else 0,
    )


def _by_content(path: Path, head: bytes, variable: str | None) -> Stored:
    suffix = path.suffix.lower()
    if head.startswith(b"PK"):
        return _npz(path, variable)
    if head.startswith((b"MATLAB 7.3", b"\x89HDF")):
        return _hdf5_mat(path, variable)
    if head.startswith(b"MATLAB") or suffix == ".mat":
        return _old_mat(path, variable)
    if variable is not None:
        raise _Refusal("holds one array, so leave out --variable")
    if head.startswith(np.lib.format.MAGIC_PREFIX):
        # Mapping refuses pickles, and a header that promises more than the file holds.
        return Stored(np.load(path, mmap_mode="r", allow_pickle=False))
    if suffix in _SIGMF:
        return _sigmf(path)
    if suffix in _RAW or not suffix.strip(".0123456789"):
        return Stored(_mapped(path, "<c8", (), 0, path.stat().st_size), "time")
    raise _Refusal(f"is not a .npy file, .npz, .mat, SigMF, or raw samples ({', '.join(_RAW)})")


def open_array(path: Path, variable: str | None = None) -> Stored:
    if not path.exists() and Path(f"{path}{_SIGMF[0]}").exists():
        path = Path(f"{path}{_SIGMF[0]}")
    with open(path, "rb") as file:
        head = file.read(16)
    with _parsing(path):
        stored = _by_content(path, head, variable)
    array, names = stored.array, stored.array.dtype.names
    if names and [name.lower()[0] for name in names] in (["r", "i"], ["i", "q"]):
        array = array[names[0]] + np.complex64(1j) * array[names[1]]
        stored = Stored(array, from_matlab=stored.from_matlab)
    if array.dtype.kind not in "iufc":
        raise ValueError(f"{path} must hold numbers, not {array.dtype}")
    return stored
