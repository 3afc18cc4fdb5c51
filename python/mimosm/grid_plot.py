# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws a pilot grid."""
from os import PathLike
from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from .mimosm_python import pilot_grid
from .sim.results.plot import check_plot_path, save_figure

_MOST_COLOURS = 10  # antennas that get their own
_MOST_RULED = 80  # elements along an axis that get lines between them


def plot_grid(grid: pilot_grid, path: str | PathLike[str] | None = None) -> Figure:
    """Time runs to the right, and frequency upwards."""
    if path is not None:
        check_plot_path(Path(path))
    sent = grid.pilots != 0
    senders = sent.sum(axis=2)
    own = grid.n_tx <= _MOST_COLOURS
    kinds = [("silent", "white"), ("data", "0.85"), ("pilot, several antennas", "0.2")] + [
        (f"pilot, antenna {a}" if own else "pilot, one antenna", colormaps["tab10"](a))
        for a in range(grid.n_tx if own else 1)
    ]
    image = np.select(
        [senders > 1, senders == 1], [2, 3 + own * sent.argmax(axis=2)], grid.data_mask
    )

    bins = grid.subcarriers
    figure = Figure(figsize=(8, 4.8 if len(bins) > 1 else 2.2), constrained_layout=True)
    axes = figure.subplots()
    axes.imshow(
        image.T,
        ListedColormap([colour for _, colour in kinds]),
        vmin=-0.5,
        vmax=len(kinds) - 0.5,
        origin="lower",
        aspect="auto",
        interpolation="nearest",
    )
    for axis, count in ((axes.xaxis, grid.symbols), (axes.yaxis, len(bins))):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        if count <= _MOST_RULED:
            axis.set_ticks(np.arange(1, count) - 0.5, minor=True)
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda row, _: str(bins[int(row)]) if 0 <= row < len(bins) else "")
    )
    axes.grid(which="minor", color="white")
    axes.tick_params(which="minor", length=0)
    axes.set(
        xlabel="Symbol",
        ylabel="Subcarrier (FFT bin)" if len(bins) > 1 else "",
        title=f"{grid.n_pilots} pilot and {grid.n_data} data elements",
    )
    shown = [
        Patch(label=kinds[i][0], facecolor=kinds[i][1], edgecolor="0.5") for i in np.unique(image)
    ]
    axes.legend(handles=shown, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    if path is not None:
        save_figure(figure, Path(path))
    return figure
