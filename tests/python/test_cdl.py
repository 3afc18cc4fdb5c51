# SPDX-License-Identifier: GPL-3.0-or-later
"""CDL channels against the NumPy model, and both against reference figures.

The figures come from a separate double-precision calculation. They are given for A to E.
"""
import copy
import pickle
from functools import cache

import numpy as np
import pytest
from cdl_model import Model, response
from gnuradio import mimosm
from gnuradio.mimosm import cdl, panel
from support import SIGMAS, assert_mean, gaussian

SETUPS = {
    "U": (panel(1, 4), panel(1, 2)),
    "X": (panel(2, 2, (45, -45), "sector"), panel(1, 2, (0, 90))),
    "T": (
        panel(2, 2, (45, -45), "sector", (10, 20, 30), (0.8, 0.5)),
        panel(1, 2, (0, 90), orientation=(150, -10, 40)),
    ),
    "odd": (
        panel(3, 1, (20,), "sector", (-30, 5, 0), (2.7, 1)),
        panel(1, 5, (-10, 70), "sector", spacing=(1, 0.3)),
    ),
    "large": (panel(4, 8, (45, -45), "sector", spacing=(0.8, 4)), panel()),
}
each_profile = pytest.mark.parametrize("profile", "abcde")


def described(profile, setup, delay_spread=1e-7, **options):
    return cdl(profile, *SETUPS[setup], delay_spread, **options)


@cache
def model(profile, setup):
    """At 100 Hz, towards the azimuth 30°."""
    return Model(described(profile, setup, doppler=100, direction=30, samp_rate=1e6))


def pick(profile, *figures):
    return figures["abcde".index(profile)]


def assert_digits(actual, figure, digits):
    error = np.subtract(actual, figure)
    assert np.max(np.abs([error.real, error.imag])) < 0.51 * 10.0**-digits, (actual, figure)


def draws(channel, count, seed=0):
    """Independent matrices at 0 Hz."""
    return mimosm.fading_source(channel.with_doppler(0), seed=seed).process(count).astype(complex)


def coefficient(correlation, first, second):
    powers = correlation[first + first].real * correlation[second + second].real
    return correlation[first + second] / np.sqrt(powers)


def test_the_response_of_a_turned_panel():
    fields = SETUPS["T"][0].response(azimuth=40, zenith=100)
    assert_digits(fields[0], [0.1298 - 0.2613j, 0.8110 - 1.6329j], 4)
    assert_digits(fields[7], [0.8110 + 1.6329j, -0.1298 - 0.2613j], 4)
    for array in SETUPS["T"] + SETUPS["odd"][:1]:
        for angles in np.random.default_rng(0).random((20, 2)) * [720, 180] - [360, 0]:
            np.testing.assert_allclose(array.response(*angles), response(array, *angles), atol=1e-9)


def test_the_line_of_sight_and_crossed_elements():
    channel = described("d", "T", normalise=False)
    k = channel.stats.k_factor
    direct = channel.stats.los * np.sqrt(channel.gain * k / (1 + k))
    assert_digits([direct[0, 0], direct[2, 1]], [-0.5010 - 0.0644j, -0.8752 + 1.9522j], 4)
    for profile, xpr_db in zip("abc", (10, 8, 7)):
        assert cdl(profile, panel(), panel(), 0).gain == pytest.approx(1)
        crossed = cdl(profile, panel(slants=(90,)), panel(), 0)
        assert crossed.gain == pytest.approx(10 ** (-xpr_db / 10))
    assert cdl("d", panel(slants=(90,)), panel(), 0).stats.k_factor == 0


@each_profile
def test_the_tables(profile):
    expected = model(profile, "U")
    channel, stats = expected.described, expected.described.stats
    np.testing.assert_allclose(stats.delays, expected.delays[1:], rtol=1e-12)
    np.testing.assert_allclose(stats.powers[1:], expected.powers[2:], rtol=1e-6)
    rms = np.sqrt(stats.powers @ stats.delays**2 - (stats.powers @ stats.delays) ** 2)
    assert_digits(rms / 1e-7, pick(profile, 1.0001, 1, 1, 0.9937, 1), 4)
    if profile in "de":
        assert_digits(10 * np.log10(stats.k_factor), 8.98 if profile == "d" else 9.27, 2)
    figures = pick(
        profile,
        (71.03, 86.57, 28.31, 20.88, -2.05, -164.40),
        (41.99, 60.11, 5.96, 10.39, -4.96, 176.61),
        (37.40, 71.45, 4.07, 10.42, -19.68, 149.89),
        (14.39, 15.61, 2.45, 1.54, 1.99, 178.21),
        (12.44, 27.55, 1.42, 2.39, 2.83, 179.26),
    )
    means, spreads = np.transpose([channel.angles[key] for key in ("aod", "aoa", "zod", "zoa")])
    assert_digits([*spreads, *means[:2]], figures, 2)


