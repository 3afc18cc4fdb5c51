# SPDX-License-Identifier: GPL-3.0-or-later
"""Grids, pilot insertion, OFDM, and the channel on a grid."""
import threading

import numpy as np
import pytest
from gaussian_model import Model, data_of, fade, random_grid, send
from gnuradio import fft, gr, mimosm
from matplotlib.image import imread
from support import SIGMAS, assert_mean, finish, gaussian, sink, source
from test_lmmse import RICE

Grid = mimosm.pilot_grid


def places(grid, antenna):
    return {(t, k) for t, k in zip(*np.nonzero(grid.pilots[..., antenna]))}


def test_the_lte_pattern():
    def pairs(early, late, first):
        return {(t, (k + 3 * (t in late) + first) % 12) for t in early + late for k in (0, 6)}

    expected = [
        pairs([0, 7], [4, 11], 0),
        pairs([0, 7], [4, 11], 3),
        pairs([1], [8], 0),
        pairs([1], [8], 3),
    ]
    for n_tx, n_data in ((1, 160), (2, 152), (4, 144)):
        grid = Grid.lte(n_tx)
        assert [places(grid, a) for a in range(n_tx)] == expected[:n_tx]
        assert (grid.n_data, grid.subcarrier_spacing, grid.symbol_time) == (n_data, 15e3, 1e-3 / 14)
        assert Grid.lte(n_tx, 100).n_data == 100 * n_data
    assert places(Grid.lte(1, cell_id=8), 0) == pairs([0, 7], [4, 11], 2)
    assert Grid.lte(null_dc=True).subcarriers == [*range(-6, 0), *range(1, 7)]


def test_the_lte_pilots_are_the_gold_sequence():
    cell, slot, symbol, blocks = 123, 1, 4, 6
    initial = 2**10 * (7 * (slot + 1) + symbol + 1) * (2 * cell + 1) + 2 * cell + 1
    first, second = [1] + [0] * 30, [initial >> i & 1 for i in range(31)]
    for n in range(2100):
        first.append(first[n + 3] ^ first[n])
        second.append(second[n + 3] ^ second[n + 2] ^ second[n + 1] ^ second[n])
    signs = 1 - 2 * np.bitwise_xor(first, second)[1600:2040]
    row = Grid.lte(2, blocks, cell).pilots[7 * slot + symbol, :, 1]
    expected = (signs[::2] + 1j * signs[1::2])[110 - blocks : 110 + blocks] / np.sqrt(2)
    np.testing.assert_allclose(row[row != 0], expected)


@pytest.mark.parametrize("n_tx, fields", [(1, 1), (2, 2), (3, 4), (4, 4)])
def test_the_wifi_frame(n_tx, fields):
    grid = Grid.wifi(n_tx, 5)
    bins = np.array(grid.subcarriers)
    assert (grid.symbols, grid.n_data) == (fields + 5, 52 * 5)
    assert bins.tolist() == [*range(-28, 0), *range(1, 29)]
    assert bins[~grid.data_mask[-1]].tolist() == [-21, -7, 7, 21]
    training = grid.pilots[:fields, 9]
    np.testing.assert_allclose(
        training.conj().T @ training, np.eye(n_tx) * fields / n_tx, atol=1e-12
    )


@pytest.mark.parametrize(
    "preset", [Grid.preamble, Grid.psam, Grid.comb, Grid.lte, Grid.wifi], ids=lambda f: f.__name__
)
def test_presets_take_the_common_options(preset):
    grid = preset(4, pilot_power=2, subcarrier_spacing=5, symbol_time=3, order="Time")
    np.testing.assert_allclose(np.sum(np.abs(grid.pilots) ** 2, axis=2), 2.0 * ~grid.data_mask)
    assert (grid.subcarrier_spacing, grid.symbol_time, grid.order) == (5, 3, "time")
    assert grid.n_data + grid.n_pilots == grid.size == grid.symbols * grid.n_subcarriers


