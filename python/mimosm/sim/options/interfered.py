# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of `mimosm sim` for links under interference."""
from argparse import Namespace
from collections.abc import Callable

from ...mimosm_python import channel_stats, codebook
from ..frame_channel import FrameChannel
from ..interfered import REJECTERS, InterferedChannel, Interferers, interfered_link, only_data
from ..spec import Spec
from ..running.sweep import AnyLink
from .table import Table
from ..scenario.values import detector_names, profile_of, real_number, refuse, spec, whole_number

OPTIONS = ("sir", "interferer", "interferers", "interferer_delay")


def add_options(table: Table) -> None:
    add = table.group("links under interference", "they need a --grid")
    add(
        "--irc",
        metavar="SPEC",
        many=True,
        read=spec(tuple(REJECTERS)),
        help=f"a curve each: {', '.join(REJECTERS)} (default: moving)",
    )
    add(
        "--sir",
        metavar="DB",
        read=real_number(-200, 200),
        help="as --snr; with one SNR it is the axis, and else gives a curve each (default: 0)",
    )
    add(
        "--interferer",
        metavar="NAME",
        help="its constellation, or pilots for only those (default: 16qam)",
    )
    add(
        "--interferers",
        metavar="N",
        read=whole_number(1, 64),
        help="each with this SIR (default: 1)",
    )
    add(
        "--interferer-delay",
        metavar="N",
        read=whole_number(-65536, 65536),
        help="samples, with --ofdm",
    )


def make_links(
    arguments: Namespace, channel_for: Callable[[Spec, int], FrameChannel]
) -> list[AnyLink]:
    """`channel_for` takes a grid and its transmit antennas."""
    refuse(
        arguments, ("precoder", "channel_file", "phase_ramp"), "does not apply under interference"
    )
    if not arguments.grid:
        raise ValueError("--irc and --sir need a --grid, such as comb or lte")
    if not arguments.ofdm:
        refuse(arguments, ("interferer_delay",), "needs --ofdm")
    detectors = detector_names(arguments, "under interference")
    rejecters = arguments.irc or [Spec("moving")]
    if all(rejecter.name == "rb" for rejecter in rejecters):
        refuse(arguments, ("estimator", "detector"), "does not apply to rb, which has its own")
    modulation = (arguments.interferer or "16qam").lower()

    def channel_with(book: codebook, rejecter: Spec, sir_db: float) -> InterferedChannel:
        grid = arguments.grid
        if rejecter.name == "rb":
            if grid.name != "lte":
                raise ValueError("rb needs --grid lte, whose next cell_id is the neighbour")
            n_tx = rejecter.options.get("n_tx", 2)
            own = channel_for(grid, n_tx)
            other = channel_for(
                Spec("lte", grid.options | {"cell_id": (grid.options.get("cell_id", 0) + 1) % 504}),
                n_tx,
            )
            frames, stats = other.grid, other.stats
        elif modulation == "pilots":
            raise ValueError(
                "--interferer pilots is for rb; the other receivers get an interferer without any"
            )
        else:
            own = channel_for(grid, book.n_tx)
            frames, stats = only_data(own.grid), _one_antenna(own.stats, arguments)
        others = Interferers(
            frames,
            stats,
            sir_db,
            "qpsk" if modulation == "pilots" else modulation,
            arguments.interferers or 1,
            arguments.interferer_delay or 0,
            modulation != "pilots",
        )
        return InterferedChannel(own.grid, own.stats, own.noise_corr, own.ofdm, others=others)

    estimators = arguments.estimator or [Spec("lmmse")]
    return [
        interfered_link(
            book,
            channel_with(book, rejecter, sir_db),
            rejecter,
            estimator,
            detector,
            bool(arguments.coding),
        )
        for book in map(codebook, arguments.codebook)
        for rejecter in rejecters
        for estimator in estimators[: 1 if rejecter.name == "rb" else None]
        for detector in detectors[: 1 if rejecter.name == "rb" else None]
        for sir_db in arguments.sir or [0.0]
    ]


def _one_antenna(like: channel_stats, arguments: Namespace) -> channel_stats:
    """Without the wanted link's line of sight, which would put both in one direction."""
    return channel_stats(
        1,
        like.n_rx,
        0,
        like.rx_corr,
        0,
        like.doppler,
        profile_of(arguments.profile),
        like.samp_rate,
        arguments.delay_spread or 0,
    )
