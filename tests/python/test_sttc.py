# SPDX-License-Identifier: GPL-3.0-or-later
"""Trellis codes, their encoder and their decoder."""
import numpy as np
import pytest
from gnuradio import mimosm, trellis
from gnuradio.mimosm import trellis_code
from support import assert_near, gaussian, run_block, to_bits

# Hamming, product and free distances, from an independent search; then the marks.
DISTANCES = """
qpsk-8-icsi05 2 48 10; qpsk-16-icsi05 3 128 12 p; qpsk-32-icsi05 3 288 12 p; qpsk-8-icsi10 2 48 10
qpsk-8-pcsi 2 48 12; qpsk-16-pcsi 3 48 12 pd; qpsk-32-pcsi 3 288 12 p; qpsk-8-tsc 2 16 8
qpsk-16-tsc 3 16 8; qpsk-32-tsc 3 128 12 r; qpsk-8-fvy 2 48 10 r; qpsk-16-fvy 3 64 14
qpsk-32-fvy 3 96 10 prd; qpsk-8-zqwl 2 24 8 rd; qpsk-32-zqwl 3 192 16 prd
qpsk-8-pcsi-3tx 2 120 18; qpsk-8-icsi10-3tx 2 120 16; qpsk-8-icsi46 2 48 12; qpsk-8-icsi37 2 48 10
qpsk-8-icsi19 2 8 6 d; 8psk-8-icsi05 2 10.34 6.59; 8psk-16-icsi05 2 24 5.51
8psk-32-icsi05 2 59.31 4.93; 8psk-8-pcsi 2 10.34 6.59; 8psk-16-pcsi 2 24 6.34 p
8psk-32-pcsi 2 59.31 5.76 p; 8psk-8-tsc 2 2 4; 8psk-16-tsc 2 8 6; 8psk-32-tsc 2 32 8
8psk-8-fvy 2 15.51 5.76 r; 8psk-16-fvy 2 3.03 3.76 pd; 8psk-32-fvy 2 29.66 2.34
"""
STC1 = [
    [[int(c) for c in label] for label in row.split()]
    for row in ("00 22 11 33", "31 13 20 02", "12 30 03 21", "23 01 32 10")
]
# Its tail needs inputs other than 0, its states have unequal numbers of branches, and its
# codewords unequal energies.
IRREGULAR = trellis_code.from_table(
    [[0, 9], [5, 14], [3, 7]], [[0, 1], [2, 0], [1, 0]], codebook="sm-2tx-8qam"
)
CODES = [
    "qpsk-8-pcsi",
    "qpsk-8-pcsi-3tx",
    "8psk-16-tsc",
    "qpsk-64-alamouti",
    "8psk 421",
    "16psk-84215-1248a",
    IRREGULAR,
]


@pytest.mark.parametrize("row", DISTANCES.strip().replace("\n", ";").split(";"))
def test_listed_codes_have_their_distances(row):
    name, hamming, product, free, *marks = row.split()
    code = trellis_code(name.upper())
    assert (code.name, code.states, code.hamming_distance) == (
        name,
        int(name.split("-")[1]),
        int(hamming),
    )
    assert [code.product_distance, code.free_distance] == pytest.approx(
        [float(product), float(free)], abs=0.006
    )
    assert "p" * code.periodic + "r" * code.repaired + "d" * code.doubtful == "".join(marks)


def test_the_encoder_vector():
    tx = mimosm.sttc_encoder("qpsk-8-icsi05", 5).process([1, 0, 0, 1, 1, 1, 0, 0, 1, 0])
    labels = [[int(c) for c in step] for step in "22 30 21 12 01 32 00".split()]
    np.testing.assert_allclose(tx.T, 1j ** np.array(labels) / np.sqrt(2), atol=1e-7)


def test_every_form_of_a_code_sends_the_same(rng):
    bits = rng.integers(2, size=600)

    def sent(code):
        return mimosm.sttc_encoder(code).process(bits)

    code = trellis_code("8psk-16-tsc")
    for same in (
        trellis_code(code.generator, "8psk"),
        trellis_code(" 0004251,4214215 ", "8PSK"),
        trellis_code(code.generator, "8psk").name,
    ):
        assert np.array_equal(sent(same), sent(code))
    assert np.array_equal(sent(trellis_code.from_table(STC1)), sent("qpsk-4-stc1"))


