# SPDX-License-Identifier: GPL-3.0-or-later
"""The links under interference against reference simulations, and their command."""
from functools import cache
from itertools import product

import numpy as np
import pytest
from gnuradio import mimosm
from support import assert_near, gaussian, simulate, to_bits

Grid = mimosm.pilot_grid
QPSK, QAM = mimosm.codebook("smx-1tx-qpsk"), mimosm.codebook("smx-1tx-16qam")
BEAM = np.full((2, 1), 0.5**0.5)


def received(tx, grid, stats, noise_var, theirs, sir_db, **options):
    """rx and csi, under an interferer that sends the frames `theirs`."""
    csi = mimosm.grid_fading_source(grid, stats).process(tx.shape[1] // grid.size)
    rx = mimosm.apply_channel(grid.n_tx, stats.n_rx, noise_var).process(tx, csi)
    if "delay" not in options:
        return mimosm.interferer(stats, sir_db, grid=theirs, **options).process(rx), csi
    sizes, length = {"fft_size": 512, "prefix": 36}, grid.symbols * 548
    late = mimosm.interferer(stats, sir_db, grid=theirs, hold=length, **sizes, **options)
    samples = late.process(np.zeros((stats.n_rx, rx.shape[1] // grid.size * length), np.complex64))
    return rx + mimosm.ofdm_demodulator(stats.n_rx, *sizes.values(), grid).process(samples), csi


def errors(book, sent, outputs, trials):
    symbols, variances = outputs[:2]
    return (
        (mimosm.demapper(book).process(symbols, variances) != sent).reshape(trials, -1).mean(axis=1)
    )


@pytest.mark.parametrize(
    "snr_db, sir_db, options, blocks, references",
    [
        (10, 0, {}, 10000, [0.142, 4.88e-2, 4.49e-2, 3.84e-2, 3.79e-2]),
        (20, 0, {}, 20000, [0.133, 1.88e-2, 1.00e-2, 4.74e-3, 4.48e-3]),
        (30, 0, {}, 50000, [0.132, 1.56e-2, 5.94e-3, 8.3e-4, 5.6e-4]),
        (30, -15, {}, 50000, [0.449, 4.41e-2, 2.69e-2, 1.04e-3, 1.00e-3]),
        (30, 15, {}, 100000, [1.22e-3, 3.7e-4, 1.4e-4, 4.6e-4, 5.7e-5]),
        (30, 30, {}, 50000, [0, 0, 0, 4.05e-4, 0]),
        (30, 0, {"data": False}, 50000, [1.21e-2, 1.28e-2, 6.7e-4, 4.1e-4, 1.2e-4]),
        # The same phase ramp as 50 samples of 1024.
        (30, 0, {"delay": 25}, 2000, [0.132, 1.57e-2, 6.0e-3, 1.55e-2, 1.47e-2]),
    ],
)
def test_the_resource_block_receivers(snr_db, sir_db, options, blocks, references):
    grid, neighbour, stats = Grid.lte(), Grid.lte(cell_id=1), mimosm.channel_stats(2, 2)
    power, noise_var = 10 ** (-sir_db / 10), 10 ** (-snr_db / 10)
    sent = mimosm.bit_source().process(blocks * 304)
    tx = mimosm.matrix_precoder(2, 1, 0).process(mimosm.mapper(QPSK).process(sent), BEAM)
    tx = mimosm.pilot_insert(grid).process(tx)
    rx = received(tx, grid, stats, noise_var, neighbour, sir_db, **options)[0]
    for method, reference in zip(["mrc", "irc", "irc-dl", "ls-c", "lmmse-c"], references):
        receiver = mimosm.rb_receiver(grid, neighbour, 2, noise_var, method, power)
        rates = errors(QPSK, sent, receiver.process(rx, np.tile(BEAM, (blocks, 1, 1))), blocks)
        if reference:
            assert_near(
                rates, reference, 0.02 if reference > 5e-3 else 0.06 if reference > 1e-4 else 0.13
            )
        else:  # the reference is below 3e-6, where the errors come from a few blocks
            assert np.sort(rates)[:-3].mean() < 3e-6


@pytest.mark.parametrize(
    "snr_db, blocks, reference, error", [(10, 4000, 2.44e-2, 0.01), (20, 20000, 5.5e-4, 0.05)]
)
def test_the_genie_bound(snr_db, blocks, reference, error, rng):
    wanted, interfering = (book.points()[:, 0] * BEAM.T for book in (QPSK, QAM))
    labels = rng.integers(4, size=(blocks, 168))
    tx = np.concatenate(
        [wanted[labels], interfering[rng.integers(16, size=(blocks, 168))]], 2
    ).swapaxes(1, 2)
    pilots = Grid.lte().pilots[Grid.lte().pilots.any(axis=2)].T
    tx[:, :2, :16], tx[:, 2:, 16:32] = pilots, pilots
    rx = gaussian(rng, blocks, 2, 4) @ tx + 10 ** (-snr_db / 20) * gaussian(rng, blocks, 2, 168)
    decided = mimosm.irc_genie(
        rx[..., :32], tx[..., :32], rx[..., 32:], wanted, interfering, 10 ** (-snr_db / 10), 1
    )
    assert_near(
        to_bits((decided ^ labels[:, 32:]).ravel(), 2).reshape(blocks, -1).mean(axis=1),
        reference,
        error,
    )


@pytest.mark.parametrize(
    "snr_db, sir_db, selected, percent",
    [
        (15, 0, 2, [21.7, 19.7, 8.94, 11.2, 7.22, 7.94, 9.57, 10.6]),
        (30, 0, 2, [21.3, 19.0, 4.46, 8.68, 1.67, 3.94, 6.51, 7.96]),
        (15, 5, 2, [12.3, 10.9, 6.15, 6.49, 5.58, 5.39, 5.83, 6.16]),
        (15, 10, 4, [5.68, 5.05, 3.99, 3.72, 3.85, 3.53, 3.55, 3.59]),
        (15, 15, 8, [2.45, 2.32, 2.41, 2.14, 2.39, 2.17, 2.11, 2.09]),
        (15, 20, 8, [1.36, 1.34, 1.57, 1.39, 1.56, 1.43, 1.39, 1.37]),
        (5, 0, 4, [25.1, 24.1, 21.9, 21.4, 21.6, 20.9, 21.0, 21.1]),
    ],
)
def test_the_moving_average(snr_db, sir_db, selected, percent):
    grid, noise_var = Grid.comb(1, 1024, 6, subcarrier_spacing=1 / 1024), 10 ** (-snr_db / 10)
    etu = mimosm.delay_profile([0, 0, 1, 2, 2, 4, 12, 18, 38], [-1, -1, -1, 0, 0, 0, -3, -5, -7])
    stats, sent = mimosm.channel_stats(1, 2, profile=etu), mimosm.bit_source().process(
        2000 * grid.n_data * 4
    )
    theirs = Grid(np.zeros((1, 1024, 1)), np.ones((1, 1024), bool), grid.subcarrier_spacing)
    tx = mimosm.pilot_insert(grid).process(mimosm.mapper(QAM).process(sent))
    inputs = received(tx, grid, stats, noise_var, theirs, sir_db)
    receivers = [(0, "none"), (0, "all"), (2, "blocks"), (6, "blocks"), (2,), (4,), (6,), (8,)]
    if snr_db == 30:
        receivers, percent = [*receivers, (2, "moving", "condition")], [*percent, 1.90]
    for options, reference in zip(receivers, percent):
        outputs = mimosm.irc_receiver(grid, 2, noise_var, *options).process(*inputs)
        assert_near(errors(QAM, sent, outputs, 2000), reference / 100, 0.02)
    assert (
        mimosm.irc_receiver(grid, 2, noise_var).window_for(10 ** ((snr_db - sir_db) / 10))
        == selected
    )


@cache
def word_lists():
    paulis = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
    bases = [np.linalg.eigh(np.kron(a, b))[1] for a, b in product(paulis, repeat=2)][1:]
    pauli = [half for basis in bases for half in np.hsplit(basis, 2)]
    return [
        mimosm.pack_subspaces(4, 2, 8),
        mimosm.pack_subspaces(4, 2, 16),
        pauli,
        mimosm.pack_subspaces(4, 2, 64),
        None,
    ]


@pytest.mark.parametrize(
    "snr_db, references",
    [
        (10, [0.300, 0.232, 0.102, 0.0814, 0.0704, 0.0595, 0.0390]),
        (20, [0.295, 0.210, 0.0566, 0.0323, 0.0202, 0.0100, 1.12e-3]),
        (40, [0.294, 0.207, 0.0498, 0.0254, 0.0134, 0.0046, 0]),
    ],
)
def test_additional_antennas(snr_db, references, rng):
    """The references have perfect estimates: each of two clean pilots shows one interferer."""
    count, noise_var, grid = 20000, 10 ** (-snr_db / 10), Grid.preamble(1, 8, repeats=2)
    h, sent = gaussian(rng, count, 4, 3), rng.integers(2, size=count * 32)
    tx = rng.choice(QAM.points().ravel(), (count, 3, 10))
    tx[:, 0] = (
        mimosm.pilot_insert(grid).process(mimosm.mapper(QAM).process(sent)).reshape(count, 10)
    )
    tx[:, 1:, :2] = 2**0.5 * np.eye(2)
    rx = np.hstack(h @ tx + noise_var**0.5 * gaussian(rng, count, 4, 10) * (np.arange(10) > 1))
    csi = np.repeat(h[..., :1], 10, axis=0)
    inputs = [(rx[:2], csi[:, :2])] * 2 + [
        mimosm.irc_preprocessor(grid, 4, noise_var, 2, words).process(rx, csi)[:2]
        for words in word_lists()
    ]
    for method, reduced, reference in zip(["none"] + ["all"] * 6, inputs, references):
        rates = errors(
            QAM,
            sent,
            mimosm.irc_receiver(grid, 2, noise_var, method=method).process(*reduced),
            count,
        )
        if reference:
            assert_near(rates, reference, 0.02)
        else:
            assert not rates.any()


COMB = "--grid comb:n_subcarriers=300,subcarrier_spacing=15e3 --profile epa --errors 20 "


def bers(result):
    return [[point["ber"] for point in curve["points"]] for curve in result["curves"]]


def test_sir_is_an_axis_or_gives_curves(tmp_path):
    line = (
        COMB
        + "--codebook smx-1tx-16qam --n-rx 2 --irc none moving "
        + "--estimator perfect lmmse --sir 0,10 --snr 25"
    )
    result = simulate(tmp_path, line + " --plot")
    assert [[point["sir_db"] for point in curve["points"]] for curve in result["curves"]] == [
        [0, 10]
    ] * 4
    plain, _, perfect, estimated = np.array(bers(result))
    assert np.all(perfect < estimated) and np.all(estimated < plain) and np.all(perfect < plain / 5)
    curves = simulate(tmp_path, line + ",30")["curves"]
    assert [curve["name"][-9:] for curve in curves[:2]] == [" SIR 0 dB", "SIR 10 dB"]
    assert curves[5]["points"][0]["ber"] == perfect[1]


def test_whitening_lets_ml_detect_esm(tmp_path):
    line = "--codebook esm-2tx6b --n-rx 4 --irc none moving moving:outputs=3"
    line += " --estimator perfect --sir=-5 --snr 15"
    (plain,), (whitened,), (reduced,) = bers(simulate(tmp_path, COMB + line))
    assert max(whitened, reduced) < plain / 10


def test_the_resource_block_receivers_through_the_time_domain(tmp_path):
    line = "--codebook smx-1tx-qpsk --n-rx 2 --grid lte --ofdm 128:32 --profile epa --snr 30"
    line += " --errors 30 --irc rb:method=irc-dl rb:method=lmmse-c --interferer-delay "
    (loaded, cancelled), (late_loaded, late_cancelled) = (
        np.ravel(bers(simulate(tmp_path, line + delay))) for delay in ("0", "8")
    )
    assert cancelled < loaded / 2 and late_cancelled > late_loaded


@pytest.mark.parametrize(
    "line, cause",
    [
        ("--irc moving", "needs a --grid"),
        ("--interferers 2", "needs --irc or --sir"),
        ("--grid comb --irc moving:window=9", "from 1 to 8, the pilots"),
        ("--grid comb --irc rb", "needs --grid lte"),
        ("--grid lte --sir 0 --interferer-delay 3", "needs --ofdm"),
        ("--grid lte --sir 0 --interferer 5qam", "modulation must be"),
        ("--grid lte --irc moving --detector robust", "goes with none only"),
    ],
)
def test_the_command_names_what_is_wrong(line, cause, tmp_path):
    assert cause in simulate(
        tmp_path, "--codebook smx-1tx-qpsk --n-rx 2 --snr 10 " + line, status=2
    )


@pytest.mark.parametrize("method", ["mrc", "irc", "irc-dl", "ls-c", "lmmse-c"])
def test_the_stated_variances_are_of_the_right_size(method):
    """They leave out the error of the estimates, so the true one is larger, but not by much."""
    grid, neighbour, stats = Grid.lte(), Grid.lte(cell_id=1), mimosm.channel_stats(2, 2)
    data = mimosm.mapper(QPSK).process(mimosm.bit_source().process(2000 * 304))
    tx = mimosm.pilot_insert(grid).process(mimosm.matrix_precoder(2, 1, 0).process(data, BEAM))
    rx = received(tx, grid, stats, 0.05, neighbour, 5)[0]
    symbols, variances = mimosm.rb_receiver(grid, neighbour, 2, 0.05, method, 10**-0.5).process(
        rx, np.tile(BEAM, (2000, 1, 1))
    )
    ratios = (np.abs(symbols - data[0]) ** 2 / variances).reshape(2000, -1)
    under = neighbour.pilots.any(axis=2).ravel()[grid.data_elements]
    assert 1 < ratios[:, ~under].mean() < 2
    # Plain IRC does not know that these elements differ.
    assert method == "irc" or 0.5 < ratios[:, under].mean() < 2
