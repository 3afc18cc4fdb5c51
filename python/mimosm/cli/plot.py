# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw one or more results, or curves from CSV files, in one plot."""
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..sim import load
from ..sim.results import RATES, overlay
from ..sim.running.runner import Outputs


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    text = "JSON from mimosm sim, or CSV with the columns snr_db, and ber or cer"
    add("files", metavar="FILE", nargs="+", type=Path, help=text)
    text = ".png, .pdf or .svg; or .csv for the numbers (default: named after the first FILE)"
    add("--out", "--plot", "-o", metavar="FILE", type=Path, help=text)
    add("--rate", choices=RATES, type=str.lower, help="draw only this one")
    add("--curves", metavar="TEXT", nargs="+", help="draw those with one of these in their names")
    add("--title", metavar="TEXT")


def run(arguments: Namespace) -> None:
    path = arguments.out or Path(arguments.files[0].name).with_suffix(".png")
    outputs = Outputs(csv=path) if path.suffix.lower() == ".csv" else Outputs(plot=path)
    outputs.check(arguments.files)
    result = overlay([(file.stem, load(file)) for file in arguments.files])
    names = [curve["name"] for curve in result["curves"]]
    result["curves"] = [
        curve
        for curve in result["curves"]
        if any(text.lower() in curve["name"].lower() for text in arguments.curves or [""])
    ]
    if not result["curves"]:
        raise ValueError(f"--curves fits none of {'; '.join(names)}")
    result["title"] = arguments.title or result.get("title")
    if outputs.plot:
        from ..sim.results.plot import plot  # Matplotlib is slow to import

        plot(result, path, [arguments.rate] if arguments.rate else RATES)
    else:
        outputs.write(result)
    print(f"Saved {path}", file=sys.stderr)
