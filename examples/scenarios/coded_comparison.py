# SPDX-License-Identifier: GPL-3.0-or-later
"""Compares ESM, SM, QSM and multiplexing behind codes of rates 1/2 and 3/4, and plots them.

    ./run python examples/scenarios/coded_comparison.py --channel-file intel5300_3x2.npy

Each codebook runs with a multilevel code and with one LDPC code in eight passes. The table has the
SNR that each needs for a block error rate of 0.1, and the plot has the better of the two.
"""
import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import mimosm
from gnuradio.mimosm import sim
from gnuradio.mimosm.sim.channel_file import load_channels
from matplotlib.figure import Figure

RATES = {"1/2": 0.5, "3/4": 0.75}
TARGET, LOWEST = 0.1, 0.01  # block error rates: the one that is compared, and the lowest shown
SEARCHED_DB, ROUGH_BLOCKS = 8, 16
STEEP, SHALLOW = np.arange(-1, 0.9, 0.2), np.arange(-2, 5, 0.5)  # dB around a rate of 0.5
COLOURS = {"ESM": "C3", "SM": "C0", "QSM": "C2", "2 streams": "C1", "4 streams": "0.4"}
FOUR_ANTENNAS = ("esm-4tx8b", "sm-4tx-64qam", "qsm-4tx-16qam", "smx-2tx-16qam", "smx-4tx-qpsk")
TWO_ANTENNAS = ("esm-2tx8b", "sm-2tx-128qam", "qsm-2tx-64qam", "smx-2tx-16qam")


@dataclass
class Channel:
    title: str
    codebooks: tuple[str, ...]
    offsets_db: Any
    options: dict[str, Any]
    matrices: Any = None

    def limit(self, name: str, rate: float) -> float:
        """Of any long code, with the channel known."""
        stats = mimosm.channel_stats(mimosm.codebook(name).n_tx, 4)
        return mimosm.snr_limit(name, stats if self.matrices is None else self.matrices, rate)

    def codings(self, name: str, rate: str) -> dict[str, str]:
        """With pilots, a block fills one subframe."""
        pilots = "grid" in self.options
        uses = mimosm.pilot_grid.lte(mimosm.codebook(name).n_tx, 6).n_data if pilots else 1024
        return {
            "multilevel": f"multilevel:rate={rate},uses={uses}",
            "8 passes": f"ldpc:rate={rate},uses={uses},passes=8,reestimate={pilots}",
        }


def channels(file: Path | None) -> list[Channel]:
    eva = {"n_rx": 4, "grid": "lte:resource_blocks=6", "profile": "eva", "doppler": 70}
    listed = [
        Channel("Rayleigh, known, 4 receive antennas", FOUR_ANTENNAS, STEEP, {"n_rx": 4}),
        Channel("EVA at 70 Hz, LTE pilots, 4 receive antennas", FOUR_ANTENNAS, SHALLOW, eva),
    ]
    if file:
        matrices = load_channels(file)
        title = f"Measured, known, {matrices.shape[1]} receive antennas"
        listed.append(Channel(title, TWO_ANTENNAS, STEEP, {"channel_file": matrices}, matrices))
    return listed


def error_rates(snrs_db: Any, **options: Any) -> Any:
    """A point without errors gets half of one, so that it has a logarithm."""
    points = sim.run(snr=np.round(snrs_db, 2).tolist(), **options)["curves"][0]["points"]
    return np.array([max(point["cer"], 0.5 / point["codewords"]) for point in points])


def curve(limit_db: float, channel: Channel, **options: Any) -> Any:
    """[SNR, block error rate]. A rough sweep first finds where the rate falls to a half."""
    rough = np.floor(limit_db) + np.arange(0, SEARCHED_DB, 0.5)
    rates = error_rates(rough, **options | {"max_codewords": ROUGH_BLOCKS})
    snrs_db = rough[np.argmax(rates < 0.5)] + channel.offsets_db
    return np.array([snrs_db, error_rates(snrs_db, **options)])


def needed(points: Any) -> float:
    """The SNR at which a curve falls through the target, or infinity if it does not."""
    if not points[1, 0] > TARGET > points[1, -1]:
        return np.inf
    below = int(np.argmax(points[1] < TARGET))
    snr_db, rates = points[:, [below, below - 1]]
    return float(np.interp(np.log(TARGET), np.log(rates), snr_db))


def draw_panel(axes: Any, channel: Channel, rate: str, **effort: Any) -> None:
    print(f"\n{channel.title}, rate {rate}: the limit, multilevel and 8 passes, in dB")
    for name, (label, colour) in zip(channel.codebooks, COLOURS.items()):
        limit = channel.limit(name, RATES[rate])
        curves = {
            receiver: curve(
                limit, channel, codebook=name, coding=coding, **channel.options, **effort
            )
            for receiver, coding in channel.codings(name, rate).items()
        }
        print(
            f"{name:16}", *(f"{x:6.1f}" for x in (limit, *map(needed, curves.values()))), flush=True
        )
        best = min(curves, key=lambda receiver: needed(curves[receiver]))
        style = "o-" if best == "multilevel" else "s--"
        axes.semilogy(*curves[best], style, color=colour, markersize=3, label=f"{label}, {best}")
        axes.axvline(limit, color=colour, linestyle=":")
    axes.set(ylim=(LOWEST, 1.1), xlabel="SNR (dB)", ylabel="Block error rate")
    axes.set_title(f"{channel.title}\nrate {rate}", fontsize="medium")
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.18), ncol=2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--channel-file", type=Path, help="measured matrices with two transmit antennas"
    )
    parser.add_argument("--plot", type=Path, default="coded-comparison.png")
    parser.add_argument("--errors", type=int, default=60, help="wrong blocks that end a point")
    parser.add_argument("--blocks", type=int, default=600, help="blocks that end it anyway")
    parser.add_argument("--jobs", type=int, default=1)
    given = parser.parse_args()
    listed = channels(given.channel_file)
    figure = Figure((4.6 * len(listed), 8.5), layout="constrained")
    for column, channel in zip(figure.subplots(len(RATES), len(listed)).T, listed):
        for axes, rate in zip(column, RATES):
            draw_panel(
                axes,
                channel,
                rate,
                errors=given.errors,
                max_codewords=given.blocks,
                jobs=given.jobs,
            )
    figure.suptitle(
        "Codebooks of 8 bits, each with its better receiver. Dotted lines are their limits."
    )
    figure.savefig(given.plot, dpi=100)


if __name__ == "__main__":
    main()
