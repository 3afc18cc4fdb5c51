# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the channel of each port of each LTE cell."""
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..sim.results.plot import save_figure

_TONES_KHZ = 15 * np.r_[-36:0, 1:37]
_STYLES = ("-", "--", ":", "-.")


def plot_channels(mibs: list[dict[str, Any]], antennas: list[int], title: str, path: Path) -> None:
    """A row for each MIB. The colour tells the port, and the dashes the receive antenna."""
    figure = Figure(figsize=(10, 1 + 2.4 * len(mibs)), constrained_layout=True)
    figure.suptitle(f"{title}: each cell's channel in its clearest frame")
    panels = figure.subplots(len(mibs), 2, sharex=True, sharey="col", squeeze=False)
    for mib, (gains, phases) in zip(mibs, panels):
        least = 1e-4 * np.abs(mib["channel"]).max()
        for row, port in np.ndindex(len(antennas), mib["ports"]):
            link = mib["channel"][:, row, port]
            style = {"color": f"C{port}", "linestyle": _STYLES[row % len(_STYLES)]}
            label = f"port {port}" + f", rx {antennas[row]}" * (len(antennas) > 1)
            named = label if row < len(_STYLES) else None
            gains.plot(_TONES_KHZ, 20 * np.log10(np.abs(link) + least), label=named, **style)
            phases.plot(_TONES_KHZ, np.degrees(np.unwrap(np.angle(link))), **style)
        about = f"Cell {mib['cell']}, {mib['duplex'].upper()}, frame {mib['frame_number']}"
        gains.set(title=about, ylabel="Gain (dB)")
        phases.set(title=f"SNR {mib['snr_db']:.1f} dB", ylabel="Phase (degrees)")
        place = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "fontsize": "small"}
        columns = min(len(antennas), 2)
        phases.legend(*gains.get_legend_handles_labels(), ncol=columns, frameon=False, **place)
    for axes in panels.flat:
        axes.grid(True, alpha=0.3)
    for axes in panels[-1]:
        axes.set_xlabel("Frequency from the carrier (kHz)")
    save_figure(figure, path)
