# SPDX-License-Identifier: GPL-3.0-or-later
"""What the receiver knows of the channel. It gets the data elements, and a rejecter all of them."""
from collections.abc import Callable
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ..link import Batch, Setup, Signal, returned
from ..registry import Part, built_in, fits

_GIVES = ("csi", "estimate")
_TRACKING = ("window", "noise_frames", "model_frames")


def error_seeds(batch: Batch) -> list[int]:
    """The first is for the receiver's error, and the others are for the feedback."""
    return list(np.random.SeedSequence(batch.seed).generate_state(4, np.uint64).tolist())


def noisy(matrices: Signal, variance: float | None, seed: int) -> Signal:
    if not variance:
        return matrices
    _, n_rx, n_tx = matrices.shape
    errors = blocks.fading_source(blocks.channel_stats(n_tx, n_rx), seed=seed)
    return np.asarray(matrices + variance**0.5 * errors.process(len(matrices)))


def _add(setup: Setup, estimate: Callable[[Batch], Any]) -> None:
    """`estimate` gives rx, csi and perhaps the variances of its errors."""

    def step(batch: Batch) -> None:
        rx, csi, *variances = estimate(batch)
        if setup.options.csi_error:
            csi = noisy(csi, setup.options.csi_error, error_seeds(batch)[0])
        if {"estimate", "known"} & setup.needed:
            batch.estimate = setup.data(csi) if "rejecter" in setup.chosen else csi
        if "csi" in setup.needed:  # or else the receiver takes whole frames
            batch.rx, batch.csi, batch.variances = rx, csi, variances[:1]

    setup.steps["estimator"].append(step)


@fits("estimator")
def _fit(setup: Setup, estimate: Callable[[Batch], Any], part: Part) -> None:
    """It gives a matrix for each element, or for each frame."""

    def elements(batch: Batch) -> tuple[Signal, Signal]:
        csi, count = estimate(batch), batch.rx.shape[1] // setup.hold
        if part.own:
            counts = count, count // (setup.grid.size if setup.grid else 1)
            csi = returned(part, csi, *((n, setup.n_rx, setup.n_tx) for n in counts))
            csi = csi.repeat(count // len(csi), 0)
        if "rejecter" in setup.chosen:
            return batch.rx, csi
        return setup.data(batch.rx, 1), setup.data(csi)

    _add(setup, elements)


def _word(name: str, value: Any, words: tuple[str, ...]) -> str:
    if str(value).lower() not in words:
        raise ValueError(f"{name} must be {' or '.join(words)}, not {value}")
    return str(value).lower()


def tracking(
    setup: Setup,
    make: Callable[..., blocks.pilot_receiver],
    models: Any = "true",
    noise: Any = "known",
    **options: Any,
) -> Callable[[Batch], Any]:
    """The LMMSE estimator or the robust detector, started afresh for each batch.

    Its models are the true one; all 27 of LTE; the three of Cheng 2016; or the one of those with
    most spread and correlation. To it the interference is white noise.
    """
    listed = _word("models", models, ("true", "lte", "typical", "worst"))
    known, stats = _word("noise", noise, ("known", "estimated")) == "known", [setup.stats]
    if listed != "true":
        stats = blocks.channel_stats.lte_models(setup.n_tx, setup.n_rx)
        stats = {"lte": stats, "typical": stats[::-13], "worst": stats[-1:]}[listed]
    block = make(setup.grid, stats, 1 if known else None, **options)

    def process(batch: Batch) -> Any:
        block.reset()
        if known:
            block.set_noise_var(
                batch.noise_var if "rejecter" in setup.chosen else noise_of(setup, batch)
            )
        return block.process(batch.rx)

    return process


def noise_of(setup: Setup, batch: Batch) -> Any:
    """The covariance of the noise, with any interference as white."""
    return batch.thermal * setup.noise_shape + (batch.noise_var - batch.thermal) * np.eye(
        setup.n_rx
    )


@built_in(
    "estimator",
    "lmmse",
    needs=("pilots",),
    gives=(*_GIVES, "lmmse"),
    passes=(*_TRACKING, "models", "noise"),
)
def _lmmse(setup: Setup, **options: Any) -> None:
    if set(_GIVES) & setup.needed:  # the robust detector has its own
        whole = "rejecter" in setup.chosen
        _add(setup, tracking(setup, blocks.lmmse_estimator, keep_pilots=whole, **options))


def _from_block(setup: Setup, make: Callable[..., Any], outputs: int, **options: Any) -> None:
    block = make(setup.grid, setup.n_rx, keep_pilots="rejecter" in setup.chosen, **options)

    def estimate(batch: Batch) -> Any:
        block.reset()
        if outputs > 2:  # the variances follow from it
            block.set_noise_var(batch.noise_var)
        return block.process(batch.rx)[:outputs]

    _add(setup, estimate)


@built_in("estimator", "ls", needs=("pilots",), gives=_GIVES, passes=("interpolation", "window"))
def _ls(setup: Setup, **options: Any) -> None:
    _from_block(setup, blocks.ls_estimator, 3, **options)


@built_in(
    "estimator",
    "reduced-rank",
    needs=("pilots",),
    gives=_GIVES,
    passes=(
        "taps",
        "tx_order",
        "fft_size",
        "blocks",
        "time_order",
        "rx_order",
        "iterations",
        "start",
    ),
)
def _reduced_rank(setup: Setup, **options: Any) -> None:
    size = setup.options.ofdm.fft_size if setup.options.ofdm else 0
    usual = {"taps": 1, "tx_order": setup.n_tx, "fft_size": size}
    _from_block(setup, blocks.reduced_rank_estimator, 2, **usual | options)
    setup.frames = int(options.get("blocks", 1))
    setup.counted = range(setup.frames)


@built_in("estimator", "perfect", needs=("channel",), gives=_GIVES)
def _perfect(setup: Setup) -> Callable[[Batch], Any]:
    return lambda batch: batch.channel
