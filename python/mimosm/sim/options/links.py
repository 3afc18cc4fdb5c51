# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of `mimosm sim` that describe its links."""
from argparse import Namespace
from functools import partial
from itertools import product
from pathlib import Path

from ...mimosm_python import codebook, pilot_grid
from .. import results
from ..coded import DECODERS
from ..frame_channel import FrameChannel, MeasuredChannel, Signal
from ..frame_link import pilot_link
from ..link import Link
from ..pilot_free import Dsm, cbdfb_link, dsm_link
from ..receivers import DETECTORS, ESTIMATORS, METRICS
from ..spec import GRIDS, Spec
from ..running.sweep import AnyLink
from . import channels, coded, interfered, modem, precoded
from .channels import ONLY_WITH_A_GRID, ONLY_WITH_FRAMES
from .table import Table
from ..scenario.values import (
    add_array_options,
    correlation,
    link_table,
    ofdm,
    profile,
    real_number,
    refuse,
    spec,
    submatrix_choice,
    whole_number,
)


def add_options(table: Table) -> None:
    add = table.group("the link", "a list or a range for any number is swept, as in --n-rx 2,4")
    add(
        "--codebook",
        metavar="NAME",
        many=True,
        help="one or more codebooks, or DSM as in dsm-4tx-qpsk, a curve each; see `mimosm list`",
    )
    add("--link", metavar="SPEC", many=True, help="in place of those: links from a --plugin")
    add(
        "--n-rx",
        metavar="N",
        read=whole_number(1, 64),
        help="receive antennas; a channel file has its own",
    )
    add(
        "--detector",
        metavar="SPEC",
        many=True,
        read=spec(tuple(dict.fromkeys((*DETECTORS, "cbdfb", *METRICS, *DECODERS)))),
        help=f"a curve each: {', '.join(DETECTORS)}, or cbdfb:mode=soft,block=64; "
        f"with --grid also {', '.join(METRICS)} (default: ml)",
    )
    add(
        "--tx-corr",
        metavar="R",
        read=correlation,
        default=0,
        help="transmit correlation: a coefficient; low, medium or high; or ring@SPACING",
    )
    add("--rx-corr", metavar="R", read=correlation, default=0, help="receive correlation, alike")
    add("--k-factor", metavar="K", read=real_number(0, 1e30), default=0, help="Rice factor, linear")
    add(
        "--link-powers",
        metavar="P",
        read=link_table,
        whole=True,
        help="by transmit antenna, as 0.6,1.4; or a row for each receive antenna, as 1,2/3,4",
    )
    add(
        "--channel-file",
        metavar="F",
        read=Path,
        help="replay the matrices of a NumPy, MATLAB, HDF5, SigMF or Intel 5300 file",
    )
    add_array_options(add, "item,rx,tx,part", whole=True)
    add(
        "--submatrices",
        metavar="RXxTX",
        read=submatrix_choice,
        help="cut its matrices into smaller ones: 2x2 of adjacent antennas, 2x2:spread or 2x2:all",
    )

    add = table.group(
        "links with frames", "SPEC is a name with options, as in lte:resource_blocks=6,order=time"
    )
    add("--grid", metavar="SPEC", read=spec(tuple(GRIDS)), help=", ".join(GRIDS))
    add(
        "--estimator",
        metavar="SPEC",
        many=True,
        read=spec(ESTIMATORS),
        help=f"a curve each: {', '.join(ESTIMATORS)} "
        "(default: lmmse, which takes models=lte and noise=estimated)",
    )
    add(
        "--profile",
        metavar="NAME",
        read=profile,
        help="the delay profile: a name, or paths as 0@0/1e-6@-3 (default: flat)",
    )
    add("--delay-spread", metavar="S", read=real_number(0, 1), help="seconds, for a TDL profile")
    add(
        "--doppler",
        metavar="HZ",
        read=real_number(0, 1e12),
        help="per symbol, for a grid without symbol_time, CB-DFB and DSM (default: 0)",
    )
    add(
        "--link-dopplers",
        metavar="S",
        read=link_table,
        whole=True,
        help="shares of --doppler, as in --link-powers",
    )
    add(
        "--phase-ramp",
        metavar="DEG",
        read=real_number(-1e6, 1e6),
        help="a phase that grows by this much over each frame",
    )
    add(
        "--noise-corr",
        metavar="R",
        read=real_number(-0.999999, 0.999999),
        help="correlation of the noise at neighbouring antennas",
    )
    add(
        "--ofdm",
        metavar="FFT:PREFIX",
        read=ofdm,
        help="go through the time domain, with these lengths",
    )
    coded.add_options(table)
    precoded.add_options(table)
    interfered.add_options(table)
    modem.add_options(table)


