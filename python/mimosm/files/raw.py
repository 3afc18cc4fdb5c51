# SPDX-License-Identifier: GPL-3.0-or-later
"""Samples without a header: their types, and what their bytes reveal about the type."""
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .storage import Array, Bytes, Choices, Refusal, Stored

DATATYPES = "cf32, cf64, ci16, ci8 or cu8"
# The names that UHD, GNU Radio, SoapySDR and inspectrum use.
_ALIASES = {
    **dict.fromkeys(("fc32", "cfile", "float", "complex64"), "cf32"),
    **dict.fromkeys(("fc64", "double", "complex128"), "cf64"),
    **dict.fromkeys(("sc32", "cs32"), "ci32"),
    **dict.fromkeys(("sc16", "cs16", "short", "int16"), "ci16"),
    **dict.fromkeys(("sc8", "cs8", "int8"), "ci8"),
    **dict.fromkeys(("uc8", "uint8"), "cu8"),
}
_UNTYPED_SUFFIXES = ("", "raw", "iq", "bin", "dat")
_FORM = re.compile(r"c(f32|f64|[iu]8|[iu]16|[iu]32)(_le|_be)?")

_WINDOWS, _WINDOW_BYTES = 64, 4096  # of the excerpt that is judged
# No receiver or simulation gives samples beyond these. Integers that are taken for floats mostly
# are, since their upper bits land in the exponent.
_FLOAT_RANGE = 1e-20, 1e12
_SURELY_FLOATS, _POSSIBLY_FLOATS = 0.9, 0.6  # shares of the values within that range
_LEAST_EVIDENCE = 64  # values


def datatype_name(text: str) -> str | None:
    """SigMF's name for it; without a byte order it is little-endian."""
    name, mark, order = text.strip().lower().partition("_")
    name = _ALIASES.get(name, name) + mark + order
    return name if _FORM.fullmatch(name) else None


def _part_type(datatype: str) -> np.dtype[Any]:
    kind, bits = datatype[1], int(datatype[2:].partition("_")[0])
    return np.dtype(f"{'>' if datatype.endswith('_be') else '<'}{kind}{bits // 8}")


def sample_bytes(datatype: str) -> int:
    return 2 * _part_type(datatype).itemsize


