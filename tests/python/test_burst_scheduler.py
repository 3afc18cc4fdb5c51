# SPDX-License-Identifier: GPL-3.0-or-later
"""Bursts of any length become timed bursts, or a continuous stream."""
import itertools
import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, mimosm
from support import Block, finish, gaussian, logged, ports, run_block, source, tag, wait_for

RATE, GAP, NOW = 1e6, 100, 1.8e9 + 0.25
BLOCKS = [
    Block(
        mimosm.burst_scheduler,
        {"n_tx": 2, "samp_rate": RATE, "clock": time.time},
        {"clock": [None, 5], "lead": [0, 3, np.nan], "gap": [-1, np.nan]},
    )
]


def marks(lengths, by_length=True):
    starts = np.cumsum([0, *lengths]).tolist()
    if by_length:
        return [tag(start, "packet_len", n) for start, n in zip(starts, lengths)]
    return [tag(start, "tx_sob", True) for start in starts[:-1]] + [
        tag(start - 1, "tx_eob", True) for start in starts[1:]
    ]


def times(sink):
    """By offset, in samples after the clock's first reading."""
    stamps = [(t.offset, pmt.to_python(t.value)) for t in sink.tags() if str(t.key) == "tx_time"]
    assert len(stamps) == len(dict(stamps))
    return {offset: ((whole - NOW) + part) * RATE for offset, (whole, part) in stamps}


@pytest.mark.parametrize("by_length", [True, False])
@pytest.mark.parametrize("max_items", [10**7, 37])
def test_each_burst_is_ahead_of_the_clock_and_clear_of_the_last(by_length, max_items, rng):
    lengths = [1, 2560, 1, 1, 30000, 7, 500]
    tx, tags = gaussian(rng, 2, sum(lengths)), marks(lengths, by_length)
    block = mimosm.burst_scheduler(2, RATE, clock=lambda: NOW)
    sinks = run_block(block, ports(tx), ports(tx), {0: tags, 1: [tag(9, "own")]}, max_items)
    assert np.array_equal([end.data() for end in sinks], tx)
    offsets, begins = map(np.array, zip(*times(sinks[0]).items()))
    assert list(offsets) == list(np.cumsum([0, *lengths[:-1]])) and begins[0] >= 0.05 * RATE
    assert np.allclose(begins, np.rint(begins), rtol=0, atol=1e-3)
    assert np.all(np.diff(np.rint(begins)) >= np.array(lengths[:-1]) + GAP)
    assert len(sinks[0].tags()) == len(tags) + len(lengths)
    assert [(t.offset, str(t.key)) for t in sinks[1].tags()] == [(9, "own")]


def test_a_users_time_is_kept_if_it_can_be_met(capfd):
    """Those an hour ahead do not depend on how long the test takes."""
    later = int(NOW) + 3600
    wanted = [(5, 0.0), (later, 0.25), None, (later, 0.251), later + 1.25, "soon"]
    tags = marks([1000] * 6) + [tag(1000 * i, "tx_time", t) for i, t in enumerate(wanted) if t]
    block, tx = mimosm.burst_scheduler(1, RATE, clock=lambda: NOW), [np.ones(6000, np.complex64)]
    first, *rest = times(run_block(block, tx, tx, {0: tags})[0]).values()
    assert first >= 0.05 * RATE and block.moved == 3
    assert np.array(rest) - 3600 * RATE == pytest.approx([0, 1100, 2200, 1e6, 1e6 + 1100], abs=0.01)
    causes = ["has passed", "before the end of the last", "must be seconds"]
    assert all(cause in line for cause, line in zip(causes, logged(capfd), strict=True))


def test_a_clock_that_is_set_back_is_followed():
    """The report of a late burst makes it read the clock at once."""
    readings = itertools.chain([NOW + 1000], itertools.repeat(NOW))
    block = mimosm.burst_scheduler(1, RATE, clock=lambda: next(readings))
    graph, sink, tx = gr.top_block(), blocks.vector_sink_c(), mimosm.packet_tx("smx-1tx-qpsk")
    graph.connect(tx, block, sink)
    about = pmt.dict_add(
        pmt.make_dict(), pmt.intern("event_code"), pmt.list1(pmt.intern("time_error"))
    )
    graph.start()
    for count in (1, 2):
        tx._framer._post(pmt.intern("pdus"), pmt.cons(pmt.PMT_NIL, pmt.make_u8vector(1, 0)))
        assert wait_for(lambda: block.nitems_written(0) == sink.nitems_read(0) == count * 2400)
        for message in (pmt.intern("other"), pmt.cons(pmt.intern("uhd_async_msg"), about)):
            block._post(pmt.intern("async_msgs"), message)
        assert wait_for(lambda: block.late == count)
    graph.stop()
    finish(graph)
    first, second = times(sink).values()
    assert first > 1000 * RATE and 0.05 * RATE <= second < 500 * RATE


def test_a_clock_that_fails_ends_the_flowgraph_with_its_cause(capfd):
    block, tx = mimosm.burst_scheduler(1, RATE, clock=lambda: 1 / 0), [np.ones(9, np.complex64)]
    assert not run_block(block, tx, tx, {0: marks([9])})[0].data()
    assert "ZeroDivisionError" in logged(capfd)[0]


@pytest.mark.parametrize("by_length", [True, False])
def test_a_continuous_stream_has_whole_bursts_between_zeros(by_length, rng):
    """The bursts arrive in small pieces."""
    lengths = [1, 2560, 1, 3000, 7]
    tx, graph = gaussian(rng, 2, sum(lengths)), gr.top_block()
    block = mimosm.burst_scheduler(2, RATE, "continuous", lead=0.002)
    sinks = [blocks.vector_sink_c() for _ in tx]
    for port, end in enumerate(sinks):
        feed = source(tx[port], marks(lengths, by_length) + [tag(5, "own")])
        pieces = blocks.copy(8)
        pieces.set_max_noutput_items(300)
        graph.connect(feed, pieces, (block, port))
        graph.connect((block, port), blocks.throttle(8, RATE), end)
    graph.start()
    finish(graph)
    out = np.array([end.data() for end in sinks])
    edges = np.flatnonzero(np.diff(np.pad(out[0] != 0, 1)))
    assert list(np.diff(edges)[::2]) == lengths and np.diff(edges)[1::2].min() >= GAP
    assert (
        np.array_equal(out[:, out[0] != 0], tx) and min(edges[0], out.shape[1] - edges[-1]) >= 2000
    )
    assert [(t.offset, str(t.key)) for t in sinks[0].tags()] == [(edges[2] + 4, "own")]


def test_a_continuous_stream_flows_without_any_burst():
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    block = mimosm.burst_scheduler(1, RATE, "continuous", lead=0.001)
    graph.connect(mimosm.packet_tx("smx-1tx-qpsk"), block, blocks.head(8, 50000), sink)
    graph.start()
    assert wait_for(lambda: len(sink.data()) == 50000)
    graph.stop()
    finish(graph)
    assert sink.data() == [0] * 50000