def test_the_coded_alamouti_transmitter(rng):
    bits = rng.integers(2, size=208)
    taps = to_bits([0o133, 0o171], 7)
    coded = np.transpose([np.convolve(np.pad(bits, (0, 2)), row) % 2 for row in taps]).ravel()
    expected = mimosm.mapper("alamouti-qpsk").process(coded)
    assert np.array_equal(mimosm.sttc_encoder("qpsk-64-alamouti", 104).process(bits), expected)


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize(
    "n_rx, hold, weighted", [(1, 1, False), (3, 1, True), (2, 3, False), (2, 0, False)]
)
def test_viterbi_equals_exhaustive_search(code, n_rx, hold, weighted, rng, isa):
    code = trellis_code(code) if isinstance(code, str) else code
    packet, count = 8 // code.bits, 41
    uses, inputs = code.uses(packet), to_bits(
        np.arange(2 ** (packet * code.bits)), packet * code.bits
    )
    words = (
        mimosm.sttc_encoder(code, packet).process(inputs.ravel()).T.reshape(len(inputs), uses, -1)
    )
    item = np.arange(count * uses) // (hold or count * uses)
    rx, csi = gaussian(rng, n_rx, count * uses), gaussian(rng, item[-1] + 1, n_rx, code.n_tx)
    variances = rng.random(csi.shape) * weighted
    powers = np.mean(np.abs(code.points()[code.labels]) ** 2, axis=(0, 1, 2))
    weights = (1 / (0.2 + variances[item] @ powers)).reshape(count, 1, uses, n_rx)
    clean = np.einsum("pura,wua->pwur", csi[item].reshape(count, uses, n_rx, -1), words)
    metrics = np.sum(np.abs(rx.T.reshape(count, 1, uses, n_rx) - clean) ** 2 * weights, axis=(2, 3))
    decoder = mimosm.sttc_decoder(code, n_rx, packet, hold, weighted, 0.2)
    decided = decoder.process(rx, csi, *[variances] * weighted)
    assert np.array_equal(decided, inputs[metrics.argmin(axis=1)].ravel())


@pytest.mark.parametrize("name", ["qpsk-16-fvy", "8psk-8-pcsi", "qpsk-4-stc1"])
def test_viterbi_equals_gr_trellis(name, rng):
    """These codes' registers are equally long, so ending in state 0 forces a tail of zeros."""
    code, stats = trellis_code(name), mimosm.channel_stats(2, 1)
    sent = rng.integers(2, size=code.bits * 100 * 200)
    rx, csi = mimosm.kronecker_channel(stats, 0.2).process(mimosm.sttc_encoder(code).process(sent))
    points, steps = code.points()[:, 0], code.uses()
    metrics = np.abs(rx.T - csi[:, 0] @ points.T).astype(np.float32) ** 2
    machine = trellis.fsm(
        2**code.bits, code.states, len(points), code.next_states.ravel(), code.labels.ravel()
    )
    (end,) = run_block(
        trellis.viterbi_b(machine, steps, 0, 0), [metrics.ravel()], [np.zeros(1, np.uint8)]
    )
    theirs = to_bits(np.reshape(end.data(), (-1, steps))[:, :100].ravel(), code.bits).ravel()
    assert np.array_equal(mimosm.sttc_decoder(code, 1).process(rx, csi), theirs)
    assert np.any(theirs != sent)


