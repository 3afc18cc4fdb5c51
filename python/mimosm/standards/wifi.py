# SPDX-License-Identifier: GPL-3.0-or-later
"""`mimosm decode --frame wifi`: the frames of 802.11a, g and n. It prints none of their bytes."""
import json
import math
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ..files.arrays import Recording
from ..files.notes import counted
from ..files.pcap import PcapWriter
from ..files.resampling import Resampler
from ..files.saved_frames import SavedFrames
from ..mimosm_python import wifi_rx
from ..sim.results import replacing

OPTIONS = ("--detector", "--save", "--pcap", "--whiten")
SAMP_RATE = 20e6
SUBCARRIERS = [k for k in range(-28, 29) if k]
_WIDTH = 57 * 312.5e3
_MOST_ANTENNAS = 16
_KEYS = (
    "start rate_mbps mcs streams good bad snr_db frequency_offset length stbc short_guard "
    "aggregate skipped"
).split()
_DIGITS = {"rate_mbps": 1, "snr_db": 1, "frequency_offset": 0}
_HEADING = "     start   Mb/s  MCS  streams  bytes  good  bad  SNR dB  offset Hz"
_ROW = (
    "{start:10}  {rate_mbps:>5}  {mcs:>3}  {streams:>7}  {length:>5}  {good:4}  {bad:3}  {snr_db:6}"
)

Frame = dict[str, Any]


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("Wi-Fi", "--detector is auto (the default), mmse, ml or kbest.")
    text = "write the MPDUs with a good FCS for Wireshark"
    add.add_argument("--pcap", metavar="FILE", type=Path, help=text)
    text = "reject an interferer, with antennas to spare"
    add.add_argument("--whiten", action="store_true", help=text)


def _frames(receiver: wifi_rx, resampler: Resampler, recording: Recording) -> Iterator[Frame]:
    for samples, last in resampler.pieces(recording):
        yield from receiver.process(samples, last)


def _report(frame: Frame, resampler: Resampler) -> Frame:
    """Its start counts the samples of the recording."""
    report = {key: frame[key] for key in _KEYS}
    report["start"] = round(frame["start"] * resampler.rate / (SAMP_RATE * resampler.excess))
    for key, digits in _DIGITS.items():
        report[key] = report[key] and round(report[key], digits)
    return report


def _row(report: Frame) -> str:
    notes = {"STBC": report["stbc"], "short guard": report["short_guard"]}
    notes |= {"A-MPDU": report["aggregate"], f"skipped: {report['skipped']}": report["skipped"]}
    row = _ROW.format(**{key: "-" if value is None else value for key, value in report.items()})
    row += f"  {report['frequency_offset']:9.0f}  "
    return (row + ", ".join(note for note, applies in notes.items() if applies)).rstrip()


def _saved(frame: Frame, report: Frame) -> Frame:
    """As numbers, with NaN for what a frame does not have."""
    numbers = {key: math.nan if value is None else value for key, value in report.items()}
    numbers["skipped"] = bool(report["skipped"])
    channel = frame["channel"]
    channel[~channel.any(axis=(1, 2))] = complex(math.nan, math.nan)  # a legacy frame's outer four
    return {key: float(value) for key, value in numbers.items()} | {
        "start": report["start"],
        "channel": channel,
    }


def _summary(counts: dict[str, int], recording: Recording, rate: float) -> str:
    if counts["frames"]:
        return (
            f"{counted(counts['frames'], 'frame')}, of which {counts['skipped']} skipped; "
            f"{counts['good']} good and {counts['bad']} bad MPDUs; "
            f"{counted(counts['bad_headers'], 'bad header')}."
        )
    return (
        f"No Wi-Fi frame was found in {1e3 * len(recording) / rate:.4g} ms of "
        f"{counted(len(recording.antennas), 'antenna')} at {rate:g} samples per second. Check "
        "--samp-rate, and --channels for a file with interleaved antennas."
    )


def run(arguments: Namespace, recording: Recording) -> None:
    antennas, rate = (
        len(recording.antennas),
        arguments.samp_rate or recording.samp_rate or SAMP_RATE,
    )
    if antennas > _MOST_ANTENNAS:
        raise ValueError(
            f"Wi-Fi takes up to {_MOST_ANTENNAS} antennas; choose them with --antennas"
        )
    if rate < _WIDTH:
        raise ValueError(f"Wi-Fi needs a sample rate of at least {_WIDTH:.0f} Hz, not {rate:g}")
    if arguments.pcap and arguments.save and arguments.pcap.resolve() == arguments.save.resolve():
        raise ValueError("--pcap and --save name the same file")
    receiver = wifi_rx(antennas, arguments.detector or "auto", arguments.whiten)
    resampler = Resampler(rate, SAMP_RATE)
    saved = SavedFrames(arguments.save) if arguments.save else None
    with ExitStack() as files:
        draft = arguments.pcap and files.enter_context(replacing(arguments.pcap))
        pcap = draft and PcapWriter(files.enter_context(open(draft, "wb")))
        print('{"frames": [' * arguments.json, end="")
        for number, frame in enumerate(_frames(receiver, resampler, recording)):
            report = _report(frame, resampler)
            if arguments.json:
                print(", " * (number > 0) + json.dumps(report), end="")
            else:
                print(f"{_HEADING}\n" * (number == 0) + _row(report))
            if pcap:
                pcap.add(frame)
            if saved:
                saved.add(_saved(frame, report))
        print("]}\n" * arguments.json, end="", flush=True)
    counts = receiver.counts()
    print(_summary(counts, recording, rate), file=sys.stderr)
    if pcap:
        print(f"Saved {counted(counts['good'], 'MPDU')} in {arguments.pcap}", file=sys.stderr)
    if saved and counts["frames"]:
        common = {"subcarriers": SUBCARRIERS, "antennas": recording.antennas, "samp_rate": rate}
        with replacing(arguments.save) as draft:
            saved.write(draft, common)
        print(f"Saved {counted(counts['frames'], 'frame')} in {arguments.save}", file=sys.stderr)
    elif saved:
        print(f"So {arguments.save} was not written.", file=sys.stderr)
