# SPDX-License-Identifier: GPL-3.0-or-later
"""The links that bring their own frame: CB-DFB and differential SM."""
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .. import mimosm_python as blocks
from .frame_channel import FrameChannel, MeasuredChannel
from .frame_link import Ends, FrameLink, framed_mapper
from .link import describe_codebook
from .receivers import Receiver
from .spec import Spec

ChannelFor = Callable[[blocks.pilot_grid], FrameChannel | MeasuredChannel]


def cbdfb_link(
    book: blocks.codebook, detector: Spec, channel_for: ChannelFor, soft: bool = False
) -> FrameLink:
    def make_receiver(n_rx: int) -> blocks.cbdfb_receiver:
        return detector.call(
            blocks.cbdfb_receiver,
            book,
            n_rx,
            allowed=("mode", "block", "passes", "track_phase"),
            soft=soft,
        )

    def make_ends() -> Ends:
        block = make_receiver(channel.n_rx)
        return Ends(
            framed_mapper(book, channel.grid),
            Receiver(lambda rx, *_: np.asarray(block.process(rx)[0])),
        )

    make_receiver(1)  # its message about a wrong block is clearer than the grid's
    channel = channel_for(blocks.pilot_grid.preamble(book.n_tx, detector.options.get("block", 64)))
    curve = {
        "name": f"{book.name} {detector}",
        **describe_codebook(book, str(detector), channel.n_rx),
    }
    return FrameLink(curve, channel, make_ends)


@dataclass(frozen=True)
class Dsm:
    """Stands in for a codebook, as in dsm-2tx-bpsk-qpsk:block=16."""

    name: str
    n_tx: int
    modulation: str
    options: Spec

    @staticmethod
    def parse(text: str) -> "Dsm":
        parts = re.fullmatch(r"dsm-(\d{1,3})tx-([a-z0-9-]+)(:.*)?", text.strip().lower())
        if not parts:
            raise ValueError(
                f"codebook {text!r} must have the form of dsm-4tx-qpsk or dsm-2tx-bpsk-qpsk"
            )
        return Dsm(
            parts[0], int(parts[1]), parts[2], Spec.parse("dsm" + (parts[3] or ""), ("dsm",))
        )

    def encoder(self) -> blocks.dsm_encoder:
        return self.options.call(blocks.dsm_encoder, self.n_tx, self.modulation, allowed=("block",))


def dsm_link(dsm: Dsm, channel_for: ChannelFor) -> FrameLink:
    def make_ends() -> Ends:
        detector = blocks.dsm_detector(dsm.n_tx, channel.n_rx, dsm.modulation, block)
        return Ends(
            dsm.encoder().process, Receiver(lambda rx, *_: np.asarray(detector.process(rx)))
        )

    bits, block = dsm.encoder().bits, dsm.options.options.get("block", 64)
    # The reference codeword is the same as a preamble.
    channel = channel_for(blocks.pilot_grid.preamble(dsm.n_tx, dsm.n_tx * block))
    curve = {
        "name": dsm.name,
        "codebook": dsm.name,
        "detector": "ml",
        "n_tx": dsm.n_tx,
        "n_rx": channel.n_rx,
        "bits_per_codeword": bits,
        "slots": dsm.n_tx,
    }
    return FrameLink(curve, channel, make_ends)
