# SPDX-License-Identifier: GPL-3.0-or-later
"""Both ends of each precoding scheme, and what the transmitter knows of the channel.

Pilots are not precoded: the receiver estimates the channel itself, and knows the precoder.
"""
import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
from scipy.special import j0

from ... import mimosm_python as blocks
from ..link import Array, Batch, Setup, Signal, returned
from ..registry import PARTS, Part, built_in, fits
from . import receivers
from .estimators import error_seeds, noisy

Design = Callable[[Batch], Any]  # from batch.known to as many matrices [n_tx, streams]

_THP = ("ordering", "method", "filter_bits", "wrap_all")
_WORDS = ("n_tx", "size", "rule", "group", "interpolate", "correlated")
_DISTANCES = {"mmi": "fubini-study", "ostbc": "chordal"}
_NEEDS = ("known", "csi")
_searched = lru_cache(16)(blocks.precoder_codebook)  # the search can take seconds
_linear = partial(built_in, "precoder", needs=_NEEDS, gives=("precoder",))
_with_receiver = partial(_linear, needs=(*_NEEDS, "codebook"), gives=("precoder", "soft_bits"))


def _correlation(setup: Setup) -> float:
    """Between the channel that was fed back and the present one."""
    delay = setup.options.feedback_delay or 0
    return float(j0(2 * np.pi * setup.options.fading.get("doppler", 0) * delay))


def _columns(grid: blocks.pilot_grid) -> tuple[Array, Array]:
    """Each data subcarrier's first data element, and each data element's subcarrier among them."""
    _, first, own = np.unique(grid.data_elements % grid.n_subcarriers, True, True)
    return first, own


def _subcarriers(setup: Setup) -> int:
    return len(_columns(setup.grid)[0]) if setup.grid else setup.subcarriers


def _per_csi(setup: Setup, matrices: Signal) -> Signal:
    """From a matrix for each subcarrier of each frame to one for each data element. A codeword
    keeps that of its first slot."""
    if not setup.grid:
        return matrices
    first, own = _columns(setup.grid)
    own = own if setup.long_trials else own[:: setup.slots].repeat(setup.slots)
    return matrices.take(np.add.outer(np.arange(0, len(matrices), len(first)), own).ravel(), 0)


@built_in("feedback", "feedback", gives=("known",))
def _feedback(setup: Setup) -> None:
    """With a grid, the estimate from an earlier frame's pilots comes back."""
    options, rho, grid = setup.options, _correlation(setup), setup.grid
    stale = bool(options.feedback_delay and options.fading.get("doppler"))
    if stale and setup.stats.k_factor:
        raise ValueError("--feedback-delay needs Rayleigh fading, without a line of sight")

    def feed_back(batch: Batch) -> None:
        old, seeds = batch.fading, error_seeds(batch)
        if stale:
            fresh = setup.run(batch.fork(seed=seeds[1]), "channel", "channel").fading
            old, seeds = rho * old + (1 - rho**2) ** 0.5 * fresh, seeds[2:]
        if grid:
            silence = np.zeros(
                (setup.n_tx, batch.trials * setup.frames * grid.n_data), np.complex64
            )
            earlier = batch.fork(seed=seeds[0], fading=old, tx=silence, sounding=True)
            estimate = setup.run(earlier, "grid", "estimator").estimate
            by_frame = estimate.reshape(-1, grid.n_data, *estimate.shape[1:])
            old = by_frame[:, _columns(grid)[0]].reshape(-1, *estimate.shape[1:])
        else:
            old = noisy(old, options.csi_error, seeds[0])
        batch.known = noisy(old, options.feedback_error, seeds[1])

    setup.steps["feedback"].append(feed_back)
    setup.about |= {"precoder": str(setup.chosen["precoder"].spec)}
    setup.about.setdefault("data_share", 1.0)


@fits("precoder")
def _fit(setup: Setup, design: Design, part: Part) -> None:
    n_tx, streams = setup.n_tx, setup.streams

    def plan(batch: Batch) -> None:
        found = design(batch)
        found = returned(part, found, (len(batch.known), n_tx, streams)) if part.own else found
        batch.precoders = _per_csi(setup, found)

    def precode(batch: Batch) -> None:
        block = blocks.matrix_precoder(n_tx, streams, setup.hold)
        batch.tx = block.process(batch.tx, batch.precoders)

    def combine(batch: Batch) -> None:
        product = blocks.effective_channel(n_tx, setup.inputs, streams)
        batch.csi, batch.variances = product.process(batch.csi, batch.precoders), []

    setup.steps["feedback"].append(plan)
    setup.steps["precoder"].append(precode)
    setup.steps["equaliser"].append(combine)


