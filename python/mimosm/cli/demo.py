# SPDX-License-Identifier: GPL-3.0-or-later
"""Compare ESM, SM and SMX at 8 bits per channel use, in a GNU Radio flowgraph."""
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gnuradio import blocks, gr

from .. import mimosm_python as mimosm
from ..sim import results
from ..sim.results.counts import Counts
from ..sim.scenario.recipe import Recipe
from ..sim.scenario.values import whole_number

_CODEBOOKS = ("esm-4tx8b", "sm-4tx-64qam", "smx-2tx-16qam")
_N_RX = 4
_SNRS_DB = [8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 24.0]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--codewords",
        metavar="N",
        type=whole_number(1, 10**12),
        default=2_000_000,
        help="for each point (default: %(default)s)",
    )
    parser.add_argument(
        "--plot", metavar="FILE", type=Path, default=Path("demo.png"), help="(default: %(default)s)"
    )


def run_flowgraph(
    book: mimosm.codebook, stats: mimosm.channel_stats, snr_db: float, codewords: int, seed: int
) -> Counts:
    bits = blocks.head(gr.sizeof_char, codewords * book.bits)
    mapper = mimosm.mapper(book)
    channel = mimosm.kronecker_channel(stats, noise_var=10 ** (-snr_db / 10), seed=seed)
    detector = mimosm.ml_detector(book, stats.n_rx)
    counter = mimosm.error_rate(book.bits)

    graph = gr.top_block()
    graph.connect(mimosm.bit_source(seed), bits, mapper)
    for port in range(book.n_tx):
        graph.connect((mapper, port), (channel, port))
    for port in range(stats.n_rx + 1):  # the antennas, then csi
        graph.connect((channel, port), (detector, port))
    graph.connect(bits, (counter, 0))
    graph.connect(detector, (counter, 1))
    graph.run()
    counts = Counts.counted_by(counter)
    if counts.codewords < codewords:  # GNU Radio's run() ends quietly on Ctrl-C
        raise KeyboardInterrupt
    return counts


def run(arguments: Namespace) -> None:
    from ..sim.results import plot  # Matplotlib is slow to import

    plot.check_plot_path(arguments.plot)
    result = results.new_result({})
    print("Flowgraph: bits -> mapper -> Kronecker channel (Rayleigh) -> ML detector -> error rate")
    print(f"Instruction set: {result['isa']}")
    print("CER and BER are the codeword and bit error rates.")
    for name in _CODEBOOKS:
        book = mimosm.codebook(name)
        stats = mimosm.channel_stats(book.n_tx, _N_RX)
        (link,) = Recipe({"codebook": [name], "n_rx": _N_RX}).links()
        curve, bounds = link.describe(), link.bounds(_SNRS_DB)
        start = time.perf_counter()
        for seed, (snr_db, bound) in enumerate(zip(_SNRS_DB, bounds)):
            counts = run_flowgraph(book, stats, snr_db, arguments.codewords, seed)
            curve["points"].append(results.new_point(snr_db, counts) | bound)
        rate = len(_SNRS_DB) * arguments.codewords / (time.perf_counter() - start) / 1e6
        result["curves"].append(curve)
        print(f"\n{results.table(curve)}")
        print(
            f"Throughput: {rate:.1f} million vectors/s, {rate * book.bits:.0f} Mbit/s", flush=True
        )
    plot.plot(result, arguments.plot)
    print(f"\nSaved the plot as {arguments.plot.resolve()}")