def test_the_simple_presets():
    assert np.array_equal(
        Grid.preamble(3, 2, repeats=2).pilots[:, 0], np.eye(8, 3) + np.eye(8, 3, -3)
    )
    psam = Grid.psam(2, 5, 7)
    assert np.array_equal(psam.pilots[:, 0], np.eye(5, 2)) and (psam.span, psam.n_data) == (7, 3)
    assert places(Grid.comb(2, 8, 3, 2), 1) == {(t, k) for t in (0, 1) for k in (1, 4, 7)}


@pytest.mark.parametrize("order", ["frequency", "time"])
def test_pilot_insert(order, rng):
    grid, data = random_grid(rng, 3, 6, 7, 9, 20, order=order), gaussian(rng, 3, 47)
    frames = mimosm.pilot_insert(grid).process(data).reshape(3, 2, 6, 7)
    for frame in (0, 1):
        expected = grid.pilots.astype(np.complex64)
        view, mask = (
            (expected, grid.data_mask)
            if order == "frequency"
            else (expected.swapaxes(0, 1), grid.data_mask.T)
        )
        view[mask] = data[:, 20 * frame : 20 * frame + 20].T
        assert np.array_equal(frames[:, frame], expected.transpose(2, 0, 1))


def test_a_grid_can_be_drawn(tmp_path, rng):
    for grid in (Grid.lte(4), Grid.psam(2), random_grid(rng, 12, 9, 9, 30, 9), Grid.lte(2, 100)):
        figure = grid.plot(tmp_path / "grid.png")
        assert imread(tmp_path / "grid.png").std() > 0.05
        image = figure.axes[0].images[0].get_array()
        assert np.array_equal(
            image == image[np.unravel_index(grid.data_elements[0], grid.data_mask.shape)[::-1]],
            grid.data_mask.T,
        )


@pytest.mark.parametrize(
    "size, prefix, bins",
    [
        (64, 16, Grid.wifi().subcarriers),
        (128, [10, 9, 9], range(-36, 36)),
        (15, 15, None),
        (1, 0, None),
        (48, [0, 3], [47, 5, -20, 6, 0]),
        (2048, 145, None),
    ],
)
def test_ofdm_equals_numpy(size, prefix, bins, rng, isa):
    used = np.arange(size) - size // 2 if bins is None else np.array(bins)
    prefixes = np.tile(prefix, 3)
    elements = gaussian(rng, 3, len(prefixes), len(used))
    spectrum = np.zeros((3, len(prefixes), size), complex)
    spectrum[..., used] = elements
    bodies = np.fft.ifft(spectrum, norm="ortho")
    expected = np.hstack(
        [np.hstack([bodies[:, i, size - n :], bodies[:, i]]) for i, n in enumerate(prefixes)]
    )
    samples = mimosm.ofdm_modulator(3, size, prefix, bins).process(elements.reshape(3, -1))
    np.testing.assert_allclose(samples, expected, atol=3e-6)
    for delay in (0, 0.7):
        back = mimosm.ofdm_demodulator(3, size, prefix, bins, delay).process(samples)
        ramp = np.exp(2j * np.pi * delay * np.fft.fftfreq(size)[used])
        np.testing.assert_allclose(back.reshape(elements.shape), elements * ramp, atol=5e-6)


def test_ofdm_blocks_can_be_made_beside_gnu_radios_ffts(rng, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))  # for GNU Radio's wisdom file
    wrong = []

    def work(first):
        for size in range(first, 200, 7):
            fft.fft_vcc(size % 13 + 2, True, [])
            signal = mimosm.ofdm_modulator(1, size, 0, [0]).process([1])
            wrong.append(not np.allclose(signal, size**-0.5))

    threads = [threading.Thread(target=work, args=(first,)) for first in (1, 2, 3)]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert len(wrong) == 87 and not any(wrong)