def psam_link(name, snr_db, packets, n_rx=1, weighted=True, weights="equal", **links):
    """Each packet's BER, for independent estimates and errors with the variances of PSAM. The SNR
    is per antenna, and the pilots take a quarter of it."""
    code, noise_var = trellis_code(name), 10 ** (-snr_db / 10) / 1.5
    stats = mimosm.channel_stats(2, n_rx, **{"doppler": 0.05} | links)
    errors = mimosm.design.psam(stats, noise_var, pilot_power=0.5).error_vars.astype(np.float32)
    if not stats.doppler:
        noise_var, errors = noise_var * 0.75, 0 * errors
    sent, uses = mimosm.bit_source().process(packets * 100 * code.bits), packets * code.uses()
    white = mimosm.fading_source(mimosm.channel_stats(2, n_rx))
    csi = white.process(uses) * np.sqrt(stats.link_powers - errors, dtype=np.float32)
    true = csi + white.process(uses) * np.sqrt(errors)
    precoder, *seen = mimosm.antenna_weights(stats, noise_var, weights).process(
        csi, np.broadcast_to(errors, csi.shape)
    )
    tx = mimosm.matrix_precoder(2, 2).process(mimosm.sttc_encoder(code).process(sent), precoder)
    rx = mimosm.apply_channel(2, n_rx, noise_var).process(tx, true)
    decoder = mimosm.sttc_decoder(code, n_rx, weighted=weighted, noise_var=noise_var)
    return np.mean(
        (decoder.process(rx, *seen[: 1 + weighted]) != sent).reshape(packets, -1), axis=1
    )


UNEQUAL_SPEEDS = {"n_rx": 2, "doppler": 0.07, "link_dopplers": [[1 / 7], [1]]}


@pytest.mark.parametrize(
    "name, snr_db, options, ber, error",
    [
        ("qpsk-8-tsc", 15, {"doppler": 0}, 1.54e-4, 0.09e-4),
        ("qpsk-8-tsc", 15, {}, 5.49e-3, 0.07e-3),
        ("qpsk-8-tsc", 20, {}, 3.27e-4, 0.13e-4),
        ("qpsk-8-icsi05", 15, {}, 3.53e-3, 0.06e-3),
        ("qpsk-8-pcsi", 15, {}, 2.78e-3, 0.05e-3),
        ("qpsk-32-icsi05", 15, {}, 7.1e-4, 0.3e-4),
        ("8psk-8-icsi05", 20, {}, 2.71e-3, 0.04e-3),
        ("qpsk-8-icsi37", 18, {"link_powers": [0.6, 1.4]}, 5.2e-4, 0.2e-4),
        ("qpsk-8-pcsi", 10, {"n_rx": 2}, 6.9e-4, 0.2e-4),
        ("qpsk-8-pcsi", 10, UNEQUAL_SPEEDS, 8.0e-4, 0.5e-4),
        ("qpsk-8-pcsi", 10, {**UNEQUAL_SPEEDS, "weighted": False}, 2.78e-3, 0.11e-3),
        # Both weight schemes raise the BER. These references have two digits.
        ("qpsk-8-tsc", 15, {"weights": "estimate"}, 1.26e-2, 0.02e-2),
        ("qpsk-8-tsc", 15, {"weights": "statistics"}, 6.0e-2, 0.1e-2),
    ],
)
def test_reference_error_rates(name, snr_db, options, ber, error):
    assert_near(psam_link(name, snr_db, 20000, **options), ber, error / ber)


def test_the_weights_are_the_top_eigenvector(rng, isa):
    csi, variances = gaussian(rng, 37, 2, 3), rng.random((37, 2, 3))
    csi[5], csi[6, 0, 0] = 0, np.nan
    precoder, seen, errors = mimosm.antenna_weights(
        mimosm.channel_stats(3, 2), 0.1, "estimate"
    ).process(csi, variances)
    weights = np.einsum("iaa->ia", precoder)
    assert np.all(weights[5:7] == 1)
    for i in range(7, 37):
        values, vectors = np.linalg.eig(
            csi[i].conj().T @ csi[i] / (variances[i].mean(axis=0) + 0.1)[:, None]
        )
        assert abs(np.vdot(vectors[:, values.real.argmax()], weights[i])) == pytest.approx(
            3**0.5, rel=1e-5
        )
        np.testing.assert_allclose(seen[i], csi[i] @ precoder[i], atol=1e-5)
        np.testing.assert_allclose(errors[i], variances[i] * np.abs(weights[i]) ** 2, atol=1e-5)


