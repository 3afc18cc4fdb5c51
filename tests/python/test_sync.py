# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's parts: impairments, burst detection, tracking and noise."""
import numpy as np
import pmt
import pytest
from air import PATHS, SAMP_RATE, bursts, clocks, faded, unitary
from gnuradio import mimosm
from support import assert_mean, gaussian, ports, run_block, tag

Format = mimosm.burst_format
OFDM, CARRIER = Format.ofdm(2), Format.single_carrier(2)
BOOK = "smx-2tx-qpsk"


def sent(rng, form=OFDM, count=6, padding=64):
    return bursts(BOOK, form, [rng.bytes(20) for _ in range(count)], padding=padding)


def found(form, rx, **options):
    detector = mimosm.burst_detector(form, len(rx), **options)
    frames = detector.process(rx, True)
    return frames, detector.found()


def test_the_impairments_follow_their_equations(isa):
    tones, time = np.array([[0.42], [-0.13]]), np.arange(30000)
    block = mimosm.impairments(
        2,
        [1e3, -3e3],
        300,
        0,
        [6, -3],
        [0, 70],
        [0.3, 41],
        0,
        1,
        5,
        0.1j,
        1.5,
        7000,
        123,
        samp_rate=1e6,
    )
    out = block.process(np.exp(2j * np.pi * tones * time))
    ticks = np.arange(out.shape[1]) + np.arange(out.shape[1]) // 7000 * 123
    turns = (
        tones * (ticks * 1.0003 - 16 - [[0.3], [41]])
        + np.outer([1e-3, -3e-3], ticks)
        + [[0], [70 / 360]]
    )
    x = 10 ** np.array([[6 / 20], [-3 / 20]]) * np.exp(2j * np.pi * turns)
    q = 10 ** (1 / 20) * (x.imag * np.cos(np.radians(5)) + x.real * np.sin(np.radians(5))) + 0.1
    expected = np.clip(x.real, -1.5, 1.5) + 1j * np.clip(q, -1.5, 1.5)
    assert ticks[-1] == int(29999.999 / 1.0003)
    np.testing.assert_allclose(out[:, 80:], expected[:, 80:], atol=2 * 10 ** (-50 / 20))


def test_phase_noise_is_a_random_walk_and_phases_jump():
    ones = np.ones((2, 40016))
    steps = np.diff(
        np.unwrap(
            np.angle(
                mimosm.impairments(2, phase_noise=0.01, independent=True).process(ones)[:, 16::10]
            )
        )
    )
    assert_mean(np.transpose([*steps**2 * 1e3, np.prod(steps, axis=0) * 1e3]), [1, 1, 0])
    assert np.array_equal(*mimosm.impairments(2, phase_noise=0.01).process(ones))
    held = mimosm.impairments(2, phase_hold=20).process(ones)[:, 16:].reshape(2, -1, 20)
    assert np.all(held == held[..., :1])
    assert_mean(np.transpose([*held[..., 0], held[0, :, 0] * held[1, :, 0].conj()]), 0)


@pytest.mark.parametrize(
    "make",
    [
        lambda: mimosm.impairments(
            2, 0.01, -900, 0.01, 0, 0, [0, 2.5], 999, drop_period=5000, drop_length=40000
        ),
        lambda: mimosm.impairments(2, clock_ppm=900),
        lambda: mimosm.burst_detector(OFDM, 2),
    ],
)
@pytest.mark.parametrize("max_items", [10**7, 37, 1])
def test_the_scheduler_and_any_chunks_give_what_process_gives(make, max_items, rng):
    rx = faded(sent(rng, count=30), 2, 8, 0)[:, :-64]
    block = make()
    expected = block.process(rx, True)
    block.reset()
    parts = np.hsplit(rx, np.sort(rng.integers(rx.shape[1], size=300)))
    assert np.array_equal(
        np.hstack([*map(block.process, parts), block.process(rx[:, :0], True)]), expected
    )
    block.reset()
    for end, array in zip(
        run_block(block, ports(rx), ports(expected), max_items=max_items), expected
    ):
        assert array.size > 9000 and np.array_equal(end.data(), array)