@pytest.mark.parametrize("subcarriers, frames", [(1, 1), (19, 1), (3, 2)])
def test_grid_fading_has_the_stated_statistics(subcarriers, frames, rng, isa):
    grid, draws = random_grid(rng, 3, 37, subcarriers, 3, 3), 3000
    model, size = Model(grid, RICE, 0), frames * grid.size
    h = mimosm.grid_fading_source(grid, RICE, 5, frames).process(draws * frames)
    chosen = np.array([0, 1, size // 2, size - 1])
    elements = np.add.outer(np.arange(draws) * size, chosen).ravel()
    scatter = (h[elements] - model.mean(elements)).reshape(draws, -1)
    bound = SIGMAS / np.sqrt(draws) / (1 + RICE.k_factor)
    assert (
        np.abs(scatter.T @ scatter.conj() / draws - model.covariance(chosen, chosen)).max() < bound
    )
    assert np.abs(scatter[1:].T @ scatter[:-1].conj() / draws).max() < bound
    assert np.abs(scatter.T @ scatter / draws).max() < bound * np.sqrt(2)


def test_grid_fading_follows_set_doppler():
    grid, stats = Grid.lte(), mimosm.channel_stats(2, 2, profile="eva")
    changed = mimosm.grid_fading_source(grid, stats)
    still = changed.process(1).reshape(14, -1)
    assert np.allclose(still, still[0], atol=1e-6)
    changed.set_doppler(900)
    expected = mimosm.grid_fading_source(grid, stats.with_doppler(900)).process(2)
    assert np.array_equal(changed.process(1), expected[grid.size :])


def time_domain_link(noise_var, hold, frames, seed=0):
    """Bits through one flowgraph. Returns those sent, the soft bits, and the channel's csi."""
    size, prefix, rate = 128, 40, 1.92e6
    grid = Grid.lte(2, 2, null_dc=True, symbol_time=(size + prefix) / rate)
    stats = mimosm.channel_stats(2, 2, 0.2, 0.3, doppler=300, profile="eva", samp_rate=rate)
    bits = mimosm.bit_source(seed).process(frames * grid.n_data * 4)
    chain = [
        mimosm.mapper("smx-2tx-qpsk"),
        mimosm.pilot_insert(grid),
        mimosm.ofdm_modulator(2, size, prefix, grid),
        mimosm.kronecker_channel(stats, noise_var, hold, seed),
        mimosm.ofdm_demodulator(2, size, prefix, grid, stats.latency),
        mimosm.robust_ml_detector("smx-2tx-qpsk", grid, stats, noise_var or 0.01, soft=True),
    ]
    graph, end = gr.top_block(), sink(np.zeros(1, np.float32))
    graph.connect(source(bits), chain[0])
    for antenna in (0, 1):
        graph.connect(*((block, antenna) for block in chain))
    graph.connect(chain[-1], end)
    graph.start()
    finish(graph)
    return grid, stats, bits, np.array(end.data())


def test_the_time_domain_chain_equals_the_frequency_domain():
    grid, stats, bits, soft = time_domain_link(0, 168, 20)
    csi = mimosm.fading_source(stats, 168, 0, 128, grid, remove_latency=True).process(20 * 14)
    rx = mimosm.apply_channel(2, 2).process(send("smx-2tx-qpsk", grid, 20)[1], csi)
    expected = mimosm.robust_ml_detector("smx-2tx-qpsk", grid, stats, 0.01, soft=True).process(rx)
    np.testing.assert_allclose(soft, expected, rtol=1e-4, atol=2e-3)
    estimate = mimosm.lmmse_estimator(grid, stats, 1e-5).process(rx)[1]
    assert np.mean(np.abs(estimate - data_of(grid, csi)) ** 2) < 1e-4


def test_it_has_the_error_rate_of_the_frequency_domain():
    """Here the channel moves within each symbol. That interference is 15 dB below the noise."""
    runs = [time_domain_link(0.1, 1, 150, seed) for seed in range(24)]
    grid, stats = runs[0][:2]
    bits, tx = send("smx-2tx-qpsk", grid, 24 * 150)
    detected = mimosm.robust_ml_detector("smx-2tx-qpsk", grid, stats, 0.1).process(
        fade(grid, stats, 0.1, tx)[0]
    )
    in_frequency = (detected != bits).reshape(24, -1).mean(axis=1)
    assert_mean([np.mean((soft > 0) != sent) for *_, sent, soft in runs] - in_frequency, 0)
    assert 0.02 < in_frequency.mean() < 0.1
