# SPDX-License-Identifier: GPL-3.0-or-later
"""The CB-DFB receiver, against NumPy versions of its equations and Karim's anchors."""
import numpy as np
import pytest
from gaussian_model import send
from gnuradio import mimosm
from support import assert_mean, assert_near, distances, gaussian, margins, to_bits

MODES = ["cluster", "hard", "soft"]


def link(rng, name, n_rx, snr_db, frames, block=64, h=None, ramp=0):
    """Bits, rx, and the channel of each frame. The ramp is in degrees per frame."""
    book = mimosm.codebook(name)
    bits, tx = send(
        book, mimosm.pilot_grid.preamble(book.n_tx, block), frames, int(rng.integers(2**32))
    )
    h = (
        gaussian(rng, frames, n_rx, book.n_tx)
        if h is None
        else np.broadcast_to(h, (frames, *np.shape(h)))
    )
    y = h @ tx.reshape(book.n_tx, frames, -1).swapaxes(0, 1)
    y = y * np.exp(1j * np.radians(np.linspace(0, ramp, y.shape[2])))
    y += 10 ** (-snr_db / 20) * gaussian(rng, *y.shape)
    return bits, y.swapaxes(0, 1).reshape(n_rx, -1).astype(np.complex64), h


def k_means(points, centroids, passes):
    for _ in range(passes):
        nearest = np.argmin(np.linalg.norm(points[:, None] - centroids, axis=2), axis=1)
        centroids = np.array(
            [
                points[nearest == i].mean(axis=0) if i in nearest else c
                for i, c in enumerate(centroids)
            ]
        )
    return nearest


def clustered(references, y, symbols, passes):
    """The published steps 1 to 4. Rows are vectors."""
    order = len(symbols)
    columns, antennas = references.copy(), k_means(
        y**order, (references * symbols[0]) ** order, passes
    )
    for column in set(antennas):
        own = y[antennas == column]
        decided = symbols[k_means(own, np.outer(symbols, references[column]), passes)]
        columns[column] = np.mean(own * decided.conj()[:, None], axis=0)
    return columns


def refined(references, y, points, passes, soft):
    h = references
    for _ in range(passes):
        metrics = np.linalg.norm(y[:, None] - points @ h, axis=2) ** 2
        least = metrics.min(axis=1, keepdims=True)
        weights = (
            np.exp((least - metrics) / least.mean() * y.shape[1])
            if soft
            else 1.0 * (metrics == least)
        )
        weights /= weights.sum(axis=1, keepdims=True)
        gram = np.eye(len(h)) + points.conj().T * weights.sum(axis=0) @ points
        h = np.linalg.solve(gram, references + (weights @ points).conj().T @ y)
    return h


def by_numpy(book, frame, mode, passes):
    """The metric of each vector and codeword, and H."""
    frame, points = frame.T.astype(complex), book.points()[:, 0].astype(complex)
    references, y = frame[: book.n_tx], frame[book.n_tx :]
    if mode == "cluster":
        order = len(points) // len(np.unique(points != 0, axis=0))
        mixing = np.abs(points[::order])
        symbols = points[:order] @ mixing[0]
        columns = clustered(mixing @ references, y, symbols, passes)
        expected = (columns[:, None] * symbols[:, None]).reshape(len(points), -1)
        h = references + np.linalg.pinv(mixing, 1e-6) @ (columns - mixing @ references)
    else:
        h = refined(references, y, points, passes, mode == "soft")
        expected = points @ h
    metrics = np.linalg.norm(y[:, None] - expected, axis=2) ** 2
    noise = (metrics.min(axis=1).sum() + np.linalg.norm(references - h) ** 2) / y.size
    return metrics, h.T, noise


PSK = [
    ("sm-4tx-bpsk", 4, 64, 3, 3),
    ("sm-2tx-qpsk", 1, 37, 2, 12),
    ("sm-2tx-4psk", 9, 100, 5, 0),
    ("ssk-8tx", 3, 17, 1, 8),
    ("sm-16tx-8psk", 2, 40, 3, 25),  # with empty clusters
    ("sm-4tx-16psk", 5, 70, 3, 25),
    ("pairs-5tx-bpsk", 8, 64, 3, 3),
    ("pairs-6tx-qpsk", 3, 50, 4, 15),
    ("pairs-16tx-bpsk", 2, 33, 2, 20),
    ("pairs-2tx-8psk", 2, 5, 3, 10),
]
OTHERS = [
    ("sm-4tx-16qam", 3, 64, 3, 15),
    ("esm-4tx8b", 4, 99, 2, 15),
    ("esm-2tx6b", 2, 31, 3, 15),
    ("qsm-2tx-qpsk", 2, 20, 3, 10),
    ("smx-3tx-qpsk", 5, 45, 3, 8),
    ([[0, 0], [1, 0.3j], [-1, 2], [1j, 1]], 2, 30, 3, 10),
]


