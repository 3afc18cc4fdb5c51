# SPDX-License-Identifier: GPL-3.0-or-later
"""Extrinsic information transfer (EXIT) curves of the detectors and of the LDPC decoder.

A curve gives the information per bit that comes out, for Gaussian priors of a given information.
"""
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import mimosm_python as core
from .mimosm_python import channel_stats, ldpc_code

DETECTORS: dict[str, Callable[..., Any]] = {
    "ml": core.ml_detector,
    "sphere": core.sphere_detector,
    "kbest": core.kbest_detector,
    "ep": core.ep_detector,
    "mmse-pic": core.mmse_pic_detector,
}
_CERTAIN_SIGMA = 12  # such priors lack less than 1e-8 bit
_MOST_SAMPLES = 1 << 24


def soft_information(bits: ArrayLike, soft: NDArray[Any], axis: Any = None) -> Any:
    """The mean information per bit, for a decoder that takes the soft bits at their word."""
    against = np.nan_to_num(np.where(bits, -soft, soft), posinf=1e30)
    return 1 - np.logaddexp(np.float32(0), against).mean(axis=axis, dtype=float) / np.log(2)


def prior_sigmas(information: ArrayLike) -> NDArray[np.float64]:
    """The inverse of the J function: the deviation of true Gaussian soft bits that say so much."""
    wanted = np.atleast_1d(np.asarray(information, float))
    if wanted.ndim != 1 or not np.all((wanted >= 0) & (wanted <= 1)):
        raise ValueError("prior_information must be a list of numbers from 0 to 1")
    sigmas = np.linspace(0, _CERTAIN_SIGMA, 1201)[:, None]
    nodes = np.linspace(-9, 9, 181)
    weights = np.exp(-(nodes**2) / 2)
    lost = (
        np.logaddexp(0, -(sigmas**2 / 2 + sigmas * nodes)) @ weights / weights.sum() / np.log(2)
    )
    return np.asarray(np.interp(wanted, 1 - lost, sigmas[:, 0]))


def _transfer(
    bits: NDArray[np.uint8],
    prior_information: ArrayLike,
    extrinsic: Callable[[NDArray[np.float32]], Any],
    seed: int,
) -> NDArray[np.float64]:
    """All points share their noise, which keeps the curve smooth."""
    noise, signs = np.random.default_rng(seed).standard_normal(len(bits)), bits - 0.5
    priors = (sigma**2 * signs + sigma * noise for sigma in prior_sigmas(prior_information))
    bounds = [soft_information(bits, extrinsic(x.astype(np.float32))) for x in priors]
    return np.asarray(np.maximum(bounds, 0))  # soft bits that are too confident score less


def _blocks_of(samples: int, size: int) -> int:
    if not isinstance(samples, (int, np.integer)) or not 1 <= samples <= _MOST_SAMPLES:
        raise ValueError(f"samples must be a whole number from 1 to 2^24, not {samples!r:.40}")
    return -(-int(samples) // size)


def detector_exit(
    codebook: core.codebook | str,
    stats: channel_stats | ArrayLike,
    snr_db: float,
    prior_information: ArrayLike,
    detector: str = "ml",
    samples: int = 1 << 18,
    seed: int = 0,
) -> NDArray[np.float64]:
    """The EXIT curve of a detector that knows the channel, from about `samples` bits.

    `stats` describes flat fading, or is matrices [item, n_rx, n_tx]. Each codeword has its own.
    """
    book = codebook if isinstance(codebook, core.codebook) else core.codebook(codebook)
    if detector not in DETECTORS:
        raise ValueError(f"detector must be one of {', '.join(DETECTORS)}, not {detector!r:.40}")
    count, noise_var = _blocks_of(samples, book.bits), 10 ** (-snr_db / 10)
    if isinstance(stats, channel_stats):
        if len(stats.delays) > 1:
            raise ValueError("stats must describe flat fading, with one path")
        csi = core.fading_source(stats.with_doppler(0), seed=seed).process(count)
    else:
        csi = np.asarray(stats)
        if csi.ndim != 3 or not csi.size:
            raise ValueError("stats must be a mimosm.channel_stats, or matrices [item, n_rx, n_tx]")
        csi = csi[np.arange(count) * len(csi) // count]
    n_rx, n_tx = csi.shape[1:]
    if n_tx != book.n_tx:
        raise ValueError(f"{book.name} has {book.n_tx} transmit antennas, but stats has {n_tx}")
    bits = core.bit_source(seed).process(count * book.bits)
    channel = core.apply_channel(n_tx, n_rx, noise_var, book.slots, seed)
    rx = channel.process(core.mapper(book).process(bits), csi)
    block = DETECTORS[detector](book, n_rx, noise_var, book.slots, soft=True, priors=True)
    return _transfer(bits, prior_information, lambda priors: block.process(rx, csi, priors), seed)


def decoder_exit(
    code: ldpc_code,
    prior_information: ArrayLike,
    iterations: int = 20,
    samples: int = 1 << 17,
    seed: int = 0,
) -> NDArray[np.float64]:
    """The EXIT curve of the LDPC decoder, over the sent bits of `code`."""
    decoder = core.ldpc_decoder(code, iterations, early_stop=False, extrinsic=True)
    payload = core.bit_source(seed).process(_blocks_of(samples, code.sent) * code.k)
    bits = core.ldpc_encoder(code).process(payload)
    return _transfer(bits, prior_information, lambda soft: decoder.process(soft)[1], seed)
