# SPDX-License-Identifier: GPL-3.0-or-later
"""Describe and draw a pilot grid."""
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..sim.parts.grids import make_grid
from ..sim.registry import PARTS
from ..sim.scenario.values import spec, whole_number


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "grid",
        metavar="SPEC",
        type=spec("grid"),
        help=f"{', '.join(PARTS['grid'])}; with options, as in lte:resource_blocks=2",
    )
    add("--n-tx", metavar="N", type=whole_number(1, 64), default=2, help="(default: 2)")
    add(
        "--plot",
        metavar="FILE",
        type=Path,
        default="grid.png",
        help="a .png, .pdf or .svg (default: %(default)s)",
    )


def run(arguments: Namespace) -> None:
    grid = make_grid(arguments.grid, arguments.n_tx)
    grid.plot(arguments.plot)
    print(
        f"{grid.symbols} symbols of {grid.n_subcarriers} subcarriers: "
        f"{grid.n_pilots} pilot and {grid.n_data} data elements"
    )
    print(f"Saved {arguments.plot}", file=sys.stderr)