@pytest.mark.parametrize(
    "name, n_rx, block, passes, snr_db, mode",
    [(*case, mode) for case in PSK + OTHERS for mode in MODES if case in PSK or mode != "cluster"],
    ids=str,
)
def test_it_equals_the_equations(name, n_rx, block, passes, snr_db, mode, rng, monkeypatch):
    book = mimosm.codebook(name)
    rx = link(rng, name, n_rx, snr_db, 6, block)[1]
    metrics, h, noise = map(
        np.array, zip(*(by_numpy(book, frame, mode, passes) for frame in np.hsplit(rx, 6)))
    )
    expected = margins(metrics.reshape(6 * block, -1)).reshape(6, -1) / noise[:, None]
    for isa in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", isa)
        bits, csi, noise_var = mimosm.cbdfb_receiver(book, n_rx, block, passes, mode).process(rx)
        soft = mimosm.cbdfb_receiver(book, n_rx, block, passes, mode, True).process(rx)[0]
        np.testing.assert_allclose(csi, h, atol=1e-4)
        np.testing.assert_allclose(noise_var, noise, rtol=1e-4)
        np.testing.assert_allclose(soft, expected.ravel(), rtol=1e-3, atol=1e-2)
        assert np.array_equal(bits, to_bits(metrics.argmin(axis=2).ravel(), book.bits).ravel())


def test_the_worked_case(isa):
    rx = [1, 2j, 1.2 + 0.2j, -0.8, -0.2 - 1.8j, 0.3 + 1.1j]
    bits, csi, _ = mimosm.cbdfb_receiver("sm-2tx-bpsk", 1, 4, mode="cluster").process(rx)
    assert bits.reshape(4, 2).T.tolist() == [[0, 0, 1, 1], [0, 1, 1, 0]]
    np.testing.assert_allclose(csi.ravel(), [(2.3 + 1.3j) / 3, 0.2 + 1.8j], atol=1e-6)


@pytest.mark.parametrize("mode", MODES)
def test_an_unused_antenna_keeps_its_reference(mode, rng, isa):
    h, labels = gaussian(rng, 4, 4), rng.choice([0, 1, 6], 64)
    rx = h @ np.vstack([np.eye(4), mimosm.codebook("sm-4tx-bpsk").points(labels)[:, 0]]).T
    rx += 0.01 * gaussian(rng, 4, 68)
    bits, csi, _ = mimosm.cbdfb_receiver("sm-4tx-bpsk", 4, mode=mode).process(rx)
    np.testing.assert_allclose(csi[0, :, 1:3], rx[:, 1:3], rtol=1e-6)
    assert np.array_equal(bits, to_bits(labels, 3).ravel())


@pytest.mark.parametrize(
    "mode, track", [(mode, False) for mode in MODES] + [("hard", True), ("soft", True)]
)
@pytest.mark.parametrize("name", ["sm-4tx-8psk", "pairs-5tx-bpsk"])
def test_bad_frames_spoil_only_themselves(name, mode, track, rng, isa):
    rx = link(rng, name, 3, 20, 9, 50)[1]
    receivers = [
        mimosm.cbdfb_receiver(name, 3, 50, 3, mode, s, track_phase=track) for s in (False, True)
    ]
    clean = [receiver.process(rx) for receiver in receivers]
    frames = rx.reshape(3, 9, -1)
    frames[:, 1], frames[0, 2, 0], frames[2, 3, -1], frames[1, 4, 9] = 0, np.nan, np.inf, 1e30
    frames[:, 6, :5], frames[:, 7, 5:] = 0, 0  # no references, and no data
    for receiver, before in zip(receivers, clean):
        after = [output.reshape(9, -1) for output in receiver.process(rx)]
        for new, old in zip(after, before):
            assert np.array_equal(new[[0, 5, 8]], old.reshape(9, -1)[[0, 5, 8]])
            assert np.isfinite(new[6:8]).all()
        assert not after[0][1:5].any() and not after[1][1:5].any()
        assert after[2][1:5].ravel().tolist() == [0, np.inf, np.inf, np.inf]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", ["sm-4tx-bpsk", "sm-2tx-8psk", "sm-2tx-32psk", "pairs-6tx-4psk"])