def _pilot_links(arguments: Namespace, book: codebook, detectors: list[str]) -> list[AnyLink]:
    channel = channels.frame_channel(arguments, arguments.grid, book.n_tx)
    estimators = arguments.estimator or [Spec("lmmse")]
    if arguments.phase_ramp and Spec("perfect") in estimators:
        raise ValueError("the estimator perfect does not follow a --phase-ramp")
    pairs = list(product(estimators, detectors))
    # A metric goes with lmmse only. Other pairs are left out, unless that would lose a name.
    fitting = [(e, d) for e, d in pairs if e.name == "lmmse" or d not in METRICS]
    complete = {str(e) for e, _ in fitting} == set(map(str, estimators)) and {
        d for _, d in fitting
    } == set(detectors)
    soft = bool(arguments.coding)
    return [pilot_link(book, channel, e, d, soft) for e, d in (fitting if complete else pairs)]


def _coherent_links(
    arguments: Namespace, book: codebook, detectors: list[Spec], matrices: Signal | None
) -> list[AnyLink]:
    for detector in detectors:
        if detector.name in METRICS:
            detector.check(())
    names, soft = list(map(str, detectors)), bool(arguments.coding)
    if arguments.grid:
        return _pilot_links(arguments, book, names)
    refuse(
        arguments,
        ONLY_WITH_FRAMES,
        f"needs a --grid for the detector {names[0]}; CB-DFB and DSM need none",
    )
    for name in set(names) & set(METRICS):
        raise ValueError(f"--detector {name} needs a --grid, such as lte or psam")
    return [
        Link(
            book, channels.stats(arguments, book.n_tx) if matrices is None else matrices, name, soft
        )
        for name in names
    ]


def make_links(arguments: Namespace) -> list[AnyLink]:
    if not arguments.precoder:
        unused = tuple(key for key in precoded.OPTIONS if key != "samp_rate" or not arguments.modem)
        refuse(arguments, unused, "needs a --precoder")
    if not (arguments.irc or arguments.sir):
        refuse(arguments, interfered.OPTIONS, "needs --irc or --sir")
    if arguments.modem:
        return modem.make_links(arguments)
    if arguments.code:
        return coded.make_links(arguments)
    if not arguments.codebook:
        raise ValueError("--codebook or --code is required")
    refuse(arguments, coded.OPTIONS, "needs a --code")
    for detector in arguments.detector or []:
        if detector.name in set(DECODERS) - set(DETECTORS):
            raise ValueError(f"--detector {detector.name} needs a --code")
    if arguments.irc or arguments.sir:
        channels.measured(arguments, [])
        return interfered.make_links(arguments, partial(channels.frame_channel, arguments))
    if arguments.precoder:
        return precoded.make_links(arguments, channels.measured(arguments, []))
    books: list[codebook | Dsm] = [
        Dsm.parse(name) if name.strip().lower().startswith("dsm") else codebook(name)
        for name in arguments.codebook
    ]
    detectors = arguments.detector or [Spec("ml")]
    if not arguments.grid:
        refuse(arguments, ("estimator", *ONLY_WITH_A_GRID), "needs a --grid, such as lte or psam")
    matrices = channels.measured(arguments, books)

    def own_channel(grid: pilot_grid) -> FrameChannel | MeasuredChannel:
        refuse(
            arguments, ONLY_WITH_A_GRID, "does not apply to CB-DFB and DSM, which have one carrier"
        )
        if matrices is not None:
            return MeasuredChannel(grid, matrices, arguments.phase_ramp or 0)
        return FrameChannel(
            grid, channels.stats(arguments, grid.n_tx), phase_ramp=arguments.phase_ramp or 0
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
        links += [
            cbdfb_link(book, d, own_channel, bool(arguments.coding))
            for d in detectors
            if d.name == "cbdfb"
        ]
    return links


def settings(arguments: Namespace) -> results.Json:
    """What a rerun needs. A correlation or a grid is kept as the text of its option."""
    texts = {
        name: getattr(arguments, name)
        for name in ("tx_corr", "rx_corr", "channel_file", "grid", "ofdm")
    }
    numbers = (
        "k_factor",
        "link_powers",
        "submatrices",
        "axes",
        "variable",
        "profile",
        "delay_spread",
        "noise_corr",
        "coding",
        "coding_block",
        *ONLY_WITH_FRAMES,
    )
    return {
        name: getattr(arguments, name)
        for name in (*numbers, *precoded.OPTIONS, *interfered.OPTIONS)
    } | {name: None if value is None else str(value) for name, value in texts.items()}
