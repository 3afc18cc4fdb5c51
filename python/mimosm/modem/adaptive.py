# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's two ends for an adaptive format. Each is one block."""
from typing import Any

from ..mimosm_python import adaptive_rx, burst_format, codebook
from .receive import RECEIVERS
from .settings import PRECODERS, choice

_NEED_FIXED_BURSTS = ("robust", "cbdfb")
_WITH_ML = ("ml", "whitened", "irc")


def is_adaptive(form: Any) -> bool:
    return isinstance(form, burst_format) and form.midamble_spacing > 0


def name_of(book: codebook | str) -> str:
    if not isinstance(book, (codebook, str)):
        raise ValueError(f"codebook must be a mimosm.codebook or the name of one, not {book!r}")
    return book if isinstance(book, str) else book.name


def refuse_precoder(precoder: str) -> None:
    if choice("precoder", precoder, PRECODERS) != "none":
        raise ValueError("an adaptive format takes no precoder; THP needs burst_format.ofdm")


def adaptive_receiver(
    form: burst_format, n_rx: int, receiver: str, detector: Any, **options: Any
) -> adaptive_rx:
    """`receiver` and `detector` are those of packet_rx, and `options` those of adaptive_rx."""
    receiver = choice("receiver", receiver, RECEIVERS)
    if receiver in _NEED_FIXED_BURSTS:
        raise ValueError(f"the receiver {receiver} needs bursts of one length, not adaptive ones")
    if detector is None:
        detector = "ml" if receiver in _WITH_ML else receiver
    elif receiver not in ("ml", "irc"):
        raise ValueError(f"the receiver {receiver} has its own detector, and takes no other")
    elif not isinstance(detector, str):
        raise ValueError("detector must be a name, as an adaptive format changes its codebook")
    detector = "ml" if detector.lower() == "whitened" else detector
    return adaptive_rx(form, n_rx, detector=detector, whiten=receiver == "irc", **options)
