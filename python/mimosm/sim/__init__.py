# SPDX-License-Identifier: GPL-3.0-or-later
"""Monte Carlo simulation of links, composed from the blocks' `process`."""
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from . import results
from .parts.senders import own_link
from .registry import part
from .results import table
from .results.spreadsheet import is_csv, load_csv
from .results.style import Style
from .running.runner import Outputs, run

__all__ = ["load", "own_link", "part", "plot", "run", "table"]


def load(path: str | PathLike[str]) -> results.Json:
    """A result from its JSON, or curves from a CSV file."""
    file = Path(path)
    return load_csv(file) if is_csv(file) else results.load(file)


def plot(
    result: results.Json | Iterable[results.Json], path: str | PathLike[str], **style: Any
) -> None:
    """Draws one result or several. The keywords are the options of `mimosm plot`."""
    listed = [result] if isinstance(result, dict) else list(result)
    outputs = Outputs(plot=Path(path), style=Style(**style))
    outputs.check([])
    outputs.write(results.overlay([(str(i + 1), each) for i, each in enumerate(listed)]))
