# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's two ends, on arrays and in flowgraphs, and the air between them."""
import numpy as np
import pmt
from gnuradio import blocks, gr, mimosm
from gnuradio.mimosm.modem import ReceiveChain, TransmitChain
from support import finish, gaussian, source

SAMP_RATE, CARRIER = 5e6, 2.4e9
# Within a prefix of 16 samples, at delays that are not whole.
PATHS = mimosm.delay_profile(np.array([0, 1.3, 3.6, 7.2]) / SAMP_RATE, [0, -2, -5, -9])


def post(block, data, meta=pmt.PMT_NIL):
    block.to_basic_block()._post(
        pmt.intern("pdus"), pmt.cons(meta, pmt.init_u8vector(len(data), list(data)))
    )


def end(block):
    """Tells a block what the scheduler tells it when its sender has ended."""
    block.to_basic_block()._post(
        pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1))
    )


def queue(transmitter, packets):
    for data in packets:
        post(transmitter._framer, data)
    end(transmitter._framer)


def pdus(store):
    messages = map(store.get_message, range(store.num_messages()))
    return [(pmt.to_python(pmt.car(m)), bytes(pmt.u8vector_elements(pmt.cdr(m)))) for m in messages]


def bursts(book, form, packets, coding="1/2", padding=64):
    """What packet_tx sends, at a power of 1, and with just this padding however short a burst."""
    chain = TransmitChain(book, form, coding, max(map(len, packets)))
    chain.shaper = mimosm.burst_shaper(form.n_tx, form.length, 20, padding)
    return 10 * chain.process(packets)


def faded(tx, n_rx, snr_db, hold, profile=PATHS, seed=0):
    """With a new channel for every `hold` samples, and the channel's own delay taken out."""
    stats = mimosm.channel_stats(len(tx), n_rx, profile=profile, samp_rate=SAMP_RATE)
    channel = mimosm.kronecker_channel(stats, 10 ** (-snr_db / 10), hold, seed)
    return channel.process(np.pad(tx, ((0, 0), (0, stats.latency))))[0][:, stats.latency :]


def unitary(rng, n_rx, n_tx):
    """A channel that no draw can make hard, with links of the power 1."""
    size = max(n_rx, n_tx)
    return np.linalg.qr(gaussian(rng, size, size))[0][:n_rx, :n_tx] * size**0.5


def clocks(antennas, ppm, **more):
    """One crystal drives each radio's carrier and its sampling."""
    return mimosm.impairments(antennas, CARRIER * ppm * 1e-6, ppm, samp_rate=SAMP_RATE, **more)


def receive(receiver, rx, tags=(), max_items=10**7):
    graph, store = gr.top_block(), blocks.message_debug()
    for port, samples in enumerate(np.asarray(rx, np.complex64)):
        graph.connect(source(samples, tags), (receiver, port))
    graph.msg_connect(receiver, "pdus", store, "store")
    graph.start(max_items)
    finish(graph, 120)
    return pdus(store)


def packet_errors(book, n_rx, snr_db, count, profile, synchronised):
    """Which packets of one burst each are lost: with perfect timing and frequency, or without."""
    book, rng = mimosm.codebook(book), np.random.default_rng(0)
    form = mimosm.burst_format.ofdm(book.n_tx)
    size = mimosm.packet_framer(form.payload // book.slots * book.bits).bytes_per_burst - 4
    packets, hold = [rng.bytes(size) for _ in range(count)], form.length + 80
    tx = bursts(book.name, form, packets)
    rx = faded(tx, n_rx, 200, hold, profile) if profile else unitary(rng, n_rx, book.n_tx) @ tx
    if not synchronised:
        rx = clocks(n_rx, 40, phase_hold=hold).process(np.pad(rx, ((0, 0), (0, 16))))
    rx = mimosm.apply_channel(n_rx, n_rx, 10 ** (-snr_db / 10), 0).process(rx, np.eye(n_rx))
    if synchronised:
        first = 16 - form.prefixes[-1] // 2 + (2 if profile else 0)  # the paths' middle
        frames = rx.reshape(n_rx, count, hold)[:, :, first : first + form.length].reshape(n_rx, -1)
        chain = ReceiveChain(book, n_rx, form, phase="fixed", track_clock=False)
        got = chain.process_bursts(frames)
    else:
        got = ReceiveChain(book, n_rx, form).process(rx, True)
    return ~np.isin(packets, got)
