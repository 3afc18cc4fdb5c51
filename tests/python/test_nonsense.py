# SPDX-License-Identifier: GPL-3.0-or-later
"""A block that can see nonsense says so, once, and a right link logs nothing."""
import re

import numpy as np
import pytest
from block_cases import CASES
from gnuradio import blocks, gr, mimosm
from layouts import layout_of
from links import BOOK, FLAT, Link, framed
from support import finish, logged, ports, run_block, source

Grid = mimosm.pilot_grid
LTE, BURST = Grid.lte(), Grid.preamble(2, 64)
BITS = 4 * 152 * 64
TAKE_BITS = {
    block.name(): case
    for case, block in ((case, make()) for case, (make, _) in reversed(CASES.items()))
    if any(group["bits"] for group in layout_of(block)["inputs"])
}


@pytest.mark.parametrize("case", TAKE_BITS.values())
def test_packed_bytes_for_bits(case, rng, capfd):
    make, make_inputs = CASES[case]
    inputs = make_inputs(rng)
    like = ports(make().process(*inputs))
    run_block(make(), ports(inputs), like)
    assert not logged(capfd)
    packed = [a | 0x54 if a.dtype == np.uint8 else a for a in ports(inputs)]
    run_block(make(), packed, like)
    (line,) = logged(capfd)
    assert "byte of 85" in line and "Unpack K Bits" in line


def pilots(grid, *receivers):
    return mimosm.mapper(BOOK), mimosm.pilot_insert(grid), receivers


def optimum():
    grid = Grid.preamble(2, 65)
    receiver = mimosm.optimum_receiver("qpsk-4-stc1", grid, FLAT, 0.01)
    return (
        mimosm.sttc_encoder("qpsk-4-stc1", receiver.packet),
        mimosm.pilot_insert(grid),
        [receiver],
    )


# The hold that suits it, and the blocks before and after the channel.
FRAMED = {
    "robust": (66, lambda: pilots(BURST, mimosm.robust_ml_detector(BOOK, BURST, FLAT, 0.01))),
    "lmmse": (
        168,
        lambda: pilots(LTE, mimosm.lmmse_estimator(LTE, FLAT, None), mimosm.ml_detector(BOOK, 2)),
    ),
    "ls": (168, lambda: pilots(LTE, mimosm.ls_estimator(LTE, 2), mimosm.ml_detector(BOOK, 2))),
    "cbdfb": (66, lambda: pilots(BURST, mimosm.cbdfb_receiver(BOOK, 2))),
    "optimum": (67, optimum),
    "dsm": (130, lambda: (mimosm.dsm_encoder(2), [mimosm.dsm_detector(2, 2)])),
    "combiner": (2, lambda: (mimosm.mapper("alamouti-qpsk"), [None])),
}


def over(name, stats, hold, noise_var=0.01):
    *before, after = FRAMED[name][1]()
    after = [block or mimosm.ostbc_combiner("alamouti-qpsk", 2, hold=hold) for block in after]
    return Link(*before, mimosm.kronecker_channel(stats, noise_var, hold), *after, bits=BITS)


@pytest.mark.parametrize("name", FRAMED)
def test_a_channel_that_is_new_for_every_sample(name, capfd):
    over(name, FLAT, 1).counts()
    (line,) = logged(capfd)
    assert re.search("kronecker_channel.* hold=1.*doppler above 0", line)
    for stats, hold in ((FLAT, FRAMED[name][0]), (FLAT.with_doppler(1e-5), 1), (FLAT, 0)):
        over(name, stats, hold).counts()
    assert not logged(capfd)


def test_the_modem_behind_such_a_channel(capfd):
    tx, graph = mimosm.packet_tx(BOOK).process([b"a"]), gr.top_block()
    channel, receiver = mimosm.kronecker_channel(FLAT), mimosm.packet_rx(BOOK, 2, receiver="robust")
    for port, samples in enumerate(tx):
        graph.connect(source(samples), (channel, port), (receiver, port))
    graph.start()
    finish(graph)
    (line,) = logged(capfd)
    assert "burst_detector" in line and "new channel" in line


def test_a_recording_of_such_a_channel_shows_in_the_pilots(capfd):
    tx = mimosm.pilot_insert(LTE).process(np.ones((2, 40 * 152)))
    rx, block = mimosm.kronecker_channel(FLAT, 1e-3).process(tx)[0], mimosm.lmmse_estimator(
        LTE, FLAT, 1e-3
    )
    run_block(block, ports(rx), ports(rx))
    (line,) = logged(capfd)
    assert "new for every sample" in line


@pytest.mark.parametrize("name", ["robust", "lmmse", "optimum"])
@pytest.mark.parametrize(
    "gains, text", [([1e-4, 1e-4], "-[78]., -[78]. dB"), ([1, 1e3], r"\+[56]. dB")]
)
def test_a_gain_far_from_the_statistics(name, gains, text, capfd):
    *before, after = FRAMED[name][1]()
    channel = mimosm.kronecker_channel(FLAT, 0.01, FRAMED[name][0])
    Link(*before, channel, [blocks.multiply_const_cc(g) for g in gains], *after, bits=BITS).counts()
    (line,) = logged(capfd)
    assert re.search(text + " against stats", line), line


@pytest.mark.parametrize("snr_db", [-40, -10, 30, 70, np.inf])
@pytest.mark.parametrize("known", [True, False])
def test_a_right_link_logs_nothing_at_any_snr(snr_db, known, capfd):
    """Within a symbol the channel moves, which the receiver's model leaves out."""
    stats, noise_var = mimosm.channel_stats(2, 2, doppler=30, samp_rate=168e3), 10 ** (-snr_db / 10)
    receiver = mimosm.robust_ml_detector(BOOK, LTE, stats, noise_var if known else None)
    assert framed(LTE, mimosm.kronecker_channel(stats, noise_var), receiver, bits=BITS).counts()[
        "bits"
    ]
    assert not logged(capfd)
