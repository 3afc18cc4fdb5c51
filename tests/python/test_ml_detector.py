# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import fec, gr, mimosm
from support import distances, finish, gaussian, margins, sink, source, to_bits, to_labels, transmit

NAMES = [name for name in mimosm.codebook.listed_names() if mimosm.codebook(name).bits <= 15] + [
    "ssk-2tx",
    "ssk-64tx",
    "sm-1tx-bpsk",
    "sm-8tx-4psk",
    "sm-2tx-64psk",
    "sm-4tx-8qam",
    "sm-2tx-32qam",
    "sm-4tx-512qam",
    "sm-2tx-1024qam",
    "qsm-1tx-16qam",
    "qsm-8tx-qpsk",
    "qsm-2tx-8qam",
    "qsm-4tx-32qam",
    "qsm-2tx-512qam",
    "qsm-2tx-1024qam",
    "gsm-4tx-2-qpsk",
    "gsm-5tx-1-16qam",
    "gsm-7tx-3-8psk",
    "gsm-6tx-4-bpsk",
    "smx-2tx-16qam",
    "smx-2tx-128qam",
    "smx-2tx-64qam-32qam",
    "smx-3tx-16qam",
    "smx-3tx-8psk-32qam-bpsk",
    "smx-5tx-qpsk",
    "smx-11tx-bpsk",
    "esm-16tx10b",
]


def assert_exact(book, rng, monkeypatch, n_rx, count, noise_var, hold):
    _, y, csi, h = transmit(rng, book, n_rx, count, noise_var, hold)
    metrics = distances(book.points(), y, h)
    # Float rounds a metric by a few times 1e-7 of its terms without their cancellation, which is
    # ‖|y| + |H||x|‖². So near ties may go either way.
    rounding = 1e-6 * distances(np.abs(book.points()), np.abs(y), -np.abs(h)).max(axis=1)
    expected = margins(metrics)
    for isa in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", isa)
        labels = to_labels(mimosm.ml_detector(book, n_rx, hold=hold).process(y, csi), book.bits)
        soft = mimosm.ml_detector(book, n_rx, noise_var, hold, soft=True).process(y, csi)
        assert np.all(metrics[np.arange(count), labels] - metrics.min(axis=1) <= rounding), isa
        assert np.all(np.abs(soft.reshape(count, -1) * noise_var - expected).T <= rounding), isa


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("n_rx, noise_var, hold", [(1, 1e-3, 1), (3, 0.5, 7), (5, 0.02, 1)])
def test_equals_brute_force(name, n_rx, noise_var, hold, rng, monkeypatch):
    assert_exact(mimosm.codebook(name), rng, monkeypatch, n_rx, 83, noise_var, hold)


@pytest.mark.parametrize(
    "name, hold", [("esm-type3-10", 1), ("esm-type3-10", 2), ("esm-8tx17b", 1), ("esm-8tx19b", 0)]
)
def test_large_codebooks_equal_brute_force(name, hold, rng, monkeypatch):
    assert_exact(mimosm.codebook(name), rng, monkeypatch, 2, 18, 0.05, hold)


@pytest.mark.parametrize("shape", [(2,), (8, 1, 5), (64, 2, 2), (16, 5, 3), (4, 16, 1), (4, 64)])
@pytest.mark.parametrize("hold", [0, 1, 3])
def test_own_points_equal_brute_force(shape, hold, rng, monkeypatch):
    assert_exact(mimosm.codebook(gaussian(rng, *shape)), rng, monkeypatch, 2, 51, 0.3, hold)


def test_type3_14_is_the_best_order_of_its_parts(rng, isa):
    book = mimosm.codebook("esm-type3-14")
    _, y, csi, _ = transmit(rng, book, 3, 40, 0.01)
    parts = [mimosm.codebook(name) for name in ("esm-type2-14", "esm-tf-14")]
    p, t = (
        distances(part.points() * np.sqrt(part.grid_energy / book.grid_energy), y, csi)
        for part in parts
    )
    orders = [(p[0::2], t[1::2]), (p[1::2], t[0::2])]
    best = np.array([a.min(1) + b.min(1) for a, b in orders])
    first = np.min([a + b.min(1, keepdims=True) for a, b in orders], axis=0)
    second = np.min([b + a.min(1, keepdims=True) for a, b in orders], axis=0)
    expected = np.hstack([(best[0] - best[1])[:, None], margins(first), margins(second)]).ravel()
    np.testing.assert_allclose(
        mimosm.ml_detector(book, 3, soft=True).process(y, csi), expected, atol=1e-5
    )
    clear = np.abs(expected) > 1e-5
    assert np.array_equal(mimosm.ml_detector(book, 3).process(y, csi)[clear], expected[clear] > 0)


