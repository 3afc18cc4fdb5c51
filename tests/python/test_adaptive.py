# SPDX-License-Identifier: GPL-3.0-or-later
"""The adaptive format: its modes, its lengths, and the channels that it follows."""
import resource
import time
import zlib
from functools import cache

import numpy as np
import pmt
import pytest
from air import SAMP_RATE, clocks, end, faded, post, queue, receive, unitary
from gnuradio import blocks, gr, mimosm
from support import finish, gaussian

adaptive = mimosm.burst_format.adaptive
BOOK, FORMAT = "esm-2tx6b", adaptive(2)
# A receiver builds the codes of all its codebooks, so few of those make a test quick.
FEW = ("alamouti-qpsk", "smx-2tx-qpsk", BOOK)
SMALL = adaptive(2, codebooks=FEW)
LEAD, TRAINING, SYMBOL = 16, 320, 80


def some(rng, count, size):
    return [rng.bytes(size) for _ in range(count)]


def sent(packets, book=BOOK, coding="1/2", form=SMALL, alone=False):
    """At a power of 1. `alone` gives each PDU a burst."""
    sender = mimosm.packet_tx(book, form, coding, backoff_db=20)
    groups = [[data] for data in packets] if alone else [packets]
    return 10 * np.hstack([sender.process(group) for group in groups])


@cache
def receiver_of(form, n_rx, name):
    return mimosm.packet_rx(None, n_rx, form, receiver=name)


def arrived(packets, rx, form=SMALL, name="ml"):
    got = receiver_of(form, len(rx), name).process(rx, True)
    assert set(got) <= set(packets)
    return len(got)


def epa(tx, n_rx, doppler, snr_db, seed=0):
    stats = mimosm.channel_stats(len(tx), n_rx, doppler=doppler, profile="epa", samp_rate=SAMP_RATE)
    channel = mimosm.kronecker_channel(stats, 10 ** (-snr_db / 10), 8, seed)
    return channel.process(np.pad(tx, ((0, 0), (0, 64))))[0]


def noisy(rng, rx, snr_db):
    return rx + 10 ** (-snr_db / 20) * gaussian(rng, *rx.shape)


def through_graph(sender):
    graph, sinks = gr.top_block(), [blocks.vector_sink_c() for _ in range(sender.format.n_tx)]
    for port, sink in enumerate(sinks):
        graph.connect((sender, port), sink)
    graph.start()
    finish(graph, 60)
    return np.array([sink.data() for sink in sinks]), sinks[0].tags()


@pytest.mark.parametrize("n_tx", [1, 2, 3, 4, 5, 8])
def test_the_header_names_every_mode(n_tx, rng):
    form, packets, bursts = adaptive(n_tx), [], []
    sender = mimosm.packet_tx(form.codebooks[0], form, mtu=300)
    for index, book in enumerate(map(mimosm.codebook, form.codebooks)):
        for coding in form.codings if n_tx == 2 else form.codings[index % 4 :: 4]:
            if "multilevel" in coding and not (book.slots == 1 and 2 <= book.bits <= 8):
                with pytest.raises(ValueError, match="one slot"):
                    sender.set_mode(book, coding)
                continue
            sender.set_mode(book, coding)
            assert sender.mode == (book.name, coding)
            packets += [rng.bytes(rng.integers(300)), b""]
            bursts.append(sender.process(packets[-2:]))
    rx = noisy(rng, unitary(rng, n_tx, n_tx) @ np.hstack(bursts), 55)
    assert receiver_of(form, n_tx, "ml").process(rx, True) == packets


@pytest.mark.parametrize("coding", ["2/3", "ldpc-1/2", "ldpc-5/6"])
def test_every_length_in_any_chunks(coding, rng):
    packets = [rng.bytes(size) for size in [*range(0, 130, 3), *range(130, 1500, 71), 1500]]
    rx = noisy(rng, sent(packets, coding=coding, alone=True), 35)
    receiver = receiver_of(SMALL, 2, "ml")
    parts = np.hsplit(rx, np.sort(rng.integers(rx.shape[1], size=200)))
    assert sum(map(receiver.process, parts), []) + receiver.process(rx[:, :0], True) == packets


def test_the_format_on_the_air_stays():
    """The checksums are of this format's first release, and guard it against any change."""
    sums = []
    for coding in ("3/4", "ldpc-1/2", "multilevel-1/2"):
        tx = sent([bytes(range(200))] * 2, "smx-2tx-qpsk", coding, FORMAT)[:, LEAD + TRAINING : -64]
        bins = np.fft.fft(tx.reshape(2, -1, SYMBOL)[:, :, 16:]).astype(np.complex64)
        sums.append(zlib.crc32(np.rint(bins.view(np.float32) / 4).astype(np.int8).tobytes()))
    assert sums == [2342131459, 1091848191, 1249155521]


