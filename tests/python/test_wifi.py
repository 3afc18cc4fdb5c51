# SPDX-License-Identifier: GPL-3.0-or-later
"""wifi_tx and wifi_rx, against frames from NumPy. No test here needs a recording."""
from functools import cache

import numpy as np
import pmt
import pytest
from air import pdus
from gnuradio import blocks, gr, mimosm
from scipy.signal import lfilter
from support import Block, finish, gaussian, logged, source, tag, wait_for
from wifi_frames import LEGACY, aggregated, crc8, delimiter, frame, with_fcs

BLOCKS = [
    Block(
        mimosm.wifi_rx,
        {},
        {"n_rx": [0, 17, "2"], "detector": ["zf", None], "whiten": ["no", True]},
    ),
    Block(
        mimosm.wifi_tx,
        {"mcs": 8},
        {
            "mcs": [-1, 32, 0.5],
            "legacy_rate": [11, -6, 6],
            "stbc": [-1, 3],
            "short_guard": ["no"],
            "aggregate": [-1, 65],
            "max_backlog": [-1],
            "scrambler": [0, 128],
        },
    ),
]
MODES = [
    *({"legacy_rate": rate} for rate in LEGACY),
    *({"mcs": mcs, "short_guard": mcs % 3 == 0} for mcs in range(32)),
    *(
        {"mcs": mcs, "stbc": 1, "short_guard": mcs % 2 == 0}
        for mcs in (*range(8), 8, 11, 15, 17, 20)
    ),
    *({"mcs": mcs, "stbc": 2} for mcs in (9, 12, 14)),
]
receiver = cache(mimosm.wifi_rx)


def decode(rx, *settings):
    rx = np.atleast_2d(rx)
    return receiver(len(rx), *settings).process(rx, last=True)


def packets_of(frames):
    return [packet for found in frames for packet in found["packets"]]


def spaced(*frames, gap=200):
    return np.hstack(
        [np.pad(each, ((0, 0), (gap, 0))) for each in frames] + [0 * frames[0][:, :gap]]
    )


def noisy(rng, rx, snr_db):
    return rx + 10 ** (-snr_db / 20) * gaussian(rng, *rx.shape)


def shifted(rx, hertz):
    return rx * np.exp(2j * np.pi * hertz / 20e6 * np.arange(rx.shape[1]))


def faded(rng, tx, n_rx, decay=1, taps=6):
    """Rayleigh paths a sample apart, whose power falls by e in `decay` samples."""
    powers = np.exp(-np.arange(taps) / decay)
    paths = gaussian(rng, n_rx, len(tx), taps) * np.sqrt(powers / powers.sum())
    return np.array([sum(lfilter(h, 1, x) for h, x in zip(row, tx)) for row in paths])


def clocked(rx, ppm):
    """As from a transmitter whose clock and carrier of 5.8 GHz are fast, by windowed sincs."""
    times = np.arange(rx.shape[1] - 20) * (1 + 1e-6 * ppm)
    whole, padded, result = np.round(times).astype(int), np.pad(rx, ((0, 0), (24, 48))), 0
    for step in range(-24, 25):
        away = times - whole - step
        result += padded[:, 24 + whole + step] * (np.sinc(away) * np.cos(np.pi * away / 50) ** 2)
    return shifted(result, 5.8e3 * ppm)


def test_the_oracle_has_the_examples_of_the_standard():
    assert crc8(map(int, "1011000000011110100000001111000000")) == [0, 1, 0, 0, 1, 1, 0, 1]
    assert delimiter(101).hex() == "5006b14e" and delimiter(0).hex() == "0000144e"


