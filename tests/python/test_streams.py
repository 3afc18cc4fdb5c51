# SPDX-License-Identifier: GPL-3.0-or-later
"""Streams in the cases that test_promises.py does not reach."""
import os
import sys
import threading

import numpy as np
import pytest
from gnuradio import blocks, gr, mimosm
from stream_cases import CASES, JAKES, PSAM, WIDE
from support import command, finish, gaussian, ports, run_block, sink, source, to_bits, transmit


def test_later_outputs_may_stay_unconnected(rng):
    for case, connected in (
        ("kronecker, grid", 2),
        ("linear, symbols", 2),
        ("linear, symbols", 3),
        ("error_rate", 1),
        ("lmmse", 2),
        ("lmmse", 3),
        ("lmmse, wide", 5),
        ("reduced_rank", 3),
        ("irc", 2),
        ("irc, whitened", 2),
        ("rb", 1),
        ("phase_tracker", 3),
        ("noise_estimator", 3),
        ("symbol_sampler", 3),
        ("deinterleaver", 2),
        ("antenna_weights", 1),
        ("stats_estimator", 1),
        ("irc_preprocessor", 2),
        ("linear_precoder", 3),
        ("cbdfb", 1),
        ("cbdfb", 2),
        ("robust, wide", 1),
    ):
        make, make_inputs = CASES[case]
        inputs = make_inputs(rng)
        expected = ports(make().process(*inputs))[:connected]
        for end, array in zip(run_block(make(), ports(inputs), expected), expected):
            assert np.array_equal(end.data(), array.ravel())


def test_errors_can_be_counted_across_frames_longer_than_a_default_buffer():
    book, stats = mimosm.codebook("smx-2tx-64qam"), mimosm.channel_stats(2, 2)
    chain = [
        mimosm.mapper(book),
        mimosm.pilot_insert(WIDE),
        mimosm.kronecker_channel(stats, hold=0),
        mimosm.robust_ml_detector(book, WIDE, stats, 0),
    ]
    graph, counter, head = (
        gr.top_block(),
        mimosm.error_rate(12),
        blocks.head(1, 3 * 12 * WIDE.n_data),
    )
    graph.connect(mimosm.bit_source(), head, chain[0])
    for antenna in (0, 1):
        graph.connect(*((block, antenna) for block in chain))
    graph.connect(head, counter)
    graph.connect(chain[-1], (counter, 1))
    graph.start()
    finish(graph)
    assert (counter.counts()["codewords"], counter.counts()["bit_errors"]) == (3 * WIDE.n_data, 0)


def test_a_lookahead_ends_with_its_shortest_input(rng):
    rx = gaussian(rng, 3, 9000)
    block, graph = mimosm.lmmse_estimator(PSAM, JAKES, 1), gr.top_block()
    expected = ports(block.process(rx[:, :5003]))[:4]
    block.reset()
    sinks = [sink(array) for array in expected]
    for port, feed in enumerate([source(rx[0], repeat=True), source(rx[1, :5003]), source(rx[2])]):
        graph.connect(feed, (block, port))
    for port, end in enumerate(sinks):
        graph.connect((block, port), end)
    graph.start()
    finish(graph)
    assert np.array_equal(sinks[3].data(), expected[3].ravel())


@pytest.mark.parametrize("hold, source_hold", [(1, 1), (9, 9), (50000, 50000), (0, 0), (0, 1)])
def test_an_endless_fading_source_lets_the_flowgraph_end(hold, source_hold, rng):
    sent = rng.integers(2, size=6 * 70001, dtype=np.uint8)
    mapper, fading = mimosm.mapper("esm-2tx6b"), mimosm.fading_source(JAKES, source_hold)
    channel, detector = mimosm.apply_channel(2, 3, 0, hold), mimosm.ml_detector(
        "esm-2tx6b", 3, hold=hold
    )
    graph, end = gr.top_block(), sink(sent)
    graph.connect(source(sent), mapper)
    for port in range(3):
        graph.connect((mapper, port) if port < 2 else fading, (channel, port))
        graph.connect((channel, port), (detector, port))
    graph.connect(fading, (detector, 3))
    graph.connect(detector, end)
    graph.start()
    finish(graph)
    assert np.array_equal(end.data(), sent)


@pytest.mark.parametrize("make", [mimosm.ml_detector, mimosm.linear_detector])
@pytest.mark.parametrize(
    "name", ["smx-2tx-16qam", "smx-2tx-32qam", "esm-4tx6b", "sm-4tx-256qam", "esm-type3-10"]
)
def test_bad_samples_spoil_only_their_codeword(make, name, rng, isa):
    book = mimosm.codebook(name)
    n_rx, slots = book.n_tx, book.slots
    labels, y, csi, _ = transmit(rng, book, n_rx, 40, 1e-7)
    clean = make(book, n_rx, 1e-7, soft=True).process(y, csi).reshape(40, -1)
    y[0, 3 * slots], y[1, 7 * slots], y[0, 9 * slots] = np.nan, np.inf, 1e30
    csi[12 * slots, 0, 1], csi[17 * slots, 1, 0] = np.nan, -np.inf
    y[:, 21 * slots : 22 * slots], csi[39 * slots :] = 0, 0
    spoilt = np.isin(np.arange(40), [3, 7, 9, 12, 17, 21, 39])
    soft = make(book, n_rx, 1e-7, soft=True).process(y, csi).reshape(40, -1)
    hard = make(book, n_rx, 1e-7).process(y, csi).reshape(40, -1)
    assert np.array_equal(soft, np.where(spoilt[:, None], 0, clean))
    assert hard.max() == 1 and np.array_equal(hard[~spoilt], to_bits(labels, book.bits)[~spoilt])


def test_memory_does_not_grow_with_the_stream():
    script = """
import re, sys
from gnuradio import mimosm
from gnuradio.mimosm.cli.demo import run_flowgraph
stats = mimosm.channel_stats(2, 2, doppler=1e3, samp_rate=1e6)
run_flowgraph(mimosm.codebook("esm-2tx6b"), stats, 10, int(sys.argv[1]), 0)
# Not ru_maxrss: that starts at the peak of the parent, which would hide any growth.
print(re.search("VmHWM:(.*)kB", open("/proc/self/status").read())[1])
"""
    short, long = (
        int(command(sys.executable, "-c", script, count).stdout) for count in (10**6, 10**7)
    )
    assert long - short < 4000  # KiB; keeping one byte per codeword would add 9,000


def test_process_releases_the_gil(rng):
    detector = mimosm.ml_detector("smx-4tx-64qam", 4)
    inputs, order = (gaussian(rng, 4, 2000), gaussian(rng, 2000, 4, 4)), []
    worker = threading.Thread(target=lambda: order.append(len(detector.process(*inputs))))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)  # now a thread runs until it lets go of the GIL itself
    try:
        worker.start()
        order.append("main")
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert order == ["main", 2000 * 24]


def test_an_unknown_instruction_set_is_refused():
    done = command("mimosm", "list", status=2, env={**os.environ, "MIMOSM_ISA": "avx9"})
    assert "MIMOSM_ISA" in done.stderr and mimosm.available_isas()[0] in done.stderr