def _modulation(setup: Setup) -> str:
    found = re.fullmatch(r"smx-\d+tx-(qpsk|\d+qam)", setup.codebook.name)
    if not found:
        raise ValueError(
            "THP takes its layers and modulation from a --codebook such as smx-4tx-16qam, "
            f"not {setup.codebook.name}"
        )
    return found[1]


def _ends(setup: Setup, send: Design, receive: Design, detector: str) -> None:
    """For a scheme that maps the bits itself."""
    setup.steps["sender"] = []
    setup.steps["precoder"].insert(0, lambda batch: setattr(batch, "tx", send(batch)))
    setup.steps["receiver"].append(lambda batch: setattr(batch, "soft_bits", receive(batch)))
    setup.about["detector"] = detector


def _at_thermal(setup: Setup, batch: Batch) -> tuple[Signal, Signal]:
    """rx and csi, scaled to the noise variance that both ends design for."""
    if "rejecter" not in setup.chosen and batch.noise_var == batch.thermal:
        return batch.rx, batch.csi
    gain = np.float32(np.sqrt(batch.thermal / batch.noise_var))
    return gain * batch.rx, gain * batch.csi


@_with_receiver("thp", passes=_THP)
def _thp(setup: Setup, follow: bool = True, **options: Any) -> None:
    shape = setup.streams, setup.n_rx, _modulation(setup)
    setup.labels = blocks.codebook(f"smx-1tx-{_modulation(setup)}")
    known_hold = 1 if follow else None
    receiver = blocks.thp_receiver(*shape, soft=setup.soft, known_hold=known_hold, **options)
    options.pop("wrap_all", None)
    precoder = blocks.thp_precoder(*shape, **options)
    product = blocks.effective_channel(setup.n_tx, setup.n_rx, setup.streams)

    def send(batch: Batch) -> Any:
        batch.layers = _per_csi(setup, batch.known)
        if hasattr(batch, "precoders"):
            batch.layers = product.process(batch.layers, batch.precoders)
        precoder.set_noise_var(batch.thermal)
        return precoder.process(batch.bits, batch.layers)

    def receive(batch: Batch) -> Any:
        receiver.set_noise_var(batch.thermal)
        return receiver.process(*_at_thermal(setup, batch), *[batch.layers] * follow)

    _ends(setup, send, receive, "thp")


@_with_receiver("vblast", passes=("ordering", "method"))
def _vblast(setup: Setup, **options: Any) -> None:
    """The baseline for THP: no precoder, and cancellation at the receiver."""
    detect = receivers.coherent("vblast", setup, **options)
    receivers.fit(setup, detect, PARTS["receiver"]["vblast"])
    setup.about["detector"] = "vblast"


def _one_stream_each(setup: Setup) -> None:
    if setup.n_rx != setup.streams:
        raise ValueError(
            f"--precoder {setup.chosen['precoder'].spec.name} sends one stream to each of the "
            f"{setup.n_rx} receive antennas, but {setup.chosen['sender'].spec} has {setup.streams}"
        )


@_with_receiver("downlink", needs=("known", "codebook", "no frames"), passes=("n_tx",))
def _downlink(
    setup: Setup,
    ordering: str = "vblast",
    block: int = 16,
    pilots: int = 4,
    sweeps: int = 0,
    **_: int,
) -> None:
    """Its frames run symbol by symbol, and the link's streams subcarrier by subcarrier."""
    _one_stream_each(setup)
    n_tx, users, size = setup.n_tx, setup.n_rx, setup.subcarriers
    frame = users, _modulation(setup), block, pilots, size
    width = blocks.thp_downlink(n_tx, *frame, ordering).bits
    setup.bits, setup.codewords, setup.hold = users * width, block, users * pilots + block
    setup.labels = blocks.codebook(f"smx-1tx-{_modulation(setup)}")
    setup.about["data_share"] = 1 - users * pilots / setup.hold

    def send(batch: Batch) -> Any:
        bits = batch.bits.reshape(-1, users, width).swapaxes(0, 1).reshape(users, -1)
        tx = blocks.thp_downlink(n_tx, *frame, ordering).process(bits, batch.known)
        return tx.reshape(n_tx, batch.trials, -1, size).swapaxes(2, 3).reshape(n_tx, -1)

    def receive(batch: Batch) -> Any:
        decided = [
            blocks.thp_user(user, *frame, batch.noise_var, setup.soft, sweeps=sweeps).process(
                rx.ravel()
            )
            for user, rx in enumerate(
                batch.rx.reshape(users, batch.trials, size, -1).swapaxes(2, 3)
            )
        ]
        return np.reshape(decided, (users, -1, width)).swapaxes(0, 1).ravel()

    _ends(setup, send, receive, "thp")


