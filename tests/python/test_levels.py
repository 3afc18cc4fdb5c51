# SPDX-License-Identifier: GPL-3.0-or-later
"""Receivers at any scale of the input, and with antennas of unequal gain and noise."""
import numpy as np
import pytest
from air import bursts, unitary
from gnuradio import mimosm
from support import SIGMAS, gaussian, ports, run_block

Grid = mimosm.pilot_grid
BOOK, LTE, NOISE = mimosm.codebook("smx-2tx-16qam"), Grid.lte(2, 2), 0.003
EPA = mimosm.channel_stats(2, 2, 0.3, 0.4, doppler=50, profile="epa")
SCALES = [1e-12, 1e-6, 0.03, 30, 1e6, 1e12]


def through(stats, grid, data, noise=NOISE):
    """rx and csi. `noise` may have a variance for each antenna."""
    tx = mimosm.pilot_insert(grid).process(data)
    frames = tx.shape[1] // grid.size
    csi = mimosm.grid_fading_source(grid, stats, frames=frames if grid.span > 1 else 1).process(
        frames
    )
    rx = mimosm.apply_channel(stats.n_tx, stats.n_rx).process(tx, csi)
    return (
        rx + np.sqrt(np.reshape(noise, (-1, 1))) * gaussian(np.random.default_rng(1), *rx.shape),
        csi,
    )


def sent(stats=EPA, grid=LTE, frames=200, noise=NOISE):
    bits = mimosm.bit_source().process(frames * grid.n_data * BOOK.bits)
    return bits, *through(stats, grid, mimosm.mapper(BOOK).process(bits), noise)


def assert_no_worse(found, best, bits, factor=1.25):
    """A gain that is measured costs a little against one that is known."""
    errors, fewest = np.sum(found != bits), np.sum(best != bits)
    assert errors <= factor * fewest + SIGMAS * np.sqrt(BOOK.bits * max(fewest, 1)), (
        errors,
        fewest,
    )


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("noise", ["of the samples", "of the model", "unknown"])
def test_the_robust_detector_at_any_scale(scale, noise):
    bits, rx, _ = sent()
    given = {"of the samples": NOISE * scale**2, "of the model": NOISE, "unknown": None}[noise]
    best = mimosm.robust_ml_detector(BOOK, LTE, EPA, NOISE).process(rx)
    block = mimosm.robust_ml_detector(BOOK, LTE, EPA, given)
    assert_no_worse(block.process(rx * scale), best, bits)
    assert block.state()["noise_var"] == pytest.approx(NOISE * scale**2, 0.7)


@pytest.mark.parametrize("metric", ["robust", "mismatched"])
def test_soft_bits_keep_their_size(metric):
    _, rx, _ = sent()
    plain, scaled = (
        mimosm.robust_ml_detector(BOOK, LTE, EPA, NOISE * s**2, metric, True).process(rx * s)
        for s in (1, 1e-6)
    )
    assert np.linalg.norm(scaled - plain) < 0.1 * np.linalg.norm(plain)


@pytest.mark.parametrize("scale", [1e-9, 1e4])
@pytest.mark.parametrize(
    "grid, stats",
    [
        (LTE, EPA),
        (LTE, mimosm.channel_stats(2, 2, k_factor=3, doppler=50, los=[[1, 1j], [1, -1]])),
        (LTE, mimosm.channel_stats(2, 2, doppler=50, link_dopplers=[[0.2], [1]])),
        (Grid.psam(2), mimosm.channel_stats(2, 2, doppler=0.01)),
        (Grid.preamble(2, 9), mimosm.channel_stats(2, 2)),
    ],
)
def test_the_estimate_and_its_variance_at_any_scale(grid, stats, scale):
    _, rx, csi = sent(stats, grid, 400)
    results = []
    for s in (1, scale):
        _, found, variance = mimosm.lmmse_estimator(grid, stats, NOISE * s**2, True).process(
            rx * s
        )
        results.append([np.mean(abs(found / s - csi) ** 2), variance.mean() / s**2])
    np.testing.assert_allclose(results[1], results[0], 0.15)


@pytest.mark.parametrize(
    "gains, noises, given",
    [
        ([1, 1e-2], [1, 1], None),
        ([1, 1e-2], [1, 1], NOISE),
        ([1, 1e-2], [1, 1], [NOISE, NOISE * 1e-4]),
        ([1e3, 1], [1, 1], None),
        ([1, 1], [1, 1000], None),
        ([1e-5, 1e-3], [1000, 1], None),
    ],
)
def test_the_robust_detector_with_unequal_antennas(gains, noises, given):
    """Against one that is told each antenna's noise, behind equal gains."""
    stats, noise = mimosm.channel_stats(2, 3, doppler=50, profile="epa"), NOISE * np.array(
        [*noises, 1]
    )
    bits, rx, _ = sent(stats, noise=noise)
    best = mimosm.robust_ml_detector(BOOK, LTE, stats, noise).process(rx)
    given = [*given, NOISE] if isinstance(given, list) else given
    found = mimosm.robust_ml_detector(BOOK, LTE, stats, given).process(rx * np.c_[[*gains, 1]])
    assert_no_worse(found, best, bits)


@pytest.mark.parametrize("given", [NOISE, None])
@pytest.mark.parametrize("left", ["noise", "silence"])
def test_an_antenna_without_signal_does_no_harm(given, left, rng):
    two, three = (mimosm.channel_stats(2, n, doppler=50, profile="epa") for n in (2, 3))
    bits, rx, _ = sent(two)
    idle = gaussian(rng, 1, rx.shape[1]) * NOISE**0.5 * (left == "noise")
    found = mimosm.robust_ml_detector(BOOK, LTE, three, given).process(np.vstack([rx, idle]))
    assert_no_worse(found, mimosm.robust_ml_detector(BOOK, LTE, two, NOISE).process(rx), bits)


