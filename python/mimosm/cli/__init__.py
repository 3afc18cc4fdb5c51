# SPDX-License-Identifier: GPL-3.0-or-later
"""The `mimosm` command."""
import argparse
import re
import sys

from .. import doctor
from ..mimosm_python import __version__
from . import decode, demo, design, grid, listing, plot, reproduce, sim

_COMMANDS = {
    "sim": sim,
    "plot": plot,
    "reproduce": reproduce,
    "decode": decode,
    "design": design,
    "list": listing,
    "grid": grid,
    "demo": demo,
    "doctor": doctor,
}


def _join_negative_values(words: list[str]) -> list[str]:
    """argparse would take the value in `--snr -5:5:20` for an option."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-[\d.]", word):
            joined[-1] += "=" + word
        else:
            joined.append(word)
    return joined


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="mimosm", description="MIMO links with GNU Radio.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"gr-mimosm {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in _COMMANDS.items():
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main() -> int:
    arguments = make_parser().parse_args(_join_negative_values(sys.argv[1:]))
    try:
        arguments.run(arguments)
    except BrokenPipeError:
        sys.stdout = sys.stderr  # the reader has gone, so the final flush would fail too
        return 141
    except (ValueError, OSError) as error:
        print(f"mimosm {arguments.command}: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"mimosm {arguments.command}: interrupted", file=sys.stderr)
        return 130
    return 0
