# SPDX-License-Identifier: GPL-3.0-or-later
"""The tools of `mimosm design` for a codebook behind a code: its limits, and EXIT charts."""
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from .. import exit_chart
from .. import mimosm_python as blocks
from ..sim.channel_file import load_channels, submatrices
from ..sim.identity import Own
from ..sim.parts.channels import correlation_of
from ..sim.parts.codes import code_rate
from ..sim.scenario import values

_PRIORS = np.linspace(0, 1, 21)
_PRINTED = slice(None, None, 5)
_DECODER_INPUTS = np.linspace(0, 1, 101)  # its curve is nearly a step
_DECODER_BITS = 8192
_FADING = ("tx_corr", "rx_corr", "k_factor")
_MEASURED = ("axes", "variable", "datatype", "submatrices")


def _refuse(arguments: Namespace, keys: Iterable[str], reason: str) -> None:
    for key in keys:
        if getattr(arguments, key):
            raise ValueError(f"--{key.replace('_', '-')} {reason}")


def _matrices(arguments: Namespace) -> Any:
    if not arguments.channel_file:
        _refuse(arguments, _MEASURED, "needs a --channel-file")
        return None
    _refuse(arguments, _FADING, "describes drawn fading, and does not apply to a --channel-file")
    found = load_channels(
        arguments.channel_file, arguments.axes, arguments.variable, True, arguments.datatype
    )
    found = submatrices(found, *arguments.submatrices) if arguments.submatrices else found
    if arguments.n_rx not in (None, found.shape[1]):
        raise ValueError(f"--n-rx is {arguments.n_rx}, but the matrices have {found.shape[1]} rows")
    return found


def _links(arguments: Namespace) -> list[tuple[blocks.codebook, Any, int]]:
    """Each codebook, with its channel and the receive antennas."""
    books, matrices = [blocks.codebook(name) for name in arguments.codebook], _matrices(arguments)
    if matrices is not None:
        return [(book, matrices, matrices.shape[1]) for book in books]
    links = []
    for book in books:
        n_rx = arguments.n_rx or book.n_tx
        tx_corr, rx_corr = (
            correlation_of(given.value if isinstance(given, Own) else given, antennas)
            for given, antennas in ((arguments.tx_corr, book.n_tx), (arguments.rx_corr, n_rx))
        )
        stats = blocks.channel_stats(book.n_tx, n_rx, tx_corr, rx_corr, arguments.k_factor)
        links.append((book, stats, n_rx))
    return links


def _rates(arguments: Namespace) -> list[Fraction]:
    return [code_rate("the code", text) for text in arguments.rate]


def _listed(numbers: Iterable[float]) -> str:
    return " ".join(f"{number:4.2f}" for number in numbers)


