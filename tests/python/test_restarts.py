# SPDX-License-Identifier: GPL-3.0-or-later
"""After stop() and start(), or lock() and unlock(), whole links are in step again.

test_promises.py restarts each frame block alone.
"""
import gc
from pathlib import Path

import numpy as np
import pmt
import pytest
from air import SAMP_RATE, pdus, post
from gnuradio import blocks, gr, mimosm
from links import BINS, BOOK, ECHOES, FLAT, Link, framed, ofdm
from support import finish, gaussian, logged, sink, source, tag, wait_for

LTE = mimosm.pilot_grid.lte()
SIGHT = mimosm.channel_stats(
    2, 2, k_factor=1e4, doppler=300, samp_rate=168e3, los=[[1, 1], [1, -1]], los_doppler=0.7
)


@pytest.fixture(params=["start", "unlock"])
def restart(request):
    """Restarts a flowgraph, and calls `meanwhile` when its blocks can be changed."""

    def again(graph, meanwhile=lambda: None):
        if request.param == "start":
            graph.stop()
            graph.wait()
            meanwhile()
            graph.start()
        else:
            graph.lock()
            meanwhile()
            graph.unlock()

    return again


def held(hold):
    channel = mimosm.kronecker_channel(FLAT, 0, hold)
    return Link(mimosm.mapper(BOOK), channel, mimosm.ml_detector(BOOK, 2, hold=hold))


def halves(csi, hold):
    return Link(
        mimosm.mapper(BOOK),
        mimosm.apply_channel(2, 2, 0, hold),
        mimosm.ml_detector(BOOK, 2, hold=hold),
        csi=csi,
    )


def twins():
    """The csi comes from a second block with the channel's seed."""
    stages = mimosm.kronecker_channel(FLAT, 0, 77), (mimosm.ml_detector(BOOK, 2, hold=77), 2)
    return Link(mimosm.mapper(BOOK), *stages, csi=mimosm.fading_source(FLAT, 77))


def precoded():
    return Link(
        mimosm.thp_precoder(2, 2, "qpsk", 77),
        mimosm.apply_channel(2, 2, 0, 77),
        mimosm.thp_receiver(2, 2, "qpsk", 77),
        csi=mimosm.fading_source(FLAT, 77),
    )


def closed_loop():
    """The first update, which is no channel, serves as well as any later one."""
    precoder = mimosm.thp_precoder(2, 2, "qpsk", 77, feedback="messages")
    channel, follower = mimosm.kronecker_channel(FLAT, 0, 77), mimosm.feedback_follower(2, 2, 77)
    link = Link(
        precoder, channel, mimosm.thp_receiver(2, 2, "qpsk", 77, known_hold=77), csi=follower
    )
    feedback = mimosm.csi_feedback(2, 2, period=9)
    link.connect(channel, follower)
    link.connect((channel, 2), feedback)
    for reader in (precoder, follower):
        link.msg_connect(feedback, "feedback", reader, "feedback")
    return link


def shifted():
    shifts = np.array([0.013, -0.2])
    channel = mimosm.kronecker_channel(FLAT, 0, 0)
    stages = channel, mimosm.frequency_shift(shifts), mimosm.frequency_shift(-shifts)
    return Link(mimosm.mapper(BOOK), *stages, mimosm.ml_detector(BOOK, 2, hold=0), csi=(channel, 2))


LINKS = {
    "hold": lambda: held(1000),
    "for ever": lambda: held(0),
    "halves": lambda: halves(mimosm.fading_source(FLAT, 77), 77),
    "halves, for ever": lambda: halves(mimosm.fading_source(FLAT, 0), 0),
    "one matrix from a source that has ended": lambda: halves(
        source(np.eye(2, dtype="c8")[None]), 0
    ),
    "twins": twins,
    "precoded": precoded,
    "closed loop": closed_loop,
    "shifted": shifted,
    "ofdm": lambda: ofdm(
        mimosm.kronecker_channel(ECHOES, 0, 100, 0, 64, BINS), mimosm.ml_detector(BOOK, 2)
    ),
    "frames": lambda: framed(
        LTE,
        mimosm.kronecker_channel(FLAT, 0, 3 * 168),
        mimosm.robust_ml_detector(BOOK, LTE, FLAT, 0),
    ),
    "line of sight": lambda: framed(
        LTE, mimosm.kronecker_channel(SIGHT), mimosm.robust_ml_detector(BOOK, LTE, SIGHT, 0.01)
    ),
    "trellis": lambda: Link(
        mimosm.sttc_encoder("qpsk-8-pcsi", 30),
        mimosm.kronecker_channel(FLAT, 0, 77),
        mimosm.sttc_decoder("qpsk-8-pcsi", 2, 30, 77),
    ),
}


