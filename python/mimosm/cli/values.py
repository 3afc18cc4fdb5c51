# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the values of options."""
import math
import re
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from decimal import Decimal, InvalidOperation

from ..sim.channel_file import SPACINGS
from ..sim.frame_channel import Ofdm
from ..sim.receivers import DETECTORS
from ..sim.spec import Spec

_MOST_POINTS = 1000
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
        detector.check(())
    return [detector.name for detector in arguments.detector or []] or [None]


def _number(text: str) -> Decimal:
    try:
        number = Decimal(text.replace("\N{MINUS SIGN}", "-"))
    except InvalidOperation:
        number = Decimal("nan")
    if not number.is_finite() or abs(number.adjusted()) > 100:
        raise ArgumentTypeError(f"{text!r} is not a usable number")
    return number


def whole_number(low: int, high: int) -> Callable[[str], int]:
    """Accepts 1e6 too."""

    def read(text: str) -> int:
        number = _number(text)
        if not low <= number <= high or number != int(number):
            raise ArgumentTypeError(f"must be a whole number from {low} to {high}, not {text}")
        return int(number)

    return read


def real_number(low: float, high: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        number = float(_number(text))
        if not low <= number <= high:
            raise ArgumentTypeError(f"must be from {low:g} to {high:g}, not {text}")
        return number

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


def _snr_range(text: str) -> list[Decimal]:
    parts = [_number(part) for part in text.split(":")]
    if len(parts) == 1:
        return parts
    if len(parts) > 3:
        raise ArgumentTypeError(f"{text!r} must be START:STEP:STOP")
    start, step, stop = parts[0], parts[1] if len(parts) == 3 else Decimal(1), parts[-1]
    if step == 0 or (stop - start) / step < 0:
        raise ArgumentTypeError(f"{text!r} must be START:STEP:STOP, with a step towards the stop")
    count = math.floor((stop - start) / step) + 1
    if count == 1 and start != stop:
        raise ArgumentTypeError(
            f"{text!r} steps past its stop at once; the order is START:STEP:STOP, as in 10:2:20"
        )
    return [start + i * step for i in range(min(count, _MOST_POINTS + 1))]


def snr_list(text: str) -> list[float]:
    """10:2:20 includes 20. Commas or spaces separate values and ranges."""
    items = re.split(r"\s*,\s*|\s+", re.sub(r"\s*:\s*", ":", text.strip()))
    values = [float(value) + 0.0 for item in items for value in _snr_range(item)]  # no −0
    if len(values) > _MOST_POINTS:
        raise ArgumentTypeError(f"must have at most {_MOST_POINTS} points")
    if any(abs(value) > _SNR_LIMIT_DB for value in values):
        raise ArgumentTypeError(f"must be from -{_SNR_LIMIT_DB} to {_SNR_LIMIT_DB} dB")
    return list(dict.fromkeys(values))


def correlation(text: str) -> complex | str:
    """A coefficient, or else a name, which channel_stats checks."""
    try:
        return complex(text)
    except ValueError:
        return text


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
