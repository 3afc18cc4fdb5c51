# SPDX-License-Identifier: GPL-3.0-or-later
"""What every block promises about its streams."""
import os
import sys
import threading
import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, mimosm
from support import (
    command,
    finish,
    gaussian,
    ports,
    run_block,
    sink,
    source,
    tag,
    to_bits,
    transmit,
)

JAKES = mimosm.channel_stats(2, 3, 0.5, 0.2, 1, 0.01)
EVA = mimosm.channel_stats(2, 2, doppler=1e4, profile="eva", samp_rate=7.68e6)
LARGEST = mimosm.channel_stats(64, 64)
LTE, WIDE = mimosm.pilot_grid.lte(), mimosm.pilot_grid.lte(2, 100)
PSAM, LONG_PSAM = mimosm.pilot_grid.psam(2), mimosm.pilot_grid.psam(2, 9000, 7, symbol_time=1e-3)
SLOW = mimosm.channel_stats(2, 2, 0.3, 0.5, 1, 70, "eva", los_doppler=0.5)
PATHS = mimosm.channel_stats(2, 2, 0.3, profile="eva", samp_rate=7.68e6, path_corr=0.5)
SOUNDING = mimosm.pilot_grid.preamble(2, 2, 5)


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


# Each makes a block and its inputs. Most inputs end in an incomplete frame or hold.
CASES = {
    "bit_source": (lambda: mimosm.bit_source(3), lambda rng: [70001]),
    "mapper": (lambda: mimosm.mapper("esm-4tx11b"), bits(11 * 9001 + 5)),
    "mapper, two slots": (lambda: mimosm.mapper("esm-type3-10"), bits(20 * 5001 + 19)),
    "mapper, largest": (lambda: mimosm.mapper("smx-64tx-1024qam"), bits(640 * 300 + 1)),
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
    "fading_source": (lambda: mimosm.fading_source(JAKES, 5), lambda rng: [20011]),
    "fading_source, grid": (lambda: mimosm.fading_source(EVA, 99, fft_size=10000), lambda rng: [5]),
    "fading_source, for ever": (lambda: mimosm.fading_source(JAKES, 0), lambda rng: [9]),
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
    "grid_fading": (lambda: mimosm.grid_fading_source(LTE, SLOW, 1, 3), lambda rng: [100]),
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
    "error_rate": (lambda: mimosm.error_rate(7, 10, 3), two_bit_streams(7 * 20011 + 3)),
    "error_rate, largest": (lambda: mimosm.error_rate(65536, 2), two_bit_streams(65536 * 5 + 3)),
}


def test_every_block_has_a_case():
    classes = {
        value
        for value in vars(mimosm).values()
        if isinstance(value, type) and issubclass(value, mimosm.frame_block)
    }
    assert {type(make()) for make, _ in CASES.values()} == classes - {mimosm.frame_block}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("max_items", [10**7, 37, 1])
def test_the_scheduler_gives_what_process_gives(case, max_items, rng):
    make, make_inputs = CASES[case]
    inputs, block = make_inputs(rng), make()
    expected = ports(block.process(*inputs))
    block.reset()
    sinks = run_block(
        block, [] if isinstance(inputs[0], int) else ports(inputs), expected, max_items=max_items
    )
    for end, array in zip(sinks, expected):
        assert np.array_equal(end.data(), array.ravel())


def test_later_outputs_may_stay_unconnected(rng):
    for case, connected in (
        ("kronecker, grid", 2),
        ("linear, symbols", 2),
        ("linear, symbols", 3),
        ("error_rate", 1),
        ("lmmse", 2),
        ("lmmse", 3),
        ("lmmse, wide", 5),
        ("reduced_rank", 3),
        ("irc", 2),
        ("irc, whitened", 2),
        ("rb", 1),
        ("irc_preprocessor", 2),
        ("linear_precoder", 3),
        ("cbdfb", 1),
        ("cbdfb", 2),
        ("robust, wide", 1),
    ):
        make, make_inputs = CASES[case]
        inputs = make_inputs(rng)
        expected = ports(make().process(*inputs))[:connected]
        for end, array in zip(run_block(make(), ports(inputs), expected), expected):
            assert np.array_equal(end.data(), array.ravel())


