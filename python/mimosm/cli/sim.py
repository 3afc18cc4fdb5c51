# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate error rates over a range of SNRs."""
import os
import sys
from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tqdm import tqdm

from ..mimosm_python import channel_stats, codebook
from ..sim import results
from ..sim.channel_file import load_channels
from ..sim.counts import Counts
from ..sim.link import DETECTORS, Link
from ..sim.sweep import StopRule, run_point
from .interrupt import deferred_interrupt
from .values import correlation, snr_list, whole_number


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--codebook",
        metavar="NAME",
        required=True,
        nargs="+",
        action="extend",
        help="one or more codebooks, a curve each; see `mimosm list`",
    )
    add(
        "--n-rx",
        metavar="N",
        type=whole_number(1, 64),
        help="receive antennas; a channel file has its own",
    )
    add(
        "--snr",
        metavar="DB",
        required=True,
        type=snr_list,
        help="START:STEP:STOP, which includes the stop, or values with commas between them",
    )
    add(
        "--detector",
        nargs="+",
        action="extend",
        type=str.lower,
        choices=DETECTORS,
        help="one or more, a curve each (default: ml)",
    )
    add(
        "--errors",
        metavar="N",
        type=whole_number(1, 10**15),
        default=200,
        help="wrong codewords after which a point stops (default: %(default)s)",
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
    add(
        "--tx-corr",
        metavar="R",
        type=correlation,
        default=0,
        help="transmit correlation: a coefficient, or low, medium or high",
    )
    add("--rx-corr", metavar="R", type=correlation, default=0, help="receive correlation, alike")
    add("--k-factor", metavar="K", type=float, default=0, help="Rice factor, linear")
    add(
        "--channel-file",
        metavar="F",
        type=Path,
        help="replay the matrices of a .npy file whose last two axes are receive and transmit",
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


def _links(arguments: Namespace) -> list[Link]:
    books = [codebook(name) for name in arguments.codebook]
    detectors = arguments.detector or ["ml"]
    fading = arguments.tx_corr, arguments.rx_corr, arguments.k_factor
    path = arguments.channel_file
    if path is None:
        if arguments.n_rx is None:
            raise ValueError("--n-rx is required, unless --channel-file gives the antennas")
        return [
            Link(book, channel_stats(book.n_tx, arguments.n_rx, *fading), detector)
            for book in books
            for detector in detectors
        ]

    if any(fading):
        raise ValueError("--tx-corr, --rx-corr and --k-factor do not apply to a --channel-file")
    matrices = load_channels(path)
    _, n_rx, n_tx = matrices.shape
    found = f"the last two axes of {path} give {n_rx} receive and {n_tx} transmit antennas"
    if arguments.n_rx not in (None, n_rx):
        raise ValueError(f"--n-rx is {arguments.n_rx}, but {found}")
    for book in books:
        if book.n_tx != n_tx:
            raise ValueError(f"codebook {book.name} has {book.n_tx} transmit antennas, but {found}")
    return [Link(book, matrices, detector) for book in books for detector in detectors]


def _settings(arguments: Namespace) -> results.Json:
    """What a rerun needs. A correlation is kept as the text of its option."""
    return {
        "seed": arguments.seed,
        "errors": arguments.errors,
        "max_codewords": arguments.max_codewords,
        "k_factor": arguments.k_factor,
        "tx_corr": str(arguments.tx_corr),
        "rx_corr": str(arguments.rx_corr),
        "channel_file": arguments.channel_file and str(arguments.channel_file),
    }


def _sweep(links: list[Link], arguments: Namespace, curves: list[results.Json]) -> None:
    """Adds each point to `curves` as soon as it is finished."""
    rule, snrs = StopRule(arguments.errors, arguments.max_codewords), arguments.snr
    finished, on_terminal = 0, sys.stderr.isatty()
    bar = tqdm(
        total=len(links) * len(snrs),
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
        for link in links:
            curve = link.describe()
            for snr_db, bound in zip(snrs, link.bounds(snrs)):
                bar.set_description_str(f"{link.name} at {snr_db:g} dB: ", refresh=False)
                counts = run_point(link, snr_db, rule, arguments.seed, pool, arguments.jobs, report)
                if not curve["points"]:
                    curves.append(curve)
                curve["points"].append(results.new_point(snr_db, counts) | bound)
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
    links = _links(arguments)

    result = results.new_result(_settings(arguments))
    try:
        _sweep(links, arguments, result["curves"])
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
        point["codeword_errors"] < arguments.errors
        for curve in result["curves"]
        for point in curve["points"]
    ):
        print(
            f"Points with fewer than {arguments.errors} errors stopped at --max-codewords.",
            file=sys.stderr,
        )
    for path in filter(None, (out, picture)):
        print(f"Saved {path}", file=sys.stderr)
