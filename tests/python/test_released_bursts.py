# SPDX-License-Identifier: GPL-3.0-or-later
"""A modem of release 0.1 and one of today understand each other.

released/bursts.npz has what that release's `sent` gave, rounded to bytes."""
import numpy as np
import pytest
from air import queue, receive, unitary
from gnuradio import blocks, gr, mimosm
from support import ROOT, finish

Format = mimosm.burst_format
FULL_SCALE = 127
# The codebook, the options of both ends, and the sizes of the PDUs.
LINKS = {
    "default": ("smx-2tx-qpsk", {}, [200]),
    "fragments": ("smx-1tx-16qam", {"format": Format.ofdm(1, 2), "coding": "3/4"}, [70, 0]),
    "three": ("smx-3tx-qpsk", {"format": Format.ofdm(3, 1, 32, 8, repeats=3)}, [3]),
    "in_turn": (
        "esm-4tx8b",
        {"format": Format.ofdm(4, 1, 128, 16, in_turn=True), "coding": "2/3"},
        [50],
    ),
    "uncoded": ("alamouti-16qam", {"format": Format.ofdm(2, 2), "coding": "none"}, [40]),
    "thp": ("smx-2tx-16qam", {"format": Format.ofdm(2, 2), "precoder": "thp"}, [40]),
    "single_carrier": ("sm-2tx-qpsk", {"format": Format.single_carrier(2)}, [80]),
}


def packets(name):
    return [bytes(range(size)) for size in LINKS[name][2]]


def sent(name):
    """[antenna, time, real and imaginary part]"""
    book, options, _ = LINKS[name]
    graph, tx = gr.top_block(), mimosm.packet_tx(book, **options)
    sinks = [blocks.vector_sink_c() for _ in range(tx.format.n_tx)]
    for port, sink in enumerate(sinks):
        graph.connect((tx, port), sink)
    queue(tx, packets(name))
    graph.start()
    finish(graph)
    samples = FULL_SCALE * np.array([sink.data() for sink in sinks])
    return np.stack([samples.real, samples.imag], axis=-1)


@pytest.fixture(scope="module")
def released():
    with np.load(ROOT / "tests/released/bursts.npz") as file:
        return dict(file)


@pytest.mark.parametrize("name", LINKS)
def test_the_transmitter_sends_what_it_sent(name, released):
    np.testing.assert_allclose(sent(name), released[name], rtol=0, atol=0.501)


@pytest.mark.parametrize("name", LINKS)
def test_the_receiver_decodes_released_bursts(name, released, rng):
    book, options, _ = LINKS[name]
    tx = np.pad(released[name] @ [1, 1j] / FULL_SCALE, ((0, 0), (100, 100)))
    # Before any feedback, THP's layers are those of a channel that mixes nothing.
    h = np.eye(2) if name == "thp" else unitary(rng, len(tx), len(tx))
    received = receive(mimosm.packet_rx(book, len(tx), **options), h @ tx)
    assert [data for _, data in received] == packets(name)
