# SPDX-License-Identifier: GPL-3.0-or-later
"""The reduced-rank estimator and beam selection, against NumPy and rows R1 to R6."""
import numpy as np
import pmt
import pytest
from gaussian_model import root
from gnuradio import blocks, gr, mimosm
from scipy.optimize import brentq
from scipy.special import erfc, j0
from support import assert_mean, assert_near, finish, gaussian, source

Grid = mimosm.pilot_grid
RAYS = np.array([0.0894, 0.2826, 0.4984, 0.7431, 1.0257, 1.3594, 1.7688, 2.2961, 3.0389, 4.3101])
RAYS = np.concatenate([RAYS, -RAYS])
# Pilots of energy 1 per antenna and subcarrier, so the least-squares error is the noise variance.
GRID = Grid.preamble(8, 1, 128, orthogonal=True, subcarrier_spacing=1 / 128, symbol_time=1 / 9)


def projector(size, order):
    basis = np.linalg.qr(np.vander(np.linspace(-1, 1, size), order, increasing=True))[0]
    return basis @ basis.T


def steering(angles):
    """[..., antenna], for a half-wavelength array."""
    return np.exp(-1j * np.pi * np.sin(np.radians(angles))[..., None] * np.arange(8))


def set_up_r(angle=30, taps=8):
    rays = steering(angle + RAYS)
    profile = mimosm.delay_profile(range(taps), [0] * taps)
    return mimosm.channel_stats(8, 8, rays.T @ rays.conj() / 20, doppler=0.02844, profile=profile)


def window(rng, angle, noise_var):
    """rx of 7 blocks, and the channel [block, subcarrier, rx, tx]."""
    in_time = root(j0(2 * np.pi * 0.02844 * np.subtract.outer(range(7), range(7))))
    taps = np.tensordot(in_time, gaussian(rng, 7, 8, 8, 20) @ steering(angle + RAYS), 1) / np.sqrt(
        160
    )
    response = np.exp(-2j * np.pi * np.outer(GRID.subcarriers, range(8)) / 128)
    h = (response @ taps.reshape(7, 8, 64)).reshape(7, 128, 8, 8).astype(np.complex64)
    clean = (h @ PILOTS).transpose(2, 0, 3, 1).reshape(8, -1)
    noise = rng.standard_normal((8, 2 * clean.shape[1]), np.float32).view(np.complex64)
    return clean + np.float32(np.sqrt(noise_var / 2)) * noise, h


PILOTS = GRID.pilots.transpose(1, 2, 0).astype(np.complex64)


def estimator(tx_order, time_order, taps=8, **options):
    return mimosm.reduced_rank_estimator(GRID, 8, taps, tx_order, 7, time_order, **options)


def squared_error(block, rx, h):
    return np.mean(np.abs(block.process(rx)[1].reshape(h.shape) - h) ** 2)


def by_numpy(grid, rx, taps, orders, blocks_, fft_size, iterations, start):
    tx_order, time_order, rx_order = orders
    n_tx, pilots = grid.n_tx, grid.pilots
    y = rx.reshape(len(rx), blocks_, grid.symbols, -1)
    z = np.einsum("rtsk,ska->tkra", y, pilots.conj()) / np.sum(np.abs(pilots[:, 0, 0]) ** 2)
    basis = np.linalg.qr(np.exp(-2j * np.pi * np.outer(grid.subcarriers, range(taps)) / fft_size))[
        0
    ]
    g = np.einsum(
        "ut,qr,kd,tkra->udqa",
        projector(blocks_, time_order),
        projector(len(rx), rx_order),
        basis.conj(),
        z,
        optimize=True,
    )
    r = np.einsum("tdra,tdrb->ab", g, g.conj())
    direction = -np.angle(np.trace(r, -1)) / (2 * np.pi) if start is None else start
    for left in range(iterations, -1, -1):
        w = np.exp(-2j * np.pi * np.arange(n_tx) * direction)
        p = np.outer(w, w.conj()) * projector(n_tx, tx_order)
        if left:
            free = w * np.diag(r @ p) / np.diag(p @ r @ p)
            u = np.exp(1j * (np.angle(free) - np.angle(free[0])))
            roots = np.roots((u.conj() - n_tx * np.eye(n_tx)[0])[::-1])
            direction = -np.angle(roots[np.argmin(np.abs(np.abs(roots) - 1))]) / (2 * np.pi)
    return np.einsum("kd,ab,tdrb->tkra", basis, p, g), direction


