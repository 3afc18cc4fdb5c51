# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem beside spurs, interferers and broken antennas, and in a moving channel."""
from functools import cache

import numpy as np
import pytest
from air import PATHS, SAMP_RATE, bursts, faded, unitary
from gnuradio import mimosm
from gnuradio.mimosm.modem import FrontEnd
from support import SIGMAS, Block, gaussian

Format = mimosm.burst_format
BOOK, OFDM, CARRIER = "smx-2tx-qpsk", Format.ofdm(2), Format.single_carrier(2)
STEP = OFDM.length + 80


def short_packets(rng):
    framer = mimosm.packet_framer(800)
    header = np.concatenate([framer.process(rng.bytes(size))[1] for size in range(0, 45, 2)])
    return [gaussian(rng, 3, 4601), gaussian(rng, 4601, 3, 2), header]


BLOCKS = [
    Block(
        mimosm.packet_detector,
        {"codebook": "alamouti-qpsk", "n_rx": 2, "uses": 100},
        {"uses": [0, 101, 2**25]},
        {"packet_detector": (lambda: mimosm.packet_detector(BOOK, 3, 200), short_packets)},
    )
]


@cache
def receiver_of(book, n_rx, name, form):
    return mimosm.packet_rx(book, n_rx, form, receiver=name)


def arrived(packets, rx, book=BOOK, name="ml", form=OFDM):
    receiver = receiver_of(book, len(rx), name, form)
    receiver._chain.reset()
    got = set(receiver.process(rx, True))
    return np.array([data in got for data in packets])


def link(rng, book, n_rx, snr_db, count, form=OFDM):
    size = mimosm.packet_tx(book, form).bytes_per_burst - 4
    packets = [rng.bytes(size) for _ in range(count)]
    profile = PATHS if form.fft_size else "flat"
    return packets, faded(bursts(book, form, packets), n_rx, snr_db, form.length + 80, profile)


def epa(tx, n_rx, seed, doppler=5, noise_var=0):
    stats = mimosm.channel_stats(len(tx), n_rx, doppler=doppler, profile="epa", samp_rate=SAMP_RATE)
    return mimosm.kronecker_channel(stats, noise_var, 8, seed).process(
        np.pad(tx, ((0, 0), (0, 64)))
    )[0]


def found(form, rx, **options):
    detector = mimosm.burst_detector(form, len(rx), **options)
    detector.process(rx, True)
    return [burst["start"] for burst in detector.found()]


def test_a_burst_may_start_the_stream(rng):
    form = Format.ofdm(1, 1)
    tx = np.pad(bursts("smx-1tx-qpsk", form, [b"a"], padding=0), ((0, 0), (16, 200)))
    for seed in range(40):
        lead = seed % 10
        (start,) = found(form, faded(tx, 2, 10, 0, seed=seed)[:, 16 - lead :])
        assert -1 <= start - lead <= 8


@pytest.mark.parametrize("n_rx, shared", [(2, 0.999), (4, 0.999), (4, 0.8)])
@pytest.mark.parametrize("whiten", [False, True])
def test_noise_that_the_antennas_share_is_no_burst(n_rx, shared, whiten, rng):
    noise = gaussian(rng, n_rx + 1, 300000)
    rx = shared**0.5 * noise[0] + (1 - shared) ** 0.5 * noise[1:]
    assert len(found(Format.ofdm(1), rx, threshold=0.15, whiten=whiten)) <= 1


def test_the_whitened_search_does_not_depend_on_chunks(rng):
    _, rx = link(rng, BOOK, 4, 30, 6)
    rx += 4 * gaussian(rng, 4, 1) * gaussian(rng, rx.shape[1])
    detector = mimosm.burst_detector(OFDM, 4, whiten=True)
    whole = detector.process(rx, True)
    detector.reset()
    parts = np.hsplit(rx, np.sort(rng.integers(rx.shape[1], size=300)))
    pieces = np.hstack([*map(detector.process, parts), detector.process(rx[:, :0], True)])
    assert whole.shape[1] == 6 * OFDM.length and np.array_equal(pieces, whole)


def test_irc_acquires_beside_an_interferer_that_is_10_db_stronger(rng):
    packets = [rng.bytes(400) for _ in range(5)]
    tx = bursts("esm-2tx6b", OFDM, packets)
    shares = {"ml": [], "irc": []}
    for seed in range(10):
        rx = epa(tx, 4, seed, noise_var=1e-3) + epa(
            10**0.5 * gaussian(rng, 1, tx.shape[1]), 4, 99 + seed
        )
        for name, got in shares.items():
            got.append(arrived(packets, rx, "esm-2tx6b", name))
    assert np.mean(shares["ml"]) < 0.1 and np.mean(shares["irc"]) >= 0.8


def assert_no_worse(ours, reference, allowed):
    loss = reference.astype(int) - ours
    assert reference.mean() > 0.7
    assert loss.mean() <= allowed + SIGMAS * loss.std() / np.sqrt(len(loss))


@pytest.mark.parametrize("name", ["ml", "mmse", "irc", "robust"])
def test_a_spur_on_any_subcarrier_costs_next_to_nothing(name, rng):
    """Each burst has it on another bin or between two, at −20 to 0 dB against the whole signal."""
    packets, rx = link(rng, BOOK, 2, 14, 128)
    bins, levels = np.arange(-32, 32, 0.5), 10 ** rng.uniform(-1, 0, 128)
    spurs = levels[:, None] * np.exp(2j * np.pi * bins[:, None] / 64 * np.arange(STEP))
    spoilt = rx + np.array([[1], [1j]]) * spurs.ravel()
    assert arrived(packets, spoilt, name=name).sum() >= arrived(packets, rx, name=name).sum() - 3