def test_the_interleaver_spreads_neighbours_and_is_undone(rng):
    assert mimosm.interleaver(1, 3, 2).process(range(6)).real.tolist() == [[0, 3, 1, 4, 2, 5]]
    tx, spread = gaussian(rng, 2, 2 * 19 * 7), mimosm.interleaver(2, 19, 7)
    rx = spread.process(tx)
    csi = np.repeat(rx.T[:, :, None], 3, axis=2)
    back, matrices, variances = mimosm.deinterleaver(3, 2, 19, 7, True).process(rx, csi, csi.real)
    assert np.array_equal(back, tx) and np.array_equal(matrices[:, :, 2], tx.T)
    assert np.array_equal(variances, matrices.real)


def test_a_bad_sample_is_an_erasure(rng, isa):
    sent = rng.integers(2, size=200 * 3)
    tx = mimosm.sttc_encoder("qpsk-8-pcsi").process(sent)
    rx, csi = mimosm.kronecker_channel(mimosm.channel_stats(2, 2)).process(tx)
    variances = np.zeros(csi.shape)
    rx[0, 5], rx[1, 50], csi[70, 0, 1], variances[90], variances[120, 0] = (
        np.nan,
        np.inf,
        np.nan,
        np.inf,
        np.nan,
    )
    decoder = mimosm.sttc_decoder("qpsk-8-pcsi", 2, weighted=True, noise_var=0)
    assert np.array_equal(decoder.process(rx, csi, variances), sent)


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (lambda: trellis_code("21231 21211"), "catastrophic"),
        (lambda: trellis_code("00000 00000"), "ambiguous"),
        (lambda: trellis_code("20122 2221"), "as many digits"),
        (lambda: trellis_code("20124 22210"), "digit of the generator must be from 0 to 3"),
        (lambda: trellis_code("8psk 42 42"), "columns in the generator"),
        (lambda: trellis_code("2" * 13), "digits in a group"),
        (lambda: trellis_code("21 " * 9), "antennas in the generator"),
        (lambda: trellis_code("qpsk-8-pcs"), "unknown code"),
        (lambda: trellis_code(""), "unknown code"),
        (lambda: trellis_code([[2, 1.5]]), "whole numbers"),
        (lambda: trellis_code([[2, 2**32 + 1]]), "digit of the generator"),
        (lambda: trellis_code([[2, 1]], "16qam"), "modulation must be"),
        (lambda: trellis_code.from_table(np.zeros((2, 3, 1), int)), "2, 4, 8 or 16 inputs"),
        (lambda: trellis_code.from_table(STC1, np.zeros((4, 4), int)), "never lead"),
        (lambda: trellis_code.from_table([[[0], [1]], [[2], [3]]], [[1, 1], [0, 0]]), "can end"),
        (lambda: trellis_code.from_table(STC1, modulation="bpsk"), "labels must be from 0 to 1"),
        (
            lambda: mimosm.sttc_decoder("qpsk-8-tsc", 1, hold=2, weighted=True),
            "hold, when weighted",
        ),
    ],
)
def test_a_wrong_code_names_its_cause(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()


def test_real_pilots_give_the_same_error_rate():
    """The whole chain, with data in the one slot that the reference uses."""
    psam, noise_var = mimosm.pilot_grid.psam(2, pilot_power=0.5), 10**-1.5 / 1.5
    grid = mimosm.pilot_grid(psam.pilots, np.arange(8)[:, None] == 2, span=6)
    stats, sent = mimosm.channel_stats(2, 1, doppler=0.05), mimosm.bit_source().process(200 * 6400)
    tx = mimosm.interleaver(2, 102).process(mimosm.sttc_encoder("qpsk-8-tsc").process(sent))
    rx, _ = mimosm.kronecker_channel(stats, noise_var).process(
        mimosm.pilot_insert(grid).process(tx)
    )
    estimates = mimosm.lmmse_estimator(grid, stats, noise_var).process(rx)[:2]
    decided = mimosm.sttc_decoder("qpsk-8-tsc", 1).process(
        *mimosm.deinterleaver(2, 1, 102).process(*estimates)
    )
    assert_near(np.mean((decided != sent).reshape(100, -1), axis=1), 5.46e-3, 0.09 / 5.46)
