# SPDX-License-Identifier: GPL-3.0-or-later
"""What the modem tells its user when a link does not work."""
import gc

import numpy as np
import pmt
import pytest
from air import SAMP_RATE, bursts, faded, post, queue, receive, unitary
from gnuradio import blocks, gr, mimosm
from support import finish, gaussian, logged, source, wait_for

Format = mimosm.burst_format
BOOK, OFDM = "smx-2tx-qpsk", Format.ofdm(2)


def sent(rng, book=BOOK, form=OFDM, coding="1/2", size=100, count=12, padding=1000):
    return bursts(book, form, [rng.bytes(size) for _ in range(count)], coding, padding)


def heard(rng, tx, h=None):
    """At −20 dB against full scale, and an SNR of 30 dB."""
    h = unitary(rng, len(tx), len(tx)) if h is None else h
    return 0.1 * (h @ tx + 10**-1.5 * gaussian(rng, len(h), tx.shape[1]))


def delayed(signals, *delays):
    return np.array([np.roll(row, delay) for row, delay in zip(signals, delays)])


def status_of(rx, form=OFDM):
    receiver = mimosm.packet_rx(f"smx-{form.n_tx}tx-qpsk", len(rx), form, samp_rate=SAMP_RATE)
    receiver.process(rx, True)
    return receiver.status()


def test_the_levels_are_those_of_the_samples(rng, isa):
    rx = heard(rng, sent(rng)) * [[0.1], [8]]
    rx = np.clip(rx.real, -1, 1) + 1j * np.clip(rx.imag, -1, 1)
    status, clipped = status_of(rx), np.maximum(abs(rx.real), abs(rx.imag)) > 0.99
    assert status["samples"] == rx.shape[1] and status["bursts"] == 12
    assert status["power_db"] == pytest.approx(10 * np.log10(np.mean(abs(rx) ** 2, 1)), abs=1e-3)
    assert status["clipped"] == pytest.approx(clipped.mean(1), abs=1e-4)
    training = 10 * np.log10(np.mean(abs(rx[:, 250:570]) ** 2, 1))
    assert status["burst_power_db"] == pytest.approx(training, abs=0.5)
    assert set(status["problems"]) == {"weak 0", "clipping 1"}


@pytest.mark.parametrize(
    "form", [OFDM, Format.ofdm(2, in_turn=True), Format.single_carrier(2)], ids=str
)
@pytest.mark.parametrize("tx_skew, rx_skew", [(0, 3), (100, 0), (0, 64), (-37, 150)])
def test_a_skew_is_measured_whether_or_not_bursts_are_found(form, tx_skew, rx_skew, rng):
    rx = delayed(heard(rng, delayed(sent(rng, form=form, count=3), 0, tx_skew)), 0, rx_skew)
    h_delays = np.add.outer([0, rx_skew], [0, tx_skew])
    status = status_of(mimosm.impairments(2, 0.02).process(rx), form)
    known = ~np.isnan(status["delays"])
    assert known.sum() >= 3 and np.ptp((status["delays"] - h_delays)[known]) <= 1
    assert status["frequency_offset"] == pytest.approx(0.02 * SAMP_RATE, rel=0.1)
    assert ("transmit" in status["problems"].get("skew", "")) == bool(tx_skew)
    assert ("skew" in status["problems"]) == (status["skew"] > 16)


def test_over_cables_only_the_direct_links_are_heard(rng):
    status = status_of(heard(rng, delayed(sent(rng), 5, 0), np.eye(2)))
    np.testing.assert_array_equal(status["delays"], [[5, np.nan], [np.nan, 0]])
    assert status["packets"] == 12 and not status["problems"]


@pytest.mark.parametrize(
    "problem, make",
    [
        (None, lambda rng: 0.01 * gaussian(rng, 2, 50000)),
        ("silence 1", lambda rng: 0.01 * gaussian(rng, 2, 5000) * [[1], [0]]),
        ("offset", lambda rng: mimosm.impairments(2, -0.1).process(heard(rng, sent(rng)))),
        ("format", lambda rng: heard(rng, sent(rng, form=Format.ofdm(2, training=[1] * 52)))),
        ("headers", lambda rng: heard(rng, sent(rng, form=Format.ofdm(2, prefix=4, guard=32)))),
        ("packets", lambda rng: heard(rng, sent(rng, coding="3/4"))),
    ],
)
def test_each_problem_is_named_alone(problem, make, rng):
    assert list(status_of(make(rng))["problems"]) == [problem] * bool(problem)


