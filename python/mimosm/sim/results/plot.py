# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws a result's error rates."""
from collections.abc import Sequence
from operator import itemgetter
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .counts import CONFIDENCE
from . import RATES, Json, axis_of, check_writable, replacing

_FORMATS = (".png", ".pdf", ".svg")
_MARKERS = "osD^Ph"


def check_plot_path(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise ValueError(f"the plot {path} must end in one of {', '.join(_FORMATS)}")
    check_writable(path)


def save_figure(figure: Figure, path: Path) -> None:
    with replacing(path) as draft:
        figure.savefig(draft, dpi=120)


def _literal(text: object) -> str:
    """Matplotlib reads $ as mathematics, and hides a label that starts with _."""
    return str(text)[:200].replace("$", r"\$").lstrip("_")


def _draw_curve(axes: Axes, curve: Json, rate: str, index: int) -> list[float]:
    """Returns the rates that should be in view."""
    axis = axis_of(curve)[0]
    points = sorted((point for point in curve["points"] if rate in point), key=itemgetter(axis))
    place, value = (np.array([point[key] for point in points], float) for key in (axis, rate))
    ends = [point.get(f"{rate}_interval", [point[rate]] * 2) for point in points]
    low, high = np.reshape(ends, (-1, 2)).T
    seen, colour = value > 0, f"C{index}"
    axes.errorbar(
        place[seen],
        value[seen],
        np.maximum(((value - low)[seen], (high - value)[seen]), 0),
        color=colour,
        linestyle=("-", "--", "-.")[index // 10 % 3],
        marker=_MARKERS[index % len(_MARKERS)],
        markersize=4,
        capsize=2,
        label=_literal(curve["name"]),
    )
    unseen = ~seen & (high > 0)
    axes.plot(place[unseen], high[unseen], "v", color=colour, fillstyle="none")
    bounds = [point.get(f"{rate}_bound", np.nan) for point in points]
    axes.plot(place, bounds, ":", color=colour, scaley=False)
    return [end for end in (*low, *high) if end > 0]


def draw(axes: Axes, curves: list[Json], rate: str) -> None:
    label = axis_of(curves[0])[1].replace(" dB", " (dB)")
    kind = "Bit" if rate == "ber" else "Codeword"
    axes.set(yscale="log", xlabel=_literal(label), ylabel=f"{kind} error rate", ylim=(1e-6, 1))
    ends = [end for i, curve in enumerate(curves) for end in _draw_curve(axes, curve, rate, i)]
    if ends:
        axes.set_ylim(min(ends) / 2, min(1, 2 * max(ends)))
    axes.grid(True, which="both", alpha=0.3)


def _notes(result: Json) -> list[str]:
    points = [point for curve in result["curves"] for point in curve["points"]]
    antennas = {str(curve.get("n_rx")) for curve in result["curves"]}
    snrs, axis = {str(point.get("snr_db")) for point in points}, axis_of(result["curves"][0])[0]
    notes = {
        f"{min(antennas)} receive antennas": len(antennas - {"None"}) == len(antennas) == 1
        and axis != "n_rx",
        f"SNR {min(snrs).removesuffix('.0')} dB": len(snrs - {"None"}) == len(snrs) == 1
        and axis != "snr_db",
        f"bars: {CONFIDENCE:.0%} intervals": any("ber_interval" in point for point in points),
        "dotted: union bound": any(f"{rate}_bound" in p for p in points for rate in RATES),
        "▽: no error seen, upper limit": any(p.get("codeword_errors") == 0 for p in points),
    }
    return [note for note, applies in notes.items() if applies]


def plot(result: Json, path: Path, rates: Sequence[str] = RATES) -> None:
    curves = result["curves"]
    shown = [rate for rate in rates if any(rate in p for curve in curves for p in curve["points"])]
    if not shown:
        raise ValueError(f"no point has {' or '.join(rates)}")
    names = [curve["name"] for curve in curves]
    columns = max(1, min(len(names), 110 // (8 + max(map(len, names)))))
    legend_height = 0.25 * -(-len(names) // columns) + 0.1
    figure = Figure(figsize=(10, 4.5 + legend_height), constrained_layout=True)
    plots, legend = figure.subfigures(2, 1, height_ratios=(4.5, legend_height))
    for axes, rate in zip(plots.subplots(1, len(shown), squeeze=False)[0], shown):
        draw(axes, curves, rate)
    legend.legend(*axes.get_legend_handles_labels(), loc="center", ncol=columns, frameon=False)
    lines = [result.get("title"), "; ".join(_notes(result))]
    plots.suptitle("\n".join(map(_literal, filter(None, lines))), fontsize="medium")
    save_figure(figure, path)
