# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts an estimator and a detector together, by name."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import mimosm_python as blocks
from .frame_channel import FrameChannel, Signal
from .spec import Spec

ESTIMATORS = ("lmmse", "ls", "reduced-rank", "perfect")
# These take csi, from the channel or from an estimator.
_LARGE = {"sphere": ("max_nodes",), "kbest": ("k",), "ep": ("iterations", "damping")}
DETECTORS = ("ml", "mmse", "zf", "combiner", *_LARGE)
# These are the robust detector's, which has the LMMSE estimator within it.
METRICS = ("robust", "opt", "mismatched", "whitened")

Bits = NDArray[np.uint8]


def coherent_detector(
    name: str, book: blocks.codebook, n_rx: int, hold: int, soft: bool = False
) -> blocks.detector | blocks.large_detector:
    """`name` may have options, as in kbest:k=8."""
    spec = Spec.parse(name, DETECTORS)
    if spec.name in _LARGE:
        make, allowed = getattr(blocks, f"{spec.name}_detector"), (*_LARGE[spec.name], "llr_clip")
        large: blocks.large_detector = spec.call(make, book, n_rx, 1, hold, soft, allowed=allowed)
        return large
    spec.check(())
    if spec.name == "ml":
        return blocks.ml_detector(book, n_rx, hold=hold, soft=soft)
    if spec.name == "combiner":
        return blocks.ostbc_combiner(book, n_rx, hold=hold, soft=soft)
    return blocks.linear_detector(book, n_rx, hold=hold, soft=soft, method=spec.name)


@dataclass(frozen=True)
class Receiver:
    """`receive` takes rx, the true csi if there is one, and the noise variance."""

    receive: Callable[[Signal, Signal | None, float], Bits]
    frames: int = 1  # that it needs from one draw of the channel
    uses_span: bool = True


def _word(options: dict[str, Any], name: str, words: tuple[str, ...]) -> str:
    """Takes an option that is not the block's own. The first word is its default."""
    word = str(options.pop(name, words[0])).lower()
    if word not in words:
        raise ValueError(f"{name} must be {' or '.join(words)}, not {word}")
    return word


def _lte_models(name: str, n_tx: int, n_rx: int) -> list[blocks.channel_stats]:
    """All 27; the three of Cheng 2016; or the one of those with most spread and correlation."""
    models = blocks.channel_stats.lte_models(n_tx, n_rx)
    return {"lte": models, "typical": models[::-13], "worst": models[-1:]}[name]


def _from_statistics(
    make: Callable[..., blocks.pilot_receiver],
    arguments: tuple[Any, ...],
    channel: FrameChannel,
    estimator: Spec,
    **fixed: Any,
) -> Callable[[Signal, float], Any]:
    """The LMMSE estimator or the robust detector, started afresh for each batch."""
    stats, options = channel.stats, dict(estimator.options)
    listed = _word(options, "models", ("true", "lte", "typical", "worst"))
    known = _word(options, "noise", ("known", "estimated")) == "known"
    models = stats if listed == "true" else _lte_models(listed, stats.n_tx, stats.n_rx)
    block = Spec(estimator.name, options).call(
        make,
        *arguments,
        channel.grid,
        models,
        1 if known else None,
        allowed=("window", "noise_frames", "model_frames"),
        more=("models", "noise"),
        **fixed,
    )

    def process(rx: Signal, noise_var: float) -> Any:
        block.reset()
        if known:
            block.set_noise_var(channel.noise_covariance(noise_var))
        return block.process(rx)

    return process


def _true_channel(grid: blocks.pilot_grid, rx: Signal, csi: Signal | None) -> tuple[Signal, Signal]:
    if csi is None:
        raise ValueError("the estimator perfect needs the frequency domain, so leave out OFDM")
    data = np.add.outer(np.arange(0, len(csi), grid.size), grid.data_elements).ravel()
    return rx.take(data, axis=1), csi.take(data, axis=0)


def estimation(
    channel: FrameChannel, estimator: Spec
) -> Callable[[Signal, Signal | None, float], Any]:
    """Gives the data elements first, and then their csi."""
    grid, n_rx = channel.grid, channel.stats.n_rx
    if estimator.name == "lmmse":
        process = _from_statistics(blocks.lmmse_estimator, (), channel, estimator)
        return lambda rx, _, noise_var: process(rx, noise_var)
    if estimator.name == "perfect":
        estimator.check(())
        return lambda rx, csi, _: _true_channel(grid, rx, csi)
    block: blocks.frame_block
    if estimator.name == "ls":
        block = estimator.call(blocks.ls_estimator, grid, n_rx, allowed=("interpolation", "window"))
    else:
        defaults = {
            "taps": 1,
            "tx_order": grid.n_tx,
            "fft_size": channel.ofdm.fft_size if channel.ofdm else 0,
        }
        block = Spec(estimator.name, defaults | estimator.options).call(
            blocks.reduced_rank_estimator,
            grid,
            n_rx,
            allowed=(*defaults, "blocks", "time_order", "rx_order", "iterations", "start"),
        )

    def estimate(rx: Signal, *_: Any) -> Any:
        block.reset()
        return block.process(rx)

    return estimate


def pilot_receiver(
    book: blocks.codebook, channel: FrameChannel, estimator: Spec, detector: str, soft: bool = False
) -> Receiver:
    if detector in METRICS:
        if estimator.name != "lmmse":
            raise ValueError(
                f"the detector {detector} needs the estimator lmmse, not {estimator.name}"
            )
        process = _from_statistics(
            blocks.robust_ml_detector, (book,), channel, estimator, metric=detector, soft=soft
        )
        return Receiver(lambda rx, _, noise_var: np.asarray(process(rx, noise_var)))

    estimate = estimation(channel, estimator)
    block = coherent_detector(detector, book, channel.stats.n_rx, 1, soft)

    def receive(rx: Signal, csi: Signal | None, noise_var: float) -> Bits:
        block.set_noise_var(noise_var)
        bits: Bits = block.process(*estimate(rx, csi, noise_var)[:2])
        return bits

    return Receiver(
        receive, int(estimator.options.get("blocks", 1)), estimator.name != "reduced-rank"
    )
