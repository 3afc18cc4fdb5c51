# SPDX-License-Identifier: GPL-3.0-or-later
"""Wrong parameters and arrays get a ValueError that names them."""
import numpy as np
import pytest
from gnuradio import mimosm
from support import gaussian

STATS = mimosm.channel_stats(2, 2)
DETECTOR = {"codebook": "smx-2tx-qpsk", "n_rx": 2, "soft": True}
Grid = mimosm.pilot_grid
LTE, PREAMBLE = Grid.lte(), Grid.preamble(2, 1, 8)
FRAMED = {"grid": LTE, "stats": STATS, "noise_var": 1}
THP = {"n_tx": 2, "n_rx": 2, "modulation": "qpsk"}
DOWNLINK = {"users": 2, "modulation": "qpsk"}
DESIGN = {"codebook": "alamouti-qpsk", "stats": STATS, "noise_var": 1}
REJECTER = {"grid": LTE, "n_rx": 2, "noise_var": 1}
BURSTS = {"format": mimosm.burst_format.single_carrier(2), "n_rx": 2}
VALID = {
    mimosm.burst_detector: BURSTS,
    mimosm.phase_tracker: BURSTS,
    mimosm.symbol_sampler: BURSTS,
    mimosm.header_parser: BURSTS,
    mimosm.header_insert: {"format": BURSTS["format"]},
    mimosm.pulse_shaper: {"format": BURSTS["format"]},
    mimosm.noise_estimator: {"grid": LTE, "n_rx": 2},
    mimosm.burst_shaper: {"n_tx": 1, "length": 9},
    mimosm.evm_meter: {"codebook": "alamouti-qpsk", "n_rx": 1, "uses": 2},
    mimosm.packet_framer: {"capacity": 999},
    mimosm.packet_deframer: {"capacity": 999},
    mimosm.impairments: {"antennas": 2},
    mimosm.sttc_encoder: {"code": "qpsk-8-pcsi"},
    mimosm.sttc_decoder: {"code": "qpsk-8-pcsi", "n_rx": 1},
    mimosm.interleaver: {"n_tx": 1, "length": 2},
    mimosm.deinterleaver: {"n_tx": 1, "n_rx": 1, "length": 2, "variances": True},
    mimosm.antenna_weights: {"stats": STATS, "noise_var": 1},
    mimosm.optimum_receiver: {**FRAMED, "code": "qpsk-4-stc1", "grid": Grid.preamble(2)},
    mimosm.stats_estimator: FRAMED,
    mimosm.irc_receiver: REJECTER,
    mimosm.irc_preprocessor: REJECTER,
    mimosm.rb_receiver: {**REJECTER, "neighbour": Grid.lte(cell_id=1)},
    mimosm.demapper: {"codebook": "smx-1tx-qpsk", "soft": True},
    mimosm.thp_precoder: THP,
    mimosm.thp_receiver: {**THP, "soft": True},
    mimosm.vblast_detector: DETECTOR,
    mimosm.thp_downlink: {**DOWNLINK, "n_tx": 2},
    mimosm.thp_user: {**DOWNLINK, "user": 0, "soft": True},
    mimosm.thp_isi_precoder: {"taps": [1], "modulation": "qpsk"},
    mimosm.thp_isi_receiver: {"taps": [1], "modulation": "qpsk", "soft": True},
    mimosm.matrix_precoder: {"n_tx": 2, "streams": 1},
    mimosm.linear_precoder: {"n_tx": 2, "n_rx": 2},
    mimosm.mean_feedback_precoder: DESIGN,
    mimosm.covariance_precoder: {**DESIGN, "fft_size": 8},
    mimosm.effective_channel: {"n_tx": 2, "n_rx": 2, "streams": 1},
    mimosm.switch_precoder: {"stats": STATS, "noise_var": 1},
    mimosm.switch_receiver: {"stats": STATS, "noise_var": 1, "soft": True},
    mimosm.precoder_codebook: {"n_tx": 2, "streams": 1},
    mimosm.csi_feedback: {"n_tx": 2, "n_rx": 2},
    mimosm.feedback_follower: {"n_tx": 2, "n_rx": 2},
    mimosm.frequency_shift: {"shifts": [0.1]},
    mimosm.pilot_grid: {"pilots": np.eye(3, 2)[:, None], "data_mask": [[0], [0], [1]]},
    mimosm.pilot_insert: {"grid": LTE},
    mimosm.ofdm_modulator: {"n_tx": 1, "fft_size": 8, "prefix": 0},
    mimosm.ofdm_demodulator: {"n_rx": 1, "fft_size": 8, "prefix": 0},
    mimosm.grid_fading_source: {"grid": LTE, "stats": STATS},
    mimosm.lmmse_estimator: FRAMED,
    mimosm.ls_estimator: {"grid": LTE, "n_rx": 2},
    mimosm.reduced_rank_estimator: {"grid": PREAMBLE, "n_rx": 2, "taps": 2, "tx_order": 1},
    mimosm.robust_ml_detector: {**FRAMED, "codebook": "ssk-2tx", "soft": True},
    mimosm.ostbc_combiner: {**DETECTOR, "codebook": "alamouti-qpsk"},
    mimosm.cbdfb_receiver: DETECTOR,
    mimosm.dsm_encoder: {"n_tx": 2},
    mimosm.dsm_detector: {"n_tx": 2, "n_rx": 1},
    mimosm.beam_selector: {"n_tx": 2},
    mimosm.bit_source: {},
    mimosm.mapper: {"codebook": "ssk-2tx"},
    mimosm.error_rate: {},
    mimosm.kronecker_channel: {"stats": STATS, "fft_size": 8},
    mimosm.fading_source: {"stats": STATS, "fft_size": 8},
    mimosm.apply_channel: {"n_tx": 2, "n_rx": 2},
    mimosm.ml_detector: DETECTOR,
    mimosm.sphere_detector: DETECTOR,
    mimosm.kbest_detector: DETECTOR,
    mimosm.ep_detector: DETECTOR,
    mimosm.fec_encoder: {"capacity": 999},
    mimosm.fec_decoder: {"capacity": 999},
    mimosm.measured_source: {"file": np.eye(2)},
    mimosm.linear_detector: DETECTOR,
}
WRONG = {
    "codebook": [None, "qam", STATS],
    "stats": [None, "eva"],
    "n_tx": [0, 65, -1, 2**40],
    "n_rx": [0, 65, "2"],
    "noise_var": [-1, np.nan, np.inf, 1j, None],
    "hold": [-1, 1.5, 2**31, np.nan],
    "seed": [-1, 2**64, 0.5],
    "soft": ["no", None],
    "symbols": ["no", True],
    "llr_scale": [0, np.nan],
    "llr_clip": [0, -1, np.nan],
    "method": ["ml", 1],
    "fft_size": [-1, 65537],
    "subcarriers": [[8], [-5], [0.5], 3, range(-4, 5)],
    "bits_per_codeword": [0, 65537],
    "period": [0],
    "window": [-1],
    "remove_latency": ["no"],
    "pilots": [None, np.ones((3, 2)), np.eye(3, 2)[:, None] * np.nan, np.eye(3, 2)[:, None] * 1e9],
    "data_mask": [None, [0, 0, 1], [[0], [0], [2]], [[1], [0], [1]]],
    "subcarrier_spacing": [-1, np.nan],
    "symbol_time": [0, np.inf],
    "span": [0, 65],
    "order": ["space", 0],
    "grid": [None, "lte", STATS],
    "prefix": [-1, 9, [], [1, 9], 0.5, [[1]], None],
    "delay": [9, np.nan],
    "frames": [0, 4097],
    "keep_pilots": ["no"],
    "noise_frames": [0],
    "model_frames": [0],
    "reports": ["no"],
    "interpolation": ["cubic"],
    "metric": ["ml", None],
    "taps": [0, 9],
    "tx_order": [0, 3],
    "time_order": [0, 2],
    "rx_order": [-1, 3],
    "blocks": [0, 65],
    "iterations": [-1, 101],
    "start": [0.6, np.nan],
    "block": [0, 65537, 1.5],
    "passes": [-1, 101],
    "mode": ["em", None],
    "track_phase": ["no"],
    "modulation": ["", "16qam", "3psk", "bpsk-", "bpsk-qpsk-bpsk", 4],
    "words": [0, 65537],
    "streams": [0, 3],
    "offset": [2, np.nan],
    "ordering": ["best", None],
    "filter_bits": [1, 17],
    "wrap_all": ["no"],
    "known_hold": [-1, 0.5],
    "feedback": ["csi", None],
    "users": [0, 17],
    "user": [-1, 2],
    "sweeps": [-1],
    "design_only": ["no"],
    "correlation": [1.1, np.nan],
    "error_var": [-1, np.inf],
    "rule": ["best", None],
    "size": [1, 4097],
    "distance": ["euclid"],
    "phases": [[0], [0, 0.5], 1],
    "bits": [-1, 17],
    "group": [0, 2],
    "interpolate": ["no", True],
    "shifts": [[], [0.6], [np.nan], 0.1],
    "samp_rate": [0, np.nan],
    "loading": ["auto"],
    "whiten": ["no"],
    "neighbour": [None, LTE, Grid.lte(2, 2, 1), Grid.lte(cell_id=3)],
    "interferer_var": [-1, np.nan],
    "width": [0, 5, 4],
    "outputs": [1, 3],
    "code": [None, "qpsk-9-pcsi", STATS],
    "packet": [0, 65537, 1.5],
    "weighted": ["no"],
    "length": [0, 2**22],
    "depth": [0, 2**22],
    "variances": ["no"],
    "rank": [-1, 129],
    "trained": ["no"],
    "debias": ["no"],
    "format": [None, LTE],
    "threshold": [0, 1],
    "max_offset": [-1, 0.3],
    "phase": ["free"],
    "track_clock": ["no"],
    "backoff_db": [-1, np.nan],
    "padding": [-1, 2**23],
    "length_tag": [None],
    "uses": [0, 3],
    "capacity": [0, 9, 2**25],
    "coding": ["1/3", 0.5],
    "mtu": [0, 65532],
    "antennas": [0, 65],
    "frequency_offset": [0.6, [0, 0, 0], None],
    "clock_ppm": [1e5, np.nan],
    "phase_noise": [-1],
    "gains_db": [np.inf, [[1], [2]]],
    "skews": [-1, [0, 5000]],
    "phase_hold": [-1],
    "iq_gain_db": [21],
    "iq_phase": [46],
    "dc": [np.nan, [1], "0"],
    "clip": [-1],
    "drop_period": [-1],
    "drop_length": [1],
    "independent": ["no"],
    "priors": ["no"],
    "max_nodes": [0],
    "k": [0, 1025],
    "damping": [1, np.nan],
    "file": [None, ["a"]],
    "axes": [3, "rx", "rx,rx"],
    "variable": [3],
    "normalise": ["no"],
}
ESTIMATED = [-1, np.nan, 1j, "0.1", [1], [1, -1], np.eye(3), [[1, 0.5], [0, 1]], np.ones((2, 3))]
OWN_WRONG = {
    (mimosm.ep_detector, "iterations"): [0, 1001],
    (mimosm.impairments, "phases"): [np.nan, [1, 2, 3]],
    (mimosm.burst_shaper, "length"): [0, 2**24],
    (mimosm.packet_deframer, "streams"): [-1, 65],
    (mimosm.optimum_receiver, "method"): ["zf", None],
    (mimosm.pilot_grid, "subcarriers"): [[0, 1], [0.5], [70000], 3],
    (mimosm.lmmse_estimator, "noise_var"): ESTIMATED,
    (mimosm.robust_ml_detector, "noise_var"): ESTIMATED,
    (mimosm.lmmse_estimator, "stats"): [None, "eva", [], [STATS, None], [STATS] * 257],
    (mimosm.beam_selector, "n_rx"): [-1, 65],
    (mimosm.precoder_codebook, "stats"): ["eva", mimosm.channel_stats(3, 1)],
    (mimosm.irc_receiver, "prefix"): [0, 1025],
    (mimosm.irc_receiver, "window"): [-1, 17],
    (mimosm.irc_preprocessor, "words"): [
        4,
        np.ones((1, 2, 2)),
        np.ones((1, 3, 2)),
        np.ones((0, 2, 2)),
    ],
    (mimosm.csi_feedback, "delay"): [-1, 2**30],
    (mimosm.linear_precoder, "streams"): [-1, 1, 3],
    (mimosm.feedback_follower, "streams"): [-1, 3],
}
for block in VALID:
    if block.__name__.startswith("thp"):
        OWN_WRONG[block, "modulation"] = ["", "bpsk", "8psk", "2048qam", "12qam", 4]
        OWN_WRONG[block, "pilots"] = [0, 257]
        OWN_WRONG[block, "taps"] = [[], [0, 1], [1, np.nan], [[1]], np.ones(4097)]
    if "subcarriers: object = 1" in block.__init__.__doc__:
        OWN_WRONG[block, "subcarriers"] = [0, 65537, [1]]
for block in (mimosm.matrix_precoder, mimosm.csi_feedback, mimosm.feedback_follower):
    OWN_WRONG[block, "codebook"] = ["ssk-2tx", mimosm.precoder_codebook(3, 1)]


@pytest.mark.parametrize("make", VALID, ids=lambda make: make.__name__)
def test_every_parameter_is_checked(make):
    signature = make.__init__.__doc__.splitlines()[0]
    names = [part.split(":")[0] for part in signature.split(", ")[1:]]
    assert names
    for name in names:
        for value in OWN_WRONG.get((make, name)) or WRONG[name]:
            with pytest.raises(ValueError, match=name):
                make(**{**VALID[make], name: value})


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
