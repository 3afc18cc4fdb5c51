# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel: its matrices, and the way of the signal through them to the noisy antennas."""
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import j0

from ... import mimosm_python as blocks
from ...files.text import number
from ..identity import changed
from ..link import Array, Batch, Setup, Signal, returned
from ..registry import Part, built_in, fits
from . import ofdm
from .fading import Fading, channel_block
from .grids import carriers, only_data

_MODEM_SAMP_RATE = 5e6


def correlation_of(value: Any, antennas: int) -> Any:
    """ring@D is a linear array with a spacing of D wavelengths, within a ring of scatterers."""
    if not isinstance(value, str) or not value.startswith("ring@"):
        return value
    lags = np.subtract.outer(np.arange(antennas), np.arange(antennas))
    return j0(2 * np.pi * float(number(value[5:])) * lags)


def user_powers(setup: Setup) -> Array:
    """For each transmit antenna, with the mean 1."""
    users = setup.options.users
    powers = 10 ** (np.array(setup.options.user_powers or [0] * users) / 10)
    if len(powers) != users:
        raise ValueError(f"--user-powers must have one value for each of the {users} --users")
    return np.repeat(powers / powers.mean(), setup.n_tx // users)


def user_sines(setup: Setup) -> Array:
    """Of the users' directions, which are spread evenly."""
    return np.asarray((2 * np.arange(setup.options.users) + 1) / setup.options.users - 1)


def _for_all_users(setup: Setup, one: blocks.channel_stats) -> blocks.channel_stats:
    users, powers = setup.options.users, user_powers(setup)
    sines = user_sines(setup).repeat(one.n_tx)
    steering = np.exp(1j * np.pi * np.outer(np.arange(one.n_rx), sines))
    wider: blocks.channel_stats = changed(
        one,
        n_tx=setup.n_tx,
        tx_corr=np.kron(np.eye(users), one.tx_corr),
        los=np.tile(one.los, users) * steering * np.sqrt(powers),
        link_powers=np.tile(one.link_powers, users) * powers,
        link_dopplers=np.tile(one.link_dopplers, users),
    )
    return wider


def timing(setup: Setup) -> dict[str, float]:
    """The sample rate that the link has, and the Doppler frequency that it follows."""
    options, grid = setup.options, setup.grid
    if "modem" in setup.chosen:
        return {"samp_rate": options.fading.get("samp_rate", _MODEM_SAMP_RATE)}
    if grid:
        return (
            {"samp_rate": options.ofdm.fft_size * grid.subcarrier_spacing} if options.ofdm else {}
        )
    setup.subcarriers, spacing = carriers(setup)  # a trial holds still, on all of them
    setup.hold = setup.slots if setup.subcarriers > 1 else setup.hold
    return {"samp_rate": setup.subcarriers * spacing, "doppler": 0}


def check_antennas(setup: Setup, n_tx: int, origin: str) -> None:
    if n_tx != setup.n_tx:
        sender = "the link" if "precoder" in setup.chosen else setup.chosen["sender"].spec
        raise ValueError(
            f"{sender} has {setup.n_tx} transmit antennas, but {origin} {setup.n_rx} receive and "
            f"{n_tx} transmit antennas"
        )


def statistics(setup: Setup) -> blocks.channel_stats:
    """From the options, which override those of an object. They describe one user."""
    users, arguments = setup.options.users, setup.options.fading | timing(setup)
    n_tx = arguments.setdefault("n_tx", setup.n_tx // users)
    check_antennas(setup, n_tx * users, "the statistics give")
    for key, antennas in (("tx_corr", n_tx), ("rx_corr", setup.n_rx)):
        arguments[key] = correlation_of(arguments.get(key, 0), antennas)
    stats = blocks.channel_stats(**arguments | {"n_rx": setup.n_rx})
    return _for_all_users(setup, stats) if users > 1 else stats


def stream_doppler(setup: Setup) -> float:
    """The Doppler frequency that makes a fader's samples the symbols of a long trial, or 0 if only
    the grid's fader serves. That one is slower for so many Doppler periods."""
    grid, options, stats = setup.grid, setup.options, setup.stats
    spoilt = options.noise_corr or options.ofdm or options.phase_ramp
    if not grid or not setup.long_trials or spoilt or grid.n_subcarriers * len(stats.delays) > 1:
        return 0
    return stats.doppler * grid.symbol_time * stats.samp_rate


def draw(setup: Setup, seed: int, trials: int) -> Signal:
    """A matrix for each element of a grid, or else for each hold."""
    grid, model = setup.grid, setup.model
    if setup.options.ofdm:
        return ofdm.response(setup, seed, trials)
    if doppler := stream_doppler(setup):
        return np.asarray(model.with_doppler(doppler).matrices(1, seed, trials * setup.uses))
    if not grid and setup.subcarriers == 1:
        return np.asarray(model.matrices(setup.hold, seed, trials * setup.uses // setup.hold))
    grid = grid or only_data(
        setup.n_tx, 1, setup.subcarriers, subcarrier_spacing=carriers(setup)[1]
    )
    return np.asarray(model.on_grid(grid, setup.frames, seed, trials * setup.frames))


def describe(setup: Setup, *words: str) -> None:
    """Names the channel, for the title of a plot."""
    doppler = setup.options.fading.get("doppler")
    unit = "per symbol" if setup.grid and setup.grid.symbol_time == 1 else "Hz"
    motion = f"Doppler {doppler:g} {unit}" if doppler else ""
    setup.about["channel"] = ", ".join(filter(None, [*words, motion]))


@built_in("channel", "kronecker", gives=("channel", "statistics", "jakes"))
def _kronecker(setup: Setup) -> None:
    stats = setup.stats = statistics(setup)
    law = f"Rice, K = {stats.k_factor:.3g}" if stats.k_factor else "Rayleigh"
    profile = {"flat": law, "custom": f"{len(stats.delays)} paths"}.get(stats.profile)
    correlated = any(np.count_nonzero(r) > len(r) for r in (stats.tx_corr, stats.rx_corr))
    describe(setup, profile or stats.profile.upper(), "correlated" * correlated)
    add_fading(setup, Fading([stats]))


def add_fading(setup: Setup, model: Fading) -> None:
    in_time = setup.options.ofdm or "modem" in setup.chosen

    def fading(batch: Batch) -> None:
        if not in_time or {"channel", "known"} & setup.needed:
            batch.fading = draw(setup, batch.seed, batch.trials)

    def both(batch: Batch) -> None:
        channel = channel_block(model.models[0], batch.thermal, setup.hold, batch.seed)
        batch.rx, batch.channel = channel.process(batch.tx)

    setup.model = model
    apart = in_time or setup.grid or setup.options.noise_corr or "known" in setup.needed
    if not apart and setup.subcarriers == len(model.models) == 1:
        setup.steps["air"].append(both)  # the same samples, in one pass
        return
    setup.steps["channel"].append(fading)
    setup.steps["air"].append(lambda batch: _air(setup, batch))


@built_in("channel", "measured", gives=("channel", "measured"))
def _measured(setup: Setup) -> Callable[[Batch], Any]:
    matrices, origin = setup.options.matrices
    check_antennas(setup, matrices.shape[2], origin)
    setup.cycle = len(matrices)
    return lambda batch: matrices[(batch.first + np.arange(batch.trials)) % len(matrices)]


@fits("channel")
def _fit(setup: Setup, matrices: Callable[[Batch], Any], part: Part) -> None:
    """It gives a matrix for each trial, or with a grid one for each element."""
    setup.stats, shape = statistics(setup), (setup.n_rx, setup.n_tx)
    setup.hold = setup.hold if setup.grid or "modem" in setup.chosen else setup.slots
    file = setup.options.channel_file
    setup.about["channel"] = f"measured, {file.name}" if hasattr(file, "name") else part.name
    gains = np.sqrt(user_powers(setup), dtype=np.float32)

    def fading(batch: Batch) -> None:
        found = matrices(batch)
        if part.own:
            counts = batch.trials, batch.trials * (setup.uses if setup.grid else 1)
            found = returned(part, found, *((count, *shape) for count in counts))
        found = found * gains if setup.options.users > 1 else found
        batch.fading = found.repeat(setup.subcarriers, 0) if setup.subcarriers > 1 else found

    setup.steps["channel"].append(fading)
    setup.steps["air"].append(lambda batch: _air(setup, batch))


def _ramp(setup: Setup, count: int) -> Signal:
    """The phase grows by --phase-ramp from the first symbol of each frame to its last."""
    assert setup.grid
    phases = np.radians(np.linspace(0, setup.options.phase_ramp, setup.grid.symbols))
    frame = np.exp(1j * phases).astype(np.complex64).repeat(setup.grid.n_subcarriers)
    return np.tile(frame, count // len(frame))


def _air(setup: Setup, batch: Batch) -> None:
    """A flat channel that holds still is the same with OFDM and without."""
    options, n_rx, count = setup.options, setup.n_rx, batch.tx.shape[1]
    in_time = options.ofdm and setup.model and not getattr(batch, "sounding", False)
    tx = batch.tx * _ramp(setup, count) if options.phase_ramp else batch.tx
    white = 0 if options.noise_corr or (in_time and setup.grid) else batch.thermal
    if in_time:
        batch.rx = ofdm.through_time(setup, tx, white, batch.seed)
    else:
        hold = count // len(batch.fading)
        channel = blocks.apply_channel(setup.n_tx, n_rx, white, hold, batch.seed)
        batch.rx = channel.process(tx, batch.fading)
    if not white:
        noise = blocks.apply_channel(1, n_rx, batch.thermal, 0, batch.seed)
        colour = blocks.apply_channel(n_rx, n_rx, hold=0)
        samples = noise.process(np.zeros_like(tx[0]), np.zeros((n_rx, 1)))
        batch.rx = batch.rx + colour.process(samples, np.linalg.cholesky(setup.noise_shape))
    if "channel" in setup.needed:
        hold = count // len(batch.fading) // setup.hold
        true = batch.fading.repeat(hold, 0) if hold > 1 else batch.fading
        batch.channel = true * _ramp(setup, count)[:, None, None] if options.phase_ramp else true


@fits("impairment")
def _fit_impairment(setup: Setup, impair: Callable[[Batch], Any], part: Part) -> None:
    setup.steps["impairment"].append(
        lambda batch: setattr(batch, "rx", returned(part, impair(batch), batch.rx.shape))
    )