@pytest.mark.parametrize("method", ["optimum", "quasi", "smoothed", "mmse"])
@pytest.mark.parametrize("scale", [1e-9, 1e6])
def test_the_optimum_receiver_at_any_scale(method, scale):
    grid, stats, code = Grid.preamble(2, 40), mimosm.channel_stats(2, 2, k_factor=1), "qpsk-4-stc1"
    bits = mimosm.bit_source().process(600 * 78)
    rx, _ = through(stats, grid, mimosm.sttc_encoder(code, 39).process(bits), 0.1)
    best, found = (
        mimosm.optimum_receiver(code, grid, stats, 0.1 * s**2, method).process(rx * s)
        for s in (1, scale)
    )
    assert_no_worse(found, best, bits)


def test_a_change_of_gain_is_followed_however_the_stream_is_cut():
    """Outside the change, and the time that it takes to see it, the decisions are as without."""
    bits, rx, _ = sent(frames=400)
    block = mimosm.robust_ml_detector(BOOK, LTE, EPA, None)
    plain = block.process(rx).reshape(400, -1)
    rx[:, 100 * LTE.size : 300 * LTE.size] *= 1e-5
    rx = rx.astype(np.complex64)
    block.reset()
    whole = block.process(rx)
    block.reset()
    pieces = [block.process(part) for part in np.hsplit(rx, LTE.size * np.array([1, 7, 162, 301]))]
    block.reset()
    assert np.array_equal(np.hstack(pieces), whole)
    assert np.array_equal(run_block(block, ports(rx), [whole], max_items=999)[0].data(), whole)
    found, bits = whole.reshape(400, -1), bits.reshape(400, -1)
    assert np.array_equal(found[:100], plain[:100])
    assert_no_worse(found[200:], plain[200:], bits[200:])


def soft(name, *arguments, **options):
    def receive(rx, csi, noise_var):
        return getattr(mimosm, name)(*arguments, noise_var=noise_var, soft=True, **options).process(
            rx, csi
        )

    return receive


@pytest.mark.parametrize(
    "receive",
    [
        *(soft(f"{name}_detector", BOOK, 2) for name in "ml linear sphere kbest ep vblast".split()),
        soft("ostbc_combiner", "alamouti-16qam", 2),
        soft("thp_receiver", 2, 2, "16qam", method="mmse"),
        lambda rx, csi, n: mimosm.irc_receiver(LTE, 2, n).process(rx, csi)[0],
        lambda rx, csi, n: mimosm.noise_estimator(LTE, 2).process(rx, csi)[0],
        lambda rx, csi, n: mimosm.sttc_decoder("qpsk-8-pcsi", 2).process(rx, csi),
        lambda rx, csi, n: mimosm.cbdfb_receiver(BOOK, 2, soft=True).process(rx)[0],
        lambda rx, csi, n: mimosm.dsm_detector(2, 2).process(rx),
        lambda rx, csi, n: mimosm.thp_user(0, 2, "qpsk", noise_var=n, soft=True).process(rx[0]),
    ],
)
def test_the_others_need_no_scale(receive):
    _, rx, csi = sent(frames=2)
    expected = receive(rx, csi, NOISE).astype(complex)
    for scale in (2.0**-39, 2.0**39):
        found = receive(rx * scale, csi * scale, NOISE * scale**2)
        assert np.linalg.norm(found - expected) < 1e-3 * np.linalg.norm(expected)


def test_the_noise_estimator_can_leave_unit_power():
    _, rx, csi = sent(frames=20, noise=[1e-3, 0.1])
    gains = np.array([[1e3], [1e-2]])
    scaled, channel, _ = mimosm.noise_estimator(LTE, 2, True, True).process(rx * gains, csi * gains)
    powers = np.mean(abs(scaled.reshape(2, 20, -1)) ** 2, axis=(0, 2))
    ratios = abs(channel[:: LTE.size, :, 0] / csi[:: LTE.size, :, 0]) ** 2
    assert np.all(abs(powers - 1) < 0.3) and 70 < np.median(ratios[:, 0] / ratios[:, 1]) < 140


@pytest.mark.parametrize("fault", ["only noise", "weak", "strong", "silent"])
@pytest.mark.parametrize(
    "receiver", ["ml", "mmse", "robust", "irc", "robust, one carrier", "cbdfb"]
)
def test_the_modem_with_unequal_antennas(receiver, fault, rng):
    one_carrier = receiver in ("robust, one carrier", "cbdfb")
    form = mimosm.burst_format.single_carrier(2) if one_carrier else mimosm.burst_format.ofdm(2)
    book, packets = "sm-2tx-qpsk" if receiver == "cbdfb" else "smx-2tx-qpsk", [
        rng.bytes(60) for _ in range(6)
    ]
    tx = np.pad(bursts(book, form, packets, padding=500), ((0, 0), (500, 500)))
    rx = np.vstack([unitary(rng, 2, 2), [1, 1j]]) @ tx
    rx += 0.1 * gaussian(rng, *rx.shape)
    if fault in ("weak", "strong"):
        rx[1:] *= 0.03 if fault == "weak" else 30
    else:
        rx[2] = 3 * gaussian(rng, rx.shape[1]) * (fault == "only noise")
    block = mimosm.packet_rx(book, 3, form, receiver=receiver.split(",")[0])
    assert block.process(rx, True) == packets