@_linear("svd", passes=("n_tx",), receiver="zf")
@_linear("zf", "mmse", passes=("n_tx",), gives=("precoder", "diagonal"), receiver="separate")
def _from_channel(setup: Setup, **_: int) -> Design:
    method = setup.chosen["precoder"].spec.name
    if method != "svd":
        _one_stream_each(setup)
    block = blocks.linear_precoder(
        setup.n_tx, setup.n_rx, method, 1, 1, setup.streams, design_only=True
    )

    def design(batch: Batch) -> Any:
        block.set_noise_var(batch.thermal)
        return block.process(batch.known)

    return design


@_linear("limited", passes=_WORDS, receiver="zf")
def _limited(setup: Setup, **options: Any) -> Design:
    n_tx, orthogonal = setup.n_tx, "orthogonal" in setup.chosen["sender"].part.gives
    if n_tx <= setup.streams:
        raise ValueError(
            f"--precoder limited needs the option n_tx, above the {setup.streams} streams"
        )
    del options["n_tx"]
    rule = options.setdefault("rule", "ostbc" if orthogonal else "mmse")
    size, stats = options.pop("size", 64), setup.stats if options.pop("correlated", False) else None
    distance = _DISTANCES.get(rule, "projection")
    words = _searched(n_tx, setup.streams, size, distance, stats=stats)
    choose = partial(blocks.csi_feedback, n_tx, setup.n_rx, 1, 0, 0, _subcarriers(setup), words)
    return lambda batch: choose(noise_var=batch.thermal, **options).process(batch.known)


@_with_receiver("limited-thp", passes=(*_WORDS, *_THP))
def _limited_thp(setup: Setup, **options: Any) -> None:
    own = {"filter_bits": 7} | {name: options.pop(name) for name in _THP if name in options}
    _fit(setup, _limited(setup, **options), PARTS["precoder"]["limited"])
    _thp(setup, True, **own)


@_linear("covariance", needs=(*_NEEDS, "codebook"))
def _covariance(setup: Setup) -> Design:
    size = setup.subcarriers if setup.options.ofdm and not setup.grid else 0

    def design(batch: Batch) -> Any:
        block = blocks.covariance_precoder(setup.codebook, setup.stats, batch.thermal, 1, size)
        table = block.precoders()
        return np.tile(table, (len(batch.known) // len(table), 1, 1))

    return design


@_linear("mean", needs=(*_NEEDS, "codebook"))
def _mean(setup: Setup, rule: str = "chernoff") -> Design:
    error_var = (setup.options.csi_error or 0) + (setup.options.feedback_error or 0)
    make = partial(blocks.mean_feedback_precoder, setup.codebook, setup.stats, design_only=True)
    return lambda b: make(b.thermal, _correlation(setup), error_var, rule).process(b.known)


@_with_receiver("switch")
def _switch(setup: Setup, rule: str = "exact") -> None:
    if setup.codebook.name not in ("smx-2tx-qpsk", "alamouti-16qam"):
        raise ValueError(
            "--precoder switch goes between smx-2tx-qpsk and alamouti-16qam, so name one"
        )
    setup.bits, setup.slots, setup.hold = 8, 2, 1 if setup.grid else 2
    setup.labels = None

    def send(batch: Batch) -> Any:
        batch.modes = _per_csi(setup, batch.known)[:: 2 // setup.hold]
        block = blocks.switch_precoder(setup.stats, batch.thermal, 2, rule)
        return block.process(batch.bits, batch.modes)[0]

    def receive(batch: Batch) -> Any:
        both = setup.stats, batch.thermal, setup.hold, rule
        block = blocks.switch_receiver(*both, setup.soft, known_hold=2)
        return block.process(*_at_thermal(setup, batch), batch.modes)

    _ends(setup, send, receive, "ml")


@_linear("none")
def _none(setup: Setup) -> Design:
    unit = np.eye(setup.streams, dtype=np.complex64)
    return lambda batch: np.tile(unit, (len(batch.known), 1, 1))