@pytest.mark.parametrize("name", LINKS)
def test_a_link_without_noise_has_no_errors_across_restarts(name, restart, capfd):
    link = LINKS[name]()
    link.start()
    for run in range(3):
        if run:
            restart(link)
        goal = link.errors.counts()["bits"] + 30000
        assert wait_for(lambda: link.errors.counts()["bits"] > goal, 20, 0.001)
    link.stop()
    finish(link)
    assert link.errors.counts()["bit_errors"] == 0 and not logged(capfd)


def test_a_second_run_has_new_noise_until_reset_and_a_matrix_for_ever_stays():
    channel, ones = mimosm.kronecker_channel(FLAT, 1, 0), np.ones(4000, np.complex64)
    graph, feeds = gr.top_block(), [source(ones), source(ones)]
    ends = [sink(ones), sink(ones), sink(np.ones((1, 2, 2), np.complex64))]
    for port, end in enumerate(ends):
        graph.connect(*feeds[port : port + 1], (channel, port), end)
    for run in range(3):
        if run == 2:
            channel.reset()
        graph.run()
        for feed in feeds:
            feed.rewind()
    noise = np.reshape(ends[0].data(), (3, -1)) - sum(ends[2].data()[:2])
    assert ends[2].data() == ends[2].data()[:4] * 3 and np.array_equal(noise[0], noise[2])
    assert abs(np.vdot(noise[0], noise[1])) < 4.5 * 4000**0.5


def test_buffers_keep_their_size_and_a_maximum_stays(capfd):
    link, sizes = held(7), []
    mapper, channel, _ = link._stages
    mapper.set_max_output_buffer(0, 1024)
    for _ in range(3):
        link.start()
        sizes.append([block.max_output_buffer(port) for block, port in ((mapper, 0), (channel, 2))])
        link.stop()
        link.wait()
    assert sizes == sizes[:1] * 3 and mapper.max_output_buffer(0) == 1024 and not logged(capfd)


def swap(graph, block, arrays, tags=()):
    """Gives the block new sources and sinks."""
    graph.disconnect_all()
    ends = [sink(array) for array in arrays]
    for port, (array, end) in enumerate(zip(arrays, ends)):
        graph.connect(source(array, tags), (block, port), end)
    return ends


def second_run(block, first, second, restart, tags=()):
    graph, ends = gr.top_block(), []
    (end, *_) = swap(graph, block, first, tags)
    graph.start()
    assert wait_for(lambda: end.nitems_read(0) > len(first[0]) - 99)
    restart(graph, lambda: ends.extend(swap(graph, block, second, tags)))
    finish(graph)
    return ends


def test_impairments_start_their_clock_and_their_tags_again(restart, rng):
    rx = gaussian(rng, 2, 9000)

    def make():
        return mimosm.impairments(2, 0.01, 300, skews=[0, 7], drop_period=2000, drop_length=50)

    ends = second_run(make(), rx[:, :3333], rx, restart, [tag(3330, "mark")])
    assert np.array_equal([end.data() for end in ends], make().process(rx))
    marks = [t.offset for t in ends[0].tags() if str(t.key) == "mark"]
    assert len(marks) == 1 and abs(marks[0] - 3280) < 30


def test_an_interferer_keeps_its_delay_and_its_symbols(restart):
    stats, silence = mimosm.channel_stats(1, 1), np.zeros((1, 4000), np.complex64)
    grid = mimosm.pilot_grid(np.zeros((1, 64, 1)), np.ones((1, 64)))
    block = mimosm.interferer(stats, 0, "qpsk", 37, grid, 64, 16, hold=0)
    samples = np.array(second_run(block, silence[:, :1234], silence, restart)[0].data())
    symbols = samples[37 : 37 + 49 * 80].reshape(49, 80)
    assert not samples[:37].any() and symbols.any(axis=1).all()
    np.testing.assert_allclose(symbols[:, :16], symbols[:, 64:], atol=1e-5)


