# SPDX-License-Identifier: GPL-3.0-or-later
"""Monte Carlo error rates, composed from the blocks' `process`."""
from os import PathLike
from pathlib import Path

from . import results
from .own import own_link
from .results import table
from .running.runner import run
from .results.spreadsheet import is_csv, load_csv

__all__ = ["load", "own_link", "run", "table"]


def load(path: str | PathLike[str]) -> results.Json:
    """A result from its JSON, or curves from a CSV file."""
    file = Path(path)
    return load_csv(file) if is_csv(file) else results.load(file)