def _excerpt(data: Bytes) -> bytes:
    """From all over the file, in whole samples of any type."""
    step = max(data.size // _WINDOWS // 16 * 16, _WINDOW_BYTES)
    excerpt = b"".join(data.head(_WINDOW_BYTES, start) for start in range(0, data.size, step))
    return excerpt[: len(excerpt) // 16 * 16]


def _in_range(values: NDArray[Any]) -> float | None:
    """The share of those that tell anything: 0, infinity and the usual NaN do not."""
    size = values.dtype.itemsize
    words = values.view(values.dtype.str.replace("f", "u"))
    signless = words & np.array((1 << 8 * size - 1) - 1, words.dtype)
    silent = np.array([0, np.inf, np.nan], f"f{size}").view(f"u{size}")
    with np.errstate(invalid="ignore"):
        sizes = np.abs(values[~np.isin(signless, silent)])
        if len(sizes) < _LEAST_EVIDENCE:
            return None
        return float(np.mean((sizes > _FLOAT_RANGE[0]) & (sizes < _FLOAT_RANGE[1])))


def _apparent(excerpt: bytes) -> str | None:
    """The type that the bytes look like; cf32 if there are too few to tell."""
    if not excerpt:
        return "cf32"
    # The upper byte of a 16-bit integer varies less than its lower one. In a float that has any
    # noise, the lowest two are alike.
    signed = np.frombuffer(excerpt, "i1").reshape(-1, 4)
    spread = np.sqrt(np.mean(np.square(signed, dtype=float), axis=0))
    like_16_bits = np.all(spread[1::2] < 0.75 * spread[::2])
    if like_16_bits and all(len(np.unique(low)) > _LEAST_EVIDENCE for low in signed.T[::2]):
        return "ci16"
    floats = np.frombuffer(excerpt, "<f4")
    even, odd = (_in_range(floats[first::2].copy()) for first in (0, 1))
    # A double's upper half looks like a float. Its lower half is random, or if the double was once
    # a float or an integer, all but empty.
    widened = not np.any(floats[::2].view("<u4") << 3) and len(np.unique(floats[1::2])) > 16
    if odd is None or odd > _SURELY_FLOATS:
        if not widened and (even is None or even > _SURELY_FLOATS):
            return "cf32"
        if (_in_range(np.frombuffer(excerpt, "<f8")) or 0) > _SURELY_FLOATS:
            return "cf64"
    if like_16_bits:
        return "ci16"
    if spread.max() > 1.5 * spread.min():
        return None
    uniform = 256 / 12**0.5
    return "ci8" if spread.max() < 0.9 * uniform else "cu8" if spread.min() > uniform else None


def _advice(apparent: str | None) -> str:
    if apparent:
        return f"they look like {apparent}, so try --datatype {apparent}"
    return f"name their type with --datatype: {DATATYPES}"


def samples(data: Bytes, datatype: str, channels: int = 1) -> Array:
    """[time] or [time, antenna]. An incomplete last sample, as a stopped recording may leave, is
    left out."""
    part = _part_type(datatype)
    count = data.size // (2 * part.itemsize * channels)
    if count < 1:
        raise Refusal("holds no samples")
    if part.kind == "f":
        excerpt = _excerpt(data)
        share = _in_range(np.frombuffer(excerpt, part))
        if share is not None and share < _POSSIBLY_FLOATS:
            apparent = _apparent(excerpt)
            raise Refusal(
                f"is said to hold {datatype}, but its samples cannot be such floats"
                + (f"; they look like {apparent}" if apparent else "")
                + ". Name the right type with --datatype"
            )
        dtype = np.dtype(f"{part.str[0]}c{2 * part.itemsize}")
    else:
        dtype = np.dtype([("re", part), ("im", part)])
    zero = (256**part.itemsize - 1) / 2 if part.kind == "u" else 0
    return Array(((data, dtype),), (count, channels) if channels > 1 else (count,), zero=zero)


def stream(array: Array, form: str, samp_rate: Any = None) -> Stored:
    usable = isinstance(samp_rate, (int, float)) and 0 < samp_rate <= 1e12
    axes = "time,antenna" if len(array.shape) == 2 else "time"
    return Stored(array, form, axes, samp_rate=float(samp_rate) if usable else None)


def _choose(data: Bytes, suffix: str) -> tuple[str, str]:
    """The type, and the reason for it."""
    excerpt, named = _excerpt(data), datatype_name(suffix)
    apparent = _apparent(excerpt)
    if named:
        floats = apparent in ("cf32", "cf64") and _in_range(np.frombuffer(excerpt, "<f4"))
        if floats and apparent != named[:4] or named[:4] == "cf32" and apparent == "ci16":
            raise Refusal(
                f"is named as {named}, but its samples cannot be "
                f"{'such floats' if named[1] == 'f' else 'integers'}; {_advice(apparent)}"
            )
        return named, "by its suffix"
    if suffix.strip("0123456789") not in _UNTYPED_SUFFIXES:
        raise Refusal(
            "is not a .npy file, nor any other format that can be read. If it holds raw samples, "
            + _advice(apparent)
        )
    if apparent == "cf32":
        return apparent, "by default"
    if apparent == "ci16":
        return apparent, "16-bit integers, as UHD writes them, since they cannot be floats"
    raise Refusal(f"holds samples that cannot be 32-bit floats; {_advice(apparent)}")


def open_raw(data: Bytes, suffix: str, choices: Choices) -> Stored:
    datatype, reason = (choices.datatype, "") if choices.datatype else _choose(data, suffix)
    choices.refuse_variable()
    form = f"raw {datatype}" + (f" ({reason})" if reason else "")
    return stream(samples(data, datatype, choices.channels or 1), form)
