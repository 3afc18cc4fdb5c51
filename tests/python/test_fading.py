# SPDX-License-Identifier: GPL-3.0-or-later
"""Flat fading and noise against theory."""
import numpy as np
import pytest
from gnuradio import mimosm
from scipy import special, stats
from support import assert_mean, gaussian

LEAST_P_VALUE = 1e-5


def draws(count, *shape, seed=0, hold=1, **options):
    return mimosm.fading_source(mimosm.channel_stats(*shape, **options), hold, seed).process(count)


def unit_diagonal(matrix):
    scale = np.sqrt(np.diag(matrix).real)
    return matrix / np.outer(scale, scale)


# At half the sample rate and a hold of 200, Jakes draws are 100 Doppler periods apart.
INDEPENDENT = [{}, {"doppler": 0.4987, "hold": 200}]


@pytest.mark.parametrize("options", INDEPENDENT)
def test_rayleigh_law(options, isa):
    h = draws(10000, 3, 3, **options).ravel()
    assert stats.kstest(np.abs(h) ** 2, "expon").pvalue > LEAST_P_VALUE
    assert stats.kstest(np.angle(h), "uniform", (-np.pi, 2 * np.pi)).pvalue > LEAST_P_VALUE
    assert_mean(np.transpose([np.abs(h) ** 2, h, h**2, np.abs(h) ** 4]), [1, 0, 0, 2])


def test_deep_fades_and_peaks_have_their_share():
    power = np.abs(draws(250000, 8, 8).ravel()) ** 2
    for seen, chance in ((power < 1e-5, 1e-5), (power > 11, np.exp(-11))):
        assert stats.binomtest(int(seen.sum()), power.size, chance).pvalue > LEAST_P_VALUE


@pytest.mark.parametrize("options", INDEPENDENT)
def test_rice_law(options, rng, isa):
    los, k = 3 * np.exp(2j * np.pi * rng.random((3, 2))), 4
    h = draws(10000, 2, 3, k_factor=k, los=los, **options)
    assert_mean(h, los / 3 * np.sqrt(k / (k + 1)))
    law = stats.rice(np.sqrt(2 * k), scale=np.sqrt(0.5 / (k + 1)))
    assert stats.kstest(np.abs(h).ravel(), law.cdf).pvalue > LEAST_P_VALUE


@pytest.mark.parametrize("options", INDEPENDENT)
@pytest.mark.parametrize("ends", ["tx", "rx", "both"])
def test_kronecker_correlation(options, ends, rng, isa):
    a, b = gaussian(rng, 3, 3), gaussian(rng, 4, 2)  # the receive side has rank 2
    tx = np.eye(3) if ends == "rx" else unit_diagonal(a @ a.conj().T)
    rx = np.eye(4) if ends == "tx" else unit_diagonal(b @ b.conj().T)
    h = draws(8000, 3, 4, tx_corr=tx, rx_corr=rx, **options)
    assert_mean(np.einsum("nai,nbj->naibj", h, h.conj()), np.einsum("ab,ij->aibj", rx, tx))


def test_full_correlation_makes_all_links_equal():
    h = draws(100, 5, 3, tx_corr=1, rx_corr=np.ones((3, 3)))
    np.testing.assert_allclose(h, h[:, :1, :1] * np.ones((3, 5)), atol=1e-5)


@pytest.mark.parametrize("doppler, hold", [(0.02, 1), (1e-4, 250), (0.3, 1)])
def test_jakes_autocorrelation(doppler, hold, isa):
    step = doppler * hold
    h = draws(int(1000 / step), 8, 8, doppler=doppler * 1e6, samp_rate=1e6, hold=hold).reshape(
        -1, 64
    )
    lags = np.unique(np.rint(np.linspace(0, 6, 25) / step).astype(int))
    measured = [np.mean(h[lag:] * h[: len(h) - lag].conj(), axis=0) for lag in lags]
    assert_mean(np.transpose(measured), special.j0(2 * np.pi * step * lags))


def test_one_jakes_run_has_the_statistics_of_the_ensemble():
    h = draws(2000000, 2, 1, doppler=0.05).reshape(100, -1, 2)  # 100 stretches of 1000 periods
    one, two = h[..., 0], h[..., 1]
    moments = [np.abs(one) ** 2, one**2, one * two.conj(), np.abs(one) ** 4, np.abs(one) < 0.1]
    assert_mean(np.mean(moments, axis=2).T, [1, 0, 0, 2, 1 - np.exp(-0.01)])


def test_level_crossing_rate():
    doppler, level = 0.002, 0.5
    below = np.abs(draws(400000, 8, 4, doppler=doppler).reshape(-1, 32)) < level
    crossings = np.mean(below[:-1] & ~below[1:], axis=0) / doppler
    assert_mean(crossings, np.sqrt(2 * np.pi) * level * np.exp(-(level**2)))


