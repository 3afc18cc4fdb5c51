# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet receiver beside GNU Radio's digital.ofdm_rx, in samples per CPU second."""
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, digital, gr, mimosm
from numpy.typing import NDArray

NAME = "Modem"
SAMPLES, ROUNDS, DUTY, NOISE_VAR = 20_000_000, 3, 0.8, 10**-3.5
BOOK, FORMAT = mimosm.codebook("smx-2tx-qpsk"), mimosm.burst_format.ofdm(2)
MIXING = np.array([[1, 1], [1, -1]])

Signal = NDArray[np.complex64]


def with_gaps(bursts: Signal, length: int, duty: float = DUTY) -> Signal:
    """Both receivers get the same duty cycle and SNR."""
    bursts = bursts / np.sqrt(np.mean(np.abs(bursts) ** 2))
    gap = round(length / duty) - length
    spaced = np.pad(bursts.reshape(len(bursts), -1, length), ((0, 0), (0, 0), (gap, 0)))
    noisy = mimosm.apply_channel(len(bursts), len(bursts), NOISE_VAR, 0)
    return np.asarray(noisy.process(spaced.reshape(len(bursts), -1), np.eye(len(bursts))))


def our_signal(coding: str) -> Signal:
    framer, rng = mimosm.packet_framer(FORMAT.payload * BOOK.bits, coding), np.random.default_rng(0)
    packets = [rng.bytes(framer.bytes_per_burst - 4) for _ in range(256)]
    bits, header = map(np.concatenate, zip(*map(framer.process, packets)))
    data = mimosm.header_insert(FORMAT).process(mimosm.mapper(BOOK).process(bits), header)
    modulator = mimosm.ofdm_modulator(2, 64, FORMAT.prefixes, FORMAT.grid)
    tx = modulator.process(mimosm.pilot_insert(FORMAT.grid).process(data))
    return with_gaps(MIXING @ tx, FORMAT.length)


def peer_signal(duty: float = DUTY) -> Signal:
    """QPSK on the same subcarriers, in bursts of as many samples."""
    size, graph, sink = 332, gr.top_block(), blocks.vector_sink_c()
    data = blocks.vector_source_b(list(np.random.default_rng(0).bytes(256 * size)))
    tagger = blocks.stream_to_tagged_stream(1, 1, size, "packet_length")
    graph.connect(data, tagger, digital.ofdm_tx(64, 16, "packet_length", bps_payload=2), sink)
    graph.run()
    assert len(sink.data()) == 256 * FORMAT.length
    return with_gaps(np.array([sink.data()]), FORMAT.length, duty)


def run(
    signal: Signal,
    folder: Path,
    attach: Callable[[Any], tuple[Any, Callable[[], int]]],
    period: float = FORMAT.length / DUTY,
) -> tuple[float, float]:
    """Samples per CPU second and antenna, over all threads, and the share of packets received."""
    graph = gr.top_block()
    receiver, count = attach(graph)
    for port, samples in enumerate(signal):
        samples.tofile(folder / f"{port}")
        recording = blocks.file_source(gr.sizeof_gr_complex, str(folder / f"{port}"), True)
        graph.connect(recording, blocks.head(gr.sizeof_gr_complex, SAMPLES), (receiver, port))
    start = time.process_time()
    graph.run()
    return SAMPLES / (time.process_time() - start), count() / (SAMPLES // period)


def ours(coding: str) -> Callable[[Any], tuple[Any, Callable[[], int]]]:
    def attach(graph: Any) -> tuple[Any, Callable[[], int]]:
        receiver = mimosm.packet_rx(BOOK, 2, FORMAT, coding)
        return receiver, lambda: receiver.counts()["packets"]

    return attach


def peer(graph: Any) -> tuple[Any, Callable[[], int]]:
    receiver, sink = digital.ofdm_rx(64, 16, bps_payload=2), blocks.null_sink(1)
    graph.connect(receiver, sink)
    return receiver, lambda: int(sink.nitems_read(0)) // 332


def main() -> None:
    sides = {
        f"{NAME}: 2x2 packet_rx, no coding": (our_signal("none"), ours("none")),
        f"{NAME}: 2x2 packet_rx, rate 1/2": (our_signal("1/2"), ours("1/2")),
        "digital.ofdm_rx, one antenna, no coding": (peer_signal(), peer),
    }
    with tempfile.TemporaryDirectory() as folder:
        rounds = [[run(x, Path(folder), make) for x, make in sides.values()] for _ in range(ROUNDS)]
    best = [max(side) for side in zip(*rounds)]
    print(f"\nSamples per CPU second and antenna, in a flowgraph, at a duty cycle of {DUTY:.0%}")
    for name, (rate, share) in zip(sides, best):
        print(f"  {name:44} {rate / 1e6:10.1f} M    packets received {share:.3f}")
    plain, coded = (rate / best[2][0] for rate, _ in best[:2])
    verdict = "met" if plain >= 2 else "MISSED"
    print(f"  {'ratio':44} {plain:10.1f} x    target 2 x: {verdict}; coded {coded:.1f} x")


if __name__ == "__main__":
    main()