@pytest.mark.parametrize(
    "setup, other, figures",
    [
        (
            "U",
            (0, 1),
            (
                0.4064 + 0.1397j,
                0.1012 + 0.0094j,
                0.1258 + 0.4115j,
                0.9185 - 0.021j,
                0.8966 - 0.0452j,
            ),
        ),
        (
            "U",
            (1, 0),
            (
                -0.0422 - 0.458j,
                -0.1039 + 0.084j,
                -0.2004 + 0.2378j,
                0.9085 + 0.0197j,
                0.9156 + 0.0157j,
            ),
        ),
        ("X", (0, 4), (0.8182, 0.7264, 0.6673, 0.9881, 0.9815)),
        (
            "T",
            (3, 7),
            (
                -0.4315 - 0.1855j,
                -0.0451 - 0.0188j,
                -0.1051 + 0.0199j,
                0.4256 + 0.144j,
                0.5955 + 0.1085j,
            ),
        ),
    ],
)
@each_profile
def test_the_correlation_of_two_links(profile, setup, other, figures):
    expected = model(profile, setup)
    correlation = expected.correlation()
    assert_digits(coefficient(correlation, (0, 0), other), pick(profile, *figures), 4)
    h = draws(expected.described, 4000)
    assert_mean(h[:, :1, :1] * h.conj(), correlation[0, 0])
    assert_mean(h, expected.los / np.sqrt(expected.gain))


@each_profile
def test_the_gain_of_the_elements(profile):
    figures = pick(profile, (2.85, 1.64), (2.44, 3.02), (3.19, 2.31), (4.63, 4.22), (4.55, 4.30))
    gains = [model(profile, setup).described.gain for setup in "XT"]
    assert_digits(10 * np.log10(gains), figures, 2)


@each_profile
def test_the_correlation_in_time_and_frequency(profile):
    expected = model(profile, "U")
    in_time, in_frequency = pick(
        profile,
        (0.2648 - 0.2829j, 0.7640 - 0.3849j),
        (0.5416 - 0.5451j, 0.7781 - 0.3316j),
        (0.5628 - 0.2730j, 0.8468 - 0.3121j),
        (0.2476 - 0.9212j, 0.9704 - 0.0342j),
        (0.2293 - 0.8624j, 0.9530 - 0.0485j),
    )
    assert_digits(expected.correlation(dt=2.5e-3)[0, 0, 0, 0], in_time, 4)
    assert_digits(expected.correlation(df=1e6)[0, 0, 0, 0], in_frequency, 4)
    grid = mimosm.pilot_grid.preamble(4, 1, 2, subcarrier_spacing=1e6, symbol_time=2.5e-3)
    h = mimosm.grid_fading_source(grid, expected.described).process(2000).reshape(2000, 5, 2, 8)
    assert_mean(h[:, 1, 0] * h[:, 0, 0].conj(), in_time)
    assert_mean(h[:, 0, 1] * h[:, 0, 0].conj(), in_frequency)


@each_profile
def test_eigenvalues_and_capacity(profile):
    expected = model(profile, "X")
    extremes = pick(
        profile, (5.91, -23.51), (5.02, -19.12), (5.36, -23.17), (5.98, -33.09), (5.97, -33.89)
    )
    values, vectors = np.linalg.eigh(np.einsum("ajai->ij", expected.correlation()) / 4)
    assert_digits(10 * np.log10(values[[-1, 0]]), extremes, 2)
    h = draws(expected.described, 8000)
    assert_mean(np.mean(abs(h @ vectors) ** 2, axis=1) / values, 1)
    bits = np.linalg.slogdet(np.eye(4) + 10 / 8 * h @ h.conj().swapaxes(1, 2))[1] / np.log(2)
    error = np.std(bits) * np.sqrt(2 / 8000)  # the figure is a mean of as many draws
    assert abs(bits.mean() - pick(profile, 7.97, 10.48, 10.00, 8.81, 9.01)) < SIGMAS * error + 0.005


