# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of `mimosm sim` that describe its links."""
from argparse import ArgumentParser, Namespace
from itertools import product
from pathlib import Path

from ..mimosm_python import channel_stats, codebook
from ..sim import results
from ..sim.channel_file import load_channels
from ..sim.frame_channel import FrameChannel
from ..sim.link import Link
from ..sim.pilot_link import PilotLink
from ..sim.receivers import DETECTORS, ESTIMATORS, METRICS
from ..sim.spec import GRIDS, Spec, make_grid
from ..sim.sweep import AnyLink
from .values import correlation, ofdm, real_number, spec, whole_number

_NEED_A_GRID = ("estimator", "profile", "delay_spread", "doppler", "noise_corr", "ofdm")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the link").add_argument
    add(
        "--codebook",
        metavar="NAME",
        required=True,
        nargs="+",
        action="extend",
        help="one or more codebooks, a curve each; see `mimosm list`",
    )
    add(
        "--n-rx",
        metavar="N",
        type=whole_number(1, 64),
        help="receive antennas; a channel file has its own",
    )
    add(
        "--detector",
        metavar="NAME",
        nargs="+",
        action="extend",
        type=str.lower,
        choices=DETECTORS + METRICS,
        help=f"a curve each: {', '.join(DETECTORS)}; "
        f"with --grid also {', '.join(METRICS)} (default: ml)",
    )
    add(
        "--tx-corr",
        metavar="R",
        type=correlation,
        default=0,
        help="transmit correlation: a coefficient, or low, medium or high",
    )
    add("--rx-corr", metavar="R", type=correlation, default=0, help="receive correlation, alike")
    add("--k-factor", metavar="K", type=float, default=0, help="Rice factor, linear")
    add(
        "--channel-file",
        metavar="F",
        type=Path,
        help="replay the matrices of a .npy file whose last two axes are receive and transmit",
    )

    add = parser.add_argument_group(
        "links with pilots", "SPEC is a name with options, as in lte:resource_blocks=6,order=time"
    ).add_argument
    add("--grid", metavar="SPEC", type=spec(tuple(GRIDS)), help=", ".join(GRIDS))
    add(
        "--estimator",
        metavar="SPEC",
        nargs="+",
        action="extend",
        type=spec(ESTIMATORS),
        help=f"a curve each: {', '.join(ESTIMATORS)} "
        "(default: lmmse, which takes models=lte and noise=estimated)",
    )
    add("--profile", metavar="NAME", help="the delay profile (default: flat)")
    add("--delay-spread", metavar="S", type=real_number(0, 1), help="seconds, for a TDL profile")
    add("--doppler", metavar="HZ", type=real_number(0, 1e12), help="(default: 0)")
    add(
        "--noise-corr",
        metavar="R",
        type=real_number(-0.999999, 0.999999),
        help="correlation of the noise at neighbouring antennas",
    )
    add(
        "--ofdm",
        metavar="FFT:PREFIX",
        type=ofdm,
        help="go through the time domain, with these lengths",
    )


def _measured_links(
    arguments: Namespace, books: list[codebook], detectors: list[str]
) -> list[AnyLink]:
    path = arguments.channel_file
    if arguments.tx_corr or arguments.rx_corr or arguments.k_factor or arguments.grid:
        raise ValueError(
            "--tx-corr, --rx-corr, --k-factor and --grid do not apply to a --channel-file"
        )
    matrices = load_channels(path)
    _, n_rx, n_tx = matrices.shape
    found = f"the last two axes of {path} give {n_rx} receive and {n_tx} transmit antennas"
    if arguments.n_rx not in (None, n_rx):
        raise ValueError(f"--n-rx is {arguments.n_rx}, but {found}")
    for book in books:
        if book.n_tx != n_tx:
            raise ValueError(f"codebook {book.name} has {book.n_tx} transmit antennas, but {found}")
    return [Link(book, matrices, detector) for book, detector in product(books, detectors)]


def _stats(arguments: Namespace, n_tx: int, samp_rate: float = 1) -> channel_stats:
    return channel_stats(
        n_tx,
        arguments.n_rx,
        arguments.tx_corr,
        arguments.rx_corr,
        arguments.k_factor,
        arguments.doppler or 0,
        arguments.profile or "flat",
        samp_rate,
        arguments.delay_spread or 0,
    )


def _pilot_links(arguments: Namespace, book: codebook, detectors: list[str]) -> list[AnyLink]:
    grid, samp_rate = make_grid(arguments.grid, book.n_tx), 1
    if arguments.ofdm:
        grid, samp_rate = arguments.ofdm.timed(grid), arguments.ofdm.samp_rate(grid)
    channel = FrameChannel(
        grid, _stats(arguments, book.n_tx, samp_rate), arguments.noise_corr or 0, arguments.ofdm
    )
    estimators = arguments.estimator or [Spec("lmmse")]
    pairs = list(product(estimators, detectors))
    # A metric goes with lmmse only. Other pairs are left out, unless that would lose a name.
    fitting = [(e, d) for e, d in pairs if e.name == "lmmse" or d not in METRICS]
    complete = {str(e) for e, _ in fitting} == set(map(str, estimators)) and {
        d for _, d in fitting
    } == set(detectors)
    return [PilotLink(book, channel, *pair) for pair in (fitting if complete else pairs)]


def make_links(arguments: Namespace) -> list[AnyLink]:
    books = [codebook(name) for name in arguments.codebook]
    detectors = arguments.detector or ["ml"]
    if not arguments.grid:
        given = [
            f"--{name.replace('_', '-')}"
            for name in _NEED_A_GRID
            if getattr(arguments, name) is not None
        ]
        for option in given + [f"--detector {name}" for name in detectors if name in METRICS]:
            raise ValueError(f"{option} needs a --grid, such as lte or psam")
    if arguments.channel_file:
        return _measured_links(arguments, books, detectors)
    if arguments.n_rx is None:
        raise ValueError("--n-rx is required, unless --channel-file gives the antennas")
    if arguments.grid:
        return [link for book in books for link in _pilot_links(arguments, book, detectors)]
    return [
        Link(book, _stats(arguments, book.n_tx), detector)
        for book, detector in product(books, detectors)
    ]


def settings(arguments: Namespace) -> results.Json:
    """What a rerun needs. A correlation or a grid is kept as the text of its option."""
    plain = {
        "k_factor": arguments.k_factor,
        "tx_corr": str(arguments.tx_corr),
        "rx_corr": str(arguments.rx_corr),
        "channel_file": arguments.channel_file and str(arguments.channel_file),
    }
    if not arguments.grid:
        return plain
    return plain | {
        "grid": str(arguments.grid),
        **{
            name: getattr(arguments, name)
            for name in ("profile", "delay_spread", "doppler", "noise_corr")
        },
        "ofdm": arguments.ofdm and f"{arguments.ofdm.fft_size}:{arguments.ofdm.prefix}",
    }
