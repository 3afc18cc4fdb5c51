# SPDX-License-Identifier: GPL-3.0-or-later
"""PDUs from packet_tx to packet_rx."""
import numpy as np
import pmt
import pytest
from air import (
    PATHS,
    SAMP_RATE,
    bursts,
    clocks,
    faded,
    packet_errors,
    pdus,
    post,
    queue,
    receive,
    unitary,
)
from gnuradio import blocks, gr, mimosm
from gnuradio.mimosm.modem import RECEIVERS
from scipy.special import ndtr
from support import SIGMAS, assert_mean, finish, gaussian, tag, wait_for

Format = mimosm.burst_format
BOOK, OFDM = "smx-2tx-qpsk", Format.ofdm(2)
STEP = OFDM.length + 80
LARGE = ("sphere", "kbest", "ep", "mmse-pic", "vblast")


def chain(graph, antennas, *stages):
    for port in range(antennas):
        graph.connect(*((stage, port) for stage in stages))


def data_of(received):
    return [data for _, data in received]


@pytest.mark.parametrize(
    "book, n_rx, receiver, options",
    [
        ("smx-2tx-16qam", 2, "ml", {}),
        ("smx-2tx-qpsk", 2, "mmse", {"coding": "3/4"}),
        ("esm-2tx6b", 2, "robust", {"coding": "2/3"}),
        ("smx-2tx-qpsk", 2, "irc", {}),
        ("alamouti-16qam", 2, "mmse", {}),
        ("alamouti-16qam", 2, "ml", {"coding": "none"}),
        ("smx-4tx-16qam", 4, "mmse", {}),
        ("esm-4tx8b", 4, "ml", {"format": Format.ofdm(4, 7, 256, 32)}),
        ("sm-4tx-qpsk", 4, "robust", {}),
        ("sm-4tx-qpsk", 4, "cbdfb", {"format": Format.single_carrier(4)}),
    ],
)
@pytest.mark.parametrize("ppm, padding", [(40, 64), (-40, 20000)])
def test_a_file_arrives_intact(book, n_rx, receiver, options, ppm, padding, rng):
    """At 30 dB, with one clock 20 ppm fast and the other as slow. Each burst has a new channel."""
    file, graph, store = rng.bytes(20000), gr.top_block(), blocks.message_debug()
    tx = mimosm.packet_tx(book, padding=padding, backoff_db=10, **options)
    rx = mimosm.packet_rx(book, n_rx, receiver=receiver, **options)
    hold, n_tx = tx.format.length + padding * 5 // 4, tx.format.n_tx
    stats = mimosm.channel_stats(
        n_tx, n_rx, profile=PATHS if tx.format.fft_size else "flat", samp_rate=SAMP_RATE
    )
    air, radio = mimosm.kronecker_channel(stats, 1e-4, hold), clocks(n_rx, ppm, phase_hold=hold)
    chain(graph, n_tx, tx, air)
    chain(graph, n_rx, air, radio, rx)
    graph.msg_connect(rx, "pdus", store, "store")
    queue(tx, [file[first : first + 1500] for first in range(0, len(file), 1500)])
    graph.start()
    finish(graph)
    assert b"".join(data_of(pdus(store))) == file and rx.counts()["bad_packets"] == 0