@each_profile
def test_scaled_angles(profile):
    spread, figure = pick(
        profile,
        (10.37, 0.5365 - 0.7433j),
        (9.91, 0.4643 - 0.7530j),
        (10.42, 0.4307 - 0.7773j),
        (10.47, 0.4844 - 0.8120j),
        (10.11, 0.4973 - 0.7912j),
    )
    channel = described(profile, "U", aod=(20, 10))
    assert_digits(channel.angles["aod"][1], spread, 2)
    assert_digits(coefficient(Model(channel).correlation(), (0, 0), (0, 1)), figure, 4)
    h = draws(channel, 4000)
    assert_mean(h[:, 0, 0] * h[:, 0, 1].conj(), figure)


def test_scaling_keeps_clusters_together_across_180_degrees():
    for profile, spread in ("b", 29.7), ("d", 22.6):
        assert_digits(described(profile, "U", aoa=(180, 30)).angles["aoa"][1], spread, 1)


VARIETY = [
    *[(profile, "T", {"direction": (70, 60)}) for profile in "abcde"],
    ("c", "odd", {"uplink": True, "direction": -100}),
    ("d", "odd", {"normalise": False, "k_factor": 2, "aoa": (170, 40), "zod": (95, 9)}),
    ("a", "X", {"zod": (90, 80), "zoa": (30, 50), "uplink": True}),  # rays reach the poles
    ("e", "large", {}),
    ("e", "T", {"delay_spread": 0, "uplink": True}),
]
each_variety = pytest.mark.parametrize("profile, setup, options", VARIETY)


@each_variety
def test_every_element_of_a_grid_is_the_sum_of_its_rays(profile, setup, options):
    channel = described(profile, setup, doppler=300, **options)
    expected, seed = Model(channel), 2**40 + 5
    symbols, bins = 19, np.arange(-9, 12)
    grid = mimosm.pilot_grid(
        np.ones((symbols, len(bins), channel.n_tx)) * (np.arange(symbols) == 0)[:, None, None],
        np.outer(np.arange(symbols) > 0, bins > -99),
        subcarrier_spacing=2e5,
        symbol_time=1e-3,
        subcarriers=bins,
    )
    h = mimosm.grid_fading_source(grid, channel, seed, frames=2).process(4)
    h = h.reshape(2, 2 * symbols, len(bins), channel.n_rx, channel.n_tx)
    times = 1e-3 * np.arange(2 * symbols)
    np.testing.assert_allclose(h[0], expected.channel(seed, 0, times, 2e5 * bins), atol=1e-4)
    # The next draw has new rays, and its line of sight has turned on.
    turn = np.exp(2j * np.pi * expected.shifts[0, 0, 0] * 2e-3 * symbols)
    expected.los = expected.los * turn
    np.testing.assert_allclose(h[1], expected.channel(seed, 1, times, 2e5 * bins), atol=1e-4)


@each_variety
def test_the_fader_sums_the_same_rays(profile, setup, options):
    """The tolerance is that of the interpolation in time, and of the delay filters."""
    channel = described(profile, setup, doppler=300, samp_rate=1e7, **options)
    expected, bins = Model(channel), np.array([-3, 0, 1, 2])
    moving = mimosm.fading_source(channel, 1000, 3, 16, bins, remove_latency=True).process(70)
    reference = expected.channel(3, 0, 1e-4 * np.arange(70), bins * 1e7 / 16)
    np.testing.assert_allclose(moving.reshape(reference.shape), reference, atol=4e-3)
    still = mimosm.fading_source(channel.with_doppler(0), 9, 3, 16, bins, True).process(19)
    for hold in 0, 1, 18:
        reference = expected.channel(3, hold, [0], bins * 1e7 / 16)[0]
        np.testing.assert_allclose(still[4 * hold :][:4], reference, atol=4e-3)


