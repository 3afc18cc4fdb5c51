# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate links, from a scenario file or from options."""
import runpy
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from pathlib import Path
from typing import Any

from ..files.document import Node
from ..sim import results
from ..sim.parts.senders import OwnLink
from ..sim.registry import Part
from ..sim.running.runner import Outputs, run_scenario
from ..sim.scenario.options import OPTIONS
from ..sim.scenario.reading import load_scenario, read_scenario
from ..sim.scenario.values import whole_number
from .plot import add_style_arguments, style_of

_INTRODUCTION = """\
Three examples: ESM against SM; pilots and a code on a 5G channel; a scenario.

  mimosm sim --codebook esm-4tx8b sm-4tx-64qam --n-rx 4 --snr 10:2:20 --plot
  mimosm sim --codebook smx-2tx-16qam --n-rx 4 --grid lte --profile cdl-c \\
      --coding 1/2 --ebn0 0:3:9 --metric cer throughput nmse --plot
  mimosm sim scenario.yaml --out result.json

A SPEC is a name with options, as in lte:resource_blocks=6,order=time. Several
values give a curve each, as in --detector ml mmse, --n-rx 2,4 or kbest:k=4,16.
With one SNR, a lone swept number becomes the axis."""


def add_worker_arguments(group: Any) -> None:
    text = "processes; the counts do not depend on it (default: all cores)"
    group.add_argument("--jobs", metavar="J", type=whole_number(1, 1024), help=text)
    text = "run on a Dask cluster: tcp://HOST:PORT, or the scheduler's .json file"
    group.add_argument("--scheduler", metavar="ADDRESS", help=text)


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage, parser.description = "%(prog)s [FILE] [OPTION ...]", _INTRODUCTION
    parser.formatter_class = RawDescriptionHelpFormatter
    text = "a YAML file, whose keys are these options; options given here override them"
    parser.add_argument("scenario", metavar="FILE", nargs="?", type=Path, help=text)
    groups = {}
    for option in OPTIONS.values():
        if option.group not in groups:
            groups[option.group] = parser.add_argument_group(option.group)
        many: dict[str, Any] = {"nargs": "+", "action": "extend"} if option.many else {}
        many |= {"nargs": "?", "const": "true"} if option.metavar == "BOOL" else {}
        groups[option.group].add_argument(
            option.flag, metavar=option.metavar, help=option.help, **many
        )
    group = groups[OPTIONS["snr"].group]
    add = group.add_argument
    add("--axis", metavar="OPTION", help="the swept option that a curve runs along (default: snr)")
    text = "run this Python file, for its parts and links"
    add("--plugin", metavar="FILE", type=Path, action="append", default=[], help=text)
    add_worker_arguments(group)
    add = parser.add_argument_group("output").add_argument
    add("--out", metavar="FILE", type=Path, help="write the result as JSON")
    add("--csv", metavar="FILE", type=Path, help="write it as CSV")
    text = "save a .png, .pdf or .svg plot (default: named after --out or FILE, or result.png)"
    add("--plot", metavar="FILE", type=Path, nargs="?", const=True, help=text)
    add_style_arguments(parser)


def _load_plugin(path: Path) -> list[OwnLink]:
    """Runs a Python file, which registers its parts. Returns the links that it defines."""
    found = list(runpy.run_path(str(path)).values())
    found += [item for value in found if isinstance(value, (list, tuple)) for item in value]
    if not any(isinstance(value, (OwnLink, Part)) for value in found):
        raise ValueError(
            f"{path} defines no link or part; mark a function with @sim.own_link(bits=...) or "
            "@sim.part(...)"
        )
    return [value for value in found if isinstance(value, OwnLink)]


def _flags(arguments: Namespace) -> dict[str, Node]:
    given = {key: getattr(arguments, key) for key in (*OPTIONS, "axis")}
    return {
        key: Node(
            [Node(word) for word in value] if isinstance(value, list) else value,
            key=f"--{key.replace('_', '-')}",
        )
        for key, value in given.items()
        if value is not None
    }


def _show(result: results.Json) -> None:
    print("\n\n".join(map(results.table, result["curves"])))


def run(arguments: Namespace) -> None:
    file, picture = arguments.scenario, arguments.plot
    if picture is True:
        picture = Path(arguments.out or (file.name if file else "result")).with_suffix(".png")
    outputs = Outputs(arguments.out, arguments.csv, picture, style_of(arguments))
    outputs.check([*filter(None, [file]), *arguments.plugin])
    own = [link for path in arguments.plugin for link in _load_plugin(path)]
    if file:
        scenario = load_scenario(file, _flags(arguments), own)
    else:
        scenario = read_scenario(Node({}), _flags(arguments), own)
    result = run_scenario(scenario, outputs, arguments.jobs, arguments.scheduler, True, True, _show)
    errors = result["settings"]["errors"]
    if any(p["independent_errors"] < errors for curve in result["curves"] for p in curve["points"]):
        text = f"Points with fewer than {errors} independent errors stopped at --max-codewords."
        print(text, file=sys.stderr)
    for path in outputs.paths:
        print(f"Saved {path}", file=sys.stderr)
