# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the values of options."""
import re
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from scipy.special import j0

from ...files.text import number, numbers
from ...mimosm_python import delay_profile
from ..channel_file import SPACINGS
from ..frame_channel import Ofdm
from ..receivers import DETECTORS
from ..spec import Spec

_SNR_LIMIT_DB = 200


def refuse(arguments: Namespace, names: tuple[str, ...], reason: str) -> None:
    for name in names:
        if getattr(arguments, name) is not None:
            raise ValueError(f"--{name.replace('_', '-')} {reason}")


def detector_names(arguments: Namespace, setting: str) -> list[str | None]:
    """Those of --detector, which must take csi. None stands for the link's own."""
    for detector in arguments.detector or []:
        if detector.name not in DETECTORS:
            raise ValueError(f"{setting}, --detector must be one of {', '.join(DETECTORS)}")
    return [str(detector) for detector in arguments.detector or []] or [None]


def _number(text: str) -> Decimal:
    try:
        return number(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _numbers(text: str) -> list[Decimal]:
    try:
        return list(dict.fromkeys(numbers(text)))
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def add_array_options(add: Callable[..., Any], example: str, **more: Any) -> None:
    add("--axes", metavar="NAMES", help=f"of the file's array, as in {example}", **more)
    add("--variable", metavar="NAME", help="one of a file's arrays, such as H, data.H or csi{2}")
    text = "of raw samples: cf32, cf64, ci16, ci8 or cu8 (default: by the suffix)"
    add("--datatype", metavar="TYPE", help=text)


def whole_numbers(low: int, high: int) -> Callable[[str], list[int]]:
    return lambda text: [whole_number(low, high)(str(value)) for value in _numbers(text)]


def whole_number(low: int, high: int) -> Callable[[str], int]:
    """Accepts 1e6 too."""

    def read(text: str) -> int:
        value = _number(text)
        if not low <= value <= high or value != int(value):
            raise ArgumentTypeError(f"must be a whole number from {low} to {high}, not {text}")
        return int(value)

    return read


def real_number(low: float, high: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        value = float(_number(text))
        if not low <= value <= high:
            raise ArgumentTypeError(f"must be from {low:g} to {high:g}, not {text}")
        return value

    return read


def spec(names: tuple[str, ...]) -> Callable[[str], Spec]:
    def read(text: str) -> Spec:
        try:
            return Spec.parse(text, names)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return read


def ofdm(text: str) -> Ofdm:
    if text.count(":") != 1:
        raise ArgumentTypeError(f"{text!r} must be FFT:PREFIX, as in 128:32")
    size, prefix = text.split(":")
    return Ofdm(whole_number(1, 65536)(size), whole_number(0, 65536)(prefix))


def snr_list(text: str) -> list[float]:
    values = [float(value) + 0.0 for value in _numbers(text)]  # no −0
    if any(abs(value) > _SNR_LIMIT_DB for value in values):
        raise ArgumentTypeError(f"must be from -{_SNR_LIMIT_DB} to {_SNR_LIMIT_DB} dB")
    return list(dict.fromkeys(values))


def correlation(text: str) -> complex | str:
    """A coefficient, or else a name, which channel_stats checks."""
    try:
        return complex(text)
    except ValueError:
        return text.lower()


def profile(text: str) -> str:
    """A name, or paths as DELAY@DB/DELAY@DB, which profile_of reads."""
    profile_of(text)
    return text.lower()


def profile_of(text: str | None) -> str | delay_profile:
    if "@" not in (text or ""):
        return text or "flat"
    paths = [path.partition("@")[::2] for path in str(text).split("/")]
    return delay_profile(*([float(number(path[i])) for path in paths] for i in (0, 1)))


def correlation_of(value: complex | str, antennas: int) -> Any:
    """ring@D is a linear array with a spacing of D wavelengths, within a ring of scatterers."""
    if not isinstance(value, str) or not value.startswith("ring@"):
        return value
    lags = np.subtract.outer(np.arange(antennas), np.arange(antennas))
    return j0(2 * np.pi * float(number(value[5:])) * lags)


def link_table(text: str) -> list[list[float]]:
    """Commas separate the values of a row, and slashes the rows."""
    rows = [[float(_number(item)) for item in row.split(",")] for row in text.split("/")]
    if len(set(map(len, rows))) > 1:
        raise ArgumentTypeError(f"the rows of {text!r} must have as many values each")
    return rows


def submatrix_choice(text: str) -> tuple[int, int, str]:
    found = re.fullmatch(
        rf"(\d{{1,4}})[x×](\d{{1,4}})(?::({'|'.join(SPACINGS)}))?", text.strip().lower()
    )
    if not found:
        raise ArgumentTypeError(f"{text!r} must be RXxTX, or as 2x2:{', 2x2:'.join(SPACINGS)}")
    return int(found[1]), int(found[2]), found[3] or SPACINGS[0]
