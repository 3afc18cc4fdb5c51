# SPDX-License-Identifier: GPL-3.0-or-later
"""Both ends of each precoding scheme, around a drawn channel."""
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .. import mimosm_python as blocks
from .frame_channel import Signal
from .loop_channel import Draw, LoopChannel
from .receivers import Bits, coherent_detector

_THP = ("ordering", "method", "filter_bits", "wrap_all")
PRECODERS = {
    "thp": (*_THP, "follow"),
    "vblast": ("ordering", "method"),
    "downlink": ("n_tx", "ordering", "block", "pilots", "sweeps"),
    "zf": ("n_tx",),
    "mmse": ("n_tx",),
    "svd": ("n_tx",),
    "limited": ("n_tx", "size", "rule", "group", "interpolate", "correlated"),
    "limited-thp": ("n_tx", "size", "rule", "group", "interpolate", "correlated", *_THP),
    "covariance": (),
    "mean": ("rule",),
    "switch": ("rule",),
    "none": (),
}
WITH_A_DETECTOR = ("zf", "mmse", "svd", "limited", "covariance", "mean", "none")
_DISTANCES = {"mmi": "fubini-study", "ostbc": "chordal"}

Run = Callable[[Bits, Draw, float], Bits]


@dataclass(frozen=True)
class Scheme:
    """`run` turns the bits of whole trials, their draw and the noise variance into decisions."""

    run: Run
    bits: int  # per codeword
    slots: int
    detector: str
    codewords: int = 1  # per subcarrier and trial
    pilots: int = 0  # symbols before them


