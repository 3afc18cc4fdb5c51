# SPDX-License-Identifier: GPL-3.0-or-later
"""Tomlinson-Harashima precoding against its equations in NumPy."""
from itertools import permutations

import numpy as np
import pytest
from gnuradio import mimosm
from support import gaussian, margins, to_bits, to_labels

H = np.array([[1, 2 + 1j, -1j], [1j, 1, 2], [0, 1 - 1j, 1 + 2j]])
SYMBOLS = [3 + 1j, -1 + 3j, 3 - 3j]


class Qam:
    def __init__(self, size):
        self.name, self.bits = f"{size}qam", size.bit_length() - 1
        self.limits = 2 ** ((self.bits + 1) // 2), 2 ** (self.bits // 2)
        self.wrapped = sum(limit**2 for limit in self.limits) / 3
        sent = to_bits(range(size), self.bits).ravel()
        lone = mimosm.thp_precoder(1, 1, self.name, 0).process(sent, [[1]])[0]
        self.points = np.round(lone / self.gain(1))

    def gain(self, layers):
        return (layers * self.wrapped - 2 / 3) ** -0.5

    def wrap(self, z):
        re, im = ((part + a) % (2 * a) - a for part, a in zip((z.real, z.imag), self.limits))
        return re + 1j * im

    def bits_of(self, symbols):
        return to_bits([list(self.points).index(symbol) for symbol in symbols], self.bits).ravel()


def order_of(h, ordering):
    free, order = list(range(h.shape[1])), []
    if ordering == "none":
        return free
    while free and ordering == "vblast":
        inverse = np.linalg.inv(h[:, free].conj().T @ h[:, free])
        order.insert(0, free.pop(np.argmin(inverse.diagonal().real)))
    while free:
        rest = h[:, free] - h[:, order] @ np.linalg.pinv(h[:, order]) @ h[:, free]
        order.append(free.pop(np.argmin(np.linalg.norm(rest, axis=0))))
    return order


def factors(h, ordering, noise_var=0):
    """The order, B, F and t."""
    n_rx, n = h.shape
    stack = np.vstack([h.astype(complex), np.sqrt(n * noise_var) * np.eye(n)])
    order = order_of(stack, ordering)
    q, t = np.linalg.qr(stack[:, order])
    diagonal = t.diagonal()[:, None]
    return order, t / diagonal, q[:n_rx].conj().T / diagonal, np.abs(diagonal[:, 0])


def link(rng, n_tx, n_rx, qam, count, noise_var=0, hold=1, **options):
    sent = rng.integers(2, size=count * n_tx * qam.bits, dtype=np.uint8)
    csi = gaussian(rng, -(-count // hold), n_rx, n_tx)
    tx = mimosm.thp_precoder(n_tx, n_rx, qam.name, hold, noise_var=noise_var, **options).process(
        sent, csi
    )
    return sent, csi, tx, mimosm.apply_channel(n_tx, n_rx, noise_var, hold).process(tx, csi)


@pytest.mark.parametrize("size", [4, 8, 16, 32, 64, 128, 256, 512, 1024])
def test_labels_are_cyclic_gray_and_those_of_the_codebooks(size):
    qam = Qam(size)
    assert len(set(qam.points)) == size and np.all(qam.wrap(qam.points) == qam.points)
    label = {point: i for i, point in enumerate(qam.points)}
    for step in (2, 2j):
        for point in qam.points:
            assert bin(label[point] ^ label[qam.wrap(point + step)]).count("1") == 1
    if size not in (32, 128, 512):
        book = mimosm.codebook(f"smx-1tx-{qam.name}")
        np.testing.assert_allclose(book.points().ravel(), qam.points * qam.gain(1), atol=1e-6)


def test_the_point_to_point_vector(isa):
    qam = Qam(16)
    sent = qam.bits_of(SYMBOLS)
    tx = mimosm.thp_precoder(3, 3, "16qam", ordering="none").process(sent, H)
    np.testing.assert_allclose(tx[:, 0] / qam.gain(3), [2.5 - 3.5j, -3 + 1j, 3 - 3j], atol=1e-5)
    receiver = mimosm.thp_receiver(3, 3, "16qam", 1, "none", qam.gain(3) ** 2, True, wrap_all=True)
    soft = receiver.process(H @ tx, H)
    assert np.array_equal(soft > 0, sent)
    # The nearest wrong point is 2 away, so the least margin of a layer is 4t².
    np.testing.assert_allclose(
        np.abs(soft).reshape(3, 4).min(axis=1) / 4, [2, 6, 17 / 6], rtol=1e-4
    )


def test_the_downlink_vector(isa):
    qam = Qam(16)
    tx = mimosm.thp_downlink(3, 3, "16qam", 1, 1, ordering="none").process(
        qam.bits_of(SYMBOLS).reshape(3, 4), H
    )
    expected = [2.5857 + 0.1916j, 1.4159 - 0.3379j, -1.7141 + 2.1819j]
    np.testing.assert_allclose(tx[:, 3] / qam.gain(3), expected, atol=1e-4)
    rx = H @ tx
    np.testing.assert_allclose(rx.diagonal() ** 2, [7, 34 / 7, 1], atol=1e-5)
    np.testing.assert_allclose(
        rx[:, 3] / rx.diagonal() / qam.gain(3), [3 + 1j, -1 + 3j, -5 - 3j], atol=1e-5
    )


@pytest.mark.parametrize("ordering", ["none", "sorted", "vblast"])
@pytest.mark.parametrize("method", ["zf", "mmse"])
@pytest.mark.parametrize(
    "n_tx, n_rx, size", [(1, 2, 8), (2, 2, 4), (4, 4, 16), (5, 7, 32), (16, 19, 1024)]
)
def test_both_ends_follow_the_equations(n_tx, n_rx, size, method, ordering, rng, isa):
    qam, noise_var, options = Qam(size), 0.02, {"ordering": ordering, "method": method}
    sent, csi, tx, rx = link(rng, n_tx, n_rx, qam, 19, noise_var, **options)
    symbols = qam.points[to_labels(sent, qam.bits)].reshape(-1, n_tx)
    for wrap_all in (False, True):
        shared = {"noise_var": noise_var, "wrap_all": wrap_all, **options}
        soft = mimosm.thp_receiver(n_tx, n_rx, qam.name, soft=True, **shared).process(rx, csi)
        hard = mimosm.thp_receiver(n_tx, n_rx, qam.name, **shared).process(rx, csi)
        assert np.array_equal(hard, soft > 0)
        for h, a, x, y, ours in zip(
            csi, symbols, tx.T / qam.gain(n_tx), rx.T, soft.reshape(19, n_tx, -1)
        ):
            order, b, f, t = factors(h, ordering, noise_var * (method == "mmse"))
            assert np.abs(qam.wrap(b @ x[order] - a[order])).max() < 2e-3
            assert (
                np.abs(x.real).max() < qam.limits[0] + 1e-3
                and np.abs(x.imag).max() < qam.limits[1] + 1e-3
            )
            gaps = (f @ y / qam.gain(n_tx))[:, None] - qam.points
            gaps[: n_tx - 1 + wrap_all] = qam.wrap(gaps[: n_tx - 1 + wrap_all])
            expected = margins(np.abs(gaps * t[:, None] * qam.gain(n_tx)) ** 2 / noise_var)
            np.testing.assert_allclose(ours[order], expected, rtol=2e-3, atol=2e-3)


def test_the_vblast_order_makes_the_weakest_layer_strongest(rng):
    qam = Qam(4)
    _, csi, _, rx = link(rng, 4, 4, qam, 50)
    soft = mimosm.thp_receiver(4, 4, "qpsk", noise_var=4 * qam.gain(4) ** 2, soft=True).process(
        rx, csi
    )
    best = [
        max(factors(h[:, order], "none")[3].min() for order in map(list, permutations(range(4))))
        for h in csi
    ]
    np.testing.assert_allclose(np.abs(soft).reshape(50, 8).min(axis=1), np.square(best), rtol=1e-3)


@pytest.mark.parametrize("n, size", [(4, 4), (4, 16), (2, 64), (16, 32), (3, 1024)])
def test_the_mean_power_is_one(n, size, rng):
    """The wrapped layers are taken as uniform. They are not quite, which 4-QAM shows most."""
    tx = link(rng, n, n, Qam(size), 40000)[2]
    assert np.mean(np.abs(tx) ** 2) * n == pytest.approx(1, abs=0.015)


@pytest.mark.parametrize("filter_bits", [0, 3])
@pytest.mark.parametrize("hold", [1, 7])
def test_old_feedback_causes_no_interference(hold, filter_bits, rng, isa):
    sent, known, tx, _ = link(rng, 3, 5, Qam(64), 700, hold=hold, filter_bits=filter_bits)
    csi = gaussian(rng, 700, 5, 3)
    rx = mimosm.apply_channel(3, 5).process(tx, csi)
    receiver = mimosm.thp_receiver(3, 5, "64qam", filter_bits=filter_bits, known_hold=hold)
    assert np.array_equal(receiver.process(rx, csi, known), sent)


def test_ends_on_different_instruction_sets_agree_on_ties(rng, monkeypatch):
    """Coarse feedback gives equally strong columns, where one rounding would change the order."""
    known = mimosm.csi_feedback(4, 4, bits=1).process(gaussian(rng, 3000, 4, 4))
    sent, csi = rng.integers(2, size=3000 * 16), gaussian(rng, 3000, 4, 4)
    usable = np.repeat(np.linalg.cond(known) < 100, 16)
    for ordering in ("sorted", "vblast"):
        for one, other in permutations(mimosm.available_isas() * 2, 2):
            monkeypatch.setenv("MIMOSM_ISA", one)
            tx = mimosm.thp_precoder(4, 4, "16qam", 1, ordering).process(sent, known)
            monkeypatch.setenv("MIMOSM_ISA", other)
            receiver = mimosm.thp_receiver(4, 4, "16qam", 1, ordering, known_hold=1)
            decided = receiver.process(np.einsum("urt,tu->ru", csi, tx), csi, known)
            assert np.array_equal(decided[usable], sent[usable])


def bad_channels(rng, n):
    csi = gaussian(rng, 12, n, n)
    csi[0], csi[1], csi[2, 0, 0], csi[3, 1, 1] = 0, 1, np.nan, np.inf
    csi[4, :, 1], csi[5, 1], csi[6, :, 0], csi[7, 0] = csi[4, :, 0], csi[5, 0], 0, 0
    csi[8] *= 1e-12
    csi[9] *= 1e12
    return csi


@pytest.mark.parametrize("ordering", ["none", "sorted", "vblast"])
@pytest.mark.parametrize("n", [2, 4, 9])
def test_a_rank_deficient_channel_gives_bounded_power(n, ordering, rng, isa):
    csi, qam = bad_channels(rng, n), Qam(16)
    sent = rng.integers(2, size=(12, 4 * n))
    tx = mimosm.thp_precoder(n, n, "16qam", 1, ordering).process(sent.ravel(), csi)
    assert np.all(np.abs(tx.view(np.float32)) <= 4.001 * qam.gain(n))
    rx = mimosm.apply_channel(n, n).process(tx, csi)
    soft = (
        mimosm.thp_receiver(n, n, "16qam", 1, ordering, soft=True).process(rx, csi).reshape(12, -1)
    )
    assert np.isfinite(soft).all() and not soft[[0, 2, 3]].any()
    assert np.array_equal(soft[8:] > 0, sent[8:])

    tx = mimosm.thp_downlink(n, n, "16qam", 1, 1, 1, ordering).process(sent.reshape(n, -1), csi)
    assert np.all(np.linalg.norm(tx, axis=0) <= np.sqrt(32 * n) * qam.gain(n) + 1e-3)
    for method in ("zf", "mmse", "svd"):
        precoders = mimosm.linear_precoder(n, n, method, design_only=True).process(csi)
        np.testing.assert_allclose(np.linalg.norm(precoders, axis=(1, 2)) ** 2, n, rtol=1e-4)


@pytest.mark.parametrize("ordering", ["none", "sorted", "vblast"])
@pytest.mark.parametrize(
    "n_tx, users, size, subcarriers",
    [(1, 1, 4, 1), (4, 4, 16, 1), (7, 3, 128, 5), (20, 16, 1024, 2)],
)
def test_each_user_decodes_alone_at_any_gain(n_tx, users, size, subcarriers, ordering, rng, isa):
    frame = users, f"{size}qam", 21, 3, subcarriers
    precoder = mimosm.thp_downlink(n_tx, *frame, ordering)
    sent = rng.integers(2, size=(users, 6 * 21 * subcarriers * precoder.bits))
    csi = gaussian(rng, 6, subcarriers, users, n_tx)
    tx = precoder.process(sent, csi.reshape(-1, users, n_tx)).reshape(n_tx, 6, -1, subcarriers)
    for user, rx in enumerate(np.einsum("fkut,tfsk->ufsk", csi, tx)):
        gain = 10 ** rng.uniform(-5, 5) * np.exp(6j * rng.random())
        assert np.array_equal(mimosm.thp_user(user, *frame).process(gain * rx.ravel()), sent[user])


def test_a_users_soft_bits_are_wrapped_distances(rng, isa):
    qam, gain = Qam(32), 0.7 - 0.4j
    rx = gaussian(rng, 2 * 3 + 50)
    rx[3:6] = gain
    soft = mimosm.thp_user(1, 2, "32qam", 50, 3, noise_var=0.1, soft=True).process(rx)
    gaps = qam.wrap(rx[6:, None] / gain / qam.gain(2) - qam.points) * gain * qam.gain(2)
    np.testing.assert_allclose(soft, margins(np.abs(gaps) ** 2 / 0.1).ravel(), atol=1e-4)


@pytest.mark.parametrize("size, length", [(4, 1), (16, 3), (512, 40), (64, 300)])
def test_the_temporal_form_cancels_the_echoes(size, length, rng, isa):
    qam, taps = Qam(size), gaussian(rng, length) * 0.9 ** np.arange(length)
    taps[0] = 0.6 - 0.8j
    sent = rng.integers(2, size=40000 * qam.bits)
    precoder = mimosm.thp_isi_precoder(taps, qam.name)
    tx = np.hstack([precoder.process(part) for part in np.split(sent, [qam.bits, 999 * qam.bits])])
    assert np.mean(np.abs(tx) ** 2) == pytest.approx(1, abs=0.03)
    rx = np.convolve(tx, taps)[: len(tx)]
    assert np.array_equal(mimosm.thp_isi_receiver(taps, qam.name).process(rx), sent)
    gain = (tx[0] / qam.points[to_labels(sent, qam.bits)[0]]).real
    rx = rx[:99] + 0.1 * gaussian(rng, 99)
    gaps = qam.wrap(rx[:, None] / taps[0] / gain - qam.points) * gain
    soft = mimosm.thp_isi_receiver(taps, qam.name, 0.01, True).process(rx)
    np.testing.assert_allclose(soft, margins(np.abs(gaps) ** 2 / 0.01).ravel(), atol=2e-3)


@pytest.mark.parametrize("taps", [[1], [1, 0.2], [1, -1], [2, 1j, 1], [1e-3, 5, -7j]])
def test_the_temporal_form_has_mean_power_one_for_any_echo(taps, rng):
    tx = mimosm.thp_isi_precoder(taps, "qpsk").process(rng.integers(2, size=400000))
    assert np.mean(np.abs(tx) ** 2) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("method", ["zf", "mmse"])
@pytest.mark.parametrize("name, n_rx", [("smx-2tx-qpsk", 2), ("smx-3tx-64qam", 5)])
def test_vblast_cancels_its_own_decisions(name, n_rx, method, rng, isa):
    book = mimosm.codebook(name)
    points = (
        mimosm.codebook(name.replace(f"{book.n_tx}tx", "1tx")).points().ravel() / book.n_tx**0.5
    )
    tx = mimosm.mapper(book).process(rng.integers(2, size=300 * book.bits))
    rx, csi = mimosm.kronecker_channel(mimosm.channel_stats(book.n_tx, n_rx), 0.1).process(tx)
    decided = mimosm.vblast_detector(book, n_rx, 0.1, method=method).process(rx, csi)
    for h, y, ours in zip(csi, rx.T, mimosm.mapper(book).process(decided).T):
        order, b, f, _ = factors(h, "vblast", 0.1 * (method == "mmse"))
        x = np.zeros(book.n_tx, complex)
        for k in reversed(range(book.n_tx)):
            x[k] = points[np.argmin(np.abs(f[k] @ y - b[k] @ x - points))]
        np.testing.assert_allclose(ours[order], x, atol=1e-5)


def test_each_antenna_gets_its_own_shift(rng, isa):
    shifts, x = np.array([0.3, -31.9, 0]), gaussian(rng, 3, 200003)
    block = mimosm.frequency_shift(shifts, 64)
    y = np.hstack([block.process(part) for part in np.hsplit(x, [5, 77777])])
    np.testing.assert_allclose(
        y, x * np.exp(2j * np.pi * np.outer(shifts / 64, range(200003))), atol=1e-5
    )


def test_an_offset_leaks_as_the_closed_form_says():
    tone = mimosm.ofdm_modulator(1, 64, 0).process(np.eye(64)[1])
    leak = mimosm.ofdm_demodulator(1, 64, 0).process(
        mimosm.frequency_shift([0.3], 64).process(tone)
    )
    np.testing.assert_allclose(leak[0, [1, 0]], [0.51474 + 0.68697j, 0.12650 + 0.15261j], atol=1e-5)
