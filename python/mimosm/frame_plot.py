# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws a decoded frame's constellations and channel."""
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from .recordings import Frame
from .sim.results.plot import save_figure


def plot_frame(frame: Frame, title: str, path: Path) -> None:
    streams = len(frame.symbols)
    figure = Figure(figsize=(max(4.5 * min(streams, 4), 6), 8), constrained_layout=True)
    figure.suptitle(f"{title}: the frame at sample {frame.report['start']}")
    # A gap, as at DC, breaks the line.
    bins = np.arange(frame.subcarriers[0], frame.subcarriers[-1] + 1)
    sizes = np.abs(frame.channel)
    gains = np.full((len(bins), *frame.channel.shape[1:]), np.nan)
    gains[frame.subcarriers - bins[0]] = 20 * np.log10(sizes + 1e-6 * sizes.max())
    panels = figure.subplots(2, streams, sharey="row", squeeze=False)
    for stream, (above, below) in enumerate(panels.T):
        symbols = frame.symbols[stream]
        above.plot(symbols.real, symbols.imag, ".", markersize=2, alpha=0.6)
        heading = f"Stream {stream}: EVM {frame.report['evm_db'][stream]:.1f} dB"
        above.set(title=heading, xlim=(-1.6, 1.6), ylim=(-1.6, 1.6), aspect="equal", xlabel="I")
        for antenna, gain in enumerate(gains[:, :, stream].T):
            below.plot(bins, gain, label=f"rx {antenna}")
        below.set(title=f"Channel from transmitter {stream}", xlabel="Subcarrier")
        for axes in (above, below):
            axes.grid(True, alpha=0.3)
    panels[0, 0].set_ylabel("Q")
    panels[1, 0].set_ylabel("Gain (dB)")
    if gains.shape[1] <= 10:
        panels[1, -1].legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    save_figure(figure, path)
