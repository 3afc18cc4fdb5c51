# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks with inputs for them, for test_promises.py. A new block has these in its own file."""
import numpy as np
from gnuradio import mimosm
from support import gaussian

JAKES = mimosm.channel_stats(2, 3, 0.5, 0.2, 1, 0.01)
EVA = mimosm.channel_stats(2, 2, doppler=1e4, profile="eva", samp_rate=7.68e6)
CROSSED = mimosm.panel(1, 1, (45, -45), "sector")
CDL = mimosm.cdl("d", CROSSED, mimosm.panel(3), 1e-7, 2e3, samp_rate=7.68e6)
LARGEST = mimosm.channel_stats(64, 64)
LTE, WIDE = mimosm.pilot_grid.lte(), mimosm.pilot_grid.lte(2, 100)
PSAM, LONG_PSAM = mimosm.pilot_grid.psam(2), mimosm.pilot_grid.psam(2, 9000, 7, symbol_time=1e-3)
SLOW = mimosm.channel_stats(2, 2, 0.3, 0.5, 1, 70, "eva", los_doppler=0.5)
PATHS = mimosm.channel_stats(2, 2, 0.3, profile="eva", samp_rate=7.68e6, path_corr=0.5)
SOUNDING = mimosm.pilot_grid.preamble(2, 2, 5)
BURST, HT40 = mimosm.pilot_grid.preamble(2, 20), mimosm.pilot_grid.ht40()
OFDM_BURST, CARRIER_BURST = mimosm.burst_format.ofdm(2, 2), mimosm.burst_format.single_carrier(2)


def bits(count):
    return lambda rng: [rng.integers(2, size=count, dtype=np.uint8)]


def two_bit_streams(count):
    return lambda rng: bits(count)(rng) + bits(count)(rng)


def signals(antennas, count, *csi_shape):
    return lambda rng: [gaussian(rng, antennas, count)] + (
        [gaussian(rng, *csi_shape)] if csi_shape else []
    )


def with_csi(others, *shape):
    return lambda rng: others(rng) + [gaussian(rng, *shape)]


def with_variances(others):
    def make(rng):
        inputs = others(rng)
        return inputs + [rng.random(inputs[-1].shape, np.float32)]

    return make


def framed_packets(rng):
    framer = mimosm.packet_framer(70000, mtu=9000)
    coded, header = map(np.concatenate, zip(*(framer.process(rng.bytes(n)) for n in (9, 9000, 9))))
    return [coded.astype(np.float32) * 2 - 1, header]


