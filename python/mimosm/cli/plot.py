# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw one or more results, or curves from CSV files, in one plot."""
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path
from typing import Any

from ..files.text import number
from ..sim import load
from ..sim.results import MEASURES, RATES, on_one_axis, overlay
from ..sim.results.style import LEGENDS, Style
from ..sim.running.runner import Outputs
from ..sim.scenario.values import metric, real_number

_PER_INCH = {"in": 1, "cm": 2.54, "mm": 25.4}
_LOOKS = (
    "size",
    "xlim",
    "ylim",
    "xlabel",
    "ylabel",
    "title",
    "labels",
    "legend",
    "font_size",
    "dpi",
)


def _pair(text: str) -> list[float]:
    try:
        first, second = (
            float(number(part)) for part in re.split(r"\s*[,:x×]\s*|\s+", text.strip())
        )
    except ValueError:
        raise ArgumentTypeError(f"{text!r} must be two numbers, as in 0,20") from None
    return [first, second]


def _size(text: str) -> list[float]:
    unit = next((unit for unit in _PER_INCH if text.lower().endswith(unit)), "in")
    return [length / _PER_INCH[unit] for length in _pair(text.lower().replace(unit, ""))]


def add_style_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the plot's look", "texts may hold $mathematics$").add_argument
    add("--size", metavar="WxH", type=_size, help="inches, or as 8.8x7cm")
    add("--xlim", metavar="LOW,HIGH", type=_pair, help="the range of the horizontal axis")
    add("--ylim", metavar="LOW,HIGH", type=_pair, help="that of the vertical one, as 1e-5,1")
    add("--xlabel", metavar="TEXT")
    add("--ylabel", metavar="TEXT")
    add("--title", metavar="TEXT", help="in place of the channel and the notes; '' is none")
    add("--labels", metavar="TEXT", nargs="+", help="one for each curve, in place of its name")
    add("--legend", choices=LEGENDS, help="(default: below)")
    add("--font-size", metavar="PT", type=real_number(3, 72), help="(default: 10)")
    add("--dpi", metavar="N", type=real_number(20, 1200), help="of a .png (default: 120)")


def style_of(arguments: Namespace, **more: Any) -> Style:
    given = {key: getattr(arguments, key) for key in _LOOKS} | more
    return Style(**{key: value for key, value in given.items() if value is not None})


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    text = "JSON from mimosm sim, or CSV with a column SNR, Es/N0 or Eb/N0, and one such as BER"
    add("files", metavar="FILE", nargs="+", type=Path, help=text)
    text = ".png, .pdf or .svg; or .csv for the numbers (default: named after the first FILE)"
    add("--out", "--plot", "-o", metavar="FILE", type=Path, help=text)
    text = f"a panel each: {', '.join(MEASURES)} (default: those that the run asked for)"
    add("--metric", metavar="NAME", nargs="+", help=text)
    add("--rate", choices=RATES, type=str.lower, help="the same, for one error rate")
    add("--curves", metavar="TEXT", nargs="+", help="draw those with one of these in their names")
    text = "draw along the SNR or Eb/N0 (default: that of a CSV file, or else of the first FILE)"
    add("--axis", choices=("snr", "ebn0"), type=str.lower, help=text)
    text = "information bits per channel use, which move a CSV file's curve to the other axis"
    add("--bits-per-use", metavar="R", type=real_number(1e-6, 1e6), help=text)
    add_style_arguments(parser)


def run(arguments: Namespace) -> None:
    path = arguments.out or Path(arguments.files[0].name).with_suffix(".png")
    words = " ".join([*(arguments.metric or ()), arguments.rate or ""]).replace(",", " ").split()
    try:
        shown = list(dict.fromkeys(map(metric, words)))
    except ArgumentTypeError as error:
        raise ValueError(f"--metric: {error}") from None
    style = style_of(
        arguments, metric=shown, axis=arguments.axis, bits_per_use=arguments.bits_per_use
    )
    is_table = path.suffix.lower() == ".csv"
    outputs = Outputs(csv=path, style=style) if is_table else Outputs(plot=path, style=style)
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
    if is_table:
        result["curves"] = on_one_axis(result["curves"], style.axis, style.bits_per_use)
    outputs.write(result)
    print(f"Saved {path}", file=sys.stderr)
