# SPDX-License-Identifier: GPL-3.0-or-later
"""The LTE receiver beside GNU Radio's digital.ofdm_rx, and the time that its search takes."""
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import modem
import numpy as np
from gnuradio import blocks, gr, mimosm

sys.path.append(str(Path(__file__).parents[1] / "tests" / "python"))
from lte_cell import FRAME, RATE, Cell  # noqa: E402

ROUNDS, FRAMES, NOISE_VAR = 3, 1024, 0.1  # the frame numbers go round once
PEER_ROUNDS, LOCKED_TARGET, SEARCH_TARGET = 2, 8, 2
ALIKE: dict[str, Any] = {"tdd": True, "offset": -140e3, "ppm": 110, "load": 0.2}
CELLS = [
    Cell(354, ports=2, start=3107, **ALIKE),
    Cell(361, ports=4, start=3108, gain_db=-2, **ALIKE),
    Cell(29, ports=2, start=3106, gain_db=-4, **ALIKE),
]


def write_signal(cells: list[Cell], path: Path) -> None:
    """In pieces, which continue each other but for their phase and their traffic."""
    rng, piece = np.random.default_rng(0), 32 * FRAME
    channels = [cell.channel(rng, 1) for cell in cells]
    with path.open("wb") as file:
        for first in range(0, FRAMES * FRAME, piece):
            sent = sum(c.later(first).send(rng, piece, channel=h) for c, h in zip(cells, channels))
            noisy = mimosm.apply_channel(1, 1, NOISE_VAR, 0, first).process(sent, np.eye(1))
            noisy.tofile(file)


def locked(path: Path, cells: int) -> tuple[float, float]:
    """Samples per CPU second over all threads, with the searches, and the share of MIBs."""
    graph, receiver = gr.top_block(), mimosm.lte_mib_receiver()
    graph.connect(blocks.file_source(gr.sizeof_gr_complex, str(path)), receiver)
    start = time.process_time()
    graph.run()
    rate = FRAMES * FRAME / (time.process_time() - start)
    return rate, sum(cell["mibs"] for cell in receiver.cells()) / (cells * FRAMES)


def search(path: Path, cells: int) -> float:
    """CPU seconds from nothing to the MIBs of all cells."""
    samples = np.fromfile(path, np.complex64, 5 * FRAME)
    start = time.thread_time()
    receiver = mimosm.lte_mib_receiver()
    receiver.process(samples)
    assert len(receiver.cells()) == cells
    return time.thread_time() - start


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder, theirs = Path(name), modem.peer_signal()
        for count, label in ((1, "one cell"), (3, "three cells that collide")):
            write_signal(CELLS[:count], path := folder / "lte")
            best = max(locked(path, count) for _ in range(ROUNDS))
            rows.append((label, *best, min(search(path, count) for _ in range(ROUNDS))))
        peer = max(modem.run(theirs, folder, modem.peer)[0] for _ in range(PEER_ROUNDS))
    print(f"\nLTE: samples per CPU second in a flowgraph, over {FRAMES * FRAME / RATE:.0f} s")
    print(f"  {'digital.ofdm_rx, one antenna, no coding':44} {peer / 1e6:10.1f} M")
    for label, rate, share, _ in rows:
        verdict = "met" if rate >= LOCKED_TARGET * peer else "MISSED"
        print(
            f"  {'LTE locked, ' + label:44} {rate / 1e6:10.1f} M    {rate / peer:.1f} x, "
            f"target {LOCKED_TARGET} x: {verdict}; MIBs received {share:.3f}"
        )
    for label, *_, seconds in rows:
        verdict = "met" if seconds <= SEARCH_TARGET else "MISSED"
        print(f"  {'LTE search, ' + label:44} {seconds:10.3f} s    target 2 s: {verdict}")


if __name__ == "__main__":
    main()
