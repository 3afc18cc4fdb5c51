# SPDX-License-Identifier: GPL-3.0-or-later
"""Co-channel interference, and the parts that reject it."""
from functools import cache, partial
from typing import Any

import numpy as np

from ... import mimosm_python as blocks
from ...interference import interferer
from ..identity import arguments_of
from ..link import Batch, Setup, Signal
from ..registry import Spec, built_in
from . import ofdm
from .channels import stream_doppler
from .grids import make_grid, only_data
from .receivers import demapper

_packed = cache(blocks.pack_subspaces)


def _source(setup: Setup) -> tuple[blocks.channel_stats, blocks.pilot_grid | None]:
    """An interferer's channel and frames. For rb it is the next cell. Otherwise it has one antenna,
    and not the wanted link's line of sight, which would put both in one direction."""
    stats, grid = setup.stats, setup.grid
    if grid and "neighbour" in setup.needed:
        spec = setup.chosen["grid"].spec
        cell = {
            "cell_id": (spec.options.get("cell_id", 0) + 1) % 504,
            "symbol_time": grid.symbol_time,
        }
        return stats, make_grid(Spec("lte", spec.options | cell), setup.n_tx)
    kept = ["n_rx", "rx_corr", "doppler", "samp_rate"]
    kept += ["profile", "delay_spread"] if grid or "modem" in setup.chosen else []
    alone = blocks.channel_stats(1, **{k: v for k, v in arguments_of(stats).items() if k in kept})
    if not grid:
        return alone, None
    timing = {
        key: getattr(grid, key) for key in ("subcarrier_spacing", "symbol_time", "subcarriers")
    }
    return alone, only_data(1, grid.symbols, grid.n_subcarriers, **timing)


@built_in("interference", "interferers", gives=("interference",))
def _interferers(setup: Setup) -> None:
    options, (stats, frames) = setup.options, _source(setup)
    sir_db = setup.about["sir_db"] = options.sir or 0.0
    name, count = (options.interferer or "16qam").lower(), options.interferers or 1
    if name == "pilots" and "neighbour" not in setup.needed:
        raise ValueError("--interferer pilots is for --irc rb; other links get one without any")
    sends: dict[str, Any] = (
        {"modulation": "qpsk", "data": False} if name == "pilots" else {"modulation": name}
    )
    make = partial(interferer, sir_db=sir_db, **sends)

    def late(seed: int, draws: int) -> Signal:
        """In the time domain. It starts a draw before us, so it can be early."""
        assert frames
        (start, demodulator), sizes = ofdm.window(setup), vars(options.ofdm)
        length = setup.frames * frames.symbols * sum(sizes.values())
        delay, hold = (
            (options.interferer_delay or 0) - start
        ) % length, 1 if stats.doppler else length
        block = make(stats, delay=delay, grid=frames, hold=hold, seed=seed, **sizes)
        samples = block.process(np.zeros((setup.n_rx, (draws + 1) * length), np.complex64))
        return np.asarray(demodulator.process(samples[:, length:]))

    def add(batch: Batch) -> None:
        for seed in np.random.SeedSequence(batch.seed).generate_state(count, np.uint32).tolist():
            if doppler := stream_doppler(setup):
                batch.rx = make(stats.with_doppler(doppler), seed=seed).process(batch.rx)
            elif not (frames and options.ofdm):
                hold = setup.frames if frames else setup.hold
                batch.rx = make(stats, grid=frames, hold=hold, seed=seed).process(batch.rx)
            elif stats.doppler:
                batch.rx = batch.rx + np.hstack(
                    [late(seed + (i << 32), 1) for i in range(batch.trials)]
                )
            else:
                batch.rx = batch.rx + late(seed, batch.trials)
        batch.noise_var += count * 10 ** (-sir_db / 10)

    setup.steps["impairment"].append(add)


def _irc(setup: Setup, outputs: int = 0, words: int = 0, **options: Any) -> None:
    """It gives symbols to a demapper, and to any other receiver rx and csi with white noise."""
    grid, n_rx, stage = setup.grid, setup.n_rx, None
    assert grid
    if outputs or words:
        setup.inputs = outputs or 2
        listed = _packed(n_rx, setup.inputs, words) if words else None
        stage = blocks.irc_preprocessor(grid, n_rx, 1, setup.inputs, listed)
    spec, whiten = setup.chosen["rejecter"].spec, "symbols" not in setup.needed
    block = blocks.irc_receiver(grid, setup.inputs, 1, method=spec.name, whiten=whiten, **options)

    def reject(batch: Batch) -> None:
        if stage:
            stage.set_noise_var(batch.thermal)
            batch.rx, batch.csi, _ = stage.process(batch.rx, batch.csi)
        block.set_noise_var(batch.thermal)
        batch.rx, batch.csi = batch.symbols = block.process(batch.rx, batch.csi)[:2]
        batch.noise_var, batch.variances = 1, []

    setup.steps["rejecter"].append(reject)
    setup.about["irc"] = str(spec)


_rejecter = partial(built_in, "rejecter", needs=("pilots", "csi"), gives=("rejecter", "symbols"))
_rejecter("moving", "blocks", passes=("window", "loading"))(_irc)
_rejecter("all", "none")(_irc)


@_rejecter(
    "rb",
    needs=("lte", "codebook", "no precoder", "neighbour"),
    gives=("rejecter", "neighbour", "soft_bits"),
    passes=("method", "width"),
)
def _rb(setup: Setup, n_tx: int = 2, **options: Any) -> None:
    """Both ends of one stream on a fixed beam."""
    grid, neighbour, detect = setup.grid, _source(setup)[1], demapper(setup)
    assert grid and neighbour
    if setup.streams != 1:
        raise ValueError("--irc rb receives one precoded stream, such as --codebook smx-1tx-qpsk")
    power = (setup.options.interferers or 1) * 10 ** (-setup.about["sir_db"] / 10)
    block = blocks.rb_receiver(grid, neighbour, setup.n_rx, 1, interferer_var=power, **options)
    beam = np.full((n_tx, 1), n_tx**-0.5)

    def precode(batch: Batch) -> None:
        batch.tx = blocks.matrix_precoder(n_tx, 1, 0).process(batch.tx, beam)

    def receive(batch: Batch) -> None:
        block.set_noise_var(batch.thermal)
        batch.symbols = block.process(batch.rx, np.tile(beam, (batch.trials, 1, 1)))
        batch.soft_bits = detect(batch)

    setup.frames, setup.counted = 1, range(1)
    setup.steps["precoder"].append(precode)
    setup.steps["receiver"].append(receive)
    setup.about |= {
        "detector": "demapper",
        "estimator": "ls",
        "irc": str(setup.chosen["rejecter"].spec),
    }
