# SPDX-License-Identifier: GPL-3.0-or-later
"""Iterative detection and decoding, and the channel estimated again from the data."""
import numpy as np
import pytest
from gnuradio import gr, mimosm
from stream_cases import signals
from support import SIGMAS, Block, Feed, Tap, finish, gaussian, logged

Receiver = mimosm.iterative_receiver
SMALL = mimosm.ldpc_code(100, 210)
GRID = mimosm.pilot_grid.comb(2, 12, 4, 5, subcarrier_spacing=15e3, symbol_time=7e-5)
STATS = mimosm.channel_stats(2, 2, doppler=300, profile="etu")

BLOCKS = [
    Block(
        Receiver,
        valid={"codebook": "smx-2tx-qpsk", "code": SMALL, "n_rx": 2, "noise_var": 1},
        wrong={
            "noise_var": [0, -1, np.nan],
            "passes": [0, 101],
            "detector": ["zf", None],
            "iterations": [0, 256],
            "verdict": ["no"],
            "per_stream": ["no"],
            "grid": ["lte", GRID],
            "stats": ["eva", STATS],
        },
        streams={
            "iterative": (
                lambda: Receiver("esm-2tx4b", SMALL, 2, 0.3, 1, 2, iterations=1, verdict=True),
                signals(2, 9011, 9011, 2, 2),
            ),
            "iterative, hold": (
                lambda: Receiver(
                    "smx-3tx-qpsk", SMALL, 2, 0.3, 33, 2, "mmse-pic", 1, per_stream=True
                ),
                signals(2, 3011, 92, 2, 3),
            ),
            "iterative, grid": (
                lambda: Receiver(
                    "smx-2tx-qpsk", mimosm.ldpc_code(60, 120), 2, 0.3, 1, 2, grid=GRID, stats=STATS
                ),
                signals(2, 1811, 1811, 2, 2),
            ),
        },
    )
]


def failures(data, found, code):
    return np.any((data != found).reshape(-1, code.k), axis=1)


def assert_fewer(better, worse):
    """The failures are those of the same blocks, so only those count in which they differ."""
    assert worse.sum() - better.sum() > SIGMAS * np.sqrt(np.sum(better != worse))


def send(name, code, blocks):
    data = mimosm.bit_source(1).process(blocks * code.k)
    return data, mimosm.mapper(name).process(mimosm.ldpc_encoder(code).process(data))


def test_one_pass_is_the_detector_and_the_decoder(isa):
    code = mimosm.ldpc_code(301, 666)  # four blocks fill whole codewords
    data, tx = send("esm-4tx8b", code, 44)
    inputs = mimosm.kronecker_channel(mimosm.channel_stats(4, 3), 0.15, 5).process(tx)
    soft = mimosm.ml_detector("esm-4tx8b", 3, 0.15, 5, True).process(*inputs)
    expected = mimosm.ldpc_decoder(code, 10, verdict=True).process(soft)
    found = Receiver("esm-4tx8b", code, 3, 0.15, 5, 1, verdict=True).process(*inputs)
    assert all(map(np.array_equal, found, expected)) and 0 < expected[1].sum() < 44


@pytest.mark.parametrize(
    "name, detector, make, snr_db",
    [
        ("esm-4tx8b", "ml", mimosm.ml_detector, 5.8),
        ("smx-4tx-16qam", "mmse-pic", mimosm.mmse_pic_detector, 10),
        ("smx-4tx-16qam", "ep", mimosm.ep_detector, 10),
        ("smx-4tx-16qam", "kbest", mimosm.kbest_detector, 10.5),
    ],
)
def test_passes_gain_as_much_as_a_loop_of_blocks(name, detector, make, snr_db):
    code, noise_var = mimosm.ldpc_code(1024, 2048, codebook=name), 10 ** (-snr_db / 10)
    data, tx = send(name, code, 100)
    inputs = mimosm.kronecker_channel(mimosm.channel_stats(4, 4), noise_var).process(tx)
    priors = np.zeros(100 * code.sent, np.float32)
    for _ in range(4):
        soft = make(name, 4, noise_var, soft=True, priors=True).process(*inputs, priors)
        found, priors = mimosm.ldpc_decoder(code, 10, extrinsic=True).process(soft)
    loop = failures(data, found, code).sum()
    once, iterated = (
        failures(data, Receiver(name, code, 4, noise_var, 1, *how).process(*inputs), code)
        for how in ((1, detector, 40), (4, detector, 10))
    )
    assert iterated.sum() <= loop + 2 * np.sqrt(loop)
    assert_fewer(iterated, once)


