# SPDX-License-Identifier: GPL-3.0-or-later
"""What a point reports beside its counts."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import mimosm_python as blocks
from ..exit_chart import soft_information
from .results.counts import Sums

if TYPE_CHECKING:
    from .link import Array, Batch, Setup


@dataclass(frozen=True)
class Metric:
    """`sample` gives each trial's numerator and denominator. Without it the counts suffice."""

    needs: tuple[str, ...] = ()
    sample: Callable[["Setup", "Batch", "Array", "Array"], tuple[Any, Any]] | None = None


def _log_det(root: "Array", base: "Array") -> "Array":
    """log2 det(base + root·rootᴴ) of each matrix."""
    return np.asarray(np.linalg.slogdet(base + root @ root.conj().swapaxes(1, 2))[1] / np.log(2))


def _capacity(setup: "Setup", batch: "Batch", *_: "Array") -> tuple[Any, Any]:
    """Interference counts as Gaussian. Its channel is independent of ours, so any draw serves."""
    channel = batch.channel.astype(complex) / np.sqrt(setup.n_tx * batch.thermal)
    others = channel[..., :0]
    if "interference" in setup.chosen:
        like = blocks.channel_stats(
            setup.options.interferers or 1, setup.n_rx, 0, setup.stats.rx_corr
        )
        gain = np.sqrt(10 ** (-setup.about["sir_db"] / 10) / batch.thermal)
        draws = blocks.fading_source(like, seed=batch.seed ^ 2).process(len(channel))
        others = gain * draws.astype(complex)
    floor = _log_det(others if others.size else others[:1], setup.noise_shape)
    rates = _log_det(np.concatenate([channel, others], 2), setup.noise_shape) - floor
    return setup.by_trial(batch, rates).mean(axis=1), 1


def _mi(setup: "Setup", batch: "Batch", sent: "Array", soft: "Array") -> tuple[Any, Any]:
    """What a decoder can reach that takes the soft bits at their word."""
    if soft.dtype.kind != "f":
        raise ValueError("--metric mi needs soft bits, and this link's receiver gives hard ones")
    return soft_information(sent, soft, (1, 2)) * setup.bits / setup.slots, 1


def _nmse(setup: "Setup", batch: "Batch", *_: "Array") -> tuple[Any, Any]:
    true, width = setup.data(batch.channel), setup.n_tx // setup.options.users
    columns = slice(setup.options.user * width, (setup.options.user + 1) * width)
    error, power = (
        setup.by_trial(batch, np.abs(h[..., columns]) ** 2).sum(axis=(1, 2, 3), dtype=float)
        for h in (batch.estimate - true, true)
    )
    return error, power


METRICS = {
    "cer": Metric(),
    "ber": Metric(),
    "throughput": Metric(),
    "capacity": Metric(("channel",), _capacity),
    "mi": Metric((), _mi),
    "nmse": Metric(("estimate", "channel"), _nmse),
}


def measure(setup: "Setup", batch: "Batch", sent: "Array", received: "Array") -> Sums:
    """`sent` and `received` are [trial, codeword, bit]."""
    samples = {name: METRICS[name].sample for name in setup.options.metric}
    return Sums.of({name: f(setup, batch, sent, received) for name, f in samples.items() if f})
