# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of `mimosm sim` for precoded links."""
from argparse import Namespace

from ...mimosm_python import channel_stats, codebook
from ..frame_channel import Signal
from ..loop_channel import LoopChannel
from ..precoded_link import PrecodedLink
from ..precoders import PRECODERS, WITH_A_DETECTOR
from ..running.sweep import AnyLink
from .table import Table
from ..scenario.values import correlation_of, detector_names, profile_of, real_number, refuse, spec

OPTIONS = ("feedback_delay", "csi_error", "feedback_error", "offsets", "samp_rate", "path_corr")


def add_options(table: Table) -> None:
    add = table.group(
        "precoded links",
        "the codebook gives the streams, as in --codebook smx-2tx-qpsk --precoder limited:n_tx=4",
    )
    add(
        "--precoder",
        metavar="SPEC",
        many=True,
        read=spec(tuple(PRECODERS)),
        help=f"a curve each: {', '.join(PRECODERS)}",
    )
    add("--feedback-delay", metavar="S", read=real_number(0, 1e12), help="seconds, with --doppler")
    add(
        "--csi-error",
        metavar="VAR",
        read=real_number(0, 1e6),
        help="error variance of the receiver's estimates, which are also fed back",
    )
    add(
        "--feedback-error",
        metavar="VAR",
        read=real_number(0, 1e6),
        help="error variance added on the way back",
    )
    add(
        "--offsets",
        metavar="E",
        many=True,
        read=real_number(-1e6, 1e6),
        help="with --ofdm: each receive antenna's frequency offset, in subcarrier spacings",
    )
    add(
        "--samp-rate",
        metavar="HZ",
        read=real_number(1e-6, 1e12),
        help="with --ofdm and --profile; for the --modem, 5e6",
    )
    add(
        "--path-corr", metavar="P", read=real_number(0, 1), help="correlation of neighbouring paths"
    )


def _check(arguments: Namespace, measured: bool) -> None:
    refuse(
        arguments,
        ("grid", "estimator", "noise_corr", "phase_ramp", "link_dopplers"),
        "does not apply to a --precoder",
    )
    if measured:
        refuse(arguments, ("ofdm", "feedback_delay"), "does not apply to a --channel-file")
    if not arguments.ofdm:
        refuse(
            arguments,
            ("offsets", "profile", "delay_spread", "samp_rate", "path_corr"),
            "needs --ofdm",
        )
    if (arguments.feedback_delay is None) != (arguments.doppler is None):
        raise ValueError("with a --precoder, --feedback-delay and --doppler go together")
    if (arguments.profile or "flat").lower() != "flat" and not arguments.samp_rate:
        raise ValueError("with a --precoder, --profile needs a --samp-rate")
    if not any(precoder.name in WITH_A_DETECTOR for precoder in arguments.precoder):
        refuse(arguments, ("detector",), "does not apply to these precoders, which have their own")


def make_links(arguments: Namespace, matrices: Signal | None) -> list[AnyLink]:
    _check(arguments, matrices is not None)

    def channel_for(n_tx: int) -> LoopChannel:
        if matrices is not None and matrices.shape[2] != n_tx:
            raise ValueError(
                f"the link has {n_tx} transmit antennas, "
                f"but {arguments.channel_file} has {matrices.shape[2]}"
            )
        n_rx = arguments.n_rx if matrices is None else matrices.shape[1]
        stats = channel_stats(
            n_tx,
            n_rx,
            correlation_of(arguments.tx_corr, n_tx),
            correlation_of(arguments.rx_corr, n_rx),
            arguments.k_factor,
            profile=profile_of(arguments.profile),
            samp_rate=arguments.samp_rate or 1,
            delay_spread=arguments.delay_spread or 0,
            path_corr=arguments.path_corr or 0,
            link_powers=arguments.link_powers,
        )
        return LoopChannel(
            stats,
            (arguments.doppler or 0) * (arguments.feedback_delay or 0),
            arguments.csi_error or 0,
            arguments.feedback_error or 0,
            arguments.ofdm,
            tuple(arguments.offsets or ()),
            matrices,
        )

    detectors = detector_names(arguments, "with a --precoder")
    return [
        PrecodedLink(codebook(name), precoder, channel_for, detector, bool(arguments.coding))
        for name in arguments.codebook
        for precoder in arguments.precoder
        for detector in (detectors if precoder.name in WITH_A_DETECTOR else [None])
    ]
