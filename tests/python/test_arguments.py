# SPDX-License-Identifier: GPL-3.0-or-later
"""Wrong parameters and arrays get a ValueError that names them."""
import numpy as np
import pytest
from argument_cases import LTE, PREAMBLE, STATS, Grid, check_every_parameter
from block_cases import BLOCKS
from gnuradio import mimosm
from support import gaussian


@pytest.mark.parametrize(
    "make", [make for make in BLOCKS if not issubclass(make, mimosm.frame_block)]
)
def test_what_is_no_frame_block_checks_its_parameters_too(make):
    check_every_parameter(BLOCKS[make])


def test_numpy_scalars_and_whole_floats_are_accepted():
    channel = mimosm.apply_channel(np.int8(1), 1.0, np.float32(0), 1e3, np.uint64(2**64 - 1))
    assert channel.process(np.ones(1001), [[[2]], [[3]]])[0, -2:].tolist() == [2, 3]


def estimate(grid=LTE, stats=STATS, noise=1):
    return mimosm.lmmse_estimator(grid, stats, noise)


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (lambda: mimosm.linear_detector("smx-4tx-qpsk", 3, method="zf"), "n_rx must be from 4"),
        (
            lambda: mimosm.linear_detector("smx-4tx-qpsk", 3, noise_var=0),
            "noise_var must be above 0",
        ),
        (
            lambda: mimosm.ml_detector("ssk-2tx", 1, noise_var=0, soft=True),
            "noise_var must be above 0",
        ),
        (
            lambda: mimosm.kronecker_channel(mimosm.channel_stats(1, 1, doppler=70)),
            "half of samp_rate",
        ),
        (lambda: mimosm.fading_source(STATS, subcarriers=[1]), "fft_size"),
        (lambda: estimate(Grid(0 * LTE.pilots, LTE.data_mask)), "no pilots, so it cannot identify"),
        (lambda: estimate(Grid(LTE.pilots * [1, 0], LTE.data_mask)), "antenna 1 sends no pilot"),
        (
            lambda: estimate(Grid(LTE.pilots @ [[1, 2], [1, 2]], LTE.data_mask)),
            "cannot identify.*rank 1",
        ),
        (lambda: estimate(noise=[[1, 2], [2, 1]]), "positive semi-definite.*-1"),
        (lambda: estimate(Grid.lte(4)), "stats has 2 transmit antennas.*grid has 4"),
        (
            lambda: estimate(stats=[STATS, mimosm.channel_stats(2, 3)]),
            "model 1 .* 3 receive antennas",
        ),
        (
            lambda: estimate(PREAMBLE, mimosm.channel_stats(2, 2, profile="eva")),
            "subcarrier_spacing",
        ),
        (lambda: estimate(PREAMBLE, STATS.with_doppler(70)), "symbol_time is in seconds"),
        (lambda: estimate(Grid.preamble(2), noise=None), "noise_var cannot be estimated"),
        (lambda: estimate(Grid.preamble(2)).set_noise_var(None), "noise_var cannot be estimated"),
        (lambda: estimate(Grid.preamble(2, 0)), "keep_pilots"),
        (
            lambda: mimosm.lmmse_estimator(Grid.lte(2, 100), STATS, 1, window=600),
            "window takes 1200",
        ),
        (lambda: mimosm.ls_estimator(LTE, 2).set_noise_var(None), "a number for least squares"),
        (
            lambda: mimosm.ls_estimator(
                Grid([[[1, 1], [0, 0]], [[0, 0], [1, -1]]], [[0, 1], [1, 0]]), 1
            ),
            "cannot identify the channel by least squares",
        ),
        (
            lambda: mimosm.robust_ml_detector("esm-4tx8b", LTE, STATS, 1),
            "4 transmit antennas.*grid has 2",
        ),
        (lambda: mimosm.robust_ml_detector("smx-2tx-128qam", LTE, STATS, 1), "at most 4096"),
        (
            lambda: mimosm.robust_ml_detector("alamouti-qpsk", Grid.psam(2, 7), STATS, 1),
            "5 data elements",
        ),
        (lambda: mimosm.reduced_rank_estimator(LTE, 2, 1, 1), "orthogonal pilots"),
        (lambda: mimosm.pilot_insert(Grid.preamble(2, 0)), "no data element"),
        (lambda: mimosm.ofdm_modulator(2, 8, 0, [-1, 7]), "bin 7 twice"),
        (lambda: mimosm.ofdm_modulator(2, 8, 0, LTE), "subcarriers .at most fft_size"),
        (lambda: mimosm.ostbc_combiner("smx-2tx-qpsk", 2), "orthogonal code"),
        (lambda: mimosm.ml_detector("alamouti-1024qam", 2), "ostbc_combiner takes it"),
        (lambda: mimosm.codebook("ostbc-2tx-r12-qpsk"), "alamouti"),
        (lambda: mimosm.codebook("alamouti"), "alamouti-qpsk"),
        (
            lambda: mimosm.cbdfb_receiver("sm-4tx-16qam", 2, mode="cluster"),
            "PSK.*soft and hard take QAM",
        ),
        (lambda: mimosm.cbdfb_receiver("esm-2tx4b", 2, mode="cluster"), "soft and hard take"),
        (lambda: mimosm.cbdfb_receiver("qsm-2tx-qpsk", 2, mode="cluster"), "soft and hard take"),
        (lambda: mimosm.cbdfb_receiver("pairs-17tx-bpsk", 2, mode="cluster"), "up to 16 antennas"),
        (
            lambda: mimosm.cbdfb_receiver("sm-16tx-bpsk", 2, 31),
            "block must be from 32.*256 or more",
        ),
        (lambda: mimosm.cbdfb_receiver("alamouti-qpsk", 2), "one slot.*lmmse_estimator"),
        (
            lambda: mimosm.cbdfb_receiver("ssk-2tx", 2, mode="cluster", track_phase=True),
            "soft or hard",
        ),
        (lambda: mimosm.cbdfb_receiver("smx-8tx-64qam", 8), "too large to search"),
        (lambda: mimosm.dsm_encoder(9), "n_tx must be from 1 to 8"),
        (lambda: mimosm.ostbc_combiner("stbcsm-4tx-bpsk", 1, symbols=True), "antenna pair"),
        (lambda: mimosm.codebook("stbcsm-8tx-qpsk"), "stbcsm-4tx-"),
        (lambda: mimosm.codebook("pairs-1tx-qpsk"), "from 2"),
        (lambda: mimosm.ml_detector("pairs-64tx-128qam", 1), "too large to search"),
        (lambda: mimosm.union_bound("ssk-2tx", 1, [1, 2], error_var=[1]), "one value for each"),
        (lambda: mimosm.union_bound("ssk-2tx", 1, 1, error_var=-1), "error_var"),
        (lambda: mimosm.union_bound("alamouti-qpsk", 1, 1, error_var=1), "one slot"),
        (lambda: mimosm.thp_precoder(3, 2, "qpsk"), "at least n_tx"),
        (lambda: mimosm.thp_precoder(2, 2, "qpsk", 0, feedback="messages"), "length of a frame"),
        (lambda: mimosm.thp_precoder(2, 2, "qpsk", 8, subcarriers=4), "for messages"),
        (lambda: mimosm.matrix_precoder(2, 2, 9, "messages", 4), "multiple of subcarriers"),
        (lambda: mimosm.linear_precoder(2, 2, hold=2, design_only=True), "leave out hold"),
        (lambda: mimosm.vblast_detector("sm-2tx-qpsk", 2), "smx with one square QAM"),
        (lambda: mimosm.channel_stats(2, 2, path_corr=2), "path_corr"),
        (
            lambda: estimate(stats=mimosm.channel_stats(2, 2, profile="eva", path_corr=0.5)),
            "path_corr",
        ),
        (lambda: mimosm.irc_receiver(LTE, 2, 1, 17), "from 1 to 16, the pilots of a frame"),
        (
            lambda: mimosm.irc_receiver(Grid(np.zeros((1, 4, 1)), [[1] * 4]), 2, 1),
            "grid has no pilots",
        ),
        (lambda: mimosm.irc_receiver(LTE, 3, 1, loading="condition"), "needs n_rx = 2"),
        (lambda: mimosm.irc_receiver(LTE, 2, 1).mse(1), "window"),
        (lambda: mimosm.irc_sinr([[1, 1]], [1, 1], 1), "assumed"),
        (lambda: mimosm.pack_subspaces(4, 4, 8), "outputs"),
        (lambda: mimosm.interferer(None), "stats"),
        (lambda: mimosm.interferer(STATS, np.nan), "sir_db"),
        (lambda: mimosm.interferer(STATS, delay=-1), "delay"),
        (lambda: mimosm.interferer(STATS, delay=1, grid=LTE), "time domain"),
        (lambda: mimosm.interferer(STATS, grid=Grid.lte(1)), "grid has 1 antennas"),
        (lambda: mimosm.interferer(STATS).process(np.ones((3, 9))), "2 antennas"),
        (lambda: Grid.lte(3), "1, 2 or 4"),
        (lambda: Grid.lte(2, 111), "resource_blocks"),
        (lambda: Grid.psam(4, 4), "spacing.* from 5"),
        (lambda: Grid.psam(2, span=3), "span is no parameter"),
        (lambda: Grid.preamble(2, 2**22, 65536), "symbols"),
        (lambda: Grid(LTE.pilots, LTE.data_mask, subcarriers=np.fft.fftfreq(12) * 12), "must rise"),
        (
            lambda: mimosm.pairwise_error_probability(LTE, STATS, 1, [0], [[1, 1]], [[1, 0]]),
            "data elements",
        ),
        (
            lambda: mimosm.pairwise_error_probability(LTE, STATS, 1, [1], [[1, 1]], [[1, 1]]),
            "distance",
        ),
        (lambda: mimosm.fading_source(STATS, fft_size=8, subcarriers=[]), "subcarriers"),
        (
            lambda: mimosm.fading_source(mimosm.channel_stats(64, 64), fft_size=2048),
            "subcarriers x n_rx x n_tx",
        ),
    ],
)
def test_parameters_that_do_not_go_together(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()


@pytest.mark.parametrize(
    "shapes, cause",
    [
        ([(3, 10)], r"takes \(rx, csi\)"),
        ([(10, 3), (5, 3, 2)], r"rx .*3 antennas.*\(10, 3\)"),
        ([(3, 10), (5, 2, 3)], r"csi .*items, 3, 2"),
        ([(3, 10), (4, 3, 2)], "csi must have 5 items.*hold=2"),
        ([(3, 10), (10, 3, 2)], "csi must have 5 items"),
        ([(30,), (5, 3, 2)], "rx"),
    ],
)
def test_wrong_arrays_lose_nothing(shapes, cause, rng):
    detector, y, csi = (
        mimosm.ml_detector("esm-2tx4b", 3, hold=2),
        gaussian(rng, 3, 9),
        gaussian(rng, 5, 3, 2),
    )
    expected = detector.process(y, csi)
    detector.reset()
    with pytest.raises(ValueError, match=cause):
        detector.process(*(np.ones(shape) for shape in shapes))
    pieces = [detector.process(y[:, :3], csi[:2]), detector.process(y[:, 3:], csi[2:])]
    assert np.array_equal(np.hstack(pieces), expected)


@pytest.mark.parametrize(
    "bits",
    [[0, 2], [-1, 1], [0.5, 1], [1j, 0], "01", np.array([255, 0], np.uint8), [[0, 1]], [np.nan, 0]],
)
def test_bits_must_be_bits(bits):
    with pytest.raises(ValueError, match="bits must"):
        mimosm.mapper("ssk-4tx").process(bits)


def test_arrays_of_any_layout_and_length(rng):
    y, csi = gaussian(rng, 2, 20), gaussian(rng, 20, 2, 2)
    detector = mimosm.ml_detector("smx-2tx-qpsk", 2)
    expected = detector.process(y, csi)
    assert np.array_equal(detector.process(np.asfortranarray(y, ">c16"), csi.tolist()), expected)
    assert np.array_equal(
        detector.process(y[:, ::2], csi[::2]), expected.reshape(20, 4)[::2].ravel()
    )
    assert detector.process(y[:, :0], csi[:0]).shape == (0,)
    for bits in ([True, False], [1.0, 0.0], [1, 0, 1]):
        assert mimosm.mapper("ssk-4tx").process(bits).ravel().tolist() == [0, 0, 1, 0]
    assert mimosm.mapper("ssk-4tx").process([]).shape == (4, 0)


def test_hold_0_does_not_silently_ignore_a_new_matrix():
    channel = mimosm.apply_channel(1, 1, hold=0)
    for csi in ([[2]], [[[2]]], np.zeros((0, 1, 1))):
        assert channel.process([1], csi) == 2
    with pytest.raises(ValueError, match="reset"):
        channel.process([1], [[3]])
    channel.reset()
    assert channel.process([1], [[3]]) == 3