def test_a_flowgraph_reports_by_the_period_and_logs_a_problem_once(rng, capfd):
    rx = mimosm.impairments(2, 0.1).process(heard(rng, sent(rng)))
    graph, store = gr.top_block(), blocks.message_debug()
    receiver = mimosm.packet_rx(BOOK, 2, samp_rate=1e6, status_period=0.01)
    for port, samples in enumerate(rx):
        graph.connect(source(samples), (receiver, port))
    graph.msg_connect(receiver, "status", store, "store")
    del receiver
    gc.collect()
    graph.start()
    finish(graph)
    reports = [pmt.to_python(store.get_message(i)) for i in range(store.num_messages())]
    assert [report["samples"] for report in reports] == [10000] * 4
    text = "".join(capfd.readouterr())
    assert text.count("0 bursts, 0 bad headers") == 4 and text.count("raise max_offset") == 1


@pytest.mark.parametrize("size", [20, 250])
@pytest.mark.parametrize(
    "other, cause",
    [
        ({"coding": "3/4"}, "differ in coding"),
        ({"coding": "none"}, "differ in coding"),
        ({"book": "smx-2tx-16qam"}, "differ in codebook"),
        ({"book": "esm-2tx6b"}, "differ in codebook"),
        ({"form": Format.ofdm(2, header_symbols=4, data_symbols=23)}, "differ in format"),
    ],
)
def test_a_mismatch_is_logged_once_with_its_cause(other, cause, size, rng, capfd):
    assert not receive(
        mimosm.packet_rx(BOOK, 2), heard(rng, sent(rng, size=size, count=24, **other))
    )
    (line,) = logged(capfd)
    assert cause in line


@pytest.mark.parametrize("book, coding", [("smx-2tx-64qam", "none"), ("smx-2tx-16qam", "3/4")])
def test_a_link_that_only_fails_is_no_mismatch(book, coding, rng, capfd):
    """The SNR rises through all values, on a channel of full rank and on one of rank 1."""
    tx = sent(rng, book, coding=coding, size=500, count=120, padding=64)
    noise = gaussian(rng, *tx.shape) * 10 ** np.linspace(0.3, -2, tx.shape[1])
    for rx in (faded(tx, 2, 200, 0), np.ones((2, 2)) @ tx):
        receiver = mimosm.packet_rx(book, 2, coding=coding)
        receive(receiver, rx + noise)
        assert receiver.counts()["bad_packets"] > 20 and not logged(capfd)


@pytest.mark.parametrize("limit, waiting", [(0, 2100), (50, 50)])
def test_a_backlog_is_logged_or_limited(limit, waiting, capfd):
    """All PDUs are there before the first burst leaves, and a throttle then holds the bursts up."""
    graph, tx = gr.top_block(), mimosm.packet_tx("smx-1tx-qpsk", max_backlog=limit)
    gate = blocks.throttle(gr.sizeof_gr_complex, 1e5)
    graph.connect(tx, gate, blocks.null_sink(gr.sizeof_gr_complex))
    for _ in range(2100):
        post(tx._framer, bytes(1500))
    graph.start()
    assert wait_for(lambda: gate.nitems_written(0) > 0)
    assert 0 < tx.backlog <= waiting and tx.refused == tx.overflowed == 2100 - waiting
    graph.stop()
    finish(graph)
    lines = logged(capfd)
    assert all("max_backlog" in line for line in lines) and 2 <= len(lines) < 30


def test_what_a_limit_lets_in_is_sent_in_order(rng):
    graph, tx, sink = (
        gr.top_block(),
        mimosm.packet_tx("smx-1tx-qpsk", max_backlog=3),
        blocks.vector_sink_c(),
    )
    packets = [rng.bytes(50) for _ in range(9)]
    graph.connect(tx, sink)
    queue(tx, packets)
    graph.start()
    finish(graph)
    assert mimosm.packet_rx("smx-1tx-qpsk", 1).process([sink.data()], True) == packets[:3]
    assert (tx.backlog, tx.overflowed) == (0, 6)