@pytest.mark.parametrize("mode", MODES, ids=lambda mode: " ".join(map(str, mode.values())))
def test_both_ends_agree_with_numpy_in_every_mode(mode):
    rng = np.random.default_rng(MODES.index(mode))
    several = "mcs" in mode and mode["mcs"] % 2
    packets = [rng.bytes(size) for size in rng.integers(10, 150, 3 if several else 1)]
    data = aggregated(packets) if several else with_fcs(*packets)
    expected = frame(data, aggregate=several, scrambler=54, **mode)
    sender = mimosm.wifi_tx(**mode, aggregate=3 * several, backoff_db=20, padding=0, scrambler=54)
    np.testing.assert_allclose(10 * sender.process(packets), expected, atol=1e-5)

    streams = mode.get("mcs", 0) // 8 + 1
    rx = noisy(rng, shifted(faded(rng, spaced(expected), streams), rng.uniform(-3e5, 3e5)), 45)
    for detector in ("auto", "mmse", "ml", "kbest") if streams > 1 else ("auto",):
        (found,) = decode(rx, detector)
        assert found["packets"] == packets and (found["good"], found["bad"]) == (len(packets), 0)
    assert (found["mcs"], found["streams"], found["length"]) == (
        mode.get("mcs"),
        streams,
        len(data),
    )
    assert found["stbc"] == mode.get("stbc", 0) and found["aggregate"] == bool(several)
    assert found["rate_mbps"] == sender.rate_mbps == mode.get("legacy_rate", sender.rate_mbps)


def test_rates_and_largest_frames():
    rng = np.random.default_rng(0)
    assert mimosm.wifi_tx(7).rate_mbps == pytest.approx(65)
    assert mimosm.wifi_tx(31, short_guard=True).rate_mbps == pytest.approx(288.9, abs=0.05)
    for mode, mtu in [({"legacy_rate": 6}, 4091), ({"mcs": 0}, 4419), ({"mcs": 15}, 65531)]:
        sender, packet = mimosm.wifi_tx(**mode), rng.bytes(mtu)
        assert packets_of(decode(sender.process([packet]))) == [packet]
        with pytest.raises(ValueError, match=f"from 1 to {mtu}"):
            sender.process([packet + b"!"])
    packets = [rng.bytes(4091) for _ in range(16)]
    frames = decode(mimosm.wifi_tx(7, aggregate=64, short_guard=True).process(packets))
    assert [found["good"] for found in frames] == [11, 5] and packets_of(frames) == packets


def test_it_reports_time_offset_snr_and_channel(isa):
    rng, h = np.random.default_rng(1), np.array([[1, 0.5j], [-0.5, 1j], [0.8, -0.8]])
    sent = spaced(*[frame(with_fcs(rng.bytes(200)), 9)] * 20, gap=333)
    frames = mimosm.wifi_rx(3).process(1e-3 * noisy(rng, shifted(h @ sent, -123e3), 20), True)
    starts = 333 + (sent.shape[1] - 333) // 20 * np.arange(20)
    early = starts - [found["start"] for found in frames]
    assert set(early) <= {0, 4}  # the second antenna's cyclic shift looks like a path
    assert np.mean([found["frequency_offset"] for found in frames]) == pytest.approx(
        -123e3, abs=100
    )
    snr_db = 20 + 10 * np.log10(np.mean(abs(h) ** 2))
    assert np.mean([found["snr_db"] for found in frames]) == pytest.approx(snr_db, abs=0.4)
    bins = np.array([k for k in range(-28, 29) if k])[:, None, None]
    for found, delay in zip(frames, early):
        expected = 1e-3 * h * np.exp(-2j * np.pi * bins * (delay + np.array([0, -8])) / 64)
        phase = np.exp(1j * np.angle(np.vdot(expected, found["channel"])))
        # Least squares alone would leave 0.0088.
        assert np.mean(abs(found["channel"] - phase * expected) ** 2) < 1e-6 * 0.003


HARD_MODES = [
    {"legacy_rate": 6},
    {"legacy_rate": 54},
    {"mcs": 7, "short_guard": True},
    {"mcs": 4, "stbc": 1},
    {"mcs": 12},
    {"mcs": 30},
]