# Each makes a block and its inputs. Most inputs end in an incomplete frame or hold.
CASES = {
    "kronecker": (lambda: mimosm.kronecker_channel(JAKES, 0.1), signals(2, 20011)),
    "kronecker, hold": (lambda: mimosm.kronecker_channel(JAKES, 0.1, 7), signals(2, 20011)),
    "kronecker, long hold": (
        lambda: mimosm.kronecker_channel(JAKES, 0.1, 20000),
        signals(2, 50011),
    ),
    "kronecker, for ever": (lambda: mimosm.kronecker_channel(JAKES, 0.1, 0), signals(2, 20011)),
    "kronecker, grid": (
        lambda: mimosm.kronecker_channel(EVA, 0.1, 80, fft_size=64),
        signals(2, 20011),
    ),
    "kronecker, large grid": (
        lambda: mimosm.kronecker_channel(EVA, 0, 70000, fft_size=65536),
        signals(2, 150000),
    ),
    "kronecker, largest": (lambda: mimosm.kronecker_channel(LARGEST, 0.1, 3), signals(64, 250)),
    "cdl": (lambda: mimosm.cdl_channel(CDL, 0.1), signals(2, 20011)),
    "cdl, block fading": (
        lambda: mimosm.cdl_channel(CDL.with_doppler(0), 0.1, 80, fft_size=64),
        signals(2, 20011),
    ),
    "cdl, largest": (
        lambda: mimosm.cdl_channel(mimosm.cdl("c", *[mimosm.panel(8, 8)] * 2, 0, 1e-3), 0.1, 3),
        signals(64, 250),
    ),
    "fading_source": (lambda: mimosm.fading_source(JAKES, 5), lambda rng: [20011]),
    "fading_source, grid": (lambda: mimosm.fading_source(EVA, 99, fft_size=10000), lambda rng: [5]),
    "fading_source, for ever": (lambda: mimosm.fading_source(JAKES, 0), lambda rng: [9]),
    "fading_source, cdl": (lambda: mimosm.fading_source(CDL, 5), lambda rng: [20011]),
    "apply": (lambda: mimosm.apply_channel(2, 3, 0.1, 7), signals(2, 20011, 2859, 3, 2)),
    "apply, for ever": (lambda: mimosm.apply_channel(1, 1, 0.1, 0), signals(1, 20011, 1, 1, 1)),
    "ml": (lambda: mimosm.ml_detector("esm-4tx8b", 3), signals(3, 20011, 20011, 3, 4)),
    "ml, soft": (
        lambda: mimosm.ml_detector("esm-type3-10", 2, hold=3, soft=True),
        signals(2, 9001, 3001, 2, 4),
    ),
    "ml, for ever": (
        lambda: mimosm.ml_detector("sm-2tx-8psk", 1, hold=0),
        signals(1, 30011, 1, 1, 2),
    ),
    "linear": (
        lambda: mimosm.linear_detector("smx-2tx-16qam", 2, hold=20, soft=True),
        signals(2, 20011, 1001, 2, 2),
    ),
    "linear, symbols": (
        lambda: mimosm.linear_detector("esm-2tx6b", 3, hold=5, symbols=True),
        signals(3, 20011, 4003, 3, 2),
    ),
    "linear, largest": (
        lambda: mimosm.linear_detector("smx-64tx-1024qam", 64, hold=9, soft=True),
        signals(64, 99, 11, 64, 64),
    ),
    "sphere": (
        lambda: mimosm.sphere_detector("smx-3tx-qpsk", 3, hold=7, soft=True),
        signals(3, 9001, 1286, 3, 3),
    ),
    "kbest": (
        lambda: mimosm.kbest_detector("smx-2tx-8psk", 3, hold=0, soft=True, priors=True, k=3),
        lambda rng: signals(3, 9001, 1, 3, 2)(rng) + [gaussian(rng, 6 * 9001).real.copy()],
    ),
    "kbest, largest": (
        lambda: mimosm.kbest_detector("smx-16tx-1024qam", 64),
        signals(64, 70, 70, 64, 16),
    ),
    "ep": (lambda: mimosm.ep_detector("smx-3tx-16qam", 2, hold=50), signals(2, 9001, 181, 2, 3)),
    "fec_encoder": (lambda: mimosm.fec_encoder(70000, "3/4"), bits(200011)),
    "fec_decoder": (
        lambda: mimosm.fec_decoder(333),
        lambda rng: [gaussian(rng, 20011).real.copy()],
    ),
    "measured": (
        lambda: mimosm.measured_source(np.arange(42).reshape(7, 3, 2)),
        lambda rng: [9001],
    ),
    "grid_fading": (lambda: mimosm.grid_fading_source(LTE, SLOW, 1, 3), lambda rng: [100]),
    "grid_fading, cdl": (
        lambda: mimosm.grid_fading_source(LTE, CDL, frames=3),
        lambda rng: [100],
    ),
    "grid_fading, wide": (lambda: mimosm.grid_fading_source(WIDE, SLOW), lambda rng: [3]),
    "pilot_insert": (lambda: mimosm.pilot_insert(LTE), signals(2, 20011)),
    "pilot_insert, wide": (lambda: mimosm.pilot_insert(WIDE), signals(2, 50011)),
    "modulator": (lambda: mimosm.ofdm_modulator(2, 16, [3, 2], LTE), signals(2, 20011)),
    "modulator, largest": (lambda: mimosm.ofdm_modulator(1, 65536, 99, [1]), signals(1, 3)),
    "demodulator": (lambda: mimosm.ofdm_demodulator(3, 16, [3, 2], LTE, 1), signals(3, 20011)),
    "demodulator, largest": (lambda: mimosm.ofdm_demodulator(1, 65536, 9), signals(1, 200011)),
    "lmmse": (lambda: mimosm.lmmse_estimator(LTE, SLOW, 1), signals(2, 20011)),
    "lmmse, wide": (
        lambda: mimosm.lmmse_estimator(
            WIDE, [SLOW, SLOW.with_doppler(5)], None, True, reports=True
        ),
        signals(2, 60011),
    ),
    "lmmse, psam": (lambda: mimosm.lmmse_estimator(PSAM, JAKES, None), signals(3, 20011)),
    "lmmse, short psam": (lambda: mimosm.lmmse_estimator(PSAM, JAKES, 1), signals(3, 17)),
    "ls, long psam": (lambda: mimosm.ls_estimator(LONG_PSAM, 1), signals(1, 100011)),
    "reduced_rank": (
        lambda: mimosm.reduced_rank_estimator(SOUNDING, 3, 2, 1, 3, 2),
        signals(3, 20011),
    ),
    "robust": (
        lambda: mimosm.robust_ml_detector("esm-2tx6b", LTE, SLOW, 1, soft=True),
        signals(2, 20011),
    ),
    "robust, wide": (
        lambda: mimosm.robust_ml_detector("smx-2tx-16qam", WIDE, SLOW, None, reports=True),
        signals(2, 60011),
    ),
    "robust, psam": (
        lambda: mimosm.robust_ml_detector("alamouti-qpsk", PSAM, JAKES, 1),
        signals(3, 20011),
    ),
    "combiner": (
        lambda: mimosm.ostbc_combiner("ostbc-3tx-r34-8psk", 2, hold=3),
        signals(2, 9001, 3001, 2, 3),
    ),
    "combiner, symbols": (
        lambda: mimosm.ostbc_combiner("alamouti-qpsk", 1, symbols=True),
        signals(1, 9001, 9001, 1, 2),
    ),
    "beam_selector": (
        lambda: mimosm.beam_selector(4, n_rx=2, period=3),
        lambda rng: [gaussian(rng, 9001, 2, 4)],
    ),
    "cbdfb": (
        lambda: mimosm.cbdfb_receiver("esm-2tx6b", 3, 20, track_phase=True),
        signals(3, 20011),
    ),
    "cbdfb, largest": (
        lambda: mimosm.cbdfb_receiver("pairs-16tx-qpsk", 2, 65536, 1, "cluster", True),
        signals(2, 140011),
    ),
    "dsm_encoder": (lambda: mimosm.dsm_encoder(3, "qpsk", 5), bits(20011)),
    "dsm_encoder, largest": (lambda: mimosm.dsm_encoder(2, "8psk", 65536), bits(7 * 140011)),
    "dsm_detector": (lambda: mimosm.dsm_detector(3, 2, "qpsk", 5), signals(2, 20011)),
    "dsm_detector, largest": (
        lambda: mimosm.dsm_detector(8, 1, "8psk", 65536),
        signals(1, 8 * 65540),
    ),
    "thp": (
        lambda: mimosm.thp_precoder(3, 4, "8qam", 7),
        with_csi(bits(9 * 20011 + 4), 2859, 4, 3),
    ),
    "thp, largest": (
        lambda: mimosm.thp_precoder(16, 64, "1024qam", method="mmse"),
        with_csi(bits(160 * 99), 99, 64, 16),
    ),
    "thp, messages": (
        lambda: mimosm.thp_precoder(2, 2, "qpsk", 300, feedback="messages", subcarriers=3),
        bits(80011),
    ),
    "thp_receiver": (
        lambda: mimosm.thp_receiver(3, 4, "8qam", 7, soft=True),
        signals(4, 20011, 2859, 4, 3),
    ),
    "thp_receiver, known": (
        lambda: mimosm.thp_receiver(2, 2, "64qam", 0, known_hold=9),
        with_csi(signals(2, 9001, 1, 2, 2), 1001, 2, 2),
    ),
    "thp_receiver, for ever": (
        lambda: mimosm.thp_receiver(2, 2, "qpsk", 0, known_hold=0),
        with_csi(signals(2, 9001, 1, 2, 2), 1, 2, 2),
    ),
    "vblast": (
        lambda: mimosm.vblast_detector("smx-2tx-16qam", 2, method="mmse"),
        signals(2, 9001, 9001, 2, 2),
    ),
    "downlink": (
        lambda: mimosm.thp_downlink(3, 2, "qpsk", 5, 2, 3),
        with_csi(lambda rng: [np.array(two_bit_streams(30 * 701)(rng))], 2103, 2, 3),
    ),
    "downlink, wide": (
        lambda: mimosm.thp_downlink(2, 2, "qpsk", 2, 1, 9000),
        with_csi(lambda rng: [np.array(two_bit_streams(72000)(rng))], 18000, 2, 2),
    ),
    "user": (
        lambda: mimosm.thp_user(1, 2, "8qam", 5, 2, 3, soft=True),
        lambda rng: [gaussian(rng, 20011)],
    ),
    "user, long": (
        lambda: mimosm.thp_user(0, 16, "1024qam", 65536, 256),
        lambda rng: [gaussian(rng, 150000)],
    ),
    "isi": (lambda: mimosm.thp_isi_precoder([1, 2j, -0.5], "8qam"), bits(30011)),
    "isi_receiver": (
        lambda: mimosm.thp_isi_receiver([1, 2], "8qam", soft=True),
        lambda rng: [gaussian(rng, 20011)],
    ),
    "matrix_precoder": (lambda: mimosm.matrix_precoder(3, 2, 7), signals(2, 20011, 2859, 3, 2)),
    "linear_precoder": (
        lambda: mimosm.linear_precoder(3, 2, "mmse", 7),
        signals(2, 20011, 2859, 2, 3),
    ),
    "linear_precoder, design": (
        lambda: mimosm.linear_precoder(3, 2, "svd", design_only=True),
        lambda rng: [gaussian(rng, 9001, 2, 3)],
    ),
    "mean_feedback": (
        lambda: mimosm.mean_feedback_precoder("alamouti-qpsk", EVA, 1, 0.7, hold=7),
        signals(2, 20011, 2859, 2, 2),
    ),
    "covariance": (
        lambda: mimosm.covariance_precoder("smx-2tx-qpsk", PATHS, 1, 3, 16),
        signals(2, 20011),
    ),
    "effective_channel": (
        lambda: mimosm.effective_channel(4, 3, 2),
        with_csi(lambda rng: [gaussian(rng, 9001, 3, 4)], 9001, 4, 2),
    ),
    "switch": (lambda: mimosm.switch_precoder(JAKES, 1, 7), with_csi(bits(8 * 9001), 2572, 3, 2)),
    "switch_receiver": (
        lambda: mimosm.switch_receiver(JAKES, 1, 7, soft=True),
        signals(3, 20011, 2859, 3, 2),
    ),
    "csi_feedback": (
        lambda: mimosm.csi_feedback(2, 3, 4, 9, 5, 7),
        lambda rng: [gaussian(rng, 9001, 3, 2)],
    ),
    "follower": (lambda: mimosm.feedback_follower(2, 3, 7), lambda rng: [gaussian(rng, 20011)]),
    "frequency_shift": (lambda: mimosm.frequency_shift([0.01, -0.3]), signals(2, 20011)),
    "irc": (lambda: mimosm.irc_receiver(LTE, 3, 1), signals(3, 20011, 20011, 3, 2)),
    "irc, whitened": (
        lambda: mimosm.irc_receiver(WIDE, 2, 1, whiten=True),
        signals(2, 40011, 40011, 2, 2),
    ),
    "rb": (
        lambda: mimosm.rb_receiver(LTE, mimosm.pilot_grid.lte(cell_id=1), 2, 1, "lmmse-c"),
        signals(2, 20011, 119, 2, 1),
    ),
    "irc_preprocessor": (lambda: mimosm.irc_preprocessor(LTE, 4, 1), signals(4, 9001, 9001, 4, 2)),
    "demapper": (
        lambda: mimosm.demapper("esm-2tx6b", True),
        lambda rng: [gaussian(rng, 2, 20011), rng.random((2, 20011), np.float32)],
    ),
    "sttc_encoder": (lambda: mimosm.sttc_encoder("8psk-16-tsc", 7), bits(20011)),
    "sttc_encoder, largest": (lambda: mimosm.sttc_encoder("qpsk-8-pcsi", 65536), bits(270011)),
    "sttc_decoder": (
        lambda: mimosm.sttc_decoder("qpsk-64-alamouti", 2, 7, 5),
        signals(2, 9001, 1801, 2, 2),
    ),
    "sttc_decoder, for ever": (
        lambda: mimosm.sttc_decoder("qpsk-8-tsc", 1, 9, 0),
        signals(1, 9001, 1, 1, 2),
    ),
    "sttc_decoder, largest": (
        lambda: mimosm.sttc_decoder("qpsk-8-pcsi", 2, 65536),
        signals(2, 140011, 140011, 2, 2),
    ),
    "sttc_decoder, weighted": (
        lambda: mimosm.sttc_decoder("qpsk-8-pcsi-3tx", 2, 9, weighted=True),
        with_variances(signals(2, 9001, 9001, 2, 3)),
    ),
    "interleaver": (lambda: mimosm.interleaver(2, 5, 3), signals(2, 20011)),
    "deinterleaver, no csi": (lambda: mimosm.deinterleaver(0, 1, 5, 3), signals(1, 9001)),
    "deinterleaver": (
        lambda: mimosm.deinterleaver(3, 2, 102, 200, True),
        with_variances(signals(2, 50011, 50011, 2, 3)),
    ),
    "antenna_weights": (
        lambda: mimosm.antenna_weights(JAKES, 1, "estimate"),
        with_variances(lambda rng: [gaussian(rng, 9001, 3, 2)]),
    ),
    "optimum": (lambda: mimosm.optimum_receiver("qpsk-4-stc1", BURST, JAKES, 1), signals(3, 20011)),
    "optimum, genie": (
        lambda: mimosm.optimum_receiver("qpsk-8-tsc", BURST, JAKES, 1, "genie"),
        signals(3, 20011, 909, 3, 2),
    ),
    "optimum, trained": (
        lambda: mimosm.optimum_receiver("qpsk-4-stc1", BURST, JAKES, 1, trained=True, window=99),
        signals(3, 20011),
    ),
    "optimum, wide": (
        lambda: mimosm.optimum_receiver("qpsk-64-alamouti", HT40, EVA, 1, trained=True),
        signals(2, 20011),
    ),
    "stats_estimator": (
        lambda: mimosm.stats_estimator(BURST, JAKES, 1, 0, True, 7),
        signals(3, 20011),
    ),
    "stats_estimator, wide": (
        lambda: mimosm.stats_estimator(WIDE, SLOW, period=1),
        signals(2, 60011),
    ),
    "phase_tracker": (
        lambda: mimosm.phase_tracker(OFDM_BURST, 3, "independent"),
        signals(3, 20011),
    ),
    "phase_tracker, largest": (
        lambda: mimosm.phase_tracker(mimosm.burst_format.ofdm(1, 1019), 1),
        signals(1, 120011),
    ),
    "phase_tracker, whitened": (
        lambda: mimosm.phase_tracker(OFDM_BURST, 3, whiten=True),
        signals(3, 9001),
    ),
    "noise_estimator": (lambda: mimosm.noise_estimator(LTE, 3), signals(3, 20011, 20011, 3, 2)),
    "noise_estimator, trained": (
        lambda: mimosm.noise_estimator(OFDM_BURST.grid, 3, training=4),
        signals(3, 9001, 9001, 3, 2),
    ),
    "pulse_shaper": (lambda: mimosm.pulse_shaper(CARRIER_BURST), signals(2, 9001)),
    "symbol_sampler": (lambda: mimosm.symbol_sampler(CARRIER_BURST, 3), signals(3, 20011)),
    "burst_shaper": (lambda: mimosm.burst_shaper(2, 9000, 3), signals(2, 20011)),
    "header_insert": (
        lambda: mimosm.header_insert(OFDM_BURST),
        lambda rng: [gaussian(rng, 2, 96 * 99), *bits(32 * 99)(rng)],
    ),
    "header_parser": (lambda: mimosm.header_parser(OFDM_BURST, 3), signals(3, 9001, 9001, 3, 2)),
    "evm_meter": (
        lambda: mimosm.evm_meter("ssk-2tx", 1, 90),
        lambda rng: signals(1, 9001, 9001, 1, 2)(rng) + [gaussian(rng, 9001).real.copy()],
    ),
    "deframer": (lambda: mimosm.packet_deframer(70000, mtu=9000), framed_packets),
    "error_rate": (lambda: mimosm.error_rate(7, 10, 3), two_bit_streams(7 * 20011 + 3)),
    "error_rate, largest": (lambda: mimosm.error_rate(65536, 2), two_bit_streams(65536 * 5 + 3)),
}

