# SPDX-License-Identifier: GPL-3.0-or-later
"""The Wi-Fi receiver beside GNU Radio's digital.ofdm_rx, in samples per CPU second."""
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, mimosm
from modem import FORMAT, MIXING, ROUNDS, Signal, peer, peer_signal, run, with_gaps

DUTY, MCS, TARGET = 0.5, 12, 8
ROWS = [("mmse", 1500), ("mmse", 300), ("mmse", 100), ("ml", 1500)]


def our_signal(size: int) -> tuple[Signal, int]:
    """With the samples of one frame."""
    rng, count = np.random.default_rng(0), 256
    tx = mimosm.wifi_tx(MCS, padding=0).process([rng.bytes(size - 4) for _ in range(count)])
    return with_gaps(MIXING @ tx, tx.shape[1] // count, DUTY), tx.shape[1] // count


def ours(detector: str) -> Callable[[Any], tuple[Any, Callable[[], int]]]:
    def attach(graph: Any) -> tuple[Any, Callable[[], int]]:
        receiver, store = mimosm.wifi_rx(2, detector), blocks.message_debug()
        graph.msg_connect(receiver, "pdus", store, "store")
        return receiver, store.num_messages

    return attach


def main() -> None:
    sides = {"digital.ofdm_rx, one antenna, no coding": (peer_signal(DUTY), FORMAT.length, peer)}
    for detector, size in ROWS:
        name = f"Wi-Fi: 2x2 wifi_rx, MCS {MCS}, {detector}, {size} bytes"
        sides[name] = (*our_signal(size), ours(detector))
    with tempfile.TemporaryDirectory() as folder:
        rounds = [
            [run(x, Path(folder), make, length / DUTY) for x, length, make in sides.values()]
            for _ in range(ROUNDS)
        ]
    best = [max(side) for side in zip(*rounds)]
    print(f"\nSamples per CPU second and antenna, in a flowgraph, at a duty cycle of {DUTY:.0%}")
    for name, (rate, share) in zip(sides, best):
        ratio = rate / best[0][0]
        print(f"  {name:44} {rate / 1e6:10.1f} M {ratio:6.1f} x    packets received {share:.3f}")
    ratio = best[1][0] / best[0][0]
    verdict = "met" if ratio >= TARGET else "MISSED"
    print(f"  {'ratio':44} {ratio:10.1f} x    target {TARGET} x: {verdict}")


if __name__ == "__main__":
    main()
