# SPDX-License-Identifier: GPL-3.0-or-later
"""Each main link runs for 10^9 samples in a flowgraph. Its memory must stay flat, its error rate
the same, and its fading right."""
import re
import time
from pathlib import Path

import numpy as np
import pytest
from gnuradio import gr, mimosm
from scipy.special import j0
from support import SIGMAS, assert_mean

SAMPLES, PERIOD = 10**9, 10**4  # the second is the Doppler frequency's, in samples
Grid = mimosm.pilot_grid


def resident_mib():
    return int(re.search(r"VmRSS:(.*)kB", Path("/proc/self/status").read_text())[1]) / 1024


def join(graph, ports, *stages):
    for port in range(ports):
        graph.connect(*((stage, port) for stage in stages))


def fading(n_tx, n_rx):
    return mimosm.channel_stats(n_tx, n_rx, rx_corr=0.3, doppler=1 / PERIOD)


def esm(graph):
    mapper, channel = mimosm.mapper("esm-4tx8b"), mimosm.kronecker_channel(fading(4, 4), 0.05, 10)
    detector = mimosm.ml_detector("esm-4tx8b", 4, hold=10)
    join(graph, 4, mapper, channel)
    join(graph, 5, channel, detector)
    return mapper, channel, detector, 10


def robust(graph):
    book, grid, stats = "smx-2tx-qpsk", Grid.preamble(2, 126), fading(2, 2)
    mapper, channel = mimosm.mapper(book), mimosm.kronecker_channel(stats, 0.05, 10)
    detector = mimosm.robust_ml_detector(book, grid, stats, 0.05)
    join(graph, 2, mapper, mimosm.pilot_insert(grid), channel, detector)
    return mapper, channel, detector, 10


def thp(graph):
    source, channel = mimosm.fading_source(fading(2, 2), 50), mimosm.apply_channel(2, 2, 0.01, 50)
    precoder, receiver = mimosm.thp_precoder(2, 2, "16qam", 50), mimosm.thp_receiver(
        2, 2, "16qam", 50
    )
    join(graph, 2, precoder, channel, receiver)
    for port in (precoder, 1), (channel, 2), (receiver, 2):
        graph.connect(source, port)
    return precoder, source, receiver, 50


def irc(graph):
    """With the LMMSE estimator."""
    book, grid, stats = "smx-1tx-qpsk", Grid.comb(1, 96, 6), fading(1, 2)
    mapper, channel = mimosm.mapper(book), mimosm.kronecker_channel(stats, 0.01, 96)
    other, estimator = mimosm.interferer(stats, 10, hold=96, seed=1), mimosm.lmmse_estimator(
        grid, stats, 0.11, True
    )
    receiver, demapper = mimosm.irc_receiver(grid, 2, 0.01), mimosm.demapper(book)
    graph.connect(mapper, mimosm.pilot_insert(grid), channel)
    join(graph, 2, channel, other, estimator)
    join(graph, 3, estimator, receiver)
    join(graph, 2, receiver, demapper)
    return mapper, channel, demapper, 96


def cbdfb(graph):
    mapper, channel = mimosm.mapper("sm-2tx-qpsk"), mimosm.kronecker_channel(fading(2, 2), 0.03, 10)
    receiver = mimosm.cbdfb_receiver("sm-2tx-qpsk", 2)
    join(graph, 2, mapper, mimosm.pilot_insert(Grid.preamble(2)), channel, receiver)
    return mapper, channel, receiver, 10


def check_fading(fader, hold):
    """The stream goes on from where the flowgraph stopped. Each stretch is 20 periods."""
    size, lags = 20 * PERIOD // hold, np.array([0, 0.2, 0.4, 0.7]) * PERIOD // hold
    moments = []
    for _ in range(100):
        if isinstance(fader, mimosm.fading_source):
            h = fader.process(size)
        else:
            h = fader.process(np.zeros((fader.input_signature().max_streams(), size * hold), "F"))[
                1
            ]
        h, other = h[:, 0, 0].astype(complex), h[:, 1, 0]
        along = [np.mean(h[int(lag) :] * h[: size - int(lag)].conj()).real for lag in lags]
        moments.append(
            [
                *along,
                np.mean(h * other.conj()).real,
                np.mean(h**2).real,
                np.mean(abs(h) ** 2 < 0.1),
            ]
        )
    assert_mean(moments, [*j0(2 * np.pi * lags * hold / PERIOD), 0.3, 0, 1 - np.exp(-0.1)])


@pytest.mark.parametrize("link", [esm, robust, thp, irc, cbdfb])
@pytest.mark.parametrize("samples", [SAMPLES // 200, pytest.param(SAMPLES, marks=pytest.mark.soak)])
def test_soak(link, samples):
    graph, bits, counter = gr.top_block(), mimosm.bit_source(), mimosm.error_rate(1, 10**9)
    first, fader, last, hold = link(graph)
    graph.connect(bits, first)
    graph.connect(bits, counter)
    graph.connect(last, (counter, 1))
    each, marks = hold if link is thp else 1, []
    graph.start()
    for goal in np.linspace(0, samples, 41)[1:]:
        deadline = time.monotonic() + 60
        while fader.nitems_written(0) * each < goal:
            assert time.monotonic() < deadline
            time.sleep(0.002)
        counts = counter.counts()
        marks.append((counts["bits"], counts["bit_errors"], resident_mib()))
    graph.stop()
    graph.wait()
    marks = np.array(marks)
    check_fading(fader, hold)
    assert 1e-4 < marks[-1, 1] / marks[-1, 0] < 0.05
    if samples == SAMPLES:
        rates = np.diff(marks[:, 1]) / np.diff(marks[:, 0])
        early, late, growth = rates[:19].mean(), rates[20:].mean(), marks[-1, 2] - marks[3, 2]
        print(
            f"\n{link.__name__}: BER {early:.4e}, then {late:.4e}; memory grew by {growth:.2f} MiB"
        )
        assert abs(early - late) < SIGMAS * rates[:19].std(ddof=1) * np.sqrt(2 / 19) and growth < 1
