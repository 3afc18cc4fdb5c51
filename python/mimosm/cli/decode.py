# SPDX-License-Identifier: GPL-3.0-or-later
"""Decode a public standard in a recording, or find your own OFDM frames and measure their EVM."""
import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..files.arrays import Recording, load_recording
from ..files.formats import files_read
from ..files.frame_description import load_frame, shipped_frames
from ..files.notes import counted
from ..files.saved_frames import SavedFrames
from ..recordings import Decoder, Frame
from ..sim.results import check_writable, replacing
from ..sim.scenario.values import add_array_options, real_number, whole_number, whole_numbers
from ..standards import standards

_OPTIONS = ("--modulation", "--max-offset", "--threshold", "--plot", "--save")  # of a description
_THRESHOLD = 0.3


def _frame_names() -> list[str]:
    return [*shipped_frames(), *standards()]


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    text = "raw samples, SigMF, File Meta Sink, text, MATLAB, HDF5 or NumPy; each adds antennas"
    add("files", metavar="FILE", nargs="+", type=Path, help=text)
    text = f"{', '.join(_frame_names())}, or a YAML file that describes the frame"
    add("--frame", metavar="NAME", required=True, help=text)
    add("--modulation", metavar="NAME", help="such as qpsk or 16qam, unless the frame names it")
    add("--detector", metavar="NAME", help="for a standard, which of its receivers to use")
    add("--antennas", metavar="LIST", type=whole_numbers(0, 63), help="use these, as 0,1 or 0:3")
    add_array_options(add, "antenna,time,part")
    text = "the antennas that are interleaved in a file without a header"
    add("--channels", metavar="N", type=whole_number(1, 64), help=text)
    text = "(default: that of the file, or of the frame)"
    add("--samp-rate", metavar="HZ", type=real_number(1e-6, 1e12), help=text)
    text = "the largest frequency offset (default: 0.04 of the sample rate)"
    add("--max-offset", metavar="HZ", type=real_number(0, 1e12), help=text)
    text = f"the share of the training that must fit (default: {_THRESHOLD})"
    add("--threshold", metavar="Q", type=real_number(0.05, 0.95), help=text)
    add("--json", action="store_true", help="print JSON in place of a table")
    text = "draw the first frame's constellations and channel (default: decode.png)"
    add("--plot", metavar="FILE", type=Path, nargs="?", const=Path("decode.png"), help=text)
    text = "write each frame's channel, symbols and measurements to a .npz or .mat file"
    add("--save", metavar="FILE", type=Path, help=text)
    for standard in standards().values():
        if hasattr(standard, "add_arguments"):
            standard.add_arguments(parser)


def _given(arguments: Namespace) -> dict[str, Any]:
    """The flags that apply to some frames only, where they are given."""
    flags = [*_OPTIONS, "--detector", *(f for each in standards().values() for f in each.OPTIONS)]
    values = {flag: getattr(arguments, flag[2:].replace("-", "_")) for flag in flags}
    return {f: value for f, value in values.items() if value is not None and value is not False}


def _check_options(arguments: Namespace, allowed: tuple[str, ...]) -> None:
    for flag in _given(arguments):
        if flag not in allowed:
            raise ValueError(f"{flag} does not apply to --frame {arguments.frame}")


def _check_outputs(arguments: Namespace) -> None:
    inputs = [
        Path(arguments.frame),
        *(file for path in arguments.files for file in files_read(path)),
    ]
    for flag, path in _given(arguments).items():
        if isinstance(path, Path):
            check_writable(path)
            if path.resolve() in (file.resolve() for file in inputs):
                raise ValueError(f"{flag} would overwrite the input {path}")
    if arguments.plot:
        from ..sim.results.plot import check_plot_path  # Matplotlib is slow to import

        check_plot_path(arguments.plot)


def _recording(arguments: Namespace) -> Recording:
    recording = load_recording(
        arguments.files, arguments.axes, arguments.variable, arguments.datatype, arguments.channels
    )
    chosen = arguments.antennas
    if chosen is None:
        return recording
    if max(chosen) >= len(recording.antennas):
        raise ValueError(f"--antennas must be from 0 to {len(recording.antennas) - 1}")
    return replace(recording, antennas=chosen)


def _row(report: dict[str, Any]) -> str:
    evms = " ".join(f"{evm:6.1f}" for evm in report["evm_db"])
    return (
        f"{report['start']:10} {report['data_symbols']:8}  {report['frequency_offset']:13.5g} "
        f"{report['snr_db']:7.1f}  {evms}"
    )


def _printed(decoder: Decoder, as_json: bool) -> Iterator[Frame]:
    """Each frame is printed as it comes, so none needs to be kept."""
    offset = "offset Hz" if decoder.samp_rate != 1 else "cycles/sample"
    count = 0
    for count, frame in enumerate(decoder.frames(), 1):
        if as_json:
            print('{"frames": [' if count == 1 else ", ", json.dumps(frame.report), sep="", end="")
        else:
            heading = f"     start  symbols  {offset:>13}  SNR dB  EVM dB\n" * (count == 1)
            print(heading + _row(frame.report))
        yield frame
    if as_json:
        print("]}" if count else '{"frames": []}')
    sys.stdout.flush()


def run(arguments: Namespace) -> None:
    standard = standards().get(arguments.frame.lower())
    _check_options(arguments, standard.OPTIONS if standard else _OPTIONS)
    if standard:
        _check_outputs(arguments)
        standard.run(arguments, _recording(arguments))
    else:
        _run_described(arguments)


def _run_described(arguments: Namespace) -> None:
    description = load_frame(arguments.frame, _frame_names())
    modulation = arguments.modulation or description.modulation
    if not modulation:
        raise ValueError("--modulation is required, since the frame names none")
    saved = SavedFrames(arguments.save) if arguments.save else None
    _check_outputs(arguments)
    recording = _recording(arguments)
    options = (arguments.threshold or _THRESHOLD, arguments.max_offset, arguments.samp_rate)
    decoder = Decoder(recording, description, modulation, *options)
    first, count = None, 0
    for frame in _printed(decoder, arguments.json):
        first, count = first or frame, count + 1
        if saved:
            saved.add({"channel": frame.channel, "symbols": frame.symbols, **frame.report})
    if not first:
        size = f"{len(recording)} samples of {counted(len(recording.antennas), 'antenna')}"
        unsaved = ", so nothing was saved" if saved or arguments.plot else ""
        print(f"No frame was found in {size}{unsaved}.", file=sys.stderr)
        return
    if saved:
        common = {
            "subcarriers": first.subcarriers,
            "antennas": recording.antennas,
            "samp_rate": float(decoder.samp_rate),
            "modulation": modulation,
        }
        with replacing(arguments.save) as draft:
            saved.write(draft, common)
        print(f"Saved {counted(count, 'frame')} in {arguments.save}", file=sys.stderr)
    if arguments.plot:
        from ..frame_plot import plot_frame  # Matplotlib is slow to import

        plot_frame(first, arguments.files[0].name, arguments.plot)
        print(f"Saved {arguments.plot}", file=sys.stderr)