@pytest.mark.parametrize("mode", HARD_MODES, ids=str)
def test_long_frames_survive_clocks_dc_and_gain_steps(mode):
    rng = np.random.default_rng(2)
    packet, n_rx = rng.bytes(1500), mode.get("mcs", 0) // 8 + 1
    sent = spaced(frame(with_fcs(packet), **mode))
    for ppm in (-40, 40):
        rx = noisy(rng, clocked(faded(rng, sent, n_rx, 0.5, 3), ppm), 42)
        dc, times = 2 * gaussian(rng, n_rx, 1), np.arange(rx.shape[1]) - 200
        steps = [(50, 30), (100, -20), (140, 10)] + [(600, 15), (600, -15)] * ("mcs" in mode)
        for at, step_db in steps:
            gain = np.where(times < at, 1, 10 ** (step_db / 20))
            assert packets_of(decode(rx * gain + dc)) == [packet], (ppm, at, step_db)
        for at, gain in [(220, 2), (250, 0.5), (290, 2)]:
            assert packets_of(decode(rx * np.where(times < at, 1, gain))) == [packet], at
        assert packets_of(decode((rx + dc) * np.where(times < 135, 1, 0.1))) == [packet]
        (found,) = decode((rx + dc) * np.where(times < 90, 1, 0.1))
        assert found["packets"] == [packet] and found["clock_ppm"] == pytest.approx(ppm, abs=5)


def test_the_window_follows_the_clock_through_the_longest_frame():
    rng = np.random.default_rng(3)
    packet = rng.bytes(14000)
    sent = spaced(frame(with_fcs(packet), 2, short_guard=True))
    assert packets_of(decode(noisy(rng, clocked(sent, 100), 15))) == [packet]


@pytest.mark.parametrize("echo", [4, 8, 12])
def test_an_echo_as_strong_as_the_first_path(echo):
    rng = np.random.default_rng(echo)
    packet = rng.bytes(100)
    sent = spaced(frame(with_fcs(packet), legacy_rate=24))
    for turn in (1, 1j, -1, -1j):
        assert packets_of(decode(noisy(rng, sent + turn * np.roll(sent, echo), 25))) == [packet]


def test_the_short_guard_s_window_is_not_misled_by_a_cyclic_shift():
    """Only the antenna with the shift is heard, which makes the frame seem 4 samples early."""
    rng = np.random.default_rng(4)
    packet = rng.bytes(300)
    sent = spaced(frame(with_fcs(packet), 7, stbc=1, short_guard=True))[1]
    assert packets_of(decode(noisy(rng, lfilter([1, 0, 0, 0, 0.3, 0.3j], 1, sent), 35))) == [packet]


@pytest.mark.parametrize("smoothing", [0, 1])
def test_a_channel_that_is_not_smooth_is_left_unsmoothed(smoothing):
    rng = np.random.default_rng(5)
    packet = rng.bytes(300)
    sent = frame(with_fcs(packet), 7, smoothing=smoothing)
    symbols = np.fft.fft(sent[0, 560:].reshape(-1, 80)[:, 16:]) * np.exp(6.3j * rng.random(64))
    sent[0, 560:] = np.fft.ifft(symbols)[:, np.arange(-16, 64)].ravel()
    assert packets_of(decode(noisy(rng, spaced(sent), 30))) == [packet]


def test_the_slowest_rate_works_at_2_db():
    rng = np.random.default_rng(6)
    sent = mimosm.wifi_tx(legacy_rate=6, padding=160).process([rng.bytes(100) for _ in range(200)])
    assert len(packets_of(decode(noisy(rng, shifted(sent * 10**0.6, 2e5), 2)))) > 180