def test_a_spur_on_one_carrier_is_taken_out_too(rng):
    packets, rx = link(rng, "sm-2tx-qpsk", 2, 10, 40, CARRIER)
    spoilt = rx + 0.6 * np.exp(0.2j * np.arange(rx.shape[1]))
    got, clean = (arrived(packets, y, "sm-2tx-qpsk", "cbdfb", CARRIER) for y in (spoilt, rx))
    assert_no_worse(got, clean, 0)


def test_pilots_that_repeat_are_no_spurs(rng):
    form = Format.ofdm(2, pilot_values=[1, 1, 1, -1])
    tx = bursts(BOOK, form, [rng.bytes(200) for _ in range(4)])
    cut = mimosm.burst_detector(form, 2).process(tx, True).reshape(2, 4, -1)
    expected = tx.reshape(2, 4, -1)[..., 8 : 8 + form.length]
    assert np.abs(cut / np.abs(cut).max() - expected / np.abs(expected).max()).max() < 0.01


@pytest.mark.parametrize(
    "name, form", [("ml", OFDM), ("mmse", OFDM), ("irc", OFDM), ("cbdfb", CARRIER)], ids=str
)
def test_a_broken_antenna_costs_only_itself(name, form, rng):
    book = "sm-2tx-qpsk"
    packets, rx = link(rng, book, 2, 7, 100, form)
    alone, noise = arrived(packets, rx, book, name, form), gaussian(rng, 1, rx.shape[1])
    for level in (0, 1e-3, 30):
        got = arrived(packets, np.vstack([level * noise, rx]), book, name, form)
        assert_no_worse(got, alone, 0.02)


def scaled_errors(rng, air):
    """[burst, data symbol, subcarrier]: the power of y − Hx, which the front end means to be 1."""
    data = 1j ** rng.integers(4, size=(2, 40 * OFDM.grid.n_data)) / 2**0.5
    grids = mimosm.pilot_insert(OFDM.grid).process(data)
    tx = mimosm.ofdm_modulator(2, 64, OFDM.prefixes, OFDM.grid).process(grids)
    got = FrontEnd(OFDM, 2).process(np.roll(air(tx), 8, axis=1))
    errors = np.abs(got.rx - np.einsum("nra,an->rn", got.csi, data)) ** 2
    return errors.mean(0).reshape(40, -1, 48), got.weights.reshape(40, -1, 48)


def test_the_noise_includes_the_error_of_the_estimate(rng, isa):
    """The residuals of all pilots together would give 1.15."""
    errors, weights = scaled_errors(
        rng, lambda tx: unitary(rng, 2, 2) @ tx + 0.3 * gaussian(rng, *tx.shape)
    )
    assert errors.mean() == pytest.approx(1, abs=0.07) and weights.mean() > 0.98


def test_the_noise_follows_the_age_of_the_estimate(rng, isa):
    stats = mimosm.channel_stats(2, 2, doppler=300, samp_rate=SAMP_RATE)
    errors, weights = scaled_errors(
        rng, lambda tx: mimosm.kronecker_channel(stats, 1e-3).process(tx)[0]
    )
    assert np.median(errors.mean(2), 0) == pytest.approx(1, abs=0.35)
    assert np.median(weights[:, -1]) < 0.05 * np.median(weights[:, 0])


def test_the_noise_shows_a_spur_that_is_left(rng, isa):
    """On bin 10, which is data subcarrier 32, and with a third of that subcarrier's power."""

    def air(tx):
        spur = 0.08 * np.exp(2j * np.pi * 10 / 64 * np.arange(tx.shape[1]))
        return unitary(rng, 2, 2) @ tx + 0.03 * gaussian(rng, *tx.shape) + spur

    errors, weights = (values.mean((0, 1)) for values in scaled_errors(rng, air))
    assert errors.max() < 1.5 and weights[32] < 0.02
    assert np.delete(weights, [31, 32, 33]).min() > 0.95


def test_known_padding_gives_the_soft_bits_of_brute_force(rng):
    """Only bits that no PDU of this length changes may count as known, and most of those do."""
    framer, book = mimosm.packet_framer(1600), mimosm.codebook(BOOK)
    bits, header = framer.process(bytes(2))
    others = [mimosm.packet_framer(1600).process(rng.bytes(2))[0] for _ in range(60)]
    known = np.all(np.array(others) == bits, 0).reshape(-1, 4)
    csi, points = gaussian(rng, 400, 2, 2), book.points()[:, 0]
    rx = np.einsum("nra,an->rn", csi, mimosm.mapper(book).process(bits)) + gaussian(rng, 2, 400)
    costs = np.sum(np.abs(rx.T[..., None] - csi @ points.T) ** 2, 1)
    labels = np.arange(16)[:, None] >> np.arange(3, -1, -1) & 1
    wrong = known[:, None] & (labels != bits.reshape(-1, 1, 4))
    expected = np.zeros((400, 4))
    for i in range(4):
        allowed = np.where(np.delete(wrong, i, 2).any(2), np.inf, costs)
        expected[:, i] = allowed[:, labels[:, i] == 0].min(1) - allowed[:, labels[:, i] == 1].min(1)
    soft = mimosm.packet_detector(book, 2, 400).process(rx, csi, header)
    assert known.mean() > 0.9 and np.mean(np.abs(soft - expected.ravel()) < 0.01) > 0.97


def test_a_short_packet_survives_a_long_burst_in_a_moving_channel(rng):
    """Without its padding as priors, 7 in 10 do."""
    packets = [rng.bytes(20) for _ in range(60)]
    rx = epa(bursts("esm-2tx6b", OFDM, packets), 2, 0, 300, 1e-3)
    assert arrived(packets, rx, "esm-2tx6b").mean() >= 0.9