def test_jakes_fading_stays_inside_its_band(isa):
    h = draws(1 << 17, 1, 1, doppler=0.01).ravel()
    spectrum = np.abs(np.fft.fft(h * np.blackman(len(h)))) ** 2
    assert spectrum[np.abs(np.fft.fftfreq(len(h))) > 0.02].sum() < 1e-7 * spectrum.sum()


def test_the_line_of_sight_turns_at_its_own_rate(isa):
    h = draws(5000, 1, 1, k_factor=1e14, doppler=0.013, los_doppler=-0.7).ravel()
    np.testing.assert_allclose(h, np.exp(-2j * np.pi * 0.7 * 0.013 * np.arange(5000)), atol=3e-5)


def test_holds_sample_one_process():
    np.testing.assert_allclose(
        draws(100, 2, 2, doppler=0.003, hold=80), draws(8000, 2, 2, doppler=0.003)[::80], atol=1e-5
    )


@pytest.mark.parametrize("options", INDEPENDENT)
def test_neighbouring_seeds_and_draws_are_independent(options):
    h, other, far = (draws(10000, 2, 2, seed=seed, **options) for seed in (5, 6, 5 + 2**32))
    for second in (other, far, np.roll(other, 1, axis=0), np.roll(h, 1, axis=0)):
        assert_mean(h * second.conj(), 0)
        assert_mean(np.abs(h * second) ** 2, 1)


@pytest.mark.parametrize("n_tx, n_rx", [(1, 1), (2, 5), (7, 3), (64, 1), (64, 64)])
def test_measured_snr_is_the_requested_one(n_tx, n_rx, isa):
    book, count = mimosm.codebook(f"smx-{n_tx}tx-16qam"), 40000 // n_rx
    tx = mimosm.mapper(book).process(mimosm.bit_source().process(count * book.bits))
    rx, csi = mimosm.kronecker_channel(mimosm.channel_stats(n_tx, n_rx, 0.4, 0.5), 0.1).process(tx)
    signal = np.einsum("urt,tu->ur", csi, tx)
    noise = rx.T - signal
    assert_mean(np.mean(np.abs(signal) ** 2, axis=1), 1)
    assert_mean(np.abs(noise.ravel()) ** 2, 0.1)
    assert stats.kstest(noise.real.ravel(), "norm", (0, np.sqrt(0.05))).pvalue > LEAST_P_VALUE
    assert_mean(noise[:, 0] * csi[:, 0, 0].conj(), 0)
    assert_mean(noise.ravel()[1:] * noise.ravel()[:-1].conj(), 0)


@pytest.mark.parametrize(
    "options", [{}, {"doppler": 0.01}, {"profile": "etu", "samp_rate": 1e7, "doppler": 1e4}]
)
def test_instruction_sets_draw_the_same_channel(options, rng, monkeypatch):
    tx, results = gaussian(rng, 3, 999), []
    for isa in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", isa)
        channel = mimosm.kronecker_channel(mimosm.channel_stats(3, 2, 0.5, **options), 0.1, 3)
        results.append([*channel.process(tx), mimosm.bit_source().process(5000)])
    for result in results:
        for array, first in zip(result, results[0]):
            np.testing.assert_allclose(array, first, atol=5e-5)


def test_a_new_doppler_waits_for_the_next_hold_and_does_not_jump():
    ones = np.ones(1005)
    channel = mimosm.kronecker_channel(mimosm.channel_stats(1, 1, doppler=1e-4), hold=10)
    before = channel.process(ones)
    channel.set_doppler(3e-4)
    after = channel.process(ones)
    rx, csi = np.hstack([before[0], after[0]]).ravel(), np.vstack([before[1], after[1]]).ravel()
    np.testing.assert_allclose(rx, np.repeat(csi, 10), atol=1e-6)
    steady = draws(500, 1, 1, doppler=1e-4, hold=10).ravel()
    np.testing.assert_allclose(csi, np.hstack([steady[:101], steady[101:401:3]]), atol=1e-5)


def test_doppler_can_start_from_block_fading():
    fader = mimosm.fading_source(mimosm.channel_stats(2, 2))
    fader.process(10)
    fader.set_doppler(0.01)
    assert np.array_equal(fader.process(50), draws(50, 2, 2, doppler=0.01))


@pytest.mark.slow
def test_statistics_hold_after_a_billion_samples():
    fader = mimosm.fading_source(mimosm.channel_stats(1, 1, doppler=1e-3))
    for _ in range(100):
        fader.process(10**7)
    h = fader.process(4 * 10**7).reshape(100, -1)
    lagged = h[:, 250:] * h[:, :-250].conj()
    assert_mean(
        np.transpose([np.mean(np.abs(h) ** 2, 1), lagged.mean(1)]), [1, special.j0(np.pi / 2)]
    )
