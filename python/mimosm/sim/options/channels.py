# SPDX-License-Identifier: GPL-3.0-or-later
"""The channels that the options of `mimosm sim` describe."""
from argparse import Namespace
from collections.abc import Sequence
from typing import Protocol

from ...mimosm_python import channel_stats
from ..channel_file import load_channels, submatrices
from ..frame_channel import FrameChannel, Signal
from ..spec import Spec, make_grid
from ..scenario.values import correlation_of, profile_of, refuse

ONLY_WITH_A_GRID = ("profile", "delay_spread", "noise_corr", "ofdm")
ONLY_WITH_FRAMES = ("doppler", "phase_ramp", "link_dopplers")


class Sender(Protocol):
    @property
    def name(self) -> str:
        ...

    @property
    def n_tx(self) -> int:
        ...


def measured(arguments: Namespace, senders: Sequence[Sender]) -> Signal | None:
    path = arguments.channel_file
    if not path:
        refuse(arguments, ("submatrices", "axes", "variable", "datatype"), "needs a --channel-file")
        if arguments.n_rx is None:
            raise ValueError("--n-rx is required, unless --channel-file gives the antennas")
        return None
    if arguments.tx_corr or arguments.rx_corr or arguments.k_factor:
        raise ValueError("--tx-corr, --rx-corr and --k-factor do not apply to a --channel-file")
    own = ("doppler", "link_powers", "link_dopplers", *(() if arguments.code else ("grid",)))
    refuse(arguments, own, "does not apply to a --channel-file")
    matrices = load_channels(path, arguments.axes, arguments.variable, True, arguments.datatype)
    origin = f"the axes of {path} give"
    if arguments.submatrices:
        matrices, origin = submatrices(matrices, *arguments.submatrices), "--submatrices gives"
    _, n_rx, n_tx = matrices.shape
    found = f"{origin} {n_rx} receive and {n_tx} transmit antennas"
    if arguments.n_rx not in (None, n_rx):
        raise ValueError(f"--n-rx is {arguments.n_rx}, but {found}")
    for sender in senders:
        if sender.n_tx != n_tx:
            kind = "code" if arguments.code else "codebook"
            raise ValueError(
                f"{kind} {sender.name} has {sender.n_tx} transmit antennas, but {found}"
            )
    return matrices


def stats(arguments: Namespace, n_tx: int, samp_rate: float = 1) -> channel_stats:
    return channel_stats(
        n_tx,
        arguments.n_rx,
        correlation_of(arguments.tx_corr, n_tx),
        correlation_of(arguments.rx_corr, arguments.n_rx),
        arguments.k_factor,
        arguments.doppler or 0,
        profile_of(arguments.profile),
        samp_rate,
        arguments.delay_spread or 0,
        link_powers=arguments.link_powers,
        link_dopplers=arguments.link_dopplers,
    )


def frame_channel(arguments: Namespace, grid_spec: Spec, n_tx: int) -> FrameChannel:
    grid, samp_rate = make_grid(grid_spec, n_tx), 1
    if arguments.ofdm:
        grid, samp_rate = arguments.ofdm.timed(grid), arguments.ofdm.samp_rate(grid)
    return FrameChannel(
        grid,
        stats(arguments, n_tx, samp_rate),
        arguments.noise_corr or 0,
        arguments.ofdm,
        arguments.phase_ramp or 0,
    )