@pytest.mark.parametrize(
    "form",
    [
        OFDM,
        CARRIER,
        Format.ofdm(2, 3, 96, 7, in_turn=True, guard=9, repeats=5),
        Format.ofdm(2, 2, 1024, 72),
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "offset, gains_db", [(0, 0), (0.039, [-120, -80]), (-0.0234375, [130, 120])]
)
def test_the_detector_finds_time_and_frequency_at_any_gain(form, offset, gains_db, rng, isa):
    tx = np.pad(sent(rng, form), ((0, 0), (1234, 0)))
    noisy = unitary(rng, 2, 2) @ tx + 0.1 * gaussian(rng, *tx.shape)
    frames, bursts_found = found(
        form, mimosm.impairments(2, offset, gains_db=gains_db).process(noisy)
    )
    assert [b["start"] for b in bursts_found] == list(1234 + 32 + np.arange(6) * (form.length + 80))
    assert [b["frequency_offset"] for b in bursts_found] == pytest.approx([offset] * 6, abs=6e-5)
    assert 0.5 < np.mean(np.abs(frames) ** 2) < 2.5


def test_antennas_combine_and_a_dead_one_does_no_harm(rng):
    tx = sent(rng, count=100)
    rx = unitary(rng, 8, 2) @ tx + 10 ** (7 / 20) * gaussian(rng, 8, tx.shape[1])
    together, alone = (len(found(OFDM, rx[:count], threshold=0.15)[1]) for count in (8, 1))
    assert together == 100 > alone
    rx = np.vstack([faded(tx, 1, 20, 0), np.zeros_like(tx[0]), np.full_like(tx[0], np.nan)])
    assert len(found(OFDM, rx)[1]) == 100


@pytest.mark.parametrize("n", [2, 4, 8])
@pytest.mark.parametrize("in_turn", [False, True])
def test_each_antenna_may_hear_one_transmitter_as_over_cables(n, in_turn, rng):
    form = mimosm.burst_format.ofdm(n, in_turn=in_turn)
    tx = bursts(f"smx-{n}tx-qpsk", form, [rng.bytes(20) for _ in range(9)])
    starts = [burst["start"] for burst in found(form, tx + 0.03 * gaussian(rng, *tx.shape))[1]]
    assert starts == list(16 + (form.length + 80) * np.arange(9))


def test_tags_follow_their_samples_and_time_is_kept(rng):
    tx, start = sent(rng, count=3), 32 + 2 * (OFDM.length + 80)
    radio = mimosm.impairments(2, samp_rate=SAMP_RATE, drop_period=3000, drop_length=500)
    marks = {port: [tag(100, "kept"), tag(start + 900, "kept")] for port in (0, 1)}
    sinks = run_block(radio, ports(tx), ports(tx), marks)
    assert sorted((t.offset, str(t.key)) for t in sinks[1].tags()) == [
        (0, "rx_time"),
        (116, "kept"),
        (3000, "rx_time"),
        (start + 416, "kept"),
        (6000, "rx_time"),
    ]
    rx = [np.array(end.data(), np.complex64) for end in sinks]
    detector = mimosm.burst_detector(OFDM, 2, samp_rate=SAMP_RATE)
    end = run_block(detector, [np.pad(x, (0, 999)) for x in rx], ports(tx), {0: sinks[0].tags()})[0]
    about = [pmt.to_python(t.value) for t in end.tags() if str(t.key) == "frame_start"]
    assert about[-1]["rx_time"] == pytest.approx((0, start / SAMP_RATE))
    assert [t.offset for t in end.tags() if str(t.key) == "kept"] == [
        116 - 32 + 8,
        2 * OFDM.length + 916 + 8,
    ]


def test_the_shaper_scales_limits_and_tags(rng):
    tx = 3 * gaussian(rng, 2, 2000)
    tx[0, 5] = np.nan
    shaper, time = mimosm.burst_shaper(2, 1000, 6, 40, "burst"), tag(1000, "tx_time", (5, 0.25))
    sinks = run_block(shaper, ports(tx), ports(tx), {0: [time]})
    out = np.array([end.data() for end in sinks]).reshape(2, 2, 1050)
    scaled = np.nan_to_num(tx * 10**-0.3).reshape(2, 2, 1000)
    np.testing.assert_allclose(out[..., 10:1010], scaled / np.maximum(np.abs(scaled), 1), atol=2e-4)
    assert np.abs(out).max() < 1 and not out[..., :10].any() and not out[..., 1010:].any()
    seen = {(t.offset, str(t.key)): t.value for t in sinks[0].tags()}
    assert sorted(seen) == [
        (0, "burst"),
        (0, "tx_sob"),
        (1049, "tx_eob"),
        (1050, "burst"),
        (1050, "tx_sob"),
        (1050, "tx_time"),
        (2099, "tx_eob"),
    ]
    assert pmt.is_integer(seen[0, "burst"]) and pmt.to_long(seen[0, "burst"]) == 1050


def tracked(form, rx, **options):
    frames, _ = found(form, rx)
    grid = mimosm.ofdm_demodulator(len(rx), form.fft_size, form.prefixes, form.grid).process(frames)
    return mimosm.phase_tracker(form, len(rx), **options).process(grid)


def evm_db(form, rx, csi, *_):
    scaled = mimosm.noise_estimator(form.grid, len(rx)).process(rx, csi)[:2]
    payload = mimosm.header_parser(form, len(rx)).process(*scaled)[:2]
    soft = mimosm.ml_detector(BOOK, len(rx), soft=True).process(*payload)
    return mimosm.evm_meter(BOOK, len(rx), form.payload).process(*payload, soft).mean()


@pytest.mark.parametrize("symbols, ppm", [(24, 40), (24, -40), (900, 40)])
def test_the_tracker_follows_the_clock(symbols, ppm, rng, isa):
    form = Format.ofdm(2, symbols)
    tx = sent(rng, form, 12)
    rx = clocks(2, ppm).process(unitary(rng, 2, 2) @ tx)
    rx = rx + 10**-1.5 * gaussian(rng, *rx.shape)
    outputs = tracked(form, rx)
    assert outputs[2].mean() == pytest.approx(ppm, abs=1.5)
    assert evm_db(form, *outputs) < -28 < -22 < evm_db(form, *tracked(form, rx, track_clock=False))


def test_each_oscillator_is_followed(rng, isa):
    form = Format.ofdm(2, in_turn=True)
    tx = mimosm.impairments(2, [1e-4, -1e-4], phase_noise=0.002, independent=True).process(
        sent(rng, form, 20)
    )
    rx = unitary(rng, 4, 2) @ tx + 10**-1.5 * gaussian(rng, 4, tx.shape[1])
    assert (
        evm_db(form, *tracked(form, rx, phase="independent"))
        < -26
        < -10
        < evm_db(form, *tracked(form, rx))
    )


def test_smoothing_beats_least_squares(rng):
    """Without offsets the true channel is that of the noiseless training."""
    form, noise_var = OFDM, 0.1
    framed = mimosm.pilot_insert(form.grid).process(np.zeros((2, 200 * form.grid.n_data)))
    profile = mimosm.delay_profile(np.array(PATHS.delays) * SAMP_RATE + 4, PATHS.powers_db)
    true = mimosm.grid_fading_source(
        form.grid, mimosm.channel_stats(2, 2, profile=profile)
    ).process(200)
    rx = mimosm.apply_channel(2, 2, noise_var).process(framed, true)
    back, csi, *_ = mimosm.phase_tracker(form, 2, "fixed", False).process(rx)
    assert (
        np.allclose(back, rx, atol=1e-5) and np.mean(np.abs(csi - true) ** 2) < 0.3 * noise_var / 2
    )


def test_each_antennas_noise_is_measured(rng, isa):
    grid, deviations = mimosm.pilot_grid.lte(2, 6), np.array([[0.01], [1], [300]])
    framed = mimosm.pilot_insert(grid).process(gaussian(rng, 2, 50 * grid.n_data))
    csi = gaussian(rng, 50 * grid.size, 3, 2)
    rx = mimosm.apply_channel(2, 3).process(framed, csi) + deviations * gaussian(rng, 3, len(csi))
    rx[0, grid.pilot_elements[3]] = np.nan
    data, scaled, snr_db = mimosm.noise_estimator(grid, 3).process(rx, csi)
    frames = np.arange(50)[:, None] * grid.size + grid.data_elements
    gains = (data / rx[:, frames.ravel()]).real
    np.testing.assert_allclose(scaled, csi[frames.ravel()] * gains.T[..., None], rtol=1e-5)
    assert_mean((gains[:, :: grid.n_data] * deviations).T ** -2.0, 1)
    assert np.mean(snr_db) == pytest.approx(10 * np.log10(1e4 / 3), abs=0.3)


def test_the_sampler_undoes_the_shaper_at_any_skew(rng, isa):
    symbols = mimosm.pilot_insert(CARRIER.grid).process(
        1j ** rng.integers(4, size=(2, CARRIER.grid.n_data))
    )
    tx = mimosm.pulse_shaper(CARRIER).process(symbols)
    spectrum = np.abs(np.fft.fft(tx[0])) ** 2
    assert spectrum[np.abs(np.fft.fftfreq(len(spectrum))) > 1.4 / 8].sum() < 1e-4 * spectrum.sum()
    late = mimosm.impairments(2, clock_ppm=100, skews=[0.4, 2.3]).process(
        np.pad(tx, ((0, 0), (0, 20)))
    )
    back, clock_ppm = mimosm.symbol_sampler(CARRIER, 2).process(late[:, 17 : 17 + CARRIER.length])
    assert np.mean(np.abs(back - symbols) ** 2) < 1e-3 and clock_ppm[0] == pytest.approx(
        100, abs=25
    )


def test_the_evm_is_each_streams(rng):
    bits = rng.integers(2, size=4 * 5000)
    tx, csi = mimosm.mapper(BOOK).process(bits), 1e3 * np.tile(
        unitary(rng, 3, 2) @ [[1, 0.5], [0, 1]], (5000, 1, 1)
    )
    errors = gaussian(rng, 2, 5000) * [[0.1], [0.01]]
    evm = mimosm.evm_meter(BOOK, 3, 5000).process(
        mimosm.apply_channel(2, 3).process(tx + errors, csi), csi, 2.0 * bits - 1
    )
    assert evm[0] == pytest.approx(
        10 * np.log10(2 * np.mean(np.abs(errors) ** 2, axis=1)), abs=0.01
    )


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (lambda: Format.ofdm(17), "n_tx"),
        (lambda: Format.ofdm(2, 2000), "data_symbols"),
        (lambda: Format.ofdm(2, prefix=40), "prefix"),
        (lambda: Format.ofdm(2, guard=8), "guard"),
        (lambda: Format.ofdm(2, repeats=1), "repeats"),
        (lambda: Format.ofdm(2, subcarriers=range(20, 0, -1)), "must rise"),
        (lambda: Format.ofdm(2, pilots=[0, 5]), "not among the subcarriers"),
        (lambda: Format.ofdm(2, pilots=[-7, 57]), "twice"),
        (lambda: Format.ofdm(2, training=[1] * 51), "list of 52 numbers"),
        (lambda: Format.ofdm(2, training=[0] * 52), "magnitude"),
        (lambda: Format.single_carrier(2, samples_per_symbol=2), "samples_per_symbol"),
        (lambda: Format.single_carrier(2, training=[1] * 9), "length of training"),
        (lambda: mimosm.pulse_shaper(OFDM), "single carrier"),
        (lambda: mimosm.header_insert(Format.ofdm(2, header_symbols=1)), "header of format"),
        (lambda: mimosm.impairments(2, drop_length=5), "without a drop_period"),
    ],
)
def test_what_cannot_work_names_its_cause(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