@each_variety
def test_the_nearest_statistics(profile, setup, options):
    channel = described(profile, setup, doppler=40, samp_rate=2e7, **options)
    expected, stats = Model(channel), channel.stats
    assert channel.gain == pytest.approx(expected.gain, rel=1e-6)
    for angle, measured in channel.angles.items():
        np.testing.assert_allclose(measured, expected.measure(angle), atol=1e-4)
    scatter = expected.scatter() / expected.gain
    los = expected.los / np.sqrt(expected.gain)
    if channel.uplink:
        scatter, los = scatter.transpose(0, 2, 1, 4, 3), los.T
    assert (stats.n_rx, stats.n_tx) == (channel.n_rx, channel.n_tx) == los.shape
    assert (stats.doppler, stats.samp_rate) == (40, 2e7)
    share = 1 / (1 + stats.k_factor)
    np.testing.assert_allclose(stats.los * np.sqrt(1 - share), los, atol=1e-6)
    assert 40 * stats.los_doppler == pytest.approx(expected.shifts[0, 0, 0] * (share < 1))

    roots = np.sqrt(share * stats.link_powers)
    kronecker = np.einsum("ai,bj,ab,ij->aibj", roots, roots, stats.rx_corr, stats.tx_corr)
    for end in "aibi->ab", "aiaj->ij":
        np.testing.assert_allclose(
            np.einsum(end, kronecker), np.einsum(end, scatter.sum(0)), atol=1e-5
        )
    powers = np.einsum("naiai->n", scatter).real / los.size
    powers[0] += 1 - share
    np.testing.assert_allclose(stats.powers, powers if channel.delay_spread else [1], rtol=1e-5)


def test_a_long_run_does_not_drift():
    """Each ray's shift is kept in float, so 1,000 periods leave about 1e-4 of a radian."""
    channel = described("d", "T", 0, doppler=0.001, direction=45)
    h = mimosm.fading_source(channel, hold=50021, seed=1).process(21)
    np.testing.assert_allclose(
        h, Model(channel).gains(1, 0, 50021 * np.arange(21)).sum(1), atol=5e-4
    )


def test_the_uplink_is_the_transpose():
    down, up = (described("d", "T", doppler=0.01, uplink=way) for way in (False, True))
    assert up.gain == down.gain
    for doppler in 0, 0.01:
        h, back = (
            mimosm.fading_source(way.with_doppler(doppler), seed=4).process(50)
            for way in (down, up)
        )
        np.testing.assert_allclose(back, h.swapaxes(1, 2), atol=1e-6)


def test_the_block_passes_a_signal_along_every_ray():
    channel = described("d", "T", 3e-7, doppler=2e4, direction=50, samp_rate=1e7)
    expected, times = Model(channel), np.arange(400) / 1e7
    frequencies = 1e7 * np.linspace(-0.3, 0.25, 8)  # a tone for each antenna
    tx = np.exp(2j * np.pi * np.outer(frequencies, times))
    rx, csi = mimosm.cdl_channel(channel, seed=7).process(tx.astype(np.complex64))
    h = expected.channel(7, 0, times, frequencies)
    late = np.exp(-2j * np.pi * frequencies * channel.latency / 1e7)
    reference = np.einsum("tiai,it->at", h, late[:, None] * tx)
    np.testing.assert_allclose(rx[:, 80:], reference[:, 80:], atol=5e-3)
    np.testing.assert_array_equal(csi, mimosm.fading_source(channel, seed=7).process(400))


def test_the_snr_is_the_one_asked_for():
    channel = described("b", "T", samp_rate=3e7)
    tx = gaussian(np.random.default_rng(0), 8, 20000) / np.float32(np.sqrt(8))
    clean, noisy = (mimosm.cdl_channel(channel, var, 10).process(tx)[0] for var in (0, 0.25))
    assert_mean(np.mean(abs(clean[:, 100:].reshape(4, -1, 10)) ** 2, axis=(0, 2)), 1)
    assert_mean(abs(noisy - clean).ravel() ** 2, 0.25)


def test_a_new_doppler_takes_over_without_a_jump():
    channel = described("d", "X", 0, doppler=0.002, direction=120)
    source, block = mimosm.fading_source(channel, 5), mimosm.cdl_channel(channel, hold=5)
    tx = np.zeros((8, 200), np.complex64)
    times = np.r_[5 * np.arange(40), 200 + 15 * np.arange(40)]
    expected = Model(channel).gains(0, 0, times).sum(1)
    for fader, run in (source, lambda: source.process(40)), (block, lambda: block.process(tx)[1]):
        slow = run()
        fader.set_doppler(0.006)
        np.testing.assert_allclose(np.r_[slow, run()], expected, atol=1e-4)
        fader.set_doppler(0)
        np.testing.assert_array_equal(run(), draws(channel, 120)[80:])

    grid = mimosm.pilot_grid.preamble(8, 9)
    changed = mimosm.grid_fading_source(grid, channel.with_doppler(0))
    changed.set_doppler(0.002)
    np.testing.assert_array_equal(
        changed.process(3), mimosm.grid_fading_source(grid, channel).process(3)
    )


