# SPDX-License-Identifier: GPL-3.0-or-later
"""The options for the packet modem, and for coding any other link."""
from argparse import Namespace

from ...mimosm_python import codebook
from ..modem_link import ModemLink
from ..running.sweep import AnyLink
from . import channels
from .table import Table
from ..scenario.values import detector_names, refuse, spec, whole_number

_FOREIGN = ("code", "precoder", "irc", "sir", "grid", "estimator", "channel_file", "ofdm")


def add_options(table: Table) -> None:
    add = table.group("coding, and the packet modem")
    text = "1/2, 2/3, 3/4 or none: gr-fec's convolutional code; a block then counts as one codeword"
    add("--coding", metavar="RATE", help=text)
    text = "about so many coded bits make a block (default: 2048)"
    add("--coding-block", metavar="N", read=whole_number(32, 1 << 20), help=text)
    text = "send packets as bursts, as with ofdm:data_symbols=24,frequency_offset=96e3,clock_ppm=40"
    add("--modem", metavar="SPEC", read=spec(("ofdm",)), help=text)


def make_links(arguments: Namespace) -> list[AnyLink]:
    unused = ("coding_block", "noise_corr", "phase_ramp", "path_corr", "packet")
    refuse(arguments, (*_FOREIGN, *unused), "does not apply to the --modem")
    if not arguments.codebook:
        raise ValueError("--codebook is required")
    channels.measured(arguments, [])
    return [
        ModemLink(
            book,
            channels.stats(arguments, book.n_tx, arguments.samp_rate or 5e6),
            arguments.modem,
            arguments.coding or "1/2",
            detector or "ml",
        )
        for book in map(codebook, arguments.codebook)
        for detector in detector_names(arguments, "with the --modem")
    ]
