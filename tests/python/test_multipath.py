# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import mimosm
from support import assert_mean, gaussian


def impulse_responses(described, length, count):
    """[draw, delay] of the first link, and the csi of each draw."""
    tx = np.zeros((described.n_tx, count, length))
    tx[0, :, 0] = 1
    rx, csi = mimosm.kronecker_channel(described, hold=length).process(
        tx.reshape(described.n_tx, -1)
    )
    return rx[0].reshape(count, length), csi[:, 0, 0]


@pytest.mark.parametrize("delay", [0, 0.001, 0.25, 0.5, 0.999, 3, 7.5, 40.3])
def test_a_path_has_its_power_and_its_delay(delay, isa):
    # With the line of sight alone the gain is 1, which leaves the filter.
    described = mimosm.channel_stats(
        1, 1, k_factor=1e20, profile=mimosm.delay_profile([delay], [0])
    )
    taps = impulse_responses(described, 128, 1)[0][0]
    assert np.sum(np.abs(taps) ** 2) == pytest.approx(1, abs=1e-5)
    frequencies = np.fft.fftfreq(1024)
    error = np.abs(
        np.fft.fft(taps, 1024) - np.exp(-2j * np.pi * frequencies * (delay + described.latency))
    )
    assert error[np.abs(frequencies) <= 0.3].max() < 10 ** (-63 / 20)
    assert error[np.abs(frequencies) <= 0.41].max() < 10 ** (-49 / 20)
    assert described.latency == (0 if delay % 1 == 0 else max(0, 15 - int(delay)))


def test_whole_delays_are_a_plain_tapped_line(isa):
    profile = mimosm.delay_profile([9e-3, 2e-3, 1.5], [-3, 0, -10])
    described = mimosm.channel_stats(2, 1, k_factor=1, profile=profile, samp_rate=1e3)
    taps, csi = impulse_responses(described, 1600, 1500)
    scatter = 10 ** (np.array([-3, 0, -10]) / 10)
    assert np.flatnonzero(taps.any(axis=0)).tolist() == [2, 9, 1500]
    assert_mean(np.abs(taps[:, [9, 2, 1500]]) ** 2, scatter / scatter.sum() / 2 + [0, 0.5, 0])
    assert_mean(taps[:, [9, 2, 1500]], [0, np.sqrt(0.5), 0])
    np.testing.assert_allclose(csi, taps.sum(axis=1), atol=1e-5)


@pytest.mark.parametrize("profile", mimosm.channel_stats.profile_names())
def test_frequency_correlation_follows_the_profile(profile):
    described = mimosm.channel_stats(1, 1, profile=profile, samp_rate=7.68e6)
    bins = np.array([-150, -149, -140, -100, 0, 77, 150])
    h = (
        mimosm.fading_source(described, fft_size=512, subcarriers=bins)
        .process(20000)
        .reshape(-1, len(bins))
    )
    delays = described.delays * described.samp_rate + described.latency
    expected = np.exp(-2j * np.pi * np.outer(bins - bins[0], delays) / 512) @ described.powers
    assert_mean(h * h[:, :1].conj(), expected)
    taps, _ = impulse_responses(described, 200, 4000)
    assert_mean(np.sum(np.abs(taps) ** 2, axis=1), 1)


@pytest.mark.parametrize(
    "profile, doppler, bins", [("eva", 300, None), ("tdl-d", 0, range(-36, 37)), ("flat", 50, [5])]
)
def test_csi_is_the_response_that_ofdm_sees(profile, doppler, bins, rng, isa):
    size, prefix, symbols = 256, 64, 9
    described = mimosm.channel_stats(2, 3, 0.3, "high", 0, doppler, profile, 7.68e6)
    grid = gaussian(rng, 2, symbols, size)
    time = np.fft.ifft(grid)
    channel = mimosm.kronecker_channel(
        described, hold=size + prefix, fft_size=size, subcarriers=bins
    )
    rx, csi = channel.process(np.concatenate([time[..., -prefix:], time], axis=2).reshape(2, -1))
    chosen = list(bins or range(size))
    received = np.fft.fft(rx.reshape(3, symbols, -1)[..., prefix:])[..., chosen]
    expected = np.einsum("skrt,tsk->rsk", csi.reshape(symbols, -1, 3, 2), grid[..., chosen])
    np.testing.assert_allclose(received, expected, atol=2e-5)


def test_a_nan_spoils_only_the_span_of_the_paths(rng, isa):
    described = mimosm.channel_stats(1, 1, doppler=100, profile="eva", samp_rate=7.68e6)
    tx = gaussian(rng, 2000)
    clean, _ = mimosm.kronecker_channel(described).process(tx)
    tx[500] = np.nan
    spoilt, _ = mimosm.kronecker_channel(described).process(tx)
    changed = np.flatnonzero(spoilt[0] != clean[0])
    assert (changed[0], changed[-1]) == (500, 500 + 19 + 31)


def test_the_largest_channel(rng):
    described = mimosm.channel_stats(64, 64, 0.5, 0.5, 0, 1e5, "epa", 30.72e6)
    rx, csi = mimosm.kronecker_channel(described, hold=50).process(gaussian(rng, 64, 500) / 8)
    assert csi.shape == (10, 64, 64)
    assert_mean(np.mean(np.abs(rx[::4, 50:]) ** 2, axis=1), 1)