def uplink(rng, snr_db, draws, passes, iterations=12):
    """Sionna's four users with 16-QAM at 16 antennas, each with a block of its own."""
    code, noise_var = mimosm.ldpc_code(1152, 2304, codebook="smx-1tx-16qam"), 10 ** (-snr_db / 10)
    data, symbols = send("smx-1tx-16qam", code, 4 * draws)
    tx = symbols.reshape(draws, 4, 576).swapaxes(0, 1).reshape(4, -1) / 2
    csi = gaussian(rng, draws, 16, 4)
    csi *= 4 / np.linalg.norm(csi, axis=1, keepdims=True)
    rx = mimosm.apply_channel(4, 16, noise_var, 576).process(tx, csi)
    receiver = Receiver(
        "smx-4tx-16qam", code, 16, noise_var, 576, passes, "mmse-pic", iterations, per_stream=True
    )
    return failures(data, receiver.process(rx, csi), code).reshape(draws, 4).mean(axis=1)


@pytest.mark.parametrize("draws", [40, pytest.param(1000, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "snr_db, passes, min_sum, sum_product",
    [
        (1.03, 1, 0.97, 0.73),
        (1.03, 2, 0.68, 0.09),
        (1.03, 3, 0.60, 0.02),
        (2.03, 1, 0.34, 0.11),
        (2.03, 2, 0.054, 0.003),
        (2.03, 3, 0.019, 0.003),
    ],
)
def test_mmse_pic_lies_between_the_published_decoders(
    snr_db, passes, min_sum, sum_product, draws, rng
):
    """Sionna 0.19.2's notebook on iterative detection has plain min-sum, which ours must beat.
    It must also come within 0.3 dB of the same link with sum-product decoding."""
    for offset_db, reference in ((0, min_sum), (0.3, sum_product)):
        error = np.sqrt(reference * (1 - reference) / draws)  # as if a draw's users failed together
        assert uplink(rng, snr_db + offset_db, draws, passes).mean() < reference + 2 * error
    # Six layered iterations do about the work of its twelve flooding ones, so they cannot beat it.
    if sum_product > 0.01:  # the smaller ones are only upper bounds
        assert uplink(rng, snr_db, draws, passes, 6).mean() > sum_product - 2 * error


def with_pilots(name, grid, stats, snr_db, frames, blocks_per_frame=1):
    book, noise_var = mimosm.codebook(name), 10 ** (-snr_db / 10)
    sent = round(grid.n_data // book.slots * book.bits / blocks_per_frame)
    code = mimosm.ldpc_code(sent // 2, sent, codebook=book)
    data, tx = send(book, code, round(frames * blocks_per_frame))
    channel = mimosm.grid_fading_source(grid, stats).process(frames)
    rx = mimosm.apply_channel(book.n_tx, stats.n_rx, noise_var).process(
        mimosm.pilot_insert(grid).process(tx), channel
    )
    return code, data, noise_var, rx, channel


@pytest.mark.parametrize(
    "name, grid, stats, snr_db, blocks_per_frame",
    [
        (
            "smx-2tx-16qam",
            mimosm.pilot_grid.lte(2, 3),
            mimosm.channel_stats(2, 3, doppler=300, profile="etu"),
            8,
            1,
        ),
        (
            "esm-4tx6b",
            mimosm.pilot_grid.lte(4, 3),
            mimosm.channel_stats(4, 4, 0.3, 0, 1, 300, "eva"),
            6.5,
            2,
        ),
        (
            "alamouti-16qam",
            mimosm.pilot_grid.preamble(2, 200),
            mimosm.channel_stats(2, 3, doppler=3e-4),
            4.5,
            0.5,
        ),
    ],
)
def test_estimating_again_wins_back_some_of_the_loss(name, grid, stats, snr_db, blocks_per_frame):
    code, data, noise_var, rx, channel = with_pilots(
        name, grid, stats, snr_db, 800, blocks_per_frame
    )
    arguments = name, code, stats.n_rx, noise_var, 1, 6
    estimated = mimosm.lmmse_estimator(grid, stats, noise_var).process(rx)
    whole = mimosm.lmmse_estimator(grid, stats, noise_var, True).process(rx)
    true = channel.reshape(800, grid.size, -1)[:, grid.data_elements].reshape(estimated[1].shape)
    pilots, again, known = (
        failures(data, found, code)
        for found in (
            Receiver(*arguments, weighted=True).process(*estimated),
            Receiver(*arguments, weighted=True, grid=grid, stats=stats).process(*whole),
            Receiver(*arguments).process(estimated[0], true),
        )
    )
    assert_fewer(again, pilots)
    assert_fewer(known, again)


@pytest.mark.parametrize("multilevel", [False, True])
def test_an_estimator_feeds_it_in_a_flowgraph(multilevel, capfd):
    name, grid, stats = "esm-2tx6b", mimosm.pilot_grid.lte(2, 2), STATS
    if multilevel:
        code = mimosm.multilevel_code(name, 0.5, 2 * grid.n_data, stats)
        encoder = mimosm.multilevel_encoder(code)
        receiver = mimosm.multilevel_receiver(code, 2, 0.01, weighted=True)
    else:
        code = mimosm.ldpc_code(6 * grid.n_data, 12 * grid.n_data, codebook=name)
        encoder = mimosm.ldpc_encoder(code)
        receiver = Receiver(name, code, 2, 0.01, weighted=True, grid=grid, stats=stats)
    data = mimosm.bit_source().process(30 * code.k)
    mapper, insert = mimosm.mapper(name), mimosm.pilot_insert(grid)
    channel = mimosm.apply_channel(2, 2, 0.01)
    estimator = mimosm.lmmse_estimator(grid, stats, 0.01, keep_pilots=not multilevel)
    graph, feed, tap = gr.top_block(), Feed(data), Tap(data)
    graph.connect(feed.block, encoder, mapper)
    graph.connect(mimosm.grid_fading_source(grid, stats), (channel, 2))
    for port in range(2):
        graph.connect(*((block, port) for block in (mapper, insert, channel, estimator)))
    for port in range(4):
        graph.connect((estimator, port), (receiver, port))
    graph.connect(receiver, tap.block)
    graph.start()
    finish(graph)
    assert np.array_equal(tap.array(), data) and not logged(capfd)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
@pytest.mark.parametrize("snr_db", [25, 70])
def test_the_second_pass_mends_a_wrong_estimate(scale, snr_db, isa, rng):
    grid, stats = mimosm.pilot_grid.lte(2, 6), mimosm.channel_stats(
        2, 4, doppler=300, profile="etu"
    )
    code, data, noise_var, rx, channel = with_pilots("smx-2tx-16qam", grid, stats, snr_db, 3)
    rx[0, 5], rx[:, 99] = np.nan, 0
    wrong = gaussian(rng, *channel.shape)
    receiver = Receiver(
        "smx-2tx-16qam",
        code,
        4,
        noise_var * scale**2,
        1,
        4,
        weighted=True,
        grid=grid,
        stats=stats,
    )
    variances = np.full(wrong.shape, 100 * scale**2, np.float32)
    assert np.array_equal(receiver.process(rx * scale, wrong * scale, variances), data)


@pytest.mark.parametrize(
    "changes, cause",
    [
        ({"code": SMALL}, "its e could be 240, not 210"),
        ({"hold": 2}, "hold must be 1"),
        ({"n_rx": 3}, "n_rx is 3"),
        ({"stats": STATS.with_doppler(1e6)}, "Doppler periods"),
        ({"grid": mimosm.pilot_grid.psam(2)}, "span of 1"),
        (
            {"grid": mimosm.pilot_grid.preamble(2, 6, 5), "stats": STATS.with_doppler(0)},
            "subcarrier_spacing",
        ),
        ({"codebook": "sm-2tx-8psk", "per_stream": True}, "per_stream needs"),
        ({"codebook": "sm-2tx-8psk", "detector": "ep"}, "must be spatial multiplexing"),
    ],
)
def test_wrong_combinations_are_named(changes, cause):
    valid = {
        "codebook": "smx-2tx-qpsk",
        "code": mimosm.ldpc_code(60, 120),
        "n_rx": 2,
        "noise_var": 1,
    }
    with pytest.raises(ValueError, match=cause):
        Receiver(**valid | {"grid": GRID, "stats": STATS} | changes)
