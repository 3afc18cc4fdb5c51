# SPDX-License-Identifier: GPL-3.0-or-later
"""One list of options, as flags of `mimosm sim` and as keys of a scenario."""
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ..metrics import METRICS
from ..parts.trellis import JOINT
from ..registry import PARTS
from . import values
from .values import DETECTOR_SLOTS, real_number, spec, whole_number


@dataclass(frozen=True)
class Option:
    group: str
    flag: str
    metavar: str
    help: str
    read: Callable[[str], Any] = str
    needs: tuple[str, ...] = ()  # of the link, as its parts do; else it would have no effect
    many: bool = False  # it keeps its list; a list for any other option is swept
    whole: bool = False  # its commas and brackets belong to one value
    default: Any = None
    slots: tuple[str, ...] = ()  # whose parts it names


OPTIONS: dict[str, Option] = {}  # by key, which is the flag with _ between its words


def _add(group: str, flag: str, metavar: str, text: str, *rest: Any, **fields: Any) -> None:
    OPTIONS[flag[2:].replace("-", "_")] = Option(group, flag, metavar, text, *rest, **fields)


def _part(group: str, flag: str, text: str, *slots: str, **fields: Any) -> None:
    text = text.format(", ".join(PARTS[slots[0]]))
    _add(group, flag, "SPEC", text, spec(*slots), slots=slots, **fields)


_DRAWN, _OPEN = ("statistics",), ("no modem",)
_ECHOES, _KRONECKER = (*_DRAWN, "subcarriers"), (*_DRAWN, "no cdl")

group = "what is sent"
add = partial(_add, group)
text = "names from `mimosm list`, DSM as in dsm-4tx-qpsk, or files of points"
add("--codebook", "NAME", text, values.codebook, many=True)
text = "or trellis codes: names, or generators as qpsk-20122-22210"
add("--code", "NAME", text, many=True)
text = "a trellis code's steps, which count as one codeword (default: 100)"
add("--packet", "N", text, whole_number(1, 65536), ("trellis",))
text = "ldpc:rate=1/2,uses=1024, with passes=N to iterate; multilevel:rate=1/2,uses=1024; a "
text += "convolutional code's rate 1/2, 2/3 or 3/4; or none. A block counts as one codeword"
add("--coding", "CODE", text, values.coding)
text = "about so many coded bits make a block (default: 2048)"
add("--coding-block", "N", text, whole_number(32, 1 << 20), ("--coding", *_OPEN))
text = "an uplink of so many, each with the codebook and a curve"
add("--users", "N", text, whole_number(1, 64), ("codebook", "no precoder", *_OPEN), default=1)
text = "one for each user, as 0,-6; they are scaled to the mean 1"
add("--user-powers", "DB", text, values.levels, ("--users",), whole=True)
add("--link", "SPEC", "in place of all that: links from a --plugin", many=True)

group = "frames"
add = partial(_add, group)
_part(group, "--grid", "pilots: {}", "grid", needs=_OPEN)
text = "go through the time domain, with these lengths"
add("--ofdm", "FFT:PREFIX", text, values.ofdm, ("subcarriers", *_OPEN))
text = "without a --grid (default: 1, or 15e3 for each subcarrier, or 5e6 for the --modem)"
add("--samp-rate", "HZ", text, real_number(1e-6, 1e12), ("no pilots",))
_part(group, "--modem", "packets as bursts, with synchronisation: {}", "modem")

group = "the channel"
add = partial(_add, group)
add("--n-rx", "N", "receive antennas; a channel file has its own", whole_number(1, 64))
text = "transmit correlation: a coefficient; low, medium or high; ring@SPACING; or a file"
add("--tx-corr", "R", text, values.correlation, _KRONECKER, default=0)
add("--rx-corr", "R", "receive correlation, alike", values.correlation, _KRONECKER, default=0)
add("--k-factor", "K", "Rice factor, linear", real_number(0, 1e30), _DRAWN, default=0)
text = "by transmit antenna, as 0.6,1.4; or a row for each receive antenna, as 1,2/3,4"
add("--link-powers", "P", text, values.link_table, _KRONECKER, whole=True)
text = "a name such as eva, tdl-c or cdl-c, or paths as 0@0/1e-6@-3 (default: flat)"
add("--profile", "NAME", text, values.profile, _ECHOES)
add("--delay-spread", "S", "seconds, for TDL or CDL (default: 100e-9)", real_number(0, 1), _ECHOES)
text = "correlation of neighbouring paths"
add("--path-corr", "P", text, real_number(0, 1), (*_ECHOES, "no cdl"))
text = "per symbol where nothing sets the symbol time (default: 0)"
add("--doppler", "HZ", text, real_number(0, 1e12), (*_DRAWN, "motion"))
text = "shares of --doppler, as in --link-powers"
add("--link-dopplers", "S", text, values.link_table, (*_KRONECKER, "time"), whole=True)
_part(group, "--channel", "in place of fading: a channel from a --plugin", "channel")