def _limits_table(book: blocks.codebook, stats: Any, arguments: Namespace) -> list[str]:
    lines = ["  Rate  bits/use  any code  one pass  rates of a multilevel code"]
    for text, rate in zip(arguments.rate, map(float, _rates(arguments))):
        limits = (blocks.snr_limit(book, stats, rate, one_pass) for one_pass in (False, True))
        line = f"{text:>6} {rate * book.bits / book.slots:9.4g}"
        line += "".join(f"{limit:7.1f} dB" for limit in limits)
        try:
            code = blocks.multilevel_code(book, rate, arguments.uses, stats)
            line += "  " + _listed(np.divide(code.sizes, code.sent // book.bits))
        except ValueError as error:
            line += f"  none: {error}"
        lines.append(line)
    return lines


def _information_table(book: blocks.codebook, stats: Any, arguments: Namespace) -> list[str]:
    lines = ["SNR dB  capacity  one pass  levels: each label bit, given those before it"]
    for snr_db in arguments.snr:
        found = blocks.label_information(book, stats, snr_db)
        lines.append(
            f"{snr_db:6g} {found['capacity']:9.2f} {found['one_pass']:9.2f}  "
            + _listed(found["levels"])
        )
    return lines


def limits(arguments: Namespace) -> None:
    for place, (book, stats, n_rx) in enumerate(_links(arguments)):
        lines = [""] * bool(place) + [
            f"{book.name}: {book.n_tx} transmit and {n_rx} receive antennas, "
            f"{book.bits / book.slots:g} bits per channel use",
            "The least SNR for each rate",
            *_limits_table(book, stats, arguments),
            "Information in bits per channel use",
            *_information_table(book, stats, arguments),
        ]
        print("\n".join(lines), flush=True)


def _draw(detectors: dict[str, Any], decoders: dict[str, Any], path: Path) -> None:
    from matplotlib.figure import Figure

    from ..sim.results.plot import save_figure

    figure = Figure(figsize=(8.4, 4.8), constrained_layout=True)
    axes = figure.subplots()
    for label, curve in detectors.items():
        axes.plot(_PRIORS, curve, label=label)
    for place, (label, curve) in enumerate(decoders.items()):
        axes.plot(curve, _DECODER_INPUTS, "k" + ("--", ":", "-.")[place % 3], label=label)
    axes.set(
        xlim=(0, 1),
        ylim=(0, 1),
        xlabel="Information from the decoder to the detector, per bit",
        ylabel="Information from the detector to the decoder, per bit",
        title="Passes converge where the detector's curve stays above the code's",
    )
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    save_figure(figure, path)


def chart(arguments: Namespace) -> None:
    from ..sim.results.plot import check_plot_path  # Matplotlib is slow to import

    check_plot_path(arguments.plot)
    decoders = {
        f"LDPC, rate {text}": exit_chart.decoder_exit(
            blocks.ldpc_code(max(1, round(rate * _DECODER_BITS)), _DECODER_BITS), _DECODER_INPUTS
        )
        for text, rate in zip(arguments.rate, _rates(arguments))
    }
    detectors = {
        f"{book.name} {name}, {snr_db:g} dB": exit_chart.detector_exit(
            book, stats, snr_db, _PRIORS, name, seed=arguments.seed
        )
        for book, stats, _ in _links(arguments)
        for name in arguments.detector
        for snr_db in arguments.snr
    }
    _draw(detectors, decoders, arguments.plot)
    rows = {"Information of the priors": _PRIORS} | detectors
    for label, curve in rows.items():
        print(f"{label:{max(map(len, rows))}}" + "".join(f"{x:7.3f}" for x in curve[_PRINTED]))
    print(f"Saved {arguments.plot}", file=sys.stderr)


def _add_link(tool: ArgumentParser, snr: str | None, rates: list[str]) -> None:
    add = tool.add_argument
    add("codebook", nargs="+", help="a name, such as esm-4tx8b")
    text = "START:STEP:STOP, or values" + (f" (default: {snr})" if snr else "")
    add("--snr", metavar="DB", type=values.snr_list, default=snr, required=not snr, help=text)
    text = f"of the code (default: {' '.join(rates)})"
    add("--rate", metavar="R", nargs="+", default=rates, help=text)
    text = "(default: as many as transmit)"
    add("--n-rx", metavar="N", type=values.whole_number(1, 64), help=text)
    for end in ("tx", "rx"):
        text = "a coefficient, a file, or low, medium or high"
        add(f"--{end}-corr", metavar="R", type=values.correlation, default=0, help=text)
    text = "Rice factor, linear"
    add("--k-factor", metavar="K", type=values.real_number(0, 1e30), default=0, help=text)
    add("--channel-file", metavar="F", type=Path, help="measured matrices, in place of fading")
    values.add_array_options(add, "item,rx,tx,part")
    add("--submatrices", metavar="RXxTX", type=values.submatrix_choice, help="cut from those")


def add_limits_arguments(tool: ArgumentParser) -> None:
    _add_link(tool, "-5:5:20", ["1/2", "3/4"])
    text = "of the multilevel code's block (default: 1024)"
    tool.add_argument(
        "--uses", metavar="N", type=values.whole_number(1, 1 << 20), default=1024, help=text
    )


def add_chart_arguments(tool: ArgumentParser) -> None:
    _add_link(tool, None, ["1/2"])
    add = tool.add_argument
    add(
        "--detector",
        nargs="+",
        choices=list(exit_chart.DETECTORS),
        default=["ml"],
        help="(default: ml)",
    )
    add("--seed", metavar="S", type=values.whole_number(0, 2**64 - 1), default=0)
    text = "a .png, .pdf or .svg (default: %(default)s)"
    add("--plot", metavar="FILE", type=Path, default="exit.png", help=text)