def test_the_scale_does_not_matter(name, mode, rng, isa):
    rx, receiver = link(rng, name, 3, 25, 20)[1], mimosm.cbdfb_receiver(
        name, 3, mode=mode, soft=True
    )
    soft, csi, noise_var = receiver.process(rx)
    for scale in (1e-12, 1e-6, 3, 1e6, 1e12):
        scaled = receiver.process(rx * scale)
        np.testing.assert_allclose(scaled[0], soft, rtol=2e-3, atol=2e-2)
        np.testing.assert_allclose(scaled[1] / scale, csi, atol=1e-4)
        np.testing.assert_allclose(scaled[2] / scale**2, noise_var, rtol=1e-3)


@pytest.mark.parametrize(
    "name, mode",
    [(f"sm-4tx-{order}psk", "cluster") for order in (16, 64, 128)]
    + [
        (name, "soft")
        for name in (
            "sm-64tx-1024psk",
            "smx-2tx-64qam",
            "esm-type2-14",
            "esm-8tx17b",
            "gsm-6tx-3-qpsk",
        )
    ],
)
def test_large_codebooks_come_through_a_clean_channel(name, mode, rng, isa):
    n_rx = 8
    bits, rx, h = link(rng, name, n_rx, 90, 3, 200)
    detected, csi, _ = mimosm.cbdfb_receiver(name, n_rx, 200, mode=mode).process(rx)
    assert np.array_equal(detected, bits) and np.abs(csi - h).max() < 1e-3


def error_rates(receiver, bits, rx, frames):
    return (receiver.process(rx)[0] != bits).reshape(frames, -1).mean(axis=1)


# Known channel, references alone, cluster, hard and soft, each with its 95% interval in per cent.
ANCHORS = {
    "a1": ("sm-2tx-bpsk", 1, 20, [8.4e-3, 1.68e-2, 1.23e-2, 1.20e-2, 1.19e-2], [6, 5, 7, 7, 7]),
    "a2": ("sm-2tx-bpsk", 2, 10, [9.1e-3, 3.00e-2, 2.02e-2, 1.33e-2, 1.28e-2], [4, 3, 5, 6, 6]),
    "a3": ("sm-4tx-bpsk", 2, 15, [2.49e-3, 9.4e-3, 7.2e-3, 4.1e-3, 3.8e-3], [5, 4, 6, 7, 7]),
    "a4": ("sm-4tx-bpsk", 4, 8, [1.88e-3, 1.69e-2, 1.49e-2, 3.1e-3, 2.76e-3], [5, 2, 5, 6, 6]),
    "a5": ("sm-2tx-bpsk", 4, 8, [7.9e-4, 7.8e-3, 3.4e-3, 1.0e-3, 1.0e-3], [9, 5, 15, 14, 15]),
    "a6": ("sm-2tx-4psk", 4, 10, [3.8e-4, 4.0e-3, 1.56e-2, 6.1e-4, 5.5e-4], [12, 6, 7, 20, 21]),
    "a7": ("sm-8tx-bpsk", 8, 5, [4.6e-4, 1.76e-2, 4.72e-2, 2.6e-3, 1.5e-3], [13, 3, 3, 10, 13]),
    "a8": ("pairs-5tx-bpsk", 8, 5, [2.67e-3, 3.71e-2, 6.84e-2, 5.4e-3, 4.4e-3], [5, 2, 3, 4, 5]),
}