@pytest.mark.parametrize(
    "grid, n_rx, taps, orders, blocks_, fft_size",
    [
        (GRID, 8, 8, (3, 4, 8), 7, 128),
        (Grid.preamble(5, 3, 37, 2, null_dc=True, order="time"), 3, 19, (2, 2, 2), 3, 40),
        (Grid.preamble(3, 2), 1, 1, (1, 1, 1), 1, 1),
        (Grid.preamble(2, 1, 52, orthogonal=True), 5, 9, (2, 5, 1), 5, 64),
        (Grid.preamble(32, 1, 3), 2, 2, (6, 1, 2), 2, 4),
    ],
)
@pytest.mark.parametrize("iterations, start", [(0, None), (3, None), (2, -0.1), (0, 0.3)])
def test_it_equals_the_equations(
    grid, n_rx, taps, orders, blocks_, fft_size, iterations, start, rng, isa
):
    rx = gaussian(rng, n_rx, 3 * blocks_ * grid.size)
    rx[0, 0], rx[:, 2 * blocks_ * grid.size :] = np.nan, 0
    make = mimosm.reduced_rank_estimator
    block = make(grid, n_rx, taps, orders[0], blocks_, *orders[1:], fft_size, iterations, start)
    data, csi, directions = block.process(rx)
    middle = np.hsplit(rx, 3)[1]
    h, direction = by_numpy(grid, middle, taps, orders, blocks_, fft_size, iterations, start)
    csi = csi.reshape(3, blocks_, grid.n_data, n_rx, -1)
    np.testing.assert_allclose(csi[1], h[:, grid.data_elements % grid.n_subcarriers], atol=3e-5)
    assert directions[1] == pytest.approx(direction, abs=1e-5)
    assert np.array_equal(
        np.hsplit(data, 3)[1],
        middle.reshape(-1, grid.size)[:, grid.data_elements].reshape(n_rx, -1),
    )
    assert not csi[::2].any() and np.isnan(directions[::2]).all()


@pytest.mark.parametrize(
    "snr_db, tx_order, time_order, simulated, formula",
    [
        (10, 1, 4, -13.40, -13.45),
        (10, 2, 4, -26.83, -26.82),
        (10, 3, 4, -28.68, -28.68),
        (10, 4, 4, -27.49, -27.48),
        (0, 2, 2, -21.68, -21.70),
        (20, 3, 3, -39.01, -39.01),
        (30, 4, 4, -47.45, -47.44),
    ],
)
def test_rows_r1_and_r2(snr_db, tx_order, time_order, simulated, formula, rng):
    block, noise_var = estimator(tx_order, time_order), 10 ** (-snr_db / 10)
    assert round(10 * np.log10(block.mse(set_up_r(), noise_var, 0.25)), 2) == formula
    errors = [squared_error(block, *window(rng, 30, noise_var)) for _ in range(100)]
    assert_near(errors, 10 ** (simulated / 10), 0.023 / 2)  # the reference is good to 0.1 dB


def test_row_r3():
    for taps, gains in ((8, [21.7, 19.9, 19.0, 17.4]), (16, [19.5, 16.9, 16.5, 14.5])):
        all_orders = [estimator(k, time, taps) for k in range(1, 9) for time in range(1, 8)]
        for snr_db, gain in zip((0, 10, 20, 30), gains):
            least = min(block.mse(set_up_r(), 10 ** (-snr_db / 10), 0.25) for block in all_orders)
            assert round(-10 * np.log10(least) - snr_db, 1) == gain


def test_row_r4(rng):
    """From the direction 0 the iteration stalls, unless there is a single polynomial."""
    windows = [window(rng, angle, 0.1) for angle in range(-60, 61)]
    for tx_order, iterations, stalled in ((1, 3, 0), (2, 10, 0.90), (3, 10, 0.96), (4, 10, 0.90)):
        from_zero, plain = estimator(tx_order, 4, iterations=iterations, start=0), estimator(
            tx_order, 4
        )
        worse = [
            squared_error(from_zero, *w) > 10**0.1 * squared_error(plain, *w) for w in windows
        ]
        if stalled:
            assert_near(worse, stalled, np.sqrt((1 - stalled) / stalled / 121))
        else:
            assert np.mean(worse) < 0.5  # the row says only "mostly"


def test_the_formula_covers_every_axis(rng):
    grid = Grid.preamble(4, 1, 40, subcarrier_spacing=15e3, symbol_time=1e-9, null_dc=True)
    stats = mimosm.channel_stats(4, 3, 0.9j, 0.8, profile="eva")
    block = mimosm.reduced_rank_estimator(grid, 3, 3, 2, 2, 1, 2, 64, start=0.2, keep_pilots=True)
    h = mimosm.grid_fading_source(grid, stats, frames=2).process(2000)
    tx = mimosm.pilot_insert(grid).process(np.zeros((4, 2000 * 40)))
    csi = block.process(mimosm.apply_channel(4, 3, 2).process(tx, h))[1]
    assert_mean(np.mean(np.abs(csi - h).reshape(1000, -1) ** 2, axis=1), block.mse(stats, 2, 0.2))
    assert block.mse(stats, 2) == pytest.approx(block.mse(stats, 2, 0.25))


