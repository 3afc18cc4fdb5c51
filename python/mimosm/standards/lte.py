# SPDX-License-Identifier: GPL-3.0-or-later
"""`mimosm decode --frame lte`: the cells in a recording, from their master information blocks."""
import json
import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from ..files.arrays import Recording
from ..files.notes import note
from ..files.resampling import Resampler
from ..mimosm_python import lte_mib_receiver

OPTIONS = ("--detector", "--max-offset", "--plot", "--no-whiten", "--no-cancel")
SAMP_RATE = 1.92e6
_WIDTH = 73 * 15e3  # of the six central resource blocks
_MOST_ANTENNAS = 16
_KEYS = "cell duplex ports resource_blocks frames mibs frequency_offset clock_ppm".split()
_HEADING = "cell  duplex  ports  blocks  frames    MIBs  offset Hz  clock ppm"
_ROW = "{:4}  {:>6}  {:5}  {:6}  {:6}  {:6}  {:9.0f}  {:9.1f}"

Mib = dict[str, Any]


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("LTE", "--detector is ls, lmmse (the default) or robust.")
    text = "leave spurs in, and take the noise as white over tones and antennas"
    add.add_argument("--no-whiten", action="store_true", help=text)
    text = "do not subtract the cells that are decoded from the others"
    add.add_argument("--no-cancel", action="store_true", help=text)


def _receiver(arguments: Namespace, antennas: int) -> lte_mib_receiver:
    if antennas > _MOST_ANTENNAS:
        raise ValueError(f"LTE takes up to {_MOST_ANTENNAS} antennas; choose them with --antennas")
    given = {"detector": arguments.detector, "max_offset": arguments.max_offset}
    options = {name: value for name, value in given.items() if value is not None}
    whiten, cancel = not arguments.no_whiten, not arguments.no_cancel
    return lte_mib_receiver(antennas, whiten=whiten, cancel=cancel, **options)


def _resampler(arguments: Namespace, recording: Recording) -> Resampler:
    rate = arguments.samp_rate or recording.samp_rate
    if not rate:
        note("The sample rate is taken as 1.92e6, since neither --samp-rate nor the file gives it.")
    elif rate < _WIDTH:
        raise ValueError(f"LTE needs a sample rate of at least {_WIDTH:.0f} Hz, not {rate:g}")
    return Resampler(rate or SAMP_RATE, SAMP_RATE)


def _in_recording(cell: dict[str, Any], excess: float) -> dict[str, Any]:
    """Without the error of the resampler's ratio, and without digits that mean nothing."""
    clock = (1 + 1e-6 * cell["clock_ppm"]) / excess - 1
    return {key: cell[key] for key in _KEYS} | {
        "frequency_offset": round(cell["frequency_offset"] * excess, 1),
        "clock_ppm": round(1e6 * clock, 2),
    }


def run(arguments: Namespace, recording: Recording) -> None:
    receiver = _receiver(arguments, len(recording.antennas))
    resampler = _resampler(arguments, recording)
    clearest: dict[int, Mib] = {}
    for samples, last in resampler.pieces(recording):
        for mib in receiver.process(samples, last):
            if mib["snr_db"] >= clearest.get(mib["cell"], mib)["snr_db"]:
                clearest[mib["cell"]] = mib
    cells = [_in_recording(cell, resampler.excess) for cell in receiver.cells()]
    if arguments.json:
        print(json.dumps({"cells": cells}))
    elif cells:
        print(_HEADING, *(_ROW.format(*cell.values()) for cell in cells), sep="\n")
    if not cells:
        length, rate = 1e3 * len(recording) / resampler.rate, resampler.rate
        unsaved = ", so nothing was saved" if arguments.plot else ""
        print(
            f"No LTE cell was found in {length:.4g} ms at {rate:g} samples per second{unsaved}. "
            "A cell needs two frames that decode, and a frame lasts 10 ms.",
            file=sys.stderr,
        )
    elif arguments.plot:
        from ._lte_plot import plot_channels  # Matplotlib is slow to import

        mibs = [clearest[cell["cell"]] for cell in cells]
        plot_channels(mibs, recording.antennas, arguments.files[0].name, arguments.plot)
        print(f"Saved {arguments.plot}", file=sys.stderr)
