# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of `mimosm sim` for links with a trellis code."""
from argparse import Namespace

from ...mimosm_python import trellis_code
from ..coded import DECODERS, interleaved_link, joint_link, known_channel_link
from ..frame_channel import FrameChannel, MeasuredChannel, Signal
from ..link import Channel
from ..spec import Spec, make_grid
from ..running.sweep import AnyLink
from . import channels
from .table import Table
from ..scenario.values import refuse, whole_number

OPTIONS = ("packet",)


def add_options(table: Table) -> None:
    add = table.group(
        "links with a trellis code",
        f"their detectors are {', '.join(DECODERS)}, and a packet counts as one codeword",
    )
    add(
        "--code",
        metavar="NAME",
        many=True,
        help="in place of --codebook: names from `mimosm list`, or generators as qpsk-20122-22210",
    )
    add(
        "--packet",
        metavar="N",
        read=whole_number(1, 65536),
        help="steps without the tail (default: 100)",
    )


def _viterbi_links(
    arguments: Namespace, code: trellis_code, decoder: Spec, matrices: Signal | None
) -> list[AnyLink]:
    packet = arguments.packet or 100
    if not arguments.grid:
        refuse(arguments, channels.ONLY_WITH_FRAMES, "needs a --grid, such as psam")
        channel: Channel = channels.stats(arguments, code.n_tx) if matrices is None else matrices
        return [known_channel_link(code, packet, channel, decoder)]
    if matrices is not None:
        raise ValueError("with a --channel-file, the detector viterbi takes no --grid")
    framed = channels.frame_channel(arguments, arguments.grid, code.n_tx)
    estimators = arguments.estimator or [Spec("lmmse")]
    return [interleaved_link(code, packet, framed, each, decoder) for each in estimators]


def _joint_channel(
    arguments: Namespace, code: trellis_code, matrices: Signal | None
) -> FrameChannel | MeasuredChannel:
    """Without a --grid, each packet follows two rounds of orthogonal pilots."""
    if arguments.grid:
        refuse(arguments, OPTIONS, "does not apply to a joint receiver whose --grid sets it")
    uses = code.uses(arguments.packet or 100)
    spec = arguments.grid or Spec(
        "preamble", {"data_symbols": uses, "repeats": 2, "orthogonal": True}
    )
    if matrices is None:
        return channels.frame_channel(arguments, spec, code.n_tx)
    return MeasuredChannel(make_grid(spec, code.n_tx), matrices, arguments.phase_ramp or 0)


def make_links(arguments: Namespace) -> list[AnyLink]:
    refuse(arguments, ("codebook", "precoder", "irc", "sir"), "does not go with a --code")
    codes = [trellis_code(name) for name in arguments.code]
    decoders = arguments.detector or [Spec("viterbi")]
    for decoder in decoders:
        if decoder.name not in DECODERS:
            raise ValueError(f"with a --code, --detector must be one of {', '.join(DECODERS)}")
    if not arguments.grid or all(decoder.name != "viterbi" for decoder in decoders):
        refuse(arguments, ("estimator",), "needs a --grid and the detector viterbi")
    if not arguments.grid or arguments.channel_file:
        refuse(arguments, channels.ONLY_WITH_A_GRID, "needs a --grid, and no --channel-file")
    matrices = channels.measured(arguments, codes)
    links: list[AnyLink] = []
    for code in codes:
        for decoder in decoders:
            if decoder.name == "viterbi":
                links += _viterbi_links(arguments, code, decoder, matrices)
            else:
                links.append(joint_link(code, _joint_channel(arguments, code, matrices), decoder))
    return links