add = partial(_add, "CDL channels", needs=("cdl",))
text = "the base station's antennas, as 2x4:slants=45/-45,pattern=sector (default: one row)"
add("--base", "PANEL", text, values.antenna_panel)
add("--terminal", "PANEL", "the terminal's, alike", values.antenna_panel)
add("--uplink", "BOOL", "the terminal transmits (default: only with --users)", values.truth)
text = "the azimuth of its travel, with --doppler (default: 0, away from the base station)"
add("--direction", "DEG", text, real_number(-360, 360), needs=("cdl", "doppler"))

add = partial(_add, "measured channels")
add(
    "--channel-file",
    "F",
    "replay the matrices of a NumPy, MATLAB, HDF5, SigMF or Intel 5300 file",
    Path,
)
values.add_array_options(
    lambda flag, metavar, help, **more: add(flag, metavar, help, needs=("measured",), **more),
    "item,rx,tx,part",
    whole=True,
)
text = "cut its matrices into smaller ones: 2x2 of adjacent antennas, 2x2:spread or 2x2:all"
add("--submatrices", "RXxTX", text, values.submatrix_choice, ("measured",))

group = "impairments"
add = partial(_add, group)
text = "correlation of the noise at neighbouring antennas"
add("--noise-corr", "R", text, real_number(-0.999999, 0.999999), _OPEN)
text = "error variance of the receiver's estimates, which are also fed back"
add("--csi-error", "VAR", text, real_number(0, 1e6), ("coherent",))
text = "a phase that grows by this much over each frame"
add("--phase-ramp", "DEG", text, real_number(-1e6, 1e6), ("frames",))
text = "each receive antenna's frequency offset in subcarrier spacings, which it takes out"
add("--offsets", "E", text, real_number(-1e6, 1e6), ("--ofdm",), many=True)
text = "adds interference; with one SNR a list is the axis (default with --irc: 0)"
add("--sir", "DB", text, real_number(-200, 200))
text = "its constellation, or pilots for only those (default: 16qam)"
add("--interferer", "NAME", text, needs=("interference",))
add("--interferers", "N", "each with this SIR (default: 1)", whole_number(1, 64), ("interference",))
late = ("interference", "--ofdm", "frames")
add("--interferer-delay", "N", "samples, with --ofdm", whole_number(-65536, 65536), late)
_part(group, "--impairment", "one from a --plugin", "impairment")

group = "the receiver"
text = "{} (default: lmmse with a --grid, and else perfect)"
_part(group, "--estimator", text, "estimator", many=True, needs=_OPEN)
text = "interference rejection: {} (default: moving, where there are pilots)"
_part(group, "--irc", text, "rejecter", many=True, needs=_OPEN)
text = f"{{}}; for a --code viterbi, {', '.join(JOINT)}; for the --modem also irc (default: ml)"
_part(group, "--detector", text, *DETECTOR_SLOTS, many=True)

group = "precoding"
add = partial(_add, group)
_part(group, "--precoder", "{}; the codebook gives the streams", "precoder", many=True)
late = ("precoder", "jakes", "doppler")
add("--feedback-delay", "S", "seconds, with --doppler", real_number(0, 1e12), late)
text = "error variance added on the way back"
add("--feedback-error", "VAR", text, real_number(0, 1e6), ("precoder",))

add = partial(_add, "the run")
text = "START:STEP:STOP, which includes the stop, or values with commas between them"
add("--snr", "DB", text, values.snr_list, whole=True)
add(
    "--ebn0", "DB", "in its place: Eb/N0, with code and pilots charged", values.snr_list, whole=True
)
text = f"{', '.join(METRICS)} (default: cer ber)"
add("--metric", "NAME", text, values.metric, many=True, default=())
count = whole_number(1, 10**15)
text = "wrong codewords after which a point stops; a burst in one frame counts as about one"
add("--errors", "N", f"{text} (default: 200)", count, whole=True, default=200)
text = "codewords after which it stops anyway (default: 2e7)"
add("--max-codewords", "N", text, count, whole=True, default=20_000_000)
add("--seed", "S", "(default: 0)", whole_number(0, 2**64 - 1), whole=True, default=0)

RUN_KEYS = ("snr", "ebn0", "errors", "max_codewords", "seed")
OWN_LINK_KEYS = (*RUN_KEYS, "link", "coding", "coding_block", "metric")
# Each of their values gives a link. The first varies slowest.
CHOOSERS = ("link", "codebook", "code", "precoder", "irc", "estimator", "detector")