def test_a_burst_is_as_long_as_its_data(rng):
    def share(count, size):
        """Of the payload's rate: 3 bits on each of 48 subcarriers in 80 samples."""
        return 8 * count * size / sent(some(rng, count, size)).shape[1] / 1.8

    assert sent([bytes(20)]).shape[1] <= 720
    assert share(500, 20) > 0.5 and share(1, 1500) > 0.75 and share(9, 1500) > 0.75


@pytest.mark.parametrize("spacing, doppler", [(12, 300), (4, 1000)])
def test_it_follows_a_moving_channel(spacing, doppler, rng):
    form, packets = adaptive(2, spacing, codebooks=[BOOK]), some(rng, 60, 1500)
    assert arrived(packets, epa(sent(packets, form=form), 2, doppler, 30), form) >= 54


def test_it_follows_clocks_and_phase_noise(rng):
    packets = some(rng, 6, 1500)
    rx = unitary(rng, 2, 2) @ sent(packets, "alamouti-qpsk")
    rx = clocks(2, 40, phase_noise=0.01).process(np.pad(rx, ((0, 0), (0, 64))))
    assert arrived(packets, noisy(rng, rx, 20)) == 6


def test_ldpc_gains_on_the_convolutional_code(rng):
    packets, channel = some(rng, 12, 1000), unitary(rng, 2, 2)

    def count(coding):
        rx = noisy(rng, channel @ sent(packets, "smx-2tx-qpsk", coding), 2)
        return arrived(packets, rx)

    assert count("ldpc-1/2") >= 11 and count("1/2") <= 6


@pytest.mark.parametrize("name", sorted(set(mimosm.modem.RECEIVERS) - {"robust", "cbdfb"}))
def test_each_receiver_takes_each_codebook(name, rng):
    packets = some(rng, 3, 300)
    tx = np.hstack([sent([data], book) for data, book in zip(packets, FEW)])
    assert arrived(packets, noisy(rng, unitary(rng, 3, 2) @ tx, 25), name=name) == 3


def test_irc_rejects_an_interferer(rng):
    packets, counts = some(rng, 4, 400), {"irc": 0, "ml": 0}
    tx = sent(packets, alone=True)
    for seed in range(15):
        other = epa(10**0.5 * gaussian(rng, 1, tx.shape[1]), 4, 5, 200, seed + 100)
        rx = epa(tx, 4, 5, 30, seed) + other
        for name in counts:
            counts[name] += arrived(packets, rx, name=name)
    assert counts["irc"] >= 48 and counts["ml"] <= 12


@pytest.mark.parametrize("bin", [7, 12, 12.5, -26])
@pytest.mark.parametrize("level_db", [-22, -14, -6])
def test_a_spur_costs_little(bin, level_db, rng):
    packets = some(rng, 10, 500)
    rx = noisy(rng, unitary(rng, 2, 2) @ sent(packets, alone=True), 20)
    spur = 10 ** (level_db / 20) * np.exp(2j * np.pi * bin / 64 * np.arange(rx.shape[1]))
    assert arrived(packets, rx + spur) >= 9


@pytest.mark.parametrize("gain, noise", [(0, 0), (1e-3, 1e-4), (1, 10), (np.nan, 0)])
def test_a_broken_antenna_costs_only_itself(gain, noise, rng):
    packets = some(rng, 8, 500)
    rx = noisy(rng, unitary(rng, 2, 2) @ sent(packets, alone=True), 20)
    broken = gain * rx[:1] + noise * gaussian(rng, 1, rx.shape[1])
    assert arrived(packets, np.vstack([broken, rx])) == 8


def test_a_false_length_costs_only_a_bounded_wait(rng):
    """A header promises a long burst, and short ones follow in place of its data."""
    packets = some(rng, 5, 20)
    head = sent([bytes(1500)], "alamouti-qpsk")[:, : LEAD + SMALL.length + SYMBOL]
    rx = noisy(rng, np.hstack([head, sent(packets, alone=True)]), 30)
    receiver = mimosm.packet_rx(None, 2, SMALL)
    assert receiver.process(rx) == []
    assert receiver.process(0.03 * gaussian(rng, 2, SMALL.max_length)) == packets
    assert receiver.process(rx, True) == packets
    assert receiver.counts() == {"bursts": 12, "bad_headers": 0, "packets": 10, "bad_packets": 2}


