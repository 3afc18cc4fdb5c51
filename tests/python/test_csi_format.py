# SPDX-License-Identifier: GPL-3.0-or-later
"""A stream of matrices describes itself, and a reader that does not match says so, once."""
import re

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, mimosm
from links import BINS, BOOK, ECHOES, FLAT, Link, framed, ofdm
from support import finish, gaussian, logged, ports, run_block, source, tag

BITS = 4 * 48 * 152 * 20  # more than the buffers hold
LTE = mimosm.pilot_grid.lte()
Channel, Fading = mimosm.kronecker_channel, mimosm.fading_source


def detector(hold=1, book=BOOK, n_rx=2):
    return mimosm.ml_detector(book, n_rx, hold=hold)


def direct(channel, reader, **options):
    return Link(mimosm.mapper(BOOK), channel, reader, bits=BITS, **options)


def halves(fading, channel_hold, reader_hold):
    return direct(mimosm.apply_channel(2, 2, 0, channel_hold), detector(reader_hold), csi=fading)


def around(channel, between, reader):
    """With these blocks in the way of the csi."""
    return direct(channel, (reader, 2), csi=[(channel, 2), *between])


def grid_channel(hold=100, size=64, bins=BINS, remove_latency=False):
    return Channel(ECHOES, 0, hold, 0, size, bins, remove_latency)


def thp(holds):
    return Link(
        mimosm.thp_precoder(2, 2, "qpsk", holds[1]),
        mimosm.apply_channel(2, 2, 0, holds[2]),
        mimosm.thp_receiver(2, 2, "qpsk", holds[3]),
        csi=Fading(FLAT, holds[0]),
        bits=BITS,
    )


def rejecting(channel, between=()):
    stages = mimosm.pilot_insert(LTE), channel, (mimosm.irc_receiver(LTE, 2, 1e-6), 2)
    return Link(
        mimosm.mapper(BOOK), *stages, mimosm.demapper(BOOK), csi=[(channel, 2), *between], bits=BITS
    )


class Unknown(gr.sync_block):
    """It passes samples on, but nothing says at what rate."""

    def __init__(self):
        super().__init__("unknown", [np.complex64], [np.complex64])

    def work(self, inputs, outputs):
        outputs[0][:] = inputs[0]
        return len(outputs[0])


def behind_python(channel, reader):
    stages = channel, [Unknown(), Unknown()], reader
    return Link(mimosm.mapper(BOOK), *stages, csi=(channel, 2), bits=BITS)


def transposed():
    channel = Channel(mimosm.channel_stats(2, 4))
    link = direct(channel, (detector(1, "smx-4tx-bpsk"), 2), csi=(channel, 4))
    for port in (2, 3):
        link.connect((channel, port), blocks.null_sink(8))
    return link


