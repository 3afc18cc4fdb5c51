# SPDX-License-Identifier: GPL-3.0-or-later
"""Rerun the theses' results, and check them against reference figures."""
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..sim.running.checkpoint import Checkpoint, checkpoint_path
from ..sim.running.engine import run_points
from ..sim.results import check_writable
from ..sim.running.workers import workers
from .sim import add_worker_arguments


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    text = "a result, such as esm-e6, or a subject, such as esm (default: all)"
    add("names", metavar="NAME", nargs="*", help=text)
    add("--list", action="store_true", help="list the results, and what is left out")
    level = parser.add_mutually_exclusive_group().add_argument
    level("--quick", action="store_true", help="few errors for each point (the default)")
    level("--full", action="store_true", help="hundreds of them, and the slow results too")
    add("--page", metavar="FILE", type=Path, help="write a Markdown page, with a folder of plots")
    add_worker_arguments(parser)


def run(arguments: Namespace) -> None:
    from ..reproduce import catalogue, figures, report  # SciPy's solvers are slow to import

    subjects = [catalogue.load_subject(name) for name in catalogue.SUBJECTS]
    chosen = catalogue.select(subjects, arguments.names)
    if arguments.list:
        for subject in subjects:
            own = [f"{r.name:22} {r.text('about')}" for r in subject.results if r in chosen]
            left_out = [
                f"{'(left out)':22} {what}: {why}" for what, why in subject.left_out.items()
            ]
            print("".join(f"{line}\n" for line in own and own + left_out), end="")
        return
    if arguments.page:
        check_writable(arguments.page)
        if arguments.page.suffix.lower() != ".md":
            raise ValueError(f"the page {arguments.page} must end in .md")
    skipped = [] if arguments.full or len(chosen) == 1 else [r for r in chosen if r.text("slow")]
    runs = [figures.Run(result, not arguments.full) for result in chosen if result not in skipped]
    points = [point for one in runs for point in one.points]
    checkpoint = Checkpoint(checkpoint_path(arguments.page, "reproduce"), points)
    with workers(points, arguments.jobs, arguments.scheduler) as pool:
        run_points(points, pool, checkpoint, bool(points))
    found: report.Found = {}
    for one in runs:
        found[one.result.name] = one, one.figures()
        print(report.as_text(*found[one.result.name]), end="\n\n", flush=True)
    if arguments.page:
        report.save_page(subjects, found, arguments.page)
        print(f"Saved {arguments.page}", file=sys.stderr)
    checkpoint.close()
    if skipped:
        print(f"Only with --full: {', '.join(result.name for result in skipped)}")
    print(report.summary(found))
    if any(figure.verdict == "DIFFERS" for _, own in found.values() for figure in own):
        sys.exit(1)