def test_messages_and_metadata_change_the_mode(rng, capfd):
    sender, packets = mimosm.packet_tx(BOOK, SMALL, max_backlog=6), some(rng, 7, 40)
    wishes = [{}, {}, {"coding": "ldpc-3/4"}, {"codebook": "ssk-2tx"}, {"codebook": FEW[0]}]
    for data, wish in zip(packets, [*wishes, {"tx_time": 2.5}, {}]):
        post(sender._framer, data, pmt.to_pmt(wish))
    end(sender._framer)
    tx, tags = through_graph(sender)
    got = receive(mimosm.packet_rx(None, 2, SMALL), tx)
    assert [data for _, data in got] == packets[:3] + packets[4:6]
    modes = [(BOOK, "1/2")] * 2 + [(BOOK, "ldpc-3/4")] + [(FEW[0], "ldpc-3/4")] * 2
    assert [(about["codebook"], about["coding"]) for about, _ in got] == modes
    assert [about["sequence"] for about, _ in got] == [0, 1, 2, 3, 4]
    assert (sender.refused, sender.overflowed, sender.backlog) == (2, 1, 0)
    lengths = [pmt.to_long(tag.value) for tag in tags if str(tag.key) == "packet_len"]
    starts = np.cumsum([0, *lengths])
    assert len(lengths) == 4 and starts[-1] == tx.shape[1]
    assert [tag.offset for tag in tags if str(tag.key) == "tx_eob"] == list(starts[1:] - 1)
    assert [tag.offset for tag in tags if str(tag.key) == "tx_time"] == [starts[3]]
    assert "ssk-2tx" in "".join(capfd.readouterr())


def test_the_metadata_is_true(rng):
    channel = unitary(rng, 2, 2) * [[1], [0.5]]
    rx = channel @ np.pad(sent(some(rng, 1, 1500)), ((0, 0), (1000, 100)))
    rx = 0.1 * noisy(rng, clocks(2, 20).process(rx), 30)
    stamp = pmt.make_tuple(pmt.from_uint64(7), pmt.from_double(0.5))
    tag = gr.python_to_tag((0, pmt.intern("rx_time"), stamp, pmt.PMT_F))
    ((about, _),) = receive(mimosm.packet_rx(None, 2, SMALL, samp_rate=SAMP_RATE), rx, [tag])
    assert abs(about["frequency_offset"] - 48e3) < 20 and abs(about["clock_ppm"] - 20) < 3
    assert np.allclose(about["snr_db"], [30, 24], atol=1.5)
    assert np.allclose(about["power_db"], -20.9 + np.array([0, -6]), atol=1)
    assert about["rx_time"] == (7, pytest.approx(0.5 + about["start"] / SAMP_RATE))
    sizes = np.abs(about["channel"].reshape(48, 2, 2)).mean(0)
    assert np.allclose(sizes / sizes.max(), abs(channel) / abs(channel).max(), atol=0.03)


def test_feedback_closes_the_loop_in_a_flowgraph(rng):
    sender = mimosm.packet_tx(FEW[0], SMALL)
    receiver, graph = mimosm.packet_rx(None, 2, SMALL, feedback=1), gr.top_block()
    for port in range(2):
        graph.connect((sender, port), (receiver, port))
    graph.msg_connect(receiver, "feedback", sender, "feedback")
    graph.start()
    deadline = time.monotonic() + 30
    while sender.mode[0] == FEW[0] and time.monotonic() < deadline:
        post(sender._framer, bytes(500))
        time.sleep(0.01)
    graph.stop()
    graph.wait()
    assert sender.mode == receiver.recommended == (BOOK, "ldpc-5/6")


def goodput(form, mode, duration, seed=0):
    """Bits per sample on EPA at 10 Hz, with shadowing from 2 to 28 dB. No mode follows feedback."""
    rng = np.random.default_rng(seed)
    sender = mimosm.packet_tx(form.codebooks[0], form, backoff_db=20)
    sender.set_mode(*mode or ())
    receiver = receiver_of(form, 2, "ml") if mode else mimosm.packet_rx(None, 2, form, feedback=1)
    stats = mimosm.channel_stats(2, 2, doppler=10, profile="epa", samp_rate=SAMP_RATE)
    channel, now, count = mimosm.kronecker_channel(stats, 0, 64, seed), 0, 0
    while now < duration:
        tx = 10 * sender.process([rng.bytes(1000)])
        snr_db = 15 + 13 * np.sin(2 * np.pi * now / duration)
        count += len(receiver.process(noisy(rng, channel.process(tx)[0], snr_db)))
        now += tx.shape[1]
        sender.set_mode(*receiver.recommended or ())
    return 8000 * (count + len(receiver.process(np.zeros((2, 0)), True))) / now


