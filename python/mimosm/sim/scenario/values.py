# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the values of options."""
import re
from argparse import ArgumentTypeError
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

from ...files.text import number, numbers
from ...mimosm_python import delay_profile, panel
from ..channel_file import SPACINGS
from ..metrics import METRICS
from ..parts.grids import Ofdm
from ..registry import PARTS, Part, Spec
from .objects import from_file, is_file

DETECTOR_SLOTS = ("receiver", "decoder", "modem receiver")
_SNR_LIMIT_DB = 200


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


def parts_in(*slots: str) -> dict[str, Part]:
    """Those that an option can name. Our own channels are chosen by other options."""
    parts = {name: part for slot in slots[::-1] for name, part in PARTS[slot].items()}
    return {name: part for name, part in parts.items() if part.own or part.slot != "channel"}


def spec(*slots: str) -> Callable[[str], Spec]:
    def read(text: str) -> Spec:
        if not parts_in(*slots):
            raise ArgumentTypeError(f"{text[:60]!r} needs its Python file, as --plugin FILE")
        try:
            return Spec.parse(text, parts_in(*slots))
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return read


def _own_or_text(slot: str, text: str) -> Spec | str:
    part = PARTS[slot].get(text.partition(":")[0].strip().lower())
    return spec(slot)(text) if part and part.own else text


def codebook(text: str) -> Spec | str:
    return from_file("codebook", Path(text)) if is_file(text) else _own_or_text("sender", text)


def coding(text: str) -> Spec | str:
    """A part, or else the rate of the convolutional code."""
    named = text.partition(":")[0].strip().lower() in PARTS["code"]
    return spec("code")(text) if named or text[:1].isalpha() and text.lower() != "none" else text


def metric(text: str) -> str:
    name = {"bler": "cer", "fer": "cer", "per": "cer"}.get(text.lower(), text.lower())
    if name not in METRICS:
        raise ArgumentTypeError(f"{text[:60]!r} is none of {', '.join(METRICS)}")
    return name


def ofdm(text: str) -> Ofdm:
    if text.count(":") != 1:
        raise ArgumentTypeError(f"{text!r} must be FFT:PREFIX, as in 128:32")
    size, prefix = text.split(":")
    return Ofdm(whole_number(1, 65536)(size), whole_number(0, 65536)(prefix))


def levels(text: str) -> list[float]:
    try:
        values = [float(value) + 0.0 for value in numbers(text)]  # no −0
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
    if any(abs(value) > _SNR_LIMIT_DB for value in values):
        raise ArgumentTypeError(f"must be from -{_SNR_LIMIT_DB} to {_SNR_LIMIT_DB} dB")
    return values


def snr_list(text: str) -> list[float]:
    return list(dict.fromkeys(levels(text)))


def correlation(text: str) -> complex | str:
    """A coefficient, a file with a matrix, or else a name, which channel_stats checks."""
    try:
        return complex(text)
    except ValueError:
        return from_file("correlation", Path(text)) if is_file(text) else text.lower()


def profile(text: str) -> str:
    """A name, or paths as DELAY@DB/DELAY@DB, which profile_of reads."""
    profile_of(text)
    return text.lower()


def profile_of(text: str | delay_profile | None) -> str | delay_profile:
    if not isinstance(text, str) or "@" not in text:
        return text or "flat"
    paths = [path.partition("@")[::2] for path in text.split("/")]
    return delay_profile(*([float(number(path[i])) for path in paths] for i in (0, 1)))


def antenna_panel(text: str) -> str:
    """ROWSxCOLUMNS, with the other arguments of panel as options."""
    panel_of(text)
    return text.lower()


def panel_of(text: str) -> panel:
    size, _, rest = text.lower().partition(":")
    found = re.fullmatch(r"(\d{1,4})[x×](\d{1,4})", size.strip())
    if not found:
        raise ArgumentTypeError(
            f"{text[:60]!r} must be as 2x4, or 2x4:slants=45/-45,pattern=sector"
        )
    chosen = Spec("a panel", Spec.options_of(rest))
    chosen.check(("slants", "pattern", "orientation", "spacing"))
    options: dict[str, Any] = {
        key: value if key == "pattern" else [float(number(x)) for x in str(value).split("/")]
        for key, value in chosen.options.items()
    }
    return panel(int(found[1]), int(found[2]), **options)


def truth(text: str) -> bool:
    if text.lower() not in ("true", "yes", "false", "no"):
        raise ArgumentTypeError(f"must be true or false, not {text[:60]!r}")
    return text.lower() in ("true", "yes")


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
