# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet receiver beside GNU Radio's digital.ofdm_rx, in samples per CPU second."""
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pmt
from gnuradio import blocks, digital, gr, mimosm
from gnuradio.mimosm.mimosm_python import adaptive_tx
from numpy.typing import NDArray

NAME = "Modem"
SAMPLES, ROUNDS, DUTY, NOISE_VAR = 20_000_000, 3, 0.8, 10**-3.5
BOOK, FORMAT = mimosm.codebook("smx-2tx-qpsk"), mimosm.burst_format.ofdm(2)
ADAPTIVE = mimosm.burst_format.adaptive(2)
TARGETS = {"smx-2tx-qpsk": 8, "esm-2tx6b": 6}  # against the peer, at rate 1/2
MIXING = np.array([[1, 1], [1, -1]])

Signal = NDArray[np.complex64]
Attach = Callable[[Any], tuple[Any, Callable[[], int]]]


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


def adaptive_burst(book: str, size: int = 1500) -> Signal:
    data = np.random.default_rng(0).bytes(size)
    return np.asarray(MIXING @ mimosm.packet_tx(book, ADAPTIVE, padding=0).process([data]))


def adaptive_side(burst: Signal) -> tuple[Signal, Attach, float]:
    length = burst.shape[1]
    return with_gaps(np.tile(burst, 64), length), ours("1/2", ADAPTIVE), length / DUTY


def sending_rate(book: str) -> float:
    """Samples per CPU second of a transmitter that always has PDUs of 1,500 bytes waiting."""
    graph, sender = gr.top_block(), adaptive_tx(ADAPTIVE, book, max_backlog=10**6)
    pdu = pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(1500, list(np.random.default_rng(0).bytes(1500))))
    for _ in range(SAMPLES // adaptive_burst(book).shape[1]):
        sender.to_basic_block()._post(pmt.intern("pdus"), pdu)
    done = pmt.cons(pmt.intern("done"), pmt.from_long(1))
    sender.to_basic_block()._post(pmt.intern("system"), done)
    sink = blocks.null_sink(gr.sizeof_gr_complex)
    for port in range(2):
        graph.connect((sender, port), (sink, port))
    start = time.process_time()
    graph.run()
    return float(sink.nitems_read(0) / (time.process_time() - start))


def latency(size: int) -> tuple[int, float]:
    """The samples after a burst until its PDU comes out, and the CPU seconds of that last call."""
    receiver, burst = mimosm.packet_rx(None, 2, ADAPTIVE), adaptive_burst("esm-2tx6b", size)
    waits = []
    for _ in range(9):
        receiver.process(np.pad(burst, ((0, 0), (1000, 0)))[:, :-16])
        samples, start = 0, time.thread_time()
        arrived = receiver.process(burst[:, -16:])
        while not arrived:
            start, samples = time.thread_time(), samples + 16
            arrived = receiver.process(np.zeros((2, 16), np.complex64))
        waits.append((samples, time.thread_time() - start))
    return max(wait[0] for wait in waits), float(np.median([wait[1] for wait in waits]))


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
    attach: Attach,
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


def ours(coding: str, form: mimosm.burst_format = FORMAT) -> Attach:
    def attach(graph: Any) -> tuple[Any, Callable[[], int]]:
        receiver = mimosm.packet_rx(BOOK, 2, form, coding)
        return receiver, lambda: receiver.counts()["packets"]

    return attach


def peer(graph: Any) -> tuple[Any, Callable[[], int]]:
    receiver, sink = digital.ofdm_rx(64, 16, bps_payload=2), blocks.null_sink(1)
    graph.connect(receiver, sink)
    return receiver, lambda: int(sink.nitems_read(0)) // 332


def main() -> None:
    period, idle = FORMAT.length / DUTY, np.zeros((2, 10**6), np.complex64)
    sides = {
        f"{NAME}: 2x2 packet_rx, no coding": (our_signal("none"), ours("none"), period),
        f"{NAME}: 2x2 packet_rx, rate 1/2": (our_signal("1/2"), ours("1/2"), period),
        "digital.ofdm_rx, one antenna, no coding": (peer_signal(), peer, period),
        **{f"adaptive, {book}, rate 1/2": adaptive_side(adaptive_burst(book)) for book in TARGETS},
        "adaptive, QPSK, bursts as long as the peer's": adaptive_side(
            adaptive_burst(BOOK.name, 268)
        ),
        "adaptive, idle air": (
            mimosm.apply_channel(2, 2, NOISE_VAR, 0).process(idle, np.eye(2)),
            ours("1/2", ADAPTIVE),
            period,
        ),
    }
    with tempfile.TemporaryDirectory() as folder:
        rounds = [
            [run(x, Path(folder), make, step) for x, make, step in sides.values()]
            for _ in range(ROUNDS)
        ]
    best = [max(side) for side in zip(*rounds)]
    print(f"\nSamples per CPU second and antenna, in a flowgraph, at a duty cycle of {DUTY:.0%}")
    for name, (rate, share) in zip(sides, best):
        print(f"  {name:44} {rate / 1e6:10.1f} M    packets received {share:.3f}")
    plain, coded = (rate / best[2][0] for rate, _ in best[:2])
    verdict = "met" if plain >= 2 else "MISSED"
    print(f"  {'ratio':44} {plain:10.1f} x    target 2 x: {verdict}; coded {coded:.1f} x")
    sending = max(sending_rate(BOOK.name) for _ in range(ROUNDS))
    print(f"  {'adaptive packet_tx, QPSK, without gaps':44} {sending / 1e6:10.1f} M")
    ratios = [
        (f"{book} over the peer", side[0] / best[2][0], TARGETS[book])
        for book, side in zip(TARGETS, best[3:])
    ]
    ratios += [("idle air over QPSK", best[-1][0] / best[3][0], 4)]
    ratios += [("sending over receiving", sending / best[3][0], 2)]
    for name, ratio, target in ratios:
        verdict = "met" if ratio >= target else "MISSED"
        print(f"  {'adaptive, ' + name:44} {ratio:10.1f} x    target {target} x: {verdict}")
    for size in (20, 1500):
        samples, seconds = latency(size)
        print(f"  latency of {size} bytes: {samples} samples and {seconds * 1e6:.0f} µs")


if __name__ == "__main__":
    main()