def seen(end):
    return sorted((t.offset, pmt.to_python(t.key), pmt.to_python(t.value)) for t in end.tags())


# The output offset for an item of each input group, and the number of outputs that carry tags.
@pytest.mark.parametrize(
    "case, items, offsets, tagged",
    [
        ("mapper", [1100], [lambda i: i // 11], 4),
        ("mapper, two slots", [1000], [lambda i: i // 10], 4),
        ("kronecker, hold", [700], [lambda i: i], 3),
        ("apply", [700, 100], [lambda i: i, lambda i: 7 * i], 3),
        ("ml", [500, 500], [lambda i: 8 * i, lambda i: 8 * i], 1),
        ("ml, soft", [600, 200], [lambda i: 10 * i, lambda i: 30 * i], 1),
        ("linear, symbols", [500, 100], [lambda i: i, lambda i: 5 * i], 4),
        (
            "pilot_insert",
            [456],
            [lambda i: i // 152 * 168 + (i % 152 and LTE.data_elements[i % 152])],
            2,
        ),
        (
            "modulator",
            [240],
            [
                lambda i: i // 24 * 37
                + (19 + i % 12 * 18 // 12 if i % 24 > 11 else i % 12 * 19 // 12)
            ],
            2,
        ),
        (
            "lmmse",
            [504],
            [lambda i: i // 168 * 152 + np.searchsorted(LTE.data_elements, i % 168)],
            2,
        ),
        ("robust, psam", [400], [lambda i: i // 8 * 12 + max(i % 8 - 2, 0) // 2 * 4], 1),
        ("dsm_encoder", [400], [lambda i: i // 40 * 18 + (i % 40 and i % 40 // 8 * 3 + 3)], 3),
        ("dsm_detector", [360], [lambda i: i // 18 * 40 + max(i % 18 - 3, 0) // 3 * 8], 1),
        ("error_rate", [700, 700], [lambda i: i // 70, lambda i: i // 70], 2),
    ],
)
@pytest.mark.parametrize("max_items", [10**7, 23])
def test_tags_pass_once_at_the_matching_offset(case, items, offsets, tagged, max_items, rng):
    make, make_inputs = CASES[case]
    inputs = [
        group[:, :n] if group.ndim == 2 else group[:n] for group, n in zip(make_inputs(rng), items)
    ]
    tags, expected = {}, []
    for number, (group, offset) in enumerate(zip(inputs, offsets)):
        shared = f"all of group {number}"
        expected += [(offset(i), shared, i) for i in range(items[number])]
        for _ in ports(group):
            own = f"port {len(tags)}"
            tags[len(tags)] = [
                tag(i, key, i) for i in range(items[number]) for key in (own, shared)
            ]
            expected += [(offset(i), own, i) for i in range(items[number])]
    sinks = run_block(make(), ports(inputs), ports(make().process(*inputs)), tags, max_items)
    assert [seen(end) for end in sinks] == [sorted(expected)] * tagged + [[]] * (
        len(sinks) - tagged
    )


def test_a_user_passes_tags_and_realigns(rng):
    make, make_inputs = CASES["user"]
    rx = make_inputs(rng)[0][:60]
    expected = make().process(np.delete(rx, range(27, 33)))
    tags = {0: [tag(3, "pilot"), tag(13, "data"), tag(33, "frame_start")]}
    (end,) = run_block(make(), [rx], [expected], tags)
    assert np.array_equal(end.data(), expected)
    assert seen(end) == [(0, "pilot", 0), (3, "data", 0), (45, "frame_start", 0)]


def test_the_irc_receiver_realigns(rng):
    make, make_inputs = CASES["irc"]
    rx, csi = make_inputs(rng)
    expected = ports(
        make().process(np.delete(rx, range(168, 200), 1), np.delete(csi, range(168, 200), 0))
    )
    sinks = run_block(make(), [*rx, csi], expected, {0: [tag(200, "frame_start")]})
    assert all(np.array_equal(end.data(), array) for end, array in zip(sinks, expected))
    assert seen(sinks[0]) == [(LTE.n_data, "frame_start", 0)]


def test_the_switch_receiver_realigns(rng):
    rx, csi = gaussian(rng, 3, 41), gaussian(rng, 41, 3, 2)
    block = mimosm.switch_receiver(JAKES, 1, 1)
    expected = block.process(np.delete(rx, 10, 1), np.delete(csi, 10, 0))
    (end,) = run_block(block, [*rx, csi], [expected], {0: [tag(11, "frame_start")]})
    assert np.array_equal(end.data(), expected)


def test_cbdfb_passes_tags_to_the_codeword_and_the_frame(rng):
    make, make_inputs = CASES["cbdfb"]
    rx = make_inputs(rng)[0][:, :66]
    tags = {1: [tag(i, "mark", i) for i in range(66)]}
    decided, csi, noise = run_block(make(), ports(rx), ports(make().process(rx)), tags)
    assert seen(decided) == [(i // 22 * 120 + max(i % 22 - 2, 0) * 6, "mark", i) for i in range(66)]
    assert seen(noise) == [(i // 22, "mark", i) for i in range(66)] and not seen(csi)


@pytest.mark.parametrize("hold", [0, 1, 5])
@pytest.mark.parametrize("max_items", [10**7, 20])
def test_a_frame_start_tag_realigns(hold, max_items, rng):
    book = mimosm.codebook("esm-type3-10")
    sent = rng.integers(2, size=20 * 300, dtype=np.uint8)
    tx = np.insert(mimosm.mapper(book).process(sent), [0, 400], 1, axis=1)  # two stray samples
    inputs = mimosm.kronecker_channel(mimosm.channel_stats(4, 4), hold=hold).process(tx)
    tags = {0: [tag(0, "stray")] + [tag(offset, "frame_start") for offset in (1, 101, 402)]}
    (end,) = run_block(
        mimosm.ml_detector(book, 4, hold=hold), ports(inputs), [sent], tags, max_items
    )
    assert np.array_equal(end.data(), sent)
    assert [entry[:2] for entry in seen(end)] == [
        (0, "frame_start"),
        (0, "stray"),
        (1000, "frame_start"),
        (4000, "frame_start"),
    ]


@pytest.mark.parametrize(
    "case, frame, step",
    [
        ("demodulator", 37, 37),
        ("lmmse", 168, 168),
        ("robust, psam", 8, 8),
        ("reduced_rank", 60, 20),
        ("cbdfb", 22, 22),
        ("dsm_detector", 18, 18),
    ],
)
@pytest.mark.parametrize("max_items", [10**7, 20])
def test_framed_receivers_realign_after_lost_samples(case, frame, step, max_items, rng):
    """The frames before the loss are like the end of a stream, and those after it like a start."""
    make, make_inputs = CASES[case]
    parts = np.hsplit(make_inputs(rng)[0][:, : 30 * frame + 8], [3, 20 * frame + 8])
    whole = [parts[1][:, : 20 * frame], parts[2]]
    starts = [*range(3, 20 * frame + 4, step), 20 * frame + 8]
    block = make()
    if case == "robust, psam":  # a silent frame parts two streams too
        expected = block.process(np.hstack([whole[0], np.zeros((3, 8)), whole[1]]))
        expected = [np.delete(expected, range(240, 252))]
    else:
        expected = ports(block.process(np.hstack(whole)))
    block.reset()
    tags = {0: [tag(offset, "frame_start") for offset in starts]}
    sinks = run_block(block, ports(np.hstack(parts)), expected, tags, max_items)
    for end, array in zip(sinks, expected):
        assert np.array_equal(end.data(), array.ravel())


def test_errors_can_be_counted_across_frames_longer_than_a_default_buffer():
    book, stats = mimosm.codebook("smx-2tx-64qam"), mimosm.channel_stats(2, 2)
    chain = [
        mimosm.mapper(book),
        mimosm.pilot_insert(WIDE),
        mimosm.kronecker_channel(stats, hold=0),
        mimosm.robust_ml_detector(book, WIDE, stats, 0),
    ]
    graph, counter, head = (
        gr.top_block(),
        mimosm.error_rate(12),
        blocks.head(1, 3 * 12 * WIDE.n_data),
    )
    graph.connect(mimosm.bit_source(), head, chain[0])
    for antenna in (0, 1):
        graph.connect(*((block, antenna) for block in chain))
    graph.connect(head, counter)
    graph.connect(chain[-1], (counter, 1))
    graph.start()
    finish(graph)
    assert (counter.counts()["codewords"], counter.counts()["bit_errors"]) == (3 * WIDE.n_data, 0)


def test_a_lookahead_ends_with_its_shortest_input(rng):
    rx = gaussian(rng, 3, 9000)
    block, graph = mimosm.lmmse_estimator(PSAM, JAKES, 1), gr.top_block()
    expected = ports(block.process(rx[:, :5003]))[:4]
    block.reset()
    sinks = [sink(array) for array in expected]
    for port, feed in enumerate([source(rx[0], repeat=True), source(rx[1, :5003]), source(rx[2])]):
        graph.connect(feed, (block, port))
    for port, end in enumerate(sinks):
        graph.connect((block, port), end)
    graph.start()
    finish(graph)
    assert np.array_equal(sinks[3].data(), expected[3].ravel())


@pytest.mark.parametrize("hold, source_hold", [(1, 1), (9, 9), (50000, 50000), (0, 0), (0, 1)])
def test_an_endless_fading_source_lets_the_flowgraph_end(hold, source_hold, rng):
    sent = rng.integers(2, size=6 * 70001, dtype=np.uint8)
    mapper, fading = mimosm.mapper("esm-2tx6b"), mimosm.fading_source(JAKES, source_hold)
    channel, detector = mimosm.apply_channel(2, 3, 0, hold), mimosm.ml_detector(
        "esm-2tx6b", 3, hold=hold
    )
    graph, end = gr.top_block(), sink(sent)
    graph.connect(source(sent), mapper)
    for port in range(3):
        graph.connect((mapper, port) if port < 2 else fading, (channel, port))
        graph.connect((channel, port), (detector, port))
    graph.connect(fading, (detector, 3))
    graph.connect(detector, end)
    graph.start()
    finish(graph)
    assert np.array_equal(end.data(), sent)


@pytest.mark.parametrize("make", [mimosm.ml_detector, mimosm.linear_detector])
@pytest.mark.parametrize(
    "name", ["smx-2tx-16qam", "smx-2tx-32qam", "esm-4tx6b", "sm-4tx-256qam", "esm-type3-10"]
)
def test_bad_samples_spoil_only_their_codeword(make, name, rng, isa):
    book = mimosm.codebook(name)
    n_rx, slots = book.n_tx, book.slots
    labels, y, csi, _ = transmit(rng, book, n_rx, 40, 1e-7)
    clean = make(book, n_rx, 1e-7, soft=True).process(y, csi).reshape(40, -1)
    y[0, 3 * slots], y[1, 7 * slots], y[0, 9 * slots] = np.nan, np.inf, 1e30
    csi[12 * slots, 0, 1], csi[17 * slots, 1, 0] = np.nan, -np.inf
    y[:, 21 * slots : 22 * slots], csi[39 * slots :] = 0, 0
    spoilt = np.isin(np.arange(40), [3, 7, 9, 12, 17, 21, 39])
    soft = make(book, n_rx, 1e-7, soft=True).process(y, csi).reshape(40, -1)
    hard = make(book, n_rx, 1e-7).process(y, csi).reshape(40, -1)
    assert np.array_equal(soft, np.where(spoilt[:, None], 0, clean))
    assert hard.max() == 1 and np.array_equal(hard[~spoilt], to_bits(labels, book.bits)[~spoilt])


@pytest.mark.parametrize(
    "case",
    [
        "kronecker, hold",
        "fading_source",
        "grid_fading",
        "apply",
        "ml, soft",
        "linear",
        "lmmse, psam",
        "robust",
        "thp",
        "thp_receiver",
        "user",
        "isi_receiver",
        "linear_precoder",
        "mean_feedback",
        "covariance",
        "switch",
        "switch_receiver",
        "csi_feedback",
        "irc",
        "rb",
        "irc_preprocessor",
    ],
)
def test_setters_are_safe_while_running(case, rng):
    make, make_inputs = CASES[case]
    inputs, block, graph = make_inputs(rng), make(), gr.top_block()
    outputs = ports(make().process(*inputs))
    for port, array in enumerate([] if isinstance(inputs[0], int) else ports(inputs)):
        graph.connect(source(array, repeat=True), (block, port))
    for port, array in enumerate(outputs):
        graph.connect((block, port), blocks.null_sink(array[0].nbytes))
    setters = [
        getattr(block, name) for name in dir(block) if name in ("set_noise_var", "set_doppler")
    ]
    graph.start()
    deadline, marks = time.monotonic() + 30, set()
    while len(marks) < 100 and time.monotonic() < deadline:
        for setter in setters:
            setter(rng.uniform(1e-3, 0.1))
            with pytest.raises(ValueError):
                setter(-1)
        if case == "robust":
            block.set_stats([SLOW.with_doppler(rng.uniform(1, 500))] * rng.integers(1, 4))
        marks.add(block.nitems_written(0))
    graph.stop()
    finish(graph)
    assert setters and len(marks) == 100


@pytest.mark.parametrize(
    "case",
    [
        "kronecker",
        "apply",
        "ml, soft",
        "linear",
        "linear, symbols",
        "lmmse",
        "ls, long psam",
        "robust",
        "combiner, symbols",
        "thp, largest",
        "thp_receiver",
        "vblast",
        "user",
        "isi_receiver",
        "linear_precoder",
        "mean_feedback",
        "covariance",
        "switch",
        "switch_receiver",
        "irc",
        "rb",
        "irc_preprocessor",
    ],
)
def test_set_noise_var_takes_effect(case, rng):
    make, make_inputs = CASES[case]
    inputs, block = make_inputs(rng), make()
    before = ports(block.process(*inputs))
    original = 0.1 if case in ("kronecker", "apply") else 1
    for noise_var in (0.5, original):
        block.reset()
        block.set_noise_var(noise_var)
        assert all(map(np.array_equal, ports(block.process(*inputs)), before)) == (
            noise_var == original
        )


def test_memory_does_not_grow_with_the_stream():
    script = """
import re, sys
from gnuradio import mimosm
from gnuradio.mimosm.cli.demo import run_flowgraph
stats = mimosm.channel_stats(2, 2, doppler=1e3, profile="epa", samp_rate=1e6)
run_flowgraph(mimosm.codebook("esm-2tx6b"), stats, 10, int(sys.argv[1]), 0)
# Not ru_maxrss: that starts at the peak of the parent, which would hide any growth.
print(re.search("VmHWM:(.*)kB", open("/proc/self/status").read())[1])
"""
    short, long = (
        int(command(sys.executable, "-c", script, count).stdout) for count in (10**6, 10**7)
    )
    assert long - short < 4000  # KiB; keeping one byte per codeword would add 9,000


def test_process_releases_the_gil(rng):
    detector = mimosm.ml_detector("smx-4tx-64qam", 4)
    inputs, order = (gaussian(rng, 4, 2000), gaussian(rng, 2000, 4, 4)), []
    worker = threading.Thread(target=lambda: order.append(len(detector.process(*inputs))))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)  # now a thread runs until it lets go of the GIL itself
    try:
        worker.start()
        order.append("main")
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert order == ["main", 2000 * 24]


def test_an_unknown_instruction_set_is_refused():
    done = command("mimosm", "list", status=2, env={**os.environ, "MIMOSM_ISA": "avx9"})
    assert "MIMOSM_ISA" in done.stderr and mimosm.available_isas()[0] in done.stderr
