# SPDX-License-Identifier: GPL-3.0-or-later
"""Find the OFDM frames in a multi-antenna recording, and measure their EVM."""
import json
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..files.arrays import Recording, load_recording
from ..files.frame_description import load_frame, shipped_frames
from ..recordings import Decoder
from ..sim.scenario.values import add_array_options, real_number, whole_numbers


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    text = "SigMF, .mat, .npy or .npz; or one file of raw cf32 samples for each antenna"
    add("files", metavar="FILE", nargs="+", type=Path, help=text)
    text = f"{', '.join(shipped_frames())}, or a YAML file that describes the frame"
    add("--frame", metavar="NAME", required=True, help=text)
    add("--modulation", metavar="NAME", help="such as qpsk or 16qam, unless the frame names it")
    add("--antennas", metavar="LIST", type=whole_numbers(0, 63), help="use these, as 0,1 or 0:3")
    add_array_options(add, "antenna,time,part")
    add("--samp-rate", metavar="HZ", type=real_number(1e-6, 1e12), help="unless a file gives it")
    text = "the largest frequency offset (default: 0.04 of the sample rate)"
    add("--max-offset", metavar="HZ", type=real_number(0, 1e12), help=text)
    text = "the share of the training that must fit (default: %(default)s)"
    add("--threshold", metavar="Q", type=real_number(0.05, 0.95), default=0.3, help=text)
    add("--json", action="store_true", help="print JSON in place of a table")
    text = "draw the first frame's constellations and channel (default: decode.png)"
    add("--plot", metavar="FILE", type=Path, nargs="?", const=Path("decode.png"), help=text)


def _recording(arguments: Namespace) -> Recording:
    recording = load_recording(arguments.files, arguments.axes, arguments.variable)
    if arguments.antennas is None:
        return recording
    if max(arguments.antennas) >= len(recording.antennas):
        raise ValueError(f"--antennas must be from 0 to {len(recording.antennas) - 1}")
    return replace(recording, antennas=[recording.antennas[a] for a in arguments.antennas])


def _table(reports: list[dict[str, Any]], samp_rate: float) -> str:
    offset = "offset Hz" if samp_rate != 1 else "cycles/sample"
    lines = [f"     start  symbols  {offset:>13}  SNR dB  EVM dB"]
    for r in reports:
        evms = " ".join(f"{evm:6.1f}" for evm in r["evm_db"])
        lines.append(
            f"{r['start']:10} {r['data_symbols']:8}  {r['frequency_offset']:13.5g} "
            f"{r['snr_db']:7.1f}  {evms}"
        )
    return "\n".join(lines)


def run(arguments: Namespace) -> None:
    description = load_frame(arguments.frame)
    modulation = arguments.modulation or description.modulation
    if not modulation:
        raise ValueError("--modulation is required, since the frame names none")
    if arguments.plot:
        from .. import frame_plot  # Matplotlib is slow to import
        from ..sim.results.plot import check_plot_path

        check_plot_path(arguments.plot)
    recording = _recording(arguments)
    options = (arguments.threshold, arguments.max_offset, arguments.samp_rate)
    decoder = Decoder(recording, description, modulation, *options)
    reports: list[dict[str, Any]] = []
    for frame in decoder.frames():
        if arguments.plot and not reports:
            frame_plot.plot_frame(frame, arguments.files[0].name, arguments.plot)
            print(f"Saved {arguments.plot}", file=sys.stderr)
        reports.append(frame.report)
    if arguments.json:
        print(json.dumps({"frames": reports}))
    elif reports:
        print(_table(reports, decoder.samp_rate))
    if not reports:
        size = f"{len(recording)} samples of {len(recording.antennas)} antennas"
        print(f"No frame was found in {size}.", file=sys.stderr)