WRONG = {
    "reader too fast": (
        lambda: direct(Channel(FLAT, 0, 100), detector()),
        "hold=100, but ml_detector.* hold=1. Set hold=100 on ml_detector.*, or hold=1 on kronecker",
    ),
    "reader too slow": (
        lambda: direct(Channel(FLAT), detector(50)),
        "hold=1, but .* hold=50. Set hold=1 on",
    ),
    "off by one": (
        lambda: direct(Channel(FLAT, 0, 10**9), detector(10**9 + 1)),
        "Set hold=1000000000 on",
    ),
    "source for ever": (
        lambda: direct(Channel(FLAT, 0, 0), detector()),
        "hold=0, but .* hold=1. Set hold=0",
    ),
    "reader for ever": (
        lambda: direct(Channel(FLAT, 0, 9), detector(0)),
        "hold=9, but .* hold=0. Set hold=9",
    ),
    "one of two readers": (
        lambda: halves(Fading(FLAT, 9), 9, 3),
        "fading_source.* hold=9, but ml_detector.* hold=3",
    ),
    "the other reader": (
        lambda: halves(Fading(FLAT, 9), 3, 9),
        "hold=9, but apply_channel.* hold=3. Set hold=9",
    ),
    "both readers": (lambda: halves(Fading(FLAT, 9), 1, 1), "hold=9, but apply_channel.* hold=1"),
    "one matrix only": (
        lambda: halves(Fading(FLAT, 0), 1, 1),
        "hold=0, but apply_channel.* hold=1",
    ),
    "measured": (
        lambda: halves(mimosm.measured_source(np.eye(2)), 8, 1),
        "Set hold=8 on ml_detector",
    ),
    "precoder": (
        lambda: thp([9, 1, 9, 9]),
        "hold=9, but thp_precoder.* hold=1. Set hold=9 on thp_precoder",
    ),
    "through a copy": (
        lambda: around(Channel(FLAT, 0, 9), [blocks.copy(32)], detector()),
        "Set hold=9",
    ),
    "through a repeat": (
        lambda: around(Channel(FLAT, 0, 9), [blocks.repeat(32, 3)], detector()),
        "Set hold=3",
    ),
    "through a block of ours": (
        lambda: around(Channel(FLAT, 0, 9), [mimosm.csi_feedback(2, 2)], detector()),
        "kronecker_channel.* hold=9, but ml_detector",
    ),
    "behind Python": (
        lambda: behind_python(Channel(FLAT, 0, 100), detector()),
        "hold=100, but .* hold=1",
    ),
    "no hold to set": (
        lambda: rejecting(Channel(FLAT, 0, 168)),
        "hold=168, but irc_receiver.*Repeat block .* 168",
    ),
    "estimator": (
        lambda: framed(
            LTE, Channel(FLAT, 0, 168), mimosm.ls_estimator(LTE, 2), detector(168), bits=BITS
        ),
        "ls_estimator.* hold=1, but .* hold=168. Set hold=1",
    ),
    "shape": (transposed, "matrices of 4x2, but ml_detector.* 2x4"),
    "multipath": (
        lambda: direct(Channel(ECHOES), detector()),
        "multipath and a latency of 15 .* flat",
    ),
    "a grid without OFDM": (
        lambda: direct(grid_channel(), detector(100)),
        "multipath .* ofdm_demodulator",
    ),
    "samples for elements": (
        lambda: ofdm(Channel(FLAT, 0, 100), detector(100), bits=BITS),
        "Set hold=48 on",
    ),
    "hold of a symbol": (
        lambda: ofdm(grid_channel(64), detector(), bits=BITS),
        "hold=64 and 48 subcarriers.* one OFDM symbol",
    ),
    "hold on a grid": (
        lambda: ofdm(grid_channel(), detector(100), bits=BITS),
        "48 subcarriers.*Set hold=1 on",
    ),
    "no grid": (
        lambda: ofdm(Channel(ECHOES, 0, 100), detector(48), bits=BITS),
        "no fft_size.* fft_size=64",
    ),
    "order of subcarriers": (
        lambda: ofdm(grid_channel(bins=None), detector(), bins=None, bits=BITS),
        "subcarriers 0, 1, 2.* subcarriers -32, -31",
    ),
    "fft_size": (
        lambda: ofdm(grid_channel(size=128), detector(), bits=BITS),
        "fft_size=128 .* fft_size=64",
    ),
    "latency twice": (
        lambda: ofdm(grid_channel(), detector(), 15, bits=BITS),
        "delay=15. Set delay=0 there, or remove_latency=True",
    ),
    "latency left": (
        lambda: ofdm(grid_channel(remove_latency=True), detector(), bits=BITS),
        "Set delay=15",
    ),
}
RIGHT = {
    "same hold": lambda: direct(Channel(FLAT, 0, 100), detector(100)),
    "first matrix for ever": lambda: halves(Fading(FLAT), 0, 0),
    "measured": lambda: halves(mimosm.measured_source(np.eye(2)), 8, 8),
    "response at 0 Hz, in both halves": lambda: halves(Fading(ECHOES, 9), 9, 9),
    "grid, in both halves": lambda: halves(Fading(ECHOES, 100, 0, 64, BINS), 1, 1),
    "precoder": lambda: thp([9, 9, 9, 9]),
    "repeated": lambda: rejecting(Channel(FLAT, 0, 168), [blocks.repeat(32, 168)]),
    "partly repeated": lambda: around(Channel(FLAT, 0, 9), [blocks.repeat(32, 3)], detector(3)),
    "behind Python": lambda: behind_python(Channel(FLAT, 0, 100), detector(100)),
    "elements of a flat channel": lambda: ofdm(Channel(FLAT, 0, 100), detector(48), bits=BITS),
    "grid": lambda: ofdm(grid_channel(), detector(), bits=BITS),
    "grid without latency": lambda: ofdm(
        grid_channel(remove_latency=True), detector(), 15, bits=BITS
    ),
    "grid from a twin": lambda: ofdm(
        Channel(ECHOES, 0, 100), detector(), csi=Fading(ECHOES, 100, 0, 64, BINS), bits=BITS
    ),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_mismatch_gets_one_error_and_does_not_hang(name, capfd):
    make, cause = WRONG[name]
    make().counts()
    (line,) = logged(capfd)
    assert re.search(":error: .*" + cause, line), line


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_link_logs_nothing(name, capfd):
    counts = RIGHT[name]().counts()
    assert (counts["bits"], counts["bit_errors"]) == (BITS, 0) and not logged(capfd)


def description(end):
    (found,) = end.tags()
    assert (found.offset, str(found.key)) == (0, "csi_format")
    return found


def test_the_tag_has_it_all_and_goes_no_further(rng):
    channel, tx = grid_channel(remove_latency=True), gaussian(rng, 2, 900)
    channel.set_block_alias("the air")
    *antennas, csi = run_block(channel, ports(tx), ports(grid_channel().process(tx)))
    about = pmt.to_python(description(csi).value)
    assert list(about.pop("bins")) == [k % 64 for k in BINS] and not antennas[0].tags()
    assert about == {
        "source": "the air",
        "rows": 2,
        "columns": 2,
        "hold": 100,
        "subcarriers": 48,
        "fft_size": 64,
        "multipath": True,
        "latency": 15,
        "latency_removed": True,
    }


@pytest.mark.parametrize("kind", ["recorded", "none", "malformed", "no dictionary"])
def test_a_recorded_stream_is_checked_if_it_has_kept_its_tag(kind, rng, capfd):
    rx, csi = gaussian(rng, 2, 90), gaussian(rng, 30, 2, 2)
    tags = {
        "recorded": [description(run_block(Fading(FLAT, 9), [], [csi])[0])],
        "none": [],
        "malformed": [tag(0, "csi_format", {"rows": "two", "hold": -1})],
        "no dictionary": [tag(0, "csi_format", 5)],
    }[kind]
    expected = detector(3).process(rx, csi)
    (end,) = run_block(detector(3), [*rx, csi], [expected], {2: tags})
    assert np.array_equal(end.data(), expected) and not end.tags()
    assert len(logged(capfd)) == (kind == "recorded")


def test_two_streams_of_matrices_must_agree(capfd):
    graph, block = gr.top_block(), mimosm.effective_channel(2, 2, 2)
    precoder = mimosm.covariance_precoder("alamouti-qpsk", FLAT, 1, hold=4)
    for port in range(2):
        graph.connect(source(np.ones(99, np.complex64)), (precoder, port), blocks.null_sink(8))
    graph.connect(Fading(FLAT, 2), block, blocks.null_sink(32))
    graph.connect((precoder, 2), (block, 1))
    graph.start()
    finish(graph)
    (line,) = logged(capfd)
    assert re.search("fading_source.* hold=2 and covariance_precoder.* hold=4", line)


def test_feedback_must_have_the_subcarriers_of_its_source(capfd):
    graph = gr.top_block()
    graph.connect(
        Fading(ECHOES, 100, 0, 64, BINS),
        blocks.head(32, 999),
        mimosm.csi_feedback(2, 2, subcarriers=64),
    )
    graph.start()
    finish(graph)
    (line,) = logged(capfd)
    assert re.search("48 subcarriers, but csi_feedback.* 64", line)
