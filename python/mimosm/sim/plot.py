# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws a result's error rates."""
from operator import itemgetter
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .results import Json, axis_of, check_writable, replacing

_FORMATS = (".png", ".pdf", ".svg")
_MARKERS = "osD^Ph"


def check_plot_path(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise ValueError(f"the plot {path} must end in one of {', '.join(_FORMATS)}")
    check_writable(path)


def save_figure(figure: Figure, path: Path) -> None:
    with replacing(path) as draft:
        figure.savefig(draft, dpi=120)


def _draw_curve(axes: Axes, curve: Json, rate: str, index: int) -> None:
    axis = axis_of(curve)[0]
    points = sorted(curve["points"], key=itemgetter(axis))
    snr, value = (np.array([point[key] for point in points]) for key in (axis, rate))
    low, high = np.reshape([point[f"{rate}_interval"] for point in points], (-1, 2)).T
    seen, colour = value > 0, f"C{index}"
    axes.errorbar(
        snr[seen],
        value[seen],
        ((value - low)[seen], (high - value)[seen]),
        color=colour,
        marker=_MARKERS[index % len(_MARKERS)],
        markersize=4,
        capsize=2,
        label=curve["name"],
    )
    axes.plot(snr[~seen], high[~seen], "v", color=colour, fillstyle="none")
    bounds = [point.get(f"{rate}_bound", np.nan) for point in points]
    axes.plot(snr, bounds, ":", color=colour, scaley=False)


def plot(result: Json, path: Path) -> None:
    names = [curve["name"] for curve in result["curves"]]
    columns = max(1, min(len(names), 110 // (8 + max(map(len, names)))))
    legend_height = 0.25 * -(-len(names) // columns) + 0.1
    figure = Figure(figsize=(10, 4.5 + legend_height), constrained_layout=True)
    plots, legend = figure.subfigures(2, 1, height_ratios=(4.5, legend_height))
    points = [point for curve in result["curves"] for point in curve["points"]]
    axis_name = axis_of(result["curves"][0])[1]
    for axes, rate, title in zip(plots.subplots(1, 2), ("cer", "ber"), ("Codeword", "Bit")):
        axes.set(yscale="log", xlabel=f"{axis_name} (dB)", ylabel=f"{title} error rate")
        for index, curve in enumerate(result["curves"]):
            _draw_curve(axes, curve, rate, index)
        ends = [end for point in points for end in point[f"{rate}_interval"] if end > 0]
        axes.set_ylim(min(ends) / 2, min(1, 2 * max(ends)))
        axes.grid(True, which="both", alpha=0.3)
    legend.legend(*axes.get_legend_handles_labels(), loc="center", ncol=columns, frameon=False)

    notes = [
        f"{result['curves'][0]['n_rx']} receive antennas",
        f"bars: {result['confidence']:.0%} intervals",
    ]
    if axis_name == "SIR":
        notes.insert(1, f"SNR {points[0]['snr_db']:g} dB")
    if any("cer_bound" in point or "ber_bound" in point for point in points):
        notes.append("dotted: union bound")
    if any(point["codeword_errors"] == 0 for point in points):
        notes.append("▽: no error seen, upper limit")
    plots.suptitle("; ".join(notes), fontsize="medium")
    save_figure(figure, path)
