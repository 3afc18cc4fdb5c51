# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of `mimosm sim` that describe its links."""
from argparse import ArgumentParser, Namespace
from functools import partial
from itertools import product
from pathlib import Path

from ..mimosm_python import channel_stats, codebook, pilot_grid
from ..sim import results
from ..sim.channel_file import load_channels
from ..sim.frame_channel import FrameChannel, MeasuredChannel, Signal
from ..sim.frame_link import pilot_link
from ..sim.link import Link
from ..sim.pilot_free import Dsm, cbdfb_link, dsm_link
from ..sim.receivers import DETECTORS, ESTIMATORS, METRICS
from ..sim.spec import GRIDS, Spec, make_grid
from ..sim.sweep import AnyLink
from . import interfered, precoded
from .values import correlation, ofdm, real_number, refuse, spec, whole_number

_ONLY_WITH_A_GRID = ("profile", "delay_spread", "noise_corr", "ofdm")
_ONLY_WITH_FRAMES = ("doppler", "phase_ramp")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the link").add_argument
    add(
        "--codebook",
        metavar="NAME",
        required=True,
        nargs="+",
        action="extend",
        help="one or more codebooks, or DSM as in dsm-4tx-qpsk, a curve each; see `mimosm list`",
    )
    add(
        "--n-rx",
        metavar="N",
        type=whole_number(1, 64),
        help="receive antennas; a channel file has its own",
    )
    add(
        "--detector",
        metavar="SPEC",
        nargs="+",
        action="extend",
        type=spec((*DETECTORS, "cbdfb", *METRICS)),
        help=f"a curve each: {', '.join(DETECTORS)}, or cbdfb:mode=soft,block=64; "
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
        "links with frames", "SPEC is a name with options, as in lte:resource_blocks=6,order=time"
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
    add(
        "--doppler",
        metavar="HZ",
        type=real_number(0, 1e12),
        help="per symbol, for a grid without symbol_time, CB-DFB and DSM (default: 0)",
    )
    add(
        "--phase-ramp",
        metavar="DEG",
        type=real_number(-1e6, 1e6),
        help="a phase that grows by this much over each frame",
    )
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
    precoded.add_arguments(parser)
    interfered.add_arguments(parser)


def _measured(arguments: Namespace, books: list[codebook | Dsm]) -> Signal | None:
    path = arguments.channel_file
    if not path:
        if arguments.n_rx is None:
            raise ValueError("--n-rx is required, unless --channel-file gives the antennas")
        return None
    if arguments.tx_corr or arguments.rx_corr or arguments.k_factor:
        raise ValueError("--tx-corr, --rx-corr and --k-factor do not apply to a --channel-file")
    refuse(arguments, ("grid", "doppler"), "does not apply to a --channel-file")
    matrices = load_channels(path)
    _, n_rx, n_tx = matrices.shape
    found = f"the last two axes of {path} give {n_rx} receive and {n_tx} transmit antennas"
    if arguments.n_rx not in (None, n_rx):
        raise ValueError(f"--n-rx is {arguments.n_rx}, but {found}")
    for book in books:
        if book.n_tx != n_tx:
            raise ValueError(f"codebook {book.name} has {book.n_tx} transmit antennas, but {found}")
    return matrices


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


def _frame_channel(arguments: Namespace, grid_spec: Spec, n_tx: int) -> FrameChannel:
    grid, samp_rate = make_grid(grid_spec, n_tx), 1
    if arguments.ofdm:
        grid, samp_rate = arguments.ofdm.timed(grid), arguments.ofdm.samp_rate(grid)
    return FrameChannel(
        grid,
        _stats(arguments, n_tx, samp_rate),
        arguments.noise_corr or 0,
        arguments.ofdm,
        arguments.phase_ramp or 0,
    )


def _pilot_links(arguments: Namespace, book: codebook, detectors: list[str]) -> list[AnyLink]:
    channel = _frame_channel(arguments, arguments.grid, book.n_tx)
    estimators = arguments.estimator or [Spec("lmmse")]
    if arguments.phase_ramp and Spec("perfect") in estimators:
        raise ValueError("the estimator perfect does not follow a --phase-ramp")
    pairs = list(product(estimators, detectors))
    # A metric goes with lmmse only. Other pairs are left out, unless that would lose a name.
    fitting = [(e, d) for e, d in pairs if e.name == "lmmse" or d not in METRICS]
    complete = {str(e) for e, _ in fitting} == set(map(str, estimators)) and {
        d for _, d in fitting
    } == set(detectors)
    return [pilot_link(book, channel, *pair) for pair in (fitting if complete else pairs)]


def _coherent_links(
    arguments: Namespace, book: codebook, detectors: list[Spec], matrices: Signal | None
) -> list[AnyLink]:
    for detector in detectors:
        detector.check(())
    names = [detector.name for detector in detectors]
    if arguments.grid:
        return _pilot_links(arguments, book, names)
    refuse(
        arguments,
        _ONLY_WITH_FRAMES,
        f"needs a --grid for the detector {names[0]}; CB-DFB and DSM need none",
    )
    for name in set(names) & set(METRICS):
        raise ValueError(f"--detector {name} needs a --grid, such as lte or psam")
    return [
        Link(book, _stats(arguments, book.n_tx) if matrices is None else matrices, name)
        for name in names
    ]


def make_links(arguments: Namespace) -> list[AnyLink]:
    if not arguments.precoder:
        refuse(arguments, precoded.OPTIONS, "needs a --precoder")
    if arguments.irc or arguments.sir:
        _measured(arguments, [])
        return interfered.make_links(arguments, partial(_frame_channel, arguments))
    refuse(arguments, interfered.OPTIONS, "needs --irc or --sir")
    if arguments.precoder:
        return precoded.make_links(arguments, _measured(arguments, []))
    books: list[codebook | Dsm] = [
        Dsm.parse(name) if name.strip().lower().startswith("dsm") else codebook(name)
        for name in arguments.codebook
    ]
    detectors = arguments.detector or [Spec("ml")]
    if not arguments.grid:
        refuse(arguments, ("estimator", *_ONLY_WITH_A_GRID), "needs a --grid, such as lte or psam")
    matrices = _measured(arguments, books)

    def own_channel(grid: pilot_grid) -> FrameChannel | MeasuredChannel:
        refuse(
            arguments, _ONLY_WITH_A_GRID, "does not apply to CB-DFB and DSM, which have one carrier"
        )
        if matrices is not None:
            return MeasuredChannel(grid, matrices, arguments.phase_ramp or 0)
        return FrameChannel(
            grid, _stats(arguments, grid.n_tx), phase_ramp=arguments.phase_ramp or 0
        )

    coherent = [detector for detector in detectors if detector.name != "cbdfb"]
    only_dsm = all(isinstance(book, Dsm) for book in books)
    if only_dsm and detectors != [Spec("ml")]:
        raise ValueError("DSM has its own ML detector, so leave out --detector")
    if only_dsm or not coherent:
        refuse(
            arguments, ("grid",), "does not apply to CB-DFB and DSM, which have their own frames"
        )
    links: list[AnyLink] = []
    for book in books:
        if isinstance(book, Dsm):
            links.append(dsm_link(book, own_channel))
            continue
        links += _coherent_links(arguments, book, coherent, matrices) if coherent else []
        links += [cbdfb_link(book, d, own_channel) for d in detectors if d.name == "cbdfb"]
    return links


def settings(arguments: Namespace) -> results.Json:
    """What a rerun needs. A correlation or a grid is kept as the text of its option."""
    texts = {
        name: getattr(arguments, name)
        for name in ("tx_corr", "rx_corr", "channel_file", "grid", "ofdm")
    }
    numbers = ("k_factor", "profile", "delay_spread", "noise_corr", *_ONLY_WITH_FRAMES)
    return {
        name: getattr(arguments, name)
        for name in (*numbers, *precoded.OPTIONS, *interfered.OPTIONS)
    } | {name: None if value is None else str(value) for name, value in texts.items()}