@dataclass(frozen=True)
class Setting:
    book: blocks.codebook
    channel: LoopChannel
    detector: str | None = None
    soft: bool = False

    @property
    def antennas(self) -> tuple[int, int]:
        return self.channel.stats.n_tx, self.channel.stats.n_rx

    @property
    def modulation(self) -> str:
        parts = re.fullmatch(r"smx-\d+tx-(qpsk|\d+qam)", self.book.name)
        if not parts:
            raise ValueError(
                "THP takes its layers and modulation from a codebook such as smx-4tx-16qam, "
                f"not {self.book.name}"
            )
        return parts[1]

    def send(self, draw: Draw, tx: Signal) -> Signal:
        """For [antenna, time], with each matrix's channel uses in a row."""
        size = self.channel.subcarriers
        rx = draw.send(tx.reshape(len(tx), len(draw.known) // size, size, -1))
        return rx.reshape(len(rx), -1)


def _thp_ends(
    setting: Setting, noise_var: float, follow: bool = True, wrap_all: bool = False, **options: Any
) -> tuple[blocks.thp_precoder, Callable[[Signal, Signal, Signal], Bits]]:
    shape = setting.book.n_tx, setting.antennas[1], setting.modulation
    receiver = blocks.thp_receiver(
        *shape,
        noise_var=noise_var,
        soft=setting.soft,
        wrap_all=wrap_all,
        known_hold=1 if follow else None,
        **options,
    )

    def receive(rx: Signal, estimate: Signal, known: Signal) -> Bits:
        return np.asarray(receiver.process(rx, estimate, *([known] if follow else [])))

    return blocks.thp_precoder(*shape, noise_var=noise_var, **options), receive


def _thp(setting: Setting, **options: Any) -> Scheme:
    def run(bits: Bits, draw: Draw, noise_var: float) -> Bits:
        precoder, receive = _thp_ends(setting, noise_var, **options)
        return receive(
            setting.send(draw, precoder.process(bits, draw.known)), draw.estimate, draw.known
        )

    return Scheme(run, setting.book.bits, 1, "thp")


def _vblast(setting: Setting, **options: Any) -> Scheme:
    def run(bits: Bits, draw: Draw, noise_var: float) -> Bits:
        detector = blocks.vblast_detector(
            setting.book, setting.antennas[1], noise_var, soft=setting.soft, **options
        )
        rx = setting.send(draw, blocks.mapper(setting.book).process(bits))
        return np.asarray(detector.process(rx, draw.estimate))

    return Scheme(run, setting.book.bits, 1, "vblast")


def _downlink(
    setting: Setting, ordering: str = "vblast", block: int = 16, pilots: int = 4, sweeps: int = 0
) -> Scheme:
    (n_tx, users), size = setting.antennas, setting.channel.subcarriers
    frame = users, setting.modulation, block, pilots, size
    width = blocks.thp_downlink(n_tx, *frame, ordering).bits

    def run(bits: Bits, draw: Draw, noise_var: float) -> Bits:
        own_bits = bits.reshape(-1, users, width).swapaxes(0, 1).reshape(users, -1)
        tx = blocks.thp_downlink(n_tx, *frame, ordering).process(own_bits, draw.known)
        rx = draw.send(tx.reshape(n_tx, len(draw.known) // size, -1, size).swapaxes(2, 3))
        decided = [
            blocks.thp_user(user, *frame, noise_var, setting.soft, sweeps=sweeps).process(
                own.swapaxes(1, 2).ravel()
            )
            for user, own in enumerate(rx)
        ]
        return np.reshape(decided, (users, -1, width)).swapaxes(0, 1).ravel()

    return Scheme(run, users * width, 1, "thp", block, users * pilots)


def _weighted(setting: Setting, design: Callable[[Draw, float], Signal], default: str) -> Scheme:
    """A mapper, the precoders that `design` gives, and a detector that knows them."""
    book, (n_tx, n_rx) = setting.book, setting.antennas
    name = setting.detector or ("combiner" if book.code_symbols else default)

    def run(bits: Bits, draw: Draw, noise_var: float) -> Bits:
        precoders = design(draw, noise_var)
        streams = blocks.mapper(book).process(bits)
        tx = blocks.matrix_precoder(n_tx, book.n_tx, book.slots).process(streams, precoders)
        csi = blocks.effective_channel(n_tx, n_rx, book.n_tx).process(draw.estimate, precoders)
        if name == "separate":
            csi = csi * np.eye(n_rx, dtype=np.float32)
        detector = coherent_detector(
            "zf" if name == "separate" else name, book, n_rx, book.slots, setting.soft
        )
        detector.set_noise_var(noise_var)
        return np.asarray(detector.process(setting.send(draw, tx), csi))

    return Scheme(run, book.bits, book.slots, name)


def _linear(method: str, setting: Setting) -> Scheme:
    def design(draw: Draw, noise_var: float) -> Signal:
        block = blocks.linear_precoder(
            *setting.antennas, method, 1, noise_var, setting.book.n_tx, design_only=True
        )
        return np.asarray(block.process(draw.known))

    return _weighted(setting, design, "zf" if method == "svd" else "separate")


def _word_choice(
    setting: Setting,
    size: int = 64,
    rule: str = "",
    group: int = 1,
    interpolate: bool = False,
    correlated: bool = False,
) -> Callable[[Draw, float], Signal]:
    book, channel = setting.book, setting.channel
    rule = rule or ("ostbc" if book.code_symbols else "mmse")
    if channel.stats.n_tx <= book.n_tx:
        raise ValueError(f"limited feedback needs the option n_tx, above the {book.n_tx} streams")
    words = blocks.precoder_codebook(
        channel.stats.n_tx,
        book.n_tx,
        size,
        _DISTANCES.get(rule, "projection"),
        stats=channel.stats if correlated else None,
    )

    def design(draw: Draw, noise_var: float) -> Signal:
        feedback = blocks.csi_feedback(
            *setting.antennas,
            1,
            0,
            0,
            channel.subcarriers,
            words,
            rule,
            noise_var,
            group,
            interpolate,
        )
        return np.asarray(feedback.process(draw.known))

    return design


def _limited(setting: Setting, **options: Any) -> Scheme:
    return _weighted(setting, _word_choice(setting, **options), "zf")


def _limited_thp(setting: Setting, **options: Any) -> Scheme:
    own: dict[str, Any] = {"filter_bits": 7} | {
        name: options.pop(name) for name in _THP if name in options
    }
    design, streams = _word_choice(setting, **options), setting.book.n_tx

    def run(bits: Bits, draw: Draw, noise_var: float) -> Bits:
        precoders, product = design(draw, noise_var), blocks.effective_channel(
            *setting.antennas, streams
        )
        known = product.process(draw.known, precoders)
        precoder, receive = _thp_ends(setting, noise_var, **own)
        tx = blocks.matrix_precoder(setting.antennas[0], streams).process(
            precoder.process(bits, known), precoders
        )
        return receive(setting.send(draw, tx), product.process(draw.estimate, precoders), known)

    return Scheme(run, setting.book.bits, 1, "thp")


def _covariance(setting: Setting) -> Scheme:
    channel = setting.channel
    fft_size = channel.ofdm.fft_size if channel.ofdm else 0

    def design(draw: Draw, noise_var: float) -> Signal:
        table = blocks.covariance_precoder(
            setting.book, channel.stats, noise_var, 1, fft_size
        ).precoders()
        return np.tile(table, (len(draw.known) // len(table), 1, 1))

    return _weighted(setting, design, "ml")


def _mean(setting: Setting, rule: str = "chernoff") -> Scheme:
    channel = setting.channel
    error_var = channel.csi_error + channel.feedback_error

    def design(draw: Draw, noise_var: float) -> Signal:
        block = blocks.mean_feedback_precoder(
            setting.book,
            channel.stats,
            noise_var,
            channel.correlation,
            error_var,
            rule,
            design_only=True,
        )
        return np.asarray(block.process(draw.known))

    return _weighted(setting, design, "ml")


def _none(setting: Setting) -> Scheme:
    unit = np.eye(setting.book.n_tx, dtype=np.complex64)
    return _weighted(setting, lambda draw, _: np.tile(unit, (len(draw.known), 1, 1)), "ml")


def _switch(setting: Setting, rule: str = "exact") -> Scheme:
    if setting.book.name not in ("smx-2tx-qpsk", "alamouti-16qam"):
        raise ValueError("switch goes between smx-2tx-qpsk and alamouti-16qam, so name one of them")

    def run(bits: Bits, draw: Draw, noise_var: float) -> Bits:
        both = setting.channel.stats, noise_var, 2, rule
        rx = setting.send(draw, blocks.switch_precoder(*both).process(bits, draw.known)[0])
        return np.asarray(
            blocks.switch_receiver(*both, setting.soft, known_hold=2).process(
                rx, draw.estimate, draw.known
            )
        )

    return Scheme(run, 8, 2, "ml")


SCHEMES: dict[str, Callable[..., Scheme]] = {
    "thp": _thp,
    "vblast": _vblast,
    "downlink": _downlink,
    **{method: partial(_linear, method) for method in ("zf", "mmse", "svd")},
    "limited": _limited,
    "limited-thp": _limited_thp,
    "covariance": _covariance,
    "mean": _mean,
    "switch": _switch,
    "none": _none,
}