@pytest.mark.parametrize(
    "name", ["esm-8tx21b", "smx-3tx-1024qam", "smx-21tx-bpsk", "qsm-64tx-1024qam", "esm-64tx18b"]
)
def test_the_largest_searches_find_what_was_sent(name, rng):
    book = mimosm.codebook(name)
    labels, y, csi, _ = transmit(rng, book, 64, 17, 1e-4)
    assert np.array_equal(
        to_labels(mimosm.ml_detector(book, 64).process(y, csi), book.bits), labels
    )
    soft = mimosm.ml_detector(book, 64, soft=True).process(y, csi)
    assert np.array_equal(to_labels(soft > 0, book.bits), labels)


@pytest.mark.parametrize(
    "name", ["smx-4tx-256qam", "smx-64tx-1024qam", "gsm-16tx-8-qpsk", "smx-22tx-bpsk"]
)
def test_a_search_that_is_too_large_is_refused(name):
    with pytest.raises(ValueError, match="too large to search.*linear_detector"):
        mimosm.ml_detector(name, 4)


def test_scale_and_clip(rng):
    book = mimosm.codebook("esm-4tx8b")
    _, y, csi, _ = transmit(rng, book, 2, 50, 0.1)
    plain = mimosm.ml_detector(book, 2, 0.1, soft=True).process(y, csi)
    shaped = mimosm.ml_detector(book, 2, 0.1, soft=True, llr_scale=0.25, llr_clip=2).process(y, csi)
    assert np.abs(plain).max() > 8
    np.testing.assert_allclose(shaped, np.clip(plain / 4, -2, 2), rtol=1e-6)


def test_a_silent_codeword_is_no_erasure():
    soft = mimosm.ml_detector(mimosm.codebook([0, 1]), 1, soft=True).process([0], [[[1]]])
    assert soft == pytest.approx([-2])


def test_soft_bits_decode_through_gr_fec(rng):
    book, frame, noise_var = mimosm.codebook("esm-4tx8b"), 1000, 10**-1.1
    message = rng.integers(2, size=20 * frame, dtype=np.uint8)
    code = (frame, 7, 2, [109, 79])

    def through(block, data):
        graph, end = gr.top_block(), sink(message)
        graph.connect(source(data), block, end)
        graph.start()
        finish(graph)
        return np.array(end.data(), np.uint8)

    encoder = fec.extended_encoder(fec.cc_encoder_make(*code, mode=fec.CC_TERMINATED), None, "11")
    coded = through(encoder, message)
    order = rng.permutation(len(coded))
    channel = mimosm.kronecker_channel(mimosm.channel_stats(4, 4), noise_var)
    detector = mimosm.ml_detector(book, 4, noise_var, soft=True, llr_scale=0.25, llr_clip=2.6)
    soft = detector.process(*channel.process(mimosm.mapper(book).process(coded[order])))[
        np.argsort(order)
    ]
    decoder = fec.extended_decoder(
        fec.cc_decoder.make(*code, mode=fec.CC_TERMINATED), None, None, "11"
    )
    decoded = through(decoder, soft)
    assert np.mean((soft > 0) != coded) > 0.015
    assert len(decoded) >= 19 * frame and np.array_equal(decoded, message[: len(decoded)])


@pytest.mark.parametrize("make", [mimosm.ml_detector, mimosm.linear_detector])
@pytest.mark.parametrize("name", ["smx-2tx-16qam", "smx-3tx-8psk", "esm-2tx8b"])
@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_the_input_scale_does_not_matter(make, name, scale, rng):
    book = mimosm.codebook(name)
    labels, y, csi, _ = transmit(rng, book, book.n_tx, 200, 0.01)
    plain = make(book, book.n_tx, 0.01, soft=True).process(y, csi)
    scaled = make(book, book.n_tx, 0.01 * scale**2, soft=True).process(y * scale, csi * scale)
    np.testing.assert_allclose(scaled, plain, atol=2e-6 * np.abs(plain).max())
    assert np.mean((plain > 0) == to_bits(labels, book.bits).ravel()) > 0.9
