# SPDX-License-Identifier: GPL-3.0-or-later
"""What holds for any shape, scale and chunking. Hypothesis draws the same cases in each run."""
import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm.files.document import parse_document
from gnuradio.mimosm.sim.scenario.options import OPTIONS
from gnuradio.mimosm.sim.scenario.reading import read_scenario
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as some
from support import distances, gaussian, margins, transmit

quick = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=120,
    suppress_health_check=list(HealthCheck),
)
seeds, counts = some.integers(0, 2**32), some.integers(1, 70)
scales = some.floats(-8, 8).map(lambda exponent: np.float32(10**exponent))
holds = some.sampled_from([0, 1, 2, 3, 7, 16, 17, 1000])
qams = some.sampled_from(["qpsk", "8qam", "16qam", "32qam", "64qam", "256qam"])
constellations = qams | some.sampled_from(["bpsk", "4psk", "8psk"])
books = (
    some.one_of(
        some.builds("smx-{}tx-{}".format, some.integers(1, 4), constellations),
        some.builds("sm-{}tx-{}".format, some.sampled_from([1, 2, 4, 16]), constellations),
        some.builds("qsm-{}tx-{}".format, some.sampled_from([2, 4]), qams),
        some.builds("gsm-{}tx-2-{}".format, some.integers(3, 6), constellations),
        some.builds("alamouti-{}".format, constellations),
        some.sampled_from(["esm-2tx4b", "esm-2tx6b", "esm-4tx6b", "esm-4tx8b", "esm-type2-10"]),
    )
    .map(mimosm.codebook)
    .filter(lambda book: book.bits <= 10)
)


@quick
@given(books, some.integers(1, 9), counts, holds, scales, seeds)
def test_ml_is_brute_force(book, n_rx, count, hold, scale, seed):
    _, y, csi, h = transmit(np.random.default_rng(seed), book, n_rx, count, 0.1, hold)
    metrics = distances(book.points(), y, h)
    expected, allowed = margins(metrics), 3e-6 * metrics.max(axis=1, keepdims=True)
    for make in [mimosm.ml_detector] + [mimosm.sphere_detector] * book.name.startswith("smx"):
        soft, hard = (
            make(book, n_rx, float(scale) ** 2, hold, form)
            .process(y * scale, csi * scale)
            .reshape(count, -1)
            for form in (True, False)
        )
        assert np.all(np.abs(soft - expected) <= allowed)
        assert np.all((hard == (expected > 0)) | (np.abs(expected) <= allowed))


@quick
@given(
    some.integers(1, 7), some.integers(1, 9), qams, counts, holds, scales, some.floats(-5, 0), seeds
)
def test_mmse_is_its_formula(n_tx, n_rx, modulation, count, hold, scale, exponent, seed):
    """The 2x2 kernel for bits shares nothing with the one for symbols."""
    n_tx, n_rx = (n_tx, n_rx) if seed % 3 else (2, 2)
    book, noise_var = mimosm.codebook(f"smx-{n_tx}tx-{modulation}"), 10**exponent
    _, y, csi, h = transmit(np.random.default_rng(seed), book, n_rx, count, noise_var, hold)
    h = h.astype(complex)
    weights = np.linalg.solve(
        h.conj().swapaxes(1, 2) @ h + n_tx * noise_var * np.eye(n_tx), h.conj().swapaxes(1, 2)
    )
    gains = np.einsum("uar,ura->au", weights, h).real
    symbols, variances = np.einsum("uar,ru->au", weights, y) / gains, (1 - gains) / gains / n_tx
    expected = mimosm.demapper(book, True).process(symbols, variances)
    detector = mimosm.linear_detector(book, n_rx, noise_var * float(scale) ** 2, hold, True)
    allowed = 2e-3 * np.abs(expected).reshape(count, -1).max(axis=1).repeat(book.bits)
    assert np.all(np.abs(detector.process(y * scale, csi * scale) - expected) <= allowed)


@quick
@given(
    some.integers(1, 5),
    some.integers(1, 5),
    some.sampled_from([0, 1e-5, 3e-3, 0.2]),
    some.sampled_from(["flat", "epa"]),
    holds,
    some.lists(some.integers(0, 400), max_size=6),
    seeds,
)
def test_a_channel_ignores_chunking(n_tx, n_rx, doppler, profile, hold, cuts, seed):
    stats = mimosm.channel_stats(n_tx, n_rx, 0.3, 0.5j, seed % 3, 1e7 * doppler, profile, 1e7)
    tx, channel = gaussian(np.random.default_rng(seed), n_tx, 400), mimosm.kronecker_channel(
        stats, 0.1, hold, seed
    )
    rx, csi = channel.process(tx)
    channel.reset()
    parts = [channel.process(part) for part in np.hsplit(tx, sorted(cuts))]
    assert np.array_equal(np.hstack([part[0] for part in parts]), rx)
    assert np.array_equal(np.vstack([part[1] for part in parts]), csi)
    if profile == "flat":
        assert np.allclose(
            mimosm.apply_channel(n_tx, n_rx, 0.1, hold, seed).process(tx, csi), rx, atol=1e-5
        )