@pytest.mark.parametrize("frames", [10000, pytest.param(60000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("anchor", ANCHORS)
def test_anchors(anchor, frames, rng):
    name, n_rx, snr_db, expected, intervals = ANCHORS[anchor]
    bits, rx, h = link(rng, name, n_rx, snr_db, frames)
    data = rx.reshape(n_rx, frames, -1)[..., -64:].reshape(n_rx, -1)
    rates = [
        (mimosm.ml_detector(name, n_rx, hold=64).process(data, h) != bits)
        .reshape(frames, -1)
        .mean(axis=1)
    ]
    for passes, mode in [(0, "soft")] + [(3, mode) for mode in MODES]:
        rates.append(
            error_rates(mimosm.cbdfb_receiver(name, n_rx, 64, passes, mode), bits, rx, frames)
        )
    for measured, reference, interval in zip(rates, expected, intervals):
        assert_near(measured, reference, interval / 196)


def test_row_r10(rng):
    bits, rx, _ = link(rng, "sm-2tx-bpsk", 2, 30, 2000, h=[[1, 1], [1, -1]])
    cluster, hard, soft = (
        error_rates(mimosm.cbdfb_receiver("sm-2tx-bpsk", 2, mode=m), bits, rx, 2000) for m in MODES
    )
    assert_near(cluster, 0.36, np.hypot(0.005 / 0.36, np.std(cluster) / 0.36 / np.sqrt(2000)))
    assert not hard.any() and not soft.any()
    assert np.array_equal(mimosm.cbdfb_receiver("sm-2tx-bpsk", 2).process(rx)[0], bits)


@pytest.mark.parametrize(
    "ramp, cluster, soft, rounding", [(30, 0.043, 0.004, 0.07), (60, 0.20, 0.023, 0.015)]
)
def test_row_r11_and_tracking(ramp, cluster, soft, rounding, rng):
    """The row's ramp leaves the references alone. An oscillator's, as for tracking, does not."""
    frames, name = 10000, "sm-4tx-bpsk"
    bits, rx, _ = link(rng, name, 4, 8, frames)
    on_data = rx * np.tile(
        np.exp(1j * np.radians(np.r_[0, 0, 0, 0, np.linspace(0, ramp, 64)])), frames
    )
    for mode, expected in (("cluster", cluster), ("soft", soft)):
        rates = error_rates(mimosm.cbdfb_receiver(name, 4, mode=mode), bits, on_data, frames)
        assert_near(rates, expected, np.hypot(rounding, np.std(rates) / expected / 100))
    rx *= np.tile(np.exp(1j * np.radians(np.linspace(0, ramp, 68))), frames)
    for mode, without_ramp in (("hard", 3.1e-3), ("soft", 2.76e-3)):
        tracked = error_rates(
            mimosm.cbdfb_receiver(name, 4, mode=mode, track_phase=True), bits, rx, frames
        )
        assert tracked.mean() < 1.5 * without_ramp


@pytest.mark.parametrize(
    "name, block, ramp",
    [
        ("sm-4tx-qpsk", 64, -100),
        ("esm-4tx8b", 250, 90),
        ("sm-2tx-16qam", 1000, 720),
        ("ssk-2tx", 9, 40),
    ],
)
@pytest.mark.parametrize("mode", ["hard", "soft"])
def test_tracking_finds_the_channel_at_the_frames_start(name, block, ramp, mode, rng, isa):
    bits, rx, h = link(rng, name, 8, 40, 20, block, ramp=ramp)
    detected, csi, noise_var = mimosm.cbdfb_receiver(
        name, 8, block, mode=mode, track_phase=True
    ).process(rx)
    assert np.array_equal(detected, bits) and np.abs(csi - h).max() < 0.04
    assert noise_var.mean() == pytest.approx(1e-4, rel=0.15)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name, block", [("sm-4tx-bpsk", 64), ("sm-8tx-bpsk", 24)])
def test_with_right_decisions_the_errors_are_as_predicted(name, block, mode, rng):
    _, rx, h = link(rng, name, 8, 30, 3000, block)
    _, csi, noise_var = mimosm.cbdfb_receiver(name, 8, block, mode=mode).process(rx)
    n_tx, errors = h.shape[2], np.mean(np.abs(csi - h) ** 2, axis=(1, 2)) * 1e3
    if mode == "cluster":
        assert_mean(errors, mimosm.complexity.cluster_error_var(n_tx, block))
    else:  # E[1/(n + 1)] for binomial n
        assert_mean(errors, n_tx * (1 - (1 - 1 / n_tx) ** (block + 1)) / (block + 1))
        assert_mean(noise_var * 1e3, 1)


def test_complexity_rows():
    count = mimosm.complexity
    shapes = [(2, 2, 2), (4, 4, 2), (4, 4, 4), (8, 8, 2)]
    assert [count.cbdfb(*shape) for shape in shapes] == [32, 104, 160, 368]
    assert count.cbdfb(8, 8, 2, mode="hard") == 280 and count.dsm(8, 8) == (64, 128)
    assert count.dsm_bits(8, 4) == mimosm.dsm_encoder(8, "qpsk").bits == 31
    assert count.dsm_brute_force(4, 4, 2) == 256 * 16 * 8 / 8
    assert [round(count.cluster_error_var(n), 3) for n in (2, 4)] == [0.032, 0.066]
    with pytest.raises(ValueError, match="n_rx"):
        count.cbdfb(2, 0, 2)


def test_the_pairs():
    def pairs(name):
        points = mimosm.codebook(name).points()[::2, 0]
        assert np.allclose(points[points != 0], np.sqrt(0.5))
        return ["".join(map(str, np.flatnonzero(point))) for point in points]

    assert pairs("pairs-5tx-bpsk") == "01 02 03 04 12 13 14 23".split()
    assert pairs("pairs-6tx-bpsk") == "04 14 24 34 05 15 25 35".split()
    assert mimosm.codebook("pairs-16tx-8psk").bits == 9


@pytest.mark.parametrize("name", ["pairs-7tx-16qam", "stbcsm-4tx-qpsk"])
def test_ml_detects_the_new_codebooks(name, rng, isa):
    book = mimosm.codebook(name)
    y, csi = gaussian(rng, 3, 40), gaussian(rng, 40, 3, book.n_tx)
    soft = mimosm.ml_detector(book, 3, soft=True).process(y, csi)
    np.testing.assert_allclose(soft, margins(distances(book.points(), y, csi)).ravel(), atol=1e-4)


@pytest.mark.parametrize("blocks_", [1, 11])
def test_pilot_aided_sm_meets_the_bound_with_its_estimation_error(blocks_, rng):
    """For two codewords the bound is the error rate."""
    grid, draws = mimosm.pilot_grid.psam(2, 8, blocks_), 20000
    bits, tx = send("ssk-2tx", grid, draws * blocks_)
    rx, _ = mimosm.kronecker_channel(mimosm.channel_stats(2, 2), 0.1, 8 * blocks_).process(tx)
    data, csi, variance = mimosm.ls_estimator(grid, 2, 0.1, interpolation="mean").process(rx)
    wrong = (mimosm.ml_detector("ssk-2tx", 2).process(data, csi) != bits).reshape(
        draws, blocks_, -1
    )
    np.testing.assert_allclose(variance[6 * blocks_], 0.1 / blocks_, rtol=1e-6)
    assert_mean(
        wrong[:, blocks_ // 2].mean(axis=1),
        mimosm.union_bound("ssk-2tx", 2, 10, "bit", 0.1 / blocks_),
    )


def test_the_bound_rows():
    def bound(*arguments, **options):
        return mimosm.union_bound(*arguments, "bit", **options)

    values = [
        bound("ssk-2tx", 2, 10, error_var=e, approximate=a) for e, a in ((0, 0), (0.1, 0), (0.1, 1))
    ]
    assert [f"{value:.3e}" for value in values] == ["5.528e-03", "1.901e-02", "1.474e-02"]
    for name, n_rx, snr_db, text in (
        ("sm-2tx-bpsk", 2, 10, "9.0919e-03"),
        ("sm-4tx-bpsk", 4, 8, "1.8907e-03"),
    ):
        assert f"{bound(name, n_rx, [snr_db], error_var=[0])[0]:.4e}" == text
    snrs = [0, 30, 150]
    for approximate in (False, True):
        with_errors = bound("esm-2tx6b", 3, snrs, error_var=[0, 0, 0], approximate=approximate)
        np.testing.assert_allclose(with_errors, bound("esm-2tx6b", 3, snrs), rtol=1e-6)


def test_the_bound_is_exact_for_two_codewords_of_any_energy(rng):
    book, count = mimosm.codebook([[1, 0.5j, 0], [0.2, 0.3, -0.1]]), 200000
    bits = mimosm.bit_source().process(count)
    rx, csi = mimosm.kronecker_channel(mimosm.channel_stats(3, 3), 0.2).process(
        mimosm.mapper(book).process(bits)
    )
    detected = mimosm.ml_detector(book, 3).process(
        rx, csi + np.sqrt(1.5) * gaussian(rng, *csi.shape)
    )
    assert_mean(detected != bits, mimosm.union_bound(book, 3, 10 * np.log10(5), error_var=1.5))