ONE_LINK, ONE_SYMBOL = mimosm.channel_stats(1, 1), mimosm.pilot_grid.preamble(1, 1)
ONE_PAIR = mimosm.cdl("c", mimosm.panel(), mimosm.panel(), 0)
MODELS = {"set_stats": lambda rng: [SLOW.with_doppler(rng.uniform(1, 500))] * rng.integers(1, 4)}
# What support.Block has to say of these blocks, beside its defaults.
TRAITS = {
    mimosm.kronecker_channel: {
        "draw": lambda seed, n: mimosm.kronecker_channel(ONE_LINK, 1, 1, seed).process(np.ones(n))[
            0
        ]
    },
    mimosm.cdl_channel: {
        "draw": lambda seed, n: mimosm.cdl_channel(ONE_PAIR, 1, 1, seed).process(np.ones(n))[0],
        "memory": 64,  # its impulse response
    },
    mimosm.fading_source: {
        "draw": lambda seed, n: mimosm.fading_source(ONE_LINK, 1, seed).process(n)
    },
    mimosm.grid_fading_source: {
        "draw": lambda seed, n: mimosm.grid_fading_source(ONE_SYMBOL, ONE_LINK, seed).process(n)[
            ::2
        ]
    },
    mimosm.apply_channel: {
        "draw": lambda seed, n: mimosm.apply_channel(1, 1, 1, 0, seed).process(np.zeros(n), [[1]])
    },
    mimosm.lmmse_estimator: {"setters": MODELS},
    mimosm.robust_ml_detector: {"setters": MODELS},
    mimosm.stats_estimator: {"memory": None, "learns": True},
    mimosm.csi_feedback: {"memory": 13},  # its period and its delay
    mimosm.packet_deframer: {"memory": 1},  # a packet spans two bursts
    mimosm.thp_isi_precoder: {"memory": None},
    mimosm.error_rate: {"memory": 30, "learns": True},
}