@quick
@given(
    some.integers(1, 8),
    some.integers(1, 5),
    qams,
    counts,
    holds,
    scales,
    some.sampled_from(["vblast", "sorted", "none"]),
    seeds,
)
def test_thp_is_undone_without_noise(n_tx, spare, modulation, count, hold, scale, ordering, seed):
    rng, link = np.random.default_rng(seed), (n_tx, n_tx + spare, modulation, hold, ordering)
    precoder = mimosm.thp_precoder(*link)
    csi = scale * gaussian(rng, -(-count // (hold or count)), n_tx + spare, n_tx)
    bits = rng.integers(2, size=count * precoder.bits)
    rx = mimosm.apply_channel(n_tx, n_tx + spare, 0, hold).process(precoder.process(bits, csi), csi)
    assert np.array_equal(mimosm.thp_receiver(*link).process(rx, csi), bits)


@quick
@given(some.integers(1, 4), some.integers(1, 300), some.data(), scales)
def test_ofdm_is_undone(antennas, size, data, scale):
    bins = sorted(data.draw(some.sets(some.integers(0, size - 1), min_size=1)))
    shape = antennas, size, data.draw(some.integers(0, size)), bins
    x = scale * gaussian(np.random.default_rng(size), antennas, 3 * len(bins))
    back = mimosm.ofdm_demodulator(*shape).process(mimosm.ofdm_modulator(*shape).process(x))
    assert np.allclose(back, x, 0, 1e-5 * scale)


@quick
@given(
    some.integers(1, 4),
    some.integers(1, 5),
    some.integers(1, 30),
    some.integers(1, 4),
    some.integers(0, 9),
    scales,
    seeds,
)
def test_the_estimator_is_linear_and_ignores_chunking(n_tx, n_rx, width, symbols, cut, scale, seed):
    grid = mimosm.pilot_grid.preamble(
        n_tx, symbols, width, subcarrier_spacing=15e3, symbol_time=1e-4
    )
    block = mimosm.lmmse_estimator(
        grid, mimosm.channel_stats(n_tx, n_rx, 0.5, 0.3, 0, 99, "eva"), 0.1
    )
    rx = gaussian(np.random.default_rng(seed), n_rx, 9 * grid.size)
    csi = block.process(rx)[1]
    assert np.array_equal(
        np.vstack([block.process(part)[1] for part in np.hsplit(rx, [cut * grid.size])]), csi
    )
    assert np.allclose(block.process(scale * rx)[1], scale * csi, 0, 1e-4 * scale)


@quick
@given(
    some.integers(40, 5000),
    some.sampled_from(["none", "1/2", "2/3", "3/4"]),
    some.floats(0.5, 20),
    seeds,
)
def test_coding_is_undone(capacity, coding, exponent, seed):
    encoder = mimosm.fec_encoder(capacity, coding)
    bits = mimosm.bit_source(seed).process(3 * encoder.bits)
    soft = 10**exponent * (2.0 * encoder.process(bits) - 1)
    assert np.array_equal(mimosm.fec_decoder(capacity, coding).process(soft), bits)


_WORDS = [
    *"[]{},:-&*/@=\"' \n",
    ": ",
    "\n  ",
    "1",
    "0.5",
    "1e9",
    "nan",
    "ml",
    "lte",
    "name",
    "links",
    "<<",
]


@settings(quick, max_examples=600)
@given(
    some.sampled_from([*OPTIONS, "links", "axis", "channel"]),
    some.lists(some.sampled_from(_WORDS), max_size=8),
)
def test_a_scenario_is_read_or_refused(key, words):
    assume(key != "snr" or words)
    text = f"{key}: {''.join(words)}" + "\nsnr: 5" * (key != "snr")
    try:
        assert read_scenario(parse_document(text, "text")).entries
    except ValueError as error:
        assert str(error).startswith(("text", "the sweep"))


@pytest.mark.parametrize("make", [mimosm.codebook, mimosm.trellis_code])
@settings(quick, max_examples=300)
@given(
    some.text(max_size=30)
    | some.from_regex(
        r"(smx|sm|esm|gsm|qpsk|8psk)(-[0-9]{1,4}(tx|b|qam|psk)?){1,4}", fullmatch=True
    )
)
def test_a_name_is_read_or_refused(make, text):
    try:
        name = make(text).name
    except ValueError as error:
        assert str(error)
    else:
        assert make(name).name == name
