# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate error rates over a range of SNRs."""
import os
import sys
from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tqdm import tqdm

from ..sim import results
from ..sim.counts import Counts
from ..sim.sweep import AnyLink, StopRule, run_point
from . import links
from .interrupt import deferred_interrupt
from .values import snr_list, whole_number


def add_arguments(parser: ArgumentParser) -> None:
    links.add_arguments(parser)
    add = parser.add_argument_group("the run").add_argument
    add(
        "--snr",
        metavar="DB",
        required=True,
        type=snr_list,
        help="START:STEP:STOP, which includes the stop, or values with commas between them",
    )
    add(
        "--errors",
        metavar="N",
        type=whole_number(1, 10**15),
        default=200,
        help="wrong codewords after which a point stops; a burst in one frame counts as about one "
        "(default: %(default)s)",
    )
    add(
        "--max-codewords",
        metavar="N",
        type=whole_number(1, 10**15),
        default=20_000_000,
        help="codewords after which it stops anyway (default: %(default)s)",
    )
    add("--seed", metavar="S", type=whole_number(0, 2**64 - 1), default=0, help="(default: 0)")
    add(
        "--jobs",
        metavar="J",
        type=whole_number(1, 1024),
        default=len(os.sched_getaffinity(0)),
        help="threads; the counts do not depend on it (default: all cores)",
    )
    add("--out", metavar="FILE", type=Path, help="write the result as JSON")
    add(
        "--plot",
        metavar="FILE",
        type=Path,
        nargs="?",
        const=True,
        help="save a .png, .pdf or .svg plot (default: named after --out, or result.png)",
    )


def _settings(arguments: Namespace) -> results.Json:
    own = {name: getattr(arguments, name) for name in ("seed", "errors", "max_codewords")}
    return own | links.settings(arguments)


def _sweep(chosen: list[AnyLink], arguments: Namespace, curves: list[results.Json]) -> None:
    """Adds each point to `curves` as soon as it is finished."""
    rule, snrs = StopRule(arguments.errors, arguments.max_codewords), arguments.snr
    along_sir = len(snrs) == 1 and len(arguments.sir or ()) > 1
    finished, on_terminal = 0, sys.stderr.isatty()
    bar = tqdm(
        total=len(chosen) * len(snrs),
        leave=not on_terminal,
        mininterval=0.1 if on_terminal else 5,
        miniters=0,
        smoothing=0,
        bar_format="{l_bar}{bar}| {elapsed}{postfix}",
    )

    def report(counts: Counts) -> None:
        raise_if_interrupted()
        bar.set_postfix_str(f"{counts.codeword_errors} errors in {counts.codewords}", refresh=False)
        bar.update(min(finished + rule.progress(counts), bar.total - 1e-6) - bar.n)

    with deferred_interrupt() as raise_if_interrupted, bar, ThreadPoolExecutor(
        arguments.jobs
    ) as pool:
        for link in chosen:
            curve = link.describe()
            for snr_db, bound in zip(snrs, link.bounds(snrs)):
                bar.set_description_str(f"{link.name} at {snr_db:g} dB: ", refresh=False)
                counts = run_point(link, snr_db, rule, arguments.seed, pool, arguments.jobs, report)
                results.add_point(
                    curves, curve, results.new_point(snr_db, counts) | bound, along_sir
                )
                finished += 1


def _plot_path(arguments: Namespace) -> Path | None:
    if arguments.plot is True:
        return Path(arguments.out or "result").with_suffix(".png")
    return Path(arguments.plot) if arguments.plot else None


def run(arguments: Namespace) -> None:
    out, picture = arguments.out, _plot_path(arguments)
    if out:
        results.check_writable(out)
    if picture:
        from ..sim import plot  # Matplotlib is slow to import

        plot.check_plot_path(picture)
    files = [path.resolve() for path in (out, picture, arguments.channel_file) if path]
    if len(set(files)) < len(files):
        raise ValueError("--out, --plot and --channel-file must name different files")
    chosen = links.make_links(arguments)

    result = results.new_result(_settings(arguments))
    try:
        _sweep(chosen, arguments, result["curves"])
        result["complete"] = True
    finally:
        # An interrupted run keeps its finished points. The table comes even if saving fails.
        if result["curves"]:
            try:
                if out:
                    results.save(result, out)
                if picture:
                    plot.plot(result, picture)
            finally:
                print("\n\n".join(map(results.table, result["curves"])))
    if any(
        point["independent_errors"] < arguments.errors
        for curve in result["curves"]
        for point in curve["points"]
    ):
        print(
            f"Points with fewer than {arguments.errors} independent errors "
            "stopped at --max-codewords.",
            file=sys.stderr,
        )
    for path in filter(None, (out, picture)):
        print(f"Saved {path}", file=sys.stderr)