def test_following_the_recommendation_beats_fixed_modes():
    form = adaptive(2, codebooks=["alamouti-qpsk", "alamouti-16qam", "smx-2tx-16qam"])
    modes = [(book, coding) for book in form.codebooks for coding in ("ldpc-1/2", "ldpc-3/4")]
    assert goodput(form, None, 5e5) > max(goodput(form, mode, 5e5) for mode in modes)


@pytest.mark.slow
def test_following_the_recommendation_beats_every_fixed_mode():
    fixed = {}
    for mode in ((book, coding) for book in FORMAT.codebooks for coding in FORMAT.codings):
        book = mimosm.codebook(mode[0])
        if "multilevel" not in mode[1] or book.slots == 1 and book.bits <= 8:
            fixed[mode] = goodput(FORMAT, mode, 1e6)
    best, followed = max(fixed, key=fixed.get), goodput(FORMAT, None, 1e6)
    print(f"{followed:.2f} bits per sample; of {len(fixed)} modes, {best} has {fixed[best]:.2f}")
    assert followed > fixed[best]


@pytest.mark.parametrize(
    "other, words",
    [
        (adaptive(2, 8, codebooks=FEW), "another midamble_spacing"),
        (mimosm.burst_format.ofdm(2, 2), "not an adaptive one"),
    ],
)
def test_a_mismatch_is_logged(other, words, rng, capfd):
    rx = noisy(rng, sent(some(rng, 10, 20), form=other, alone=True), 30)
    assert mimosm.packet_rx(None, 2, SMALL).process(rx, True) == []
    assert words in "".join(capfd.readouterr())


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: adaptive(9), "n_tx"),
        (lambda: adaptive(2, 1), "midamble_spacing"),
        (lambda: adaptive(2, max_symbols=2000), "max_symbols"),
        (lambda: adaptive(2, codebooks=[]), "codebooks"),
        (lambda: adaptive(2, codebooks=BOOK), "codebooks"),
        (lambda: adaptive(2, codebooks=["ssk-4tx"]), "n_tx is 2"),
        (lambda: mimosm.packet_tx("ssk-2tx", SMALL), "format.codebooks"),
        (lambda: mimosm.packet_tx(FEW[0], SMALL, mtu=9000), "max_symbols"),
        (lambda: mimosm.packet_tx(BOOK, SMALL).process([bytes(1501)]), "mtu"),
        (lambda: mimosm.packet_tx(FEW[1], SMALL, precoder="thp"), "precoder"),
        (lambda: mimosm.packet_tx(BOOK).set_mode(BOOK, "1/2"), "adaptive"),
        (lambda: mimosm.packet_rx(None, 2), "codebook"),
        (lambda: mimosm.packet_rx(None, 2, SMALL, receiver="robust"), "one length"),
        (lambda: mimosm.packet_rx(None, 2, SMALL, independent=True), "independent"),
        (lambda: mimosm.packet_rx(None, 1, SMALL, receiver="irc"), "n_rx"),
        (lambda: mimosm.packet_tx(BOOK, SMALL, mtu=0), "mtu"),
        (lambda: mimosm.packet_tx(BOOK, SMALL, "1/9"), "coding"),
        (lambda: mimosm.packet_rx(None, 2, SMALL, feedback=-1), "feedback"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_the_scheduler_gives_what_process_gives(rng):
    sender, packets = mimosm.packet_tx(BOOK, SMALL, backoff_db=20), some(rng, 300, 30)
    queue(sender, packets)
    tx = 10 * through_graph(sender)[0]
    assert np.allclose(tx, sent(packets), atol=1e-5)
    rx = faded(tx, 3, 30, 0)
    receiver = mimosm.packet_rx(None, 3, SMALL)
    for _ in range(2):  # a restart begins a new stream
        assert [data for _, data in receive(receiver, rx, max_items=999)] == packets


@pytest.mark.slow
def test_noise_delivers_no_packet_and_memory_stays_flat(rng):
    receiver, peaks = mimosm.packet_rx(None, 2, FORMAT), []
    channel, silence = mimosm.apply_channel(2, 2, 1, 0), np.zeros((2, 10**6), np.complex64)
    packets = some(rng, 50, 1000)
    tx = sent(packets, coding="ldpc-1/2", form=FORMAT)
    for _ in range(100):
        assert receiver.process(channel.process(silence, np.eye(2))) == []
        assert receiver.process(tx, True) == packets
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    assert peaks[-1] - peaks[10] < 2000  # kB