def test_ml_and_k_best_decode_more_than_mmse():
    rng = np.random.default_rng(7)
    sender = mimosm.wifi_tx(12, backoff_db=20)
    rx = np.hstack([faded(rng, 10 * sender.process([rng.bytes(300)]), 2) for _ in range(150)])
    rx = noisy(rng, rx, 18)
    mmse, ml, kbest, one = (
        len(packets_of(decode(rx, *settings)))
        for settings in (["mmse"], ["ml"], ["kbest"], ["kbest", False, 1])
    )
    assert 30 < mmse < min(ml, kbest) - 15 and one < kbest - 15


@pytest.mark.parametrize("mcs, n_rx", [(3, 2), (11, 4)])
def test_whitening_rejects_an_interferer_as_strong_as_the_frame(mcs, n_rx):
    rng = np.random.default_rng(8)
    sender, parts = mimosm.wifi_tx(mcs, backoff_db=20), []
    for _ in range(40):
        sent = 10 * sender.process([rng.bytes(200)])
        interferer = gaussian(rng, 1, sent.shape[1])
        parts.append(faded(rng, sent, n_rx, 0.5) + faded(rng, interferer, n_rx, 0.5))
    rx = noisy(rng, np.hstack(parts), 30)
    plain, whitened = (len(packets_of(decode(rx, "auto", whiten))) for whiten in (False, True))
    assert plain < 16 and whitened > 28


def test_what_it_cannot_decode_is_counted_and_hides_nothing():
    rng = np.random.default_rng(9)
    data = with_fcs(packet := rng.bytes(50))
    odd = {
        "802.11ac": frame(data, turns=[1, 1j]),
        "40 MHz": frame(data, wide=1),
        "LDPC": frame(data, ldpc=1),
        "extension streams": frame(data, extension=1),
        "MCS above 31": frame(data, said_mcs=76),
        "too few antennas": frame(data, 31).sum(0, keepdims=True),
    }
    broken = [frame(data, bad_parity=1), frame(data, bad_crc=1), frame(data, length=65535)]
    sent = spaced(*odd.values(), *broken, frame(b"?" + data[1:]), frame(data), gap=12)
    block = mimosm.wifi_rx()
    frames = block.process(noisy(rng, sent, 30), last=True)
    assert [found["skipped"] for found in frames] == [*odd, None, None]
    assert packets_of(frames) == [packet] and frames[5]["channel"].shape == (56, 1, 4)
    assert [found["rate_mbps"] for found in frames[:2]] == [None, None]
    assert block.counts() == {"frames": 8, "skipped": 6, "bad_headers": 3, "good": 1, "bad": 1}
    block.reset()
    assert not any(block.counts().values())