def words(n_tx, count, streams):
    v, i, c = np.indices((count, n_tx, streams))
    return np.exp(2j * np.pi * i * (v / count - c / n_tx)) / np.sqrt(n_tx)


@pytest.mark.parametrize(
    "n_tx, n_rx, count, streams", [(8, 8, 64, 1), (5, 3, 37, 2), (7, 9, 100, 5)]
)
def test_the_search_finds_the_best_word(n_tx, n_rx, count, streams, rng, isa):
    csi = gaussian(rng, 60, n_rx, n_tx) * 10.0 ** rng.integers(-9, 9, size=(60, 1, 1))
    selector = mimosm.beam_selector(n_tx, count, streams, n_rx=n_rx)
    least = np.linalg.svd(csi[:, None] @ words(n_tx, count, streams), compute_uv=False)[..., -1]
    chosen = selector.process(csi).astype(int)
    np.testing.assert_allclose(least[range(60), chosen], least.max(axis=1), rtol=1e-5)
    np.testing.assert_allclose(selector.precoder(5), words(n_tx, count, streams)[5], atol=1e-6)
    assert selector.process(csi[:2] * [[[0]], [[np.nan]]]).tolist() == [-1, -1]


@pytest.mark.parametrize("n_tx, streams", [(8, 1), (8, 2), (8, 3), (4, 2), (16, 4)])
def test_the_default_offset_is_the_calibrated_one(n_tx, streams):
    fine = words(n_tx, 4096, streams)
    best = np.argmax(np.linalg.norm(projector(n_tx, streams) @ fine, axis=(1, 2)))
    indices = mimosm.beam_selector(n_tx, 4096, streams).process([0, -0.25, 1])
    assert indices.tolist() == [best, (best + 3072) % 4096, best]


def symbol_error_rates(h, precoders, snr_db):
    gains = h @ precoders
    inverse = np.linalg.inv(gains.conj().transpose(0, 2, 1) @ gains)
    snrs = 10 ** (snr_db / 10) / (precoders.shape[2] * np.diagonal(inverse, 0, 1, 2).real)
    return 1 - np.prod(1 - erfc(np.sqrt(snrs / 2)), axis=1)


@pytest.mark.parametrize("count", [500, pytest.param(6000, marks=pytest.mark.slow)])
def test_rows_r5_and_r6(count, rng):
    block, directions, channels = estimator(3, 4), [], []
    for angle in rng.uniform(-60, 60, count):
        rx, h = window(rng, angle, 0.1)
        directions.append(block.process(rx)[2][0])
        channels.append(h[3, 64])
    h = np.array(channels)
    rows = [(1, None, -5.87, -5.83, 0.20), (2, 0, 11.08, 17.92, 4.0), (2, None, 11.08, 11.11, 0.14)]
    for streams, offset, searched_db, rounded_db, distance in rows:
        searched = mimosm.beam_selector(8, 64, streams, n_rx=8).process(h).astype(int)
        rounded = mimosm.beam_selector(8, 64, streams, offset).process(directions).astype(int)
        gaps = np.abs((searched - rounded + 32) % 64 - 32)
        assert_near(gaps, distance, np.std(gaps) / np.sqrt(1500) / distance)
        for indices, expected_db in ((searched, searched_db), (rounded, rounded_db)):
            chosen = words(8, 64, streams)[indices]
            # A few deep fades carry the mean, so the error of the crossing comes from resampling.
            crossings = [
                brentq(
                    lambda db: symbol_error_rates(h[i], chosen[i], db).mean() - 1e-3,
                    -30,
                    50,
                    xtol=1e-3,
                )
                for i in [np.arange(count), *rng.integers(count, size=(30, count))]
            ]
            spread = np.std(crossings[1:]) * np.sqrt(1 + count / 1500)
            assert abs(crossings[0] - expected_db) < 4.5 * spread


def test_the_choice_is_sent_as_a_message():
    selector, store, graph = (
        mimosm.beam_selector(4, 16, 2, period=2),
        blocks.message_debug(),
        gr.top_block(),
    )
    graph.connect(source(np.float32([0, -0.25, 0, np.nan, 0, 0.49, 0])), selector)
    graph.msg_connect(selector, "feedback", store, "store")
    graph.start()
    finish(graph)
    messages = [pmt.to_python(store.get_message(i)) for i in range(store.num_messages())]
    assert [(m["update"], m["index"]) for m in messages] == [(1, 14), (3, 10)]
    for m in messages:
        precoder = m["precoder"].reshape(m["n_tx"], m["streams"])
        np.testing.assert_allclose(precoder, words(4, 16, 2)[m["index"]], atol=1e-6)