@pytest.mark.parametrize("receiver", RECEIVERS)
def test_process_delivers_what_the_flowgraph_does(receiver, rng):
    """So noisy that some packets are lost, and in pieces of which some hold no burst."""
    book = {"combiner": "alamouti-16qam"}.get(
        receiver, BOOK if receiver in LARGE else "sm-2tx-qpsk"
    )
    form = Format.single_carrier(2) if receiver == "cbdfb" else OFDM
    packets = [rng.bytes(60) for _ in range(40)]
    tx = mimosm.packet_tx(book, form, "none", backoff_db=20).process(packets)
    rx = faded(10 * tx, 2, 10, tx.shape[1] // 40, "flat")
    streamed, offline = (mimosm.packet_rx(book, 2, form, "none", receiver=receiver) for _ in "ab")
    got = [data for part in np.array_split(rx, 97, axis=1) for data in offline.process(part)]
    got += offline.process(rx[:, :0], True)
    assert got == data_of(receive(streamed, rx)) and offline.counts() == streamed.counts()
    assert set() < set(got) < set(packets)


def test_a_detector_may_stand_behind_whitening(rng):
    """One path is too few for K-best here, so the block's own options must take effect."""
    book, packets = "smx-4tx-16qam", [rng.bytes(1000) for _ in range(10)]
    rx = faded(bursts(book, Format.ofdm(4), packets), 4, 18, 0)
    narrow, named = (
        data_of(receive(mimosm.packet_rx(book, 4, receiver="irc", detector=detector), rx))
        for detector in (mimosm.kbest_detector(book, 4, soft=True, k=1), "kbest")
    )
    assert len(narrow) < 5 and named == packets


def test_bursts_may_touch_and_the_last_may_end_the_stream(rng):
    packets = [rng.bytes(size) for size in (0, 1, 279, 283, 284, 1500) * 5]
    rx = clocks(2, 40).process(
        np.pad(faded(bursts(BOOK, OFDM, packets, padding=0), 2, 30, 0), ((0, 0), (0, 16)))
    )
    assert data_of(receive(mimosm.packet_rx(BOOK, 2), rx)) == packets


@pytest.mark.parametrize("form", [OFDM, Format.ofdm(4, 1), Format.single_carrier(2)], ids=str)
def test_a_lone_packet_is_not_left_in_a_buffer(form):
    """Nothing follows it, and the flowgraph goes on."""
    book, graph, store = f"smx-{form.n_tx}tx-qpsk", gr.top_block(), blocks.message_debug()
    tx, rx = mimosm.packet_tx(book, form), mimosm.packet_rx(book, form.n_tx, form)
    chain(graph, form.n_tx, tx, clocks(form.n_tx, 40), rx)
    graph.msg_connect(rx, "pdus", store, "store")
    graph.start()
    for count in (1, 2):
        post(tx._framer, b"alone")
        assert wait_for(lambda: store.num_messages() == count, 20)
    graph.stop()
    finish(graph)


def test_each_packet_reports_its_link(rng):
    packets, h = [rng.bytes(100) for _ in range(20)], unitary(rng, 2, 2)
    clean = 0.01 * h @ bursts(BOOK, OFDM, packets)
    rx = clocks(2, -20).process(clean)
    rx = rx + 1e-3 * gaussian(rng, *rx.shape)
    reports = [about for about, _ in receive(mimosm.packet_rx(BOOK, 2, samp_rate=SAMP_RATE), rx)]
    expected = {
        "snr_db": (20, 0.5),
        "evm_db": (-20, 1),
        "frequency_offset": (-48e3, 100),
        "clock_ppm": (-20, 3),
        "power_db": (-40.9, 0.3),
    }
    for key, (value, margin) in expected.items():
        assert np.mean([about[key] for about in reports]) == pytest.approx(value, abs=margin), key
    assert [about["sequence"] for about in reports] == list(range(20))
    channel = reports[0]["channel"].reshape(52, 2, 2)
    assert (
        np.abs(np.einsum("kra,ra->k", channel, h.conj())).min()
        > 0.98 * np.linalg.norm(channel[0]) * 2
    )


@pytest.mark.parametrize(
    "book, profile, snr_db", [(BOOK, PATHS, 8), (BOOK, None, 3.3), ("alamouti-bpsk", PATHS, -0.9)]
)
def test_synchronisation_costs_under_a_decibel(book, profile, snr_db):
    perfect = packet_errors(book, 2, snr_db, 1500, profile, True)
    real = packet_errors(book, 2, snr_db + 1, 1500, profile, False)
    gain = perfect.astype(int) - real
    assert 0.05 < perfect.mean() < 0.2 and gain.mean() > SIGMAS * gain.std() / np.sqrt(len(gain))


def lost(coding, ebn0_db, rate, count, rng):
    """Which packets of 2,000 bits fail with BPSK in white noise."""
    capacity = int(np.ceil((2000 + 6 * (rate < 1)) / rate / 12)) * 12
    framer, deframer = mimosm.packet_framer(capacity, coding), mimosm.packet_deframer(
        capacity, coding
    )
    bits, header = map(np.concatenate, zip(*(framer.process(rng.bytes(246)) for _ in range(count))))
    snr = 2 * rate * 10 ** (ebn0_db / 10)
    soft = 2 * snr * (2.0 * bits - 1) + 2 * np.sqrt(snr) * rng.standard_normal(
        len(bits), np.float32
    )
    return deframer.process(soft, header) == 0


# The number of error events by their Hamming weight, per so many input bits.
SPECTRA = {
    "1/2": (1, {10: 11, 12: 38, 14: 193, 16: 1331, 18: 7275}),
    "2/3": (2, {6: 1, 7: 16, 8: 48, 9: 158, 10: 642, 11: 2435}),
    "3/4": (3, {5: 8, 6: 31, 7: 160, 8: 892, 9: 4512}),
}


@pytest.mark.parametrize("coding, ebn0_db", [("1/2", 3.7), ("2/3", 4.2), ("3/4", 4.7)])
def test_the_coding_gain_meets_the_union_bound(coding, ebn0_db, rng):
    """Within a quarter of a decibel: the bound is a little loose, and the decoder has 8 bits."""
    period, events = SPECTRA[coding]
    rate = period / (period + 1)

    def bound(db):
        return (
            2000
            / period
            * sum(n * ndtr(-np.sqrt(2 * d * rate * 10 ** (db / 10))) for d, n in events.items())
        )

    assert (
        bound(ebn0_db + 0.25)
        < lost(coding, ebn0_db, rate, 8000, rng).mean()
        < bound(ebn0_db - 0.25)
    )


def test_without_coding_it_meets_the_closed_form(rng):
    assert_mean(lost("none", 9, 1, 4000, rng), 1 - ndtr(np.sqrt(2 * 10**0.9)) ** 2000)


@pytest.mark.parametrize("carrier", [0, 30])
def test_noise_or_a_carrier_delivers_nothing(carrier):
    graph, rx = gr.top_block(), mimosm.packet_rx(BOOK, 2)
    air = mimosm.kronecker_channel(mimosm.channel_stats(1, 2), 1, 10**6)
    tone = blocks.vector_source_c(carrier * np.exp(2j * np.pi * 7 / 64 * np.arange(4096)), True)
    graph.connect(tone, blocks.head(gr.sizeof_gr_complex, 10**8), air)
    chain(graph, 2, air, rx)
    graph.start()
    finish(graph, 200)
    assert (
        air.nitems_written(0) == 10**8
        and rx.counts()["packets"] == 0
        and rx.counts()["bursts"] < 10
    )


@pytest.mark.parametrize("place", [40, 200, 400, 1500, 2470])
@pytest.mark.parametrize("fault", ["drop", "nan", "burst of noise"])
def test_the_packet_after_a_fault_arrives(place, fault, rng):
    packets = [rng.bytes(200) for _ in range(5)]
    rx, first = faded(bursts(BOOK, OFDM, packets), 2, 25, 0), 2 * STEP + place
    if fault == "drop":  # up to just before the next burst
        rx = np.delete(rx, slice(first, 3 * STEP), axis=1)
    else:
        rx[:, first : first + 70] = np.nan if fault == "nan" else 1e9 * gaussian(rng, 2, 70)
    got = data_of(receive(mimosm.packet_rx(BOOK, 2), rx, [tag(first, "rx_time", 0)]))
    assert [data for data in got if data != packets[2]] == packets[:2] + packets[3:]


def test_it_survives_a_poor_radio(rng):
    packets = [rng.bytes(1000) for _ in range(30)]
    radio = clocks(
        2,
        40,
        phase_noise=0.005,
        gains_db=[-40, -25],
        skews=[0, 2.6],
        iq_gain_db=0.3,
        iq_phase=2,
        dc=3e-3,
        clip=0.12,
    )
    rx = radio.process(np.pad(faded(bursts(BOOK, OFDM, packets), 2, 25, STEP), ((0, 0), (0, 16))))
    assert data_of(receive(mimosm.packet_rx(BOOK, 2), rx)) == packets


def test_whitening_rejects_an_interferer(rng):
    packets = [rng.bytes(200) for _ in range(40)]
    rx = faded(bursts("smx-2tx-16qam", OFDM, packets), 4, 30, STEP)
    rx += faded(10 ** (-2 / 20) * gaussian(rng, 1, rx.shape[1]), 4, 200, STEP, "flat", 1)
    plain, whitened = (
        len(receive(mimosm.packet_rx("smx-2tx-16qam", 4, receiver=name), rx))
        for name in ("ml", "irc")
    )
    assert plain < 20 and whitened == 40


def test_no_header_can_do_harm(rng):
    framer, deframer = mimosm.packet_framer(512, "none"), mimosm.packet_deframer(512, "none", 200)
    headers = rng.integers(2, size=(20000, 32))
    headers[::2, :8], headers[::4, 24:30] = 0, 0
    assert not deframer.process(rng.normal(size=512 * 20000), headers.ravel()).any()
    for size, missing in ((201, None), (200, 1), (200, 3), (200, None)):
        bits, header = framer.process(bytes(size))
        kept = np.arange(4) != missing
        deframer.process(
            2.0 * bits.reshape(4, -1)[kept].ravel() - 1, header.reshape(4, -1)[kept].ravel()
        )
    assert deframer.packets() == [bytes(200)]


def test_wrong_messages_are_refused_and_times_are_passed_on(capfd):
    graph, tx, sink = (
        gr.top_block(),
        mimosm.packet_tx("smx-1tx-qpsk", mtu=300),
        blocks.vector_sink_c(),
    )
    graph.connect(tx, sink)
    for message in (pmt.intern("text"), pmt.cons(pmt.PMT_NIL, pmt.make_f32vector(3, 0))):
        tx._framer.to_basic_block()._post(pmt.intern("pdus"), message)
    post(tx._framer, bytes(301))
    post(tx._framer, bytes(300), pmt.to_pmt({"tx_time": (7, 0.5)}))
    post(tx._framer, bytes(1), pmt.to_pmt({"tx_time": "soon"}))
    post(tx._framer, bytes(1), pmt.to_pmt({"tx_time": 8.25}))
    queue(tx, [])
    graph.start()
    finish(graph)
    assert tx.refused == 4 and "must be from 0 to 300, not 301" in "".join(capfd.readouterr())
    assert len(sink.data()) == 4 * (tx.format.length + 80)
    times = {t.offset: pmt.to_python(t.value) for t in sink.tags() if str(t.key) == "tx_time"}
    assert times == {0: (7, 0.5), 3 * (tx.format.length + 80): (8, 0.25)}


def test_thp_closes_over_the_modem(rng):
    """No tag crosses the air, so the header alone says which update was used."""
    book, graph, store, heard = (
        "smx-2tx-16qam",
        gr.top_block(),
        blocks.message_debug(),
        blocks.message_debug(),
    )
    tx = mimosm.packet_tx(book, coding="none", precoder="thp", n_rx=3)
    rx = mimosm.packet_rx(book, 3, coding="none", precoder="thp", feedback_bits=8)
    stats = mimosm.channel_stats(2, 3, 0.9, 0, 0, 2, PATHS, SAMP_RATE)
    air, radio, sent = mimosm.kronecker_channel(stats, 3e-6), clocks(3, 40), blocks.vector_sink_c()
    for port in range(2):
        graph.connect((tx, port), blocks.tag_gate(gr.sizeof_gr_complex), (air, port))
    graph.connect(tx, sent)
    chain(graph, 3, air, radio, rx)
    graph.msg_connect(rx, "pdus", store, "store")
    graph.msg_connect(rx, "feedback", tx, "feedback")
    graph.msg_connect(rx, "feedback", heard, "store")
    packets = [rng.bytes(1100) for _ in range(30)]
    graph.start()
    for count, data in enumerate(packets, 1):
        post(tx._framer, data)
        assert wait_for(
            lambda: heard.num_messages() >= count and rx.counts()["bursts"] >= count, 20
        )
    wait_for(lambda: store.num_messages() == 30, 5)
    graph.stop()
    finish(graph)
    updates = [pmt.to_uint64(t.value) for t in sent.tags() if str(t.key) == "csi_update"]
    assert updates[0] == 0 and updates[-1] >= 28
    # The first packet goes out before any feedback, unprecoded, and gains nothing.
    assert data_of(pdus(store))[-28:] == packets[-28:]


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (lambda: mimosm.packet_tx(5), "codebook must be"),
        (lambda: mimosm.packet_tx(BOOK, "ofdm"), "format must be"),
        (lambda: mimosm.packet_tx(BOOK, Format.ofdm(3)), "3 transmit antennas"),
        (lambda: mimosm.packet_tx(BOOK, coding="5/6"), "coding must be"),
        (lambda: mimosm.packet_tx(BOOK, mtu=70000), "mtu"),
        (lambda: mimosm.packet_tx(BOOK, Format.ofdm(2, 1), mtu=3000), "bursts of 11 bytes"),
        (lambda: mimosm.packet_tx("alamouti-qpsk", precoder="thp"), "THP needs"),
        (lambda: mimosm.packet_tx("alamouti-qpsk", Format.ofdm(2, 1, pilots=[1, 2, 3])), "2 slots"),
        (lambda: mimosm.packet_tx(BOOK).process(b"one"), "a list of bytes"),
        (lambda: mimosm.packet_rx(BOOK, 2, precoder="thp").process(np.eye(2)), "in a flowgraph"),
        (lambda: mimosm.packet_rx(BOOK, 0), "n_rx"),
        (lambda: mimosm.packet_rx(BOOK, 2, receiver="map"), "receiver must be"),
        (lambda: mimosm.packet_rx(BOOK, 2, detector="irc"), "detector must be one of"),
        (lambda: mimosm.packet_rx(BOOK, 2, detector=5), "detector must be a block"),
        (lambda: mimosm.packet_rx(BOOK, 2, detector=mimosm.ml_detector(BOOK, 2)), "soft bits"),
        (lambda: mimosm.packet_rx(BOOK, 2, detector=mimosm.ep_detector(BOOK, 3)), "does not fit"),
        (lambda: mimosm.packet_rx(BOOK, 2, receiver="mmse", detector="ep"), "its own detector"),
        (lambda: mimosm.packet_rx(BOOK, 2, status_period=1), "status_period"),
        (lambda: mimosm.packet_tx(BOOK, max_backlog=-1), "max_backlog"),
        (lambda: mimosm.packet_rx(BOOK, 2, receiver="cbdfb"), "single_carrier"),
        (lambda: mimosm.packet_rx(BOOK, 1, receiver="irc"), "n_rx must be from 2"),
        (lambda: mimosm.packet_rx(BOOK, 2, receiver="robust", independent=True), "independent"),
        (lambda: mimosm.packet_rx(BOOK, 2, feedback=-1), "feedback must be"),
        (lambda: mimosm.packet_rx(BOOK, 2, max_offset=1e5), "max_offset"),
    ],
)
def test_what_cannot_work_names_its_cause(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