def test_the_nearest_statistics_improve_an_estimate():
    channel = cdl("c", panel(1, 4, pattern="sector"), panel(1, 2, (0, 90)), 3e-7, doppler=100)
    grid, noise_var, frames = mimosm.pilot_grid.lte(4, 2), 0.1, 100
    h = mimosm.grid_fading_source(grid, channel).process(frames)
    tx = mimosm.pilot_insert(grid).process(np.zeros((4, frames * grid.n_data), np.complex64))
    rx = mimosm.apply_channel(4, 4, noise_var).process(tx, h)
    true = h.reshape(frames, -1, 4, 4)[:, grid.data_mask.ravel()].reshape(frames, -1)

    def errors(stats):
        estimate = mimosm.lmmse_estimator(grid, stats, noise_var).process(rx)[1]
        return np.mean(abs(estimate.reshape(frames, -1) - true) ** 2, axis=1)

    tdl = mimosm.channel_stats(4, 4, doppler=100, profile="tdl-c", delay_spread=3e-7)
    saved = errors(tdl) - errors(channel.stats)
    assert saved.mean() > SIGMAS * saved.std() / np.sqrt(frames)


def test_a_description_names_itself_and_travels():
    channel = described("CDL-D", "odd", doppler=0.1, direction=12, k_factor=3, zoa=(80, 5))
    assert (channel.profile, channel.direction, channel.zoa) == ("d", (12, 90), (80, 5))
    assert channel.terminal.orientation == (180, 0, 0) and panel().orientation is None
    h = mimosm.fading_source(channel).process(9)
    named = eval(repr(channel), {"cdl": cdl, "panel": panel})
    for twin in named, pickle.loads(pickle.dumps(channel)), copy.deepcopy(channel):
        assert twin == channel and hash(twin) == hash(channel)
        np.testing.assert_array_equal(mimosm.fading_source(twin).process(9), h)
    assert channel != channel.with_doppler(0.1 + 1e-15) and channel != channel.stats
    assert panel(2, 1) != panel(1, 2) == panel(1, 2, [0.0], "Isotropic")
    with pytest.raises(AttributeError):
        channel.doppler = 0


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"rows": 0}, "rows.*1 to 64"),
        ({"rows": 8, "columns": 8, "slants": (0, 90)}, "rows x columns x.*slants.*128"),
        ({"slants": ()}, "slants"),
        ({"slants": (0, 45, 90)}, "slants must be one or two"),
        ({"slants": (np.nan,)}, "slants"),
        ({"pattern": "dipole"}, "isotropic or sector"),
        ({"orientation": (0, 0)}, "bearing, downtilt, roll"),
        ({"spacing": (0.5, 0)}, "spacing .wavelengths"),
        ({"spacing": (1, 1, 1)}, "vertical, horizontal"),
    ],
)
def test_a_wrong_panel_names_the_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        panel(**options)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"profile": "f"}, "a, b, c, d or e"),
        ({"profile": "tdl-c"}, "a, b, c, d or e"),
        ({"base": 4}, "base.*panel"),
        ({"delay_spread": 100}, "delay_spread .seconds"),
        ({"delay_spread": 1e-3, "samp_rate": 1e9}, "samples"),
        ({"doppler": -1}, "doppler"),
        ({"samp_rate": 0}, "samp_rate"),
        ({"uplink": "no"}, "uplink"),
        ({"profile": "d", "k_factor": np.nan}, "k_factor"),
        ({"direction": (0, 200)}, "zenith of direction"),
        ({"direction": (1, 0, 0)}, "azimuth, zenith"),
        ({"k_factor": 3}, "profiles d and e"),
        ({"aod": 10}, "mean, spread"),
        ({"zod": (-5, 3)}, "mean of zod"),
        ({"aoa": (0, -1)}, "spread of aoa"),
    ],
)
def test_a_wrong_channel_names_the_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        cdl(**{"profile": "c", "base": panel(), "terminal": panel(), "delay_spread": 0, **options})


def test_blocks_say_which_description_they_take():
    channel, grid = described("c", "U", doppler=70), mimosm.pilot_grid.lte(4)
    with pytest.raises(ValueError, match=r"\.stats"):
        mimosm.lmmse_estimator(grid, channel, 0.1)
    with pytest.raises(ValueError, match="cdl_channel"):
        mimosm.kronecker_channel(channel)
    with pytest.raises(ValueError, match="mimosm.cdl"):
        mimosm.cdl_channel(channel.stats)
    with pytest.raises(ValueError, match="samp_rate"):
        mimosm.cdl_channel(channel)
