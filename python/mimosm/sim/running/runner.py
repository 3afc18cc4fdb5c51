# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a scenario, and writes its files."""
import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from .. import results
from ..parts.senders import OwnLink
from ..results.spreadsheet import save_csv
from ..results.style import Style
from ..scenario.plan import plan, result_of
from ..scenario.reading import Scenario, Source, load_scenario
from .checkpoint import Checkpoint, checkpoint_path
from .engine import run_points
from .workers import workers

AnyPath = str | PathLike[str]


@dataclass(frozen=True)
class Outputs:
    out: Path | None = None
    csv: Path | None = None
    plot: Path | None = None
    style: Style | None = None

    @property
    def paths(self) -> list[Path]:
        return [path for path in (self.out, self.csv, self.plot) if path]

    def check(self, inputs: Iterable[Path]) -> None:
        for path in self.paths:
            results.check_writable(path)
        if self.plot:
            from ..results.plot import check_plot_path  # Matplotlib is slow to import

            check_plot_path(self.plot)
        written = {path.resolve() for path in self.paths}
        if len(written) < len(self.paths) or written & {path.resolve() for path in inputs}:
            raise ValueError("the inputs, --out, --csv and --plot must name different files")

    def write(self, result: results.Json) -> None:
        if self.out:
            (save_csv if self.out.suffix.lower() == ".csv" else results.save)(result, self.out)
        if self.csv:
            save_csv(result, self.csv)
        if self.plot:
            from ..results.plot import plot

            plot(result, self.plot, self.style)


def run_scenario(
    scenario: Scenario,
    outputs: Outputs,
    jobs: int | None,
    scheduler: Any,
    progress: bool,
    resumes: bool,
    show: Callable[[results.Json], None] = lambda _: None,
) -> results.Json:
    """An interrupted run still writes and shows its finished points."""
    given = [recipe.given for entry in scenario.entries for recipe in entry.recipes()]
    files = [
        v for each in given for x in each.values() for v in (x if isinstance(x, list) else [x])
    ]
    outputs.check({f for value in files if isinstance(f := getattr(value, "file", value), Path)})
    curves = plan(scenario)
    if outputs.style and len(outputs.style.labels) not in (0, len(curves)):
        raise ValueError(f"--labels must name each of the {len(curves)} curves")
    points = [point for curve in curves for point in curve.points]
    name = hashlib.sha256("".join(point.key for point in points).encode()).hexdigest()[:16]
    checkpoint = Checkpoint(checkpoint_path(outputs.out, name), points) if resumes else None
    isas: set[str] = set()
    with workers(points, jobs, scheduler) as pool:
        try:
            isas = run_points(points, pool, checkpoint, progress)
        finally:
            result = result_of(scenario, curves)
            result["isa"] = ", ".join(sorted(isas)) or result["isa"]
            if result["curves"]:
                try:
                    outputs.write(result)
                finally:
                    show(result)
    if checkpoint:
        checkpoint.close()
    return result


def run(
    scenario: Source | None = None,
    *,
    out: AnyPath | None = None,
    csv: AnyPath | None = None,
    plot: AnyPath | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    own_links: Iterable[OwnLink] = (),
    progress: bool = False,
    **options: Any,
) -> results.Json:
    """Runs a scenario, which is a YAML file or a dictionary of its keys, and returns the result.

    Further keywords are its keys too, and override it. An object or a part of your own may stand
    wherever a name does. With `out`, an interrupted run resumes.
    scheduler: a Dask scheduler's address or file, or a distributed.Client.
    own_links: those that a file names.
    """
    own, paths = list(own_links), {"out": out, "csv": csv, "plot": plot}
    outputs = Outputs(**{k: Path(v) for k, v in paths.items() if v is not None}, style=None)
    if scenario is None:
        loaded = load_scenario(options, None, own)
    else:
        outputs.check([Path(scenario)] if isinstance(scenario, (str, PathLike)) else [])
        loaded = load_scenario(scenario, options, own)
    return run_scenario(loaded, outputs, jobs, scheduler, progress, out is not None)