def test_an_aggregate_gives_the_mpdus_that_are_whole():
    rng = np.random.default_rng(10)
    packets = [rng.bytes(size) for size in (97, 40, 41, 42, 43)]
    parts = [bytearray(aggregated([packet]) + bytes(-len(packet) % 4)) for packet in packets]
    parts[1][2] ^= 1  # its delimiter
    parts[3][9] ^= 1
    data = b"".join([parts[0], delimiter(0) * 3, *parts[1:], delimiter(4000), bytes(8)])
    (found,) = decode(spaced(frame(data, 3, aggregate=True)))
    assert found["packets"] == packets[::2] and found["bad"] == 3

    packets = [rng.bytes(500) for _ in range(12)]
    sent = frame(aggregated(packets), 1, aggregate=True)[:, : 720 + 80 * 8 * 508 * 7 // 104]
    (found,) = decode(noisy(rng, spaced(sent), 20))
    assert found["packets"] == packets[:3] and found["bad"]


@pytest.mark.parametrize("mode", [{"legacy_rate": 12}, {"mcs": 8}], ids=str)
def test_a_frame_that_is_cut_anywhere_hides_no_other(mode):
    rng = np.random.default_rng(11)
    long, packet = frame(with_fcs(rng.bytes(1000)), **mode), rng.bytes(20)
    short = frame(with_fcs(packet), **mode)
    for cut in (*range(40, 1000, 53), 3000):
        for gain in (0.3, 3):
            rx = noisy(rng, np.hstack([long[:, :cut], gain * short]), 35)
            assert packets_of(decode(rx)) == [packet], (cut, gain)
        assert not packets_of(decode(long[:, :cut]))


def test_wrong_lengths_give_one_bad_frame_each():
    rng = np.random.default_rng(12)
    claims = [frame(bytes(3), legacy_rate=6, length=4095), frame(bytes(3), 7, length=40000)]
    last = frame(with_fcs(b"the end"), legacy_rate=6)
    frames = decode(noisy(rng, spaced(*claims * 100, last, gap=20), 25))
    assert [found["bad"] for found in frames] == [1] * 200 + [0]
    assert packets_of(frames) == [b"the end"]


@pytest.mark.parametrize("samples", [10**6, pytest.param(10**8, marks=pytest.mark.slow)])
@pytest.mark.parametrize("n_rx", [1, 2])
def test_noise_gives_no_frame(n_rx, samples):
    block, noise = mimosm.wifi_rx(n_rx), mimosm.apply_channel(1, n_rx, 1, 0, seed=n_rx)
    for first in range(0, samples, 10**6):
        csi = np.zeros((int(first == 0), n_rx, 1))
        assert not block.process(noise.process(np.zeros((1, 10**6), np.complex64), csi))
    assert not any(block.counts().values())


def test_nonsense_spoils_only_the_frame_that_holds_it():
    rng = np.random.default_rng(13)
    packet = rng.bytes(100)
    good = noisy(rng, spaced(frame(with_fcs(packet), 11)), 30)
    carrier = noisy(rng, shifted(np.ones((2, 5000)), 1.25e6), 20)
    assert not decode(np.hstack([carrier, 0 * carrier, np.ones((2, 999)), np.nan * carrier]))
    for whiten in (False, True):
        for value in (np.nan, np.inf, 1e14, 1e38):
            for at in range(200, good.shape[1], 130):
                spoilt = good.copy()
                spoilt[0, at : at + 30] = value
                assert decode(np.hstack([spoilt, good]), "auto", whiten)[-1]["packets"] == [packet]
        for scale in (1e-12, 1e12, [[1e-4], [1e4]]):
            assert packets_of(decode(good * scale, "auto", whiten)) == [packet]
        for dead in (0 * good[:1], gaussian(rng, 1, good.shape[1])):
            assert packets_of(decode(np.vstack([dead, good]), "auto", whiten)) == [packet]


def traffic(rng):
    """It ends with the last sample of a frame."""
    packets = [rng.bytes(size) for size in (10, 700, 33, 10)]
    sent = mimosm.wifi_tx(13, aggregate=3).process(packets)[:, :-320]
    return packets, noisy(rng, faded(rng, sent, 3), 45).astype(np.complex64)


def test_the_output_does_not_depend_on_the_pieces():
    rng = np.random.default_rng(14)
    packets, rx = traffic(rng)
    whole, block = decode(rx), mimosm.wifi_rx(3)
    assert packets_of(whole) == packets
    for cuts in (range(1, rx.shape[1]), np.sort(rng.integers(rx.shape[1], size=30))):
        frames = [found for piece in np.split(rx, cuts, 1) for found in block.process(piece)]
        np.testing.assert_equal(frames + block.process(rx[:, :0], last=True), whole)


def test_a_flowgraph_gives_the_same_with_the_radio_s_time_and_starts_again(capfd):
    packets, rx = traffic(np.random.default_rng(15))
    expected, graph, block = decode(rx), gr.top_block(), mimosm.wifi_rx(3)
    times = [tag(0, "rx_time"), tag(expected[1]["start"] - 20, "rx_time")]
    for own, seconds in zip(times, (5, 9)):
        own.value = pmt.make_tuple(pmt.from_uint64(seconds), pmt.from_double(0.999_999_5))
    feeds = [source(antenna, times) for antenna in rx]
    store, headers = blocks.message_debug(), blocks.message_debug()
    for port, feed in enumerate(feeds):
        graph.connect(feed, (block, port))
    graph.msg_connect(block, "pdus", store, "store")
    graph.msg_connect(block, "frames", headers, "store")
    for most in (77, 10**5):
        graph.start(most)
        finish(graph)
        for feed in feeds:
            feed.rewind()
    got = pdus(store)
    assert [data for _, data in got] == 2 * packets and headers.num_messages() == 4
    about = got[3][0]
    assert about["snr_db"] == expected[1]["snr_db"] and about["start"] == expected[1]["start"]
    np.testing.assert_array_equal(about["channel"], expected[1]["channel"].ravel())
    assert about["rx_time"] == (10, pytest.approx(5e-7))
    assert not [line for line in logged(capfd) if "wifi_rx" in line]


def test_a_radio_at_another_rate_gets_a_warning(capfd):
    graph, block = gr.top_block(), mimosm.wifi_rx()
    silence = source(np.zeros(10**5, np.complex64), [tag(0, "rx_rate", 25e6)], repeat=True)
    graph.connect(silence, blocks.head(8, 20_200_000), block)
    graph.start()
    finish(graph)
    (line,) = logged(capfd)
    assert "20 MS/s" in line


def post(block, data, **about):
    vector = pmt.init_u8vector(len(data), list(data))
    block.to_basic_block()._post(pmt.intern("pdus"), pmt.cons(pmt.to_pmt(about), vector))


def test_the_transmitter_tags_each_frame_for_a_radio(capfd):
    graph, block = gr.top_block(), mimosm.wifi_tx(9, aggregate=8, max_backlog=4)
    sinks = [blocks.vector_sink_c() for _ in range(2)]
    for port, sink in enumerate(sinks):
        graph.connect((block, port), sink)
    packets = [b"first", b"second", b"third" * 200, b"fourth"]
    for data, about in [(b"", {}), (bytes(4092), {}), (b"when?", {"tx_time": "soon"})]:
        post(block, data, **about)
    for number, data in enumerate([*packets, b"too many"]):
        post(block, data, **({"tx_time": 3.25} if number == 2 else {}))
    twin = mimosm.wifi_tx(9, aggregate=8)
    bursts = [twin.process(packets[:2]), twin.process(packets[2:])]
    first, second = (burst.shape[1] for burst in bursts)
    graph.start(1000)
    assert wait_for(lambda: min(sink.nitems_read(0) for sink in sinks) == first + second)
    graph.stop()
    finish(graph)
    np.testing.assert_array_equal([sink.data() for sink in sinks], np.hstack(bursts))
    assert {(t.offset, str(t.key), pmt.to_python(t.value)) for t in sinks[0].tags()} == {
        (0, "packet_len", first),
        (0, "tx_sob", True),
        (first - 1, "tx_eob", True),
        (first, "packet_len", second),
        (first, "tx_sob", True),
        (first, "tx_time", (3, 0.25)),
        (first + second - 1, "tx_eob", True),
    }
    assert block.refused == len(logged(capfd)) == 4 and not sinks[1].tags()


def test_the_transmitter_s_power_follows_its_back_off():
    block, packets = mimosm.wifi_tx(28, padding=0), [np.random.default_rng(16).bytes(9000)]
    assert np.sum(np.var(block.process(packets), 1)) == pytest.approx(10**-1.2, rel=0.02)
    block.set_backoff_db(0)
    assert 0.999 < abs(block.process(packets)).max() < 1
    assert block.process([]).shape == (4, 0)
    for wrong in (b"bytes", ["text"], None):
        with pytest.raises(ValueError, match="packets"):
            block.process(wrong)