def radio_tags(second, rate=SAMP_RATE):
    time = tag(0, "rx_time")
    time.value = pmt.make_tuple(pmt.from_uint64(second), pmt.from_double(0))
    return [time, tag(0, "rx_rate", rate)] if rate else [time]


def on_air(rng, packets):
    tx = np.pad(mimosm.packet_tx(BOOK).process(packets), ((0, 0), (5000, 5000)))
    return (tx + 1e-3 * gaussian(rng, *tx.shape)).astype(np.complex64)


def hear(graph, receiver, rx, tags):
    graph.disconnect_all()
    for port, samples in enumerate(rx):
        graph.connect(source(samples, tags), (receiver, port))


@pytest.mark.parametrize("options", [{}, {"samp_rate": SAMP_RATE}])
def test_packets_and_their_times_after_a_restart_within_a_packet(options, restart, rng, capfd):
    packets = [rng.bytes(50), rng.bytes(900)]
    rx, receiver = on_air(rng, packets), mimosm.packet_rx(BOOK, 2, **options)
    graph, store = gr.top_block(), blocks.message_debug()
    graph.msg_connect(receiver, "pdus", store, "store")
    hear(graph, receiver, rx[:, : rx.shape[1] - 8000], radio_tags(100))
    graph.start()
    assert wait_for(lambda: store.num_messages() == 1 and receiver.counts()["bursts"] > 1)
    restart(graph, lambda: hear(graph, receiver, rx, radio_tags(200)))
    finish(graph)
    received = pdus(store)
    assert [data for _, data in received] == packets[:1] + packets
    for (about, _), second in zip(received, (100, 200)):
        assert abs(about["start"] - 5016) < 20
        assert about["rx_time"] == pytest.approx((second, about["start"] / SAMP_RATE), abs=1e-12)
    assert not logged(capfd)


def test_times_without_any_rate_get_one_warning(rng, capfd):
    graph = gr.top_block()
    rx = on_air(rng, [b"a", b"b"])
    hear(graph, mimosm.packet_rx(BOOK, 2), rx, radio_tags(100, None))
    graph.start()
    finish(graph)
    (line,) = logged(capfd)
    assert "rx_rate" in line and "Set samp_rate" in line


def test_a_packet_that_a_restart_cuts_short_is_sent_again_whole(restart, rng, capfd):
    data, framer = rng.bytes(30000), mimosm.packet_framer(4000, mtu=30000)
    graph, blocker = gr.top_block(), blocks.sub_ff()
    # It stalls once the buffers are full: nothing ever comes on the second input.
    idle = mimosm.packet_framer(4000)
    graph.connect(framer, blocks.char_to_float(), blocker, blocks.null_sink(4))
    graph.connect(idle, blocks.char_to_float(), (blocker, 1))
    for block in (framer, idle):
        graph.connect((block, 1), blocks.null_sink(1))
    post(framer, data)
    graph.start()
    assert wait_for(lambda: framer.nitems_written(0) > 0)
    expected = mimosm.packet_framer(4000, mtu=30000).process(data)
    ends = [sink(array) for array in expected]

    def drain():
        graph.disconnect_all()
        for port, end in enumerate(ends):
            graph.connect((framer, port), end)

    assert framer.nitems_written(0) < len(expected[0])
    restart(graph, drain)
    assert wait_for(lambda: ends[1].nitems_read(0) >= len(expected[1]), 10)
    graph.stop()
    finish(graph)
    assert np.array_equal(ends[1].data(), expected[1]) and not logged(capfd)


def test_a_modem_lives_as_long_as_its_flowgraph_and_no_longer(rng):
    """GNU Radio maps each buffer twice, and the system has a limit for those."""

    def buffers():
        gc.collect()
        mimosm.packet_tx(BOOK)  # a new one frees those whose flowgraph outlived them
        gc.collect()
        lines = Path("/proc/self/maps").read_text().splitlines()
        return sum(line.split()[1].endswith("s") and "(deleted)" in line for line in lines)

    before, graph, store = buffers(), gr.top_block(), blocks.message_debug()
    receiver = mimosm.packet_rx(BOOK, 2, status_period=1000)
    hear(graph, receiver, on_air(rng, [b"a"]), ())
    graph.msg_connect(receiver, "pdus", store, "store")
    del receiver
    buffers()
    graph.start()
    finish(graph)
    assert store.num_messages() == 1 and buffers() > before + 20
    del graph
    assert buffers() <= before
