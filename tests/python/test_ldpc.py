# SPDX-License-Identifier: GPL-3.0-or-later
"""The LDPC code of 5G NR: other implementations' vectors, a NumPy model and published results."""
import zlib

import ldpc_model
import numpy as np
import pytest
from gnuradio import mimosm
from stream_cases import bits
from support import SIGMAS, Block, logged, run_block, tag

SHORT, LONG = mimosm.ldpc_code(100, 240, qm=4), mimosm.ldpc_code(8448, 25344)
TRANSPORT = mimosm.ldpc_code(25104, 33612, [0, 2], 6, transport=True, layers=2)
NO_CODE = [None, "ldpc", mimosm.codebook("ssk-2tx")]


def received(rng, sent, snr_db):
    """Soft bits of QPSK in white noise, on a grid that keeps their sums exact."""
    gain = np.float32(10 ** (snr_db / 10))
    noise = rng.standard_normal(sent.shape, np.float32)
    return np.rint(128 * (gain * (2 * sent.astype(np.float32) - 1) + np.sqrt(gain) * noise)) / 64


def encoded(rng, code, count):
    payload = rng.integers(2, size=count * code.k, dtype=np.uint8)
    return payload, mimosm.ldpc_encoder(code).process(payload)


def noisy(code, count, snr_db):
    return lambda rng: [
        np.append(received(rng, encoded(rng, code, count)[1], snr_db), np.float32(1))
    ]


BLOCKS = [
    Block(
        mimosm.ldpc_code,
        valid={"k": 100, "e": 240, "qm": 4},
        wrong={
            "k": [0, 239, 8449, 1.5],
            "e": [0, 100, 241, 2**24],
            "rv": [-1, 4, [], [0, 4], [0] * 17, "0", None],
            "qm": [0, 7, 1025],
            "codebook": ["qam", "ssk-4tx", 4],
            "transport": ["no"],
            "rate": [0, 1.1, np.nan],
            "layers": [0, 7, 65],
            "n_cb": [0, 100],
            "graph": [0, 3],
            "order": [[], [0, 1], [0, 1, 2, 2], [1, 2, 3, 4]],
        },
    ),
    Block(
        mimosm.ldpc_encoder,
        valid={"code": SHORT},
        wrong={"code": NO_CODE},
        streams={
            "ldpc_encoder": (lambda: mimosm.ldpc_encoder(SHORT), bits(100 * 203 + 99)),
            "ldpc_encoder, transport": (lambda: mimosm.ldpc_encoder(TRANSPORT), bits(25104 * 5)),
        },
    ),
    Block(
        mimosm.ldpc_decoder,
        valid={"code": SHORT},
        wrong={
            "code": NO_CODE,
            "iterations": [0, 256],
            "early_stop": ["no"],
            "verdict": ["no"],
            "extrinsic": ["no"],
        },
        streams={
            "ldpc_decoder": (
                lambda: mimosm.ldpc_decoder(SHORT, verdict=True, extrinsic=True),
                noisy(SHORT, 203, 1),
            ),
            "ldpc_decoder, transport": (
                lambda: mimosm.ldpc_decoder(TRANSPORT, verdict=True),
                noisy(TRANSPORT, 5, 1),
            ),
        },
    ),
]


def digest(array):
    return f"{zlib.crc32(array.astype(np.uint8)):08x}"


def pattern(count):
    return 7919 * np.arange(1, count + 1, dtype=np.int64) ** 2 % 65521 % 2


def codewords(k, graph, payload):
    """Whole codewords [block, position], from one turn of the ring."""
    z = mimosm.ldpc_code(k, 10**5, graph=graph).z
    information, columns = ldpc_model.COLUMNS[graph]
    code = mimosm.ldpc_code(k, (columns - information) * z + max(k - 2 * z, 0), graph=graph)
    words = np.zeros((len(payload) // k, columns * z), np.uint8)
    words[:, :k] = payload.reshape(-1, k)
    sent = mimosm.ldpc_encoder(code).process(payload).reshape(len(words), -1)
    words[:, ldpc_model.sent_positions(code)] = sent
    return words


@pytest.mark.parametrize(
    "graph, k, z, e, rv, qm, n_cb, word, sent",
    [
        (2, 64, 11, 128, 0, 1, None, "1a36d6d0", "93c83d74"),
        (2, 256, 32, 480, 0, 4, None, "42ec6ed5", "0180f8f7"),
        (2, 562, 64, 870, 2, 6, None, "b4aa5e68", "04e19166"),
        (2, 1100, 112, 6400, 3, 2, None, "8bba7495", "ab5edc7c"),
        (2, 2000, 208, 3000, 1, 8, 7000, "01182258", "22ca78a6"),
        (1, 948, 44, 1024, 0, 2, None, "84fa28b9", "cba3d033"),
        (1, 4500, 208, 6000, 1, 6, None, "f4902f83", "16c80c5b"),
        (1, 8448, 384, 25344, 0, 1, None, "f4e10762", "1c717349"),
        (1, 6144, 288, 12290, 3, 10, None, "86747ddd", "b0807097"),
        (1, 5000, 240, 9000, 2, 4, 12000, "0c1a4cba", "22d4f7c7"),
    ],
)
def test_the_vectors_of_bare_blocks(graph, k, z, e, rv, qm, n_cb, word, sent, isa):
    """The digests are those of python_5gtoolbox."""
    code = mimosm.ldpc_code(k, e, rv, qm, n_cb=n_cb)
    assert (code.graph, code.z) == (graph, z)
    assert digest(mimosm.ldpc_encoder(code).process(pattern(k))) == sent
    assert digest(codewords(k, graph, pattern(k))) == word


@pytest.mark.parametrize(
    "k, rate, e, qm, layers, rv, sizes, sent",
    [
        (288, 0.8, 400, 2, 1, 0, (2, 1, 304, 40), "804c74e3"),
        (3824, 0.5, 7680, 4, 1, 0, (2, 1, 3840, 384), "3cac1726"),
        (8064, 0.2, 40004, 2, 2, 2, (2, 3, 2720, 288), "c5401987"),
        (25104, 0.75, 33612, 6, 2, 0, (1, 3, 8400, 384), "b574ed6c"),
    ],
)
def test_the_vectors_of_transport_blocks(k, rate, e, qm, layers, rv, sizes, sent, isa):
    code = mimosm.ldpc_code(k, e, rv, qm, transport=True, rate=rate, layers=layers)
    assert (code.graph, code.code_blocks, code.block_bits, code.z) == sizes
    found = mimosm.ldpc_encoder(code).process(np.tile(pattern(k), 11)).reshape(11, e)
    assert set(map(digest, found)) == {sent}


@pytest.mark.parametrize("graph", [1, 2])
def test_every_lifting_size_satisfies_its_checks(graph, rng):
    found = set()
    for k in {
        width * z for z in ldpc_model.LIFTINGS for width in ((22,), (6, 8, 9, 10))[graph - 1]
    }:
        words = codewords(k, graph, rng.integers(2, size=3 * k))
        z = words.shape[1] // ldpc_model.COLUMNS[graph][1]
        found.add(z)
        assert not any((words[:, row].sum(axis=1) % 2).any() for row in ldpc_model.layers(graph, z))
    assert found == set(ldpc_model.LIFTINGS)


@pytest.mark.parametrize(
    "code, snr_db",
    [
        (mimosm.ldpc_code(1, 8), -3),
        (mimosm.ldpc_code(40, 900), -11),
        (mimosm.ldpc_code(200, 315, qm=21), 4),
        (mimosm.ldpc_code(330, 440, qm=5, order=[3, 0, 4, 1, 2]), 12),
        (mimosm.ldpc_code(562, 870, 3, 6), 5),
        (mimosm.ldpc_code(948, 1024, qm=2), 7),
        (mimosm.ldpc_code(600, 900, [0, 2], 3, n_cb=2500), -1),
        (mimosm.ldpc_code(2900, 3200, [2, 0, 1], 8), -1),
    ],
    ids=str,
)
def test_both_ends_equal_the_model_on_every_instruction_set(code, snr_db, rng, monkeypatch):
    payload, sent = encoded(rng, code, 11)
    words = codewords(code.k, code.graph, payload)
    assert np.array_equal(sent, words[:, ldpc_model.sent_positions(code)].ravel())
    soft = received(rng, sent, snr_db)
    expected = ldpc_model.decode(code, soft.reshape(11, -1), 5)
    for name in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", name)
        assert np.array_equal(mimosm.ldpc_encoder(code).process(payload), sent)
        found = mimosm.ldpc_decoder(code, 5, False, extrinsic=True).process(soft)
        assert all(np.array_equal(ours, model.ravel()) for ours, model in zip(found, expected))


def test_an_early_stop_gives_what_its_iteration_gives(rng, isa):
    soft = received(rng, encoded(rng, SHORT, 70)[1], 1)
    runs = [mimosm.ldpc_decoder(SHORT, i, False, True, True).process(soft) for i in range(1, 13)]
    passed = np.array([run[1] for run in runs])
    stops = np.where(passed.any(axis=0), passed.argmax(axis=0), -1)
    assert len(set(stops)) > 5 and -1 in stops
    for port, found in enumerate(mimosm.ldpc_decoder(SHORT, 12, True, True, True).process(soft)):
        every = np.array([run[port].reshape(70, -1) for run in runs])
        assert np.array_equal(found, every[stops, np.arange(70)].ravel())


def test_all_sizes_decode_from_their_fewest_bits(rng):
    for k in [*range(1, 60), *np.geomspace(60, 8448, 70).astype(int)]:
        with pytest.raises(ValueError, match="too few bits") as refusal:
            mimosm.ldpc_code(k, k)
        code = mimosm.ldpc_code(k, int(str(refusal.value).split("is e = ")[1].split(",")[0]))
        payload, sent = encoded(rng, code, 3)
        found, ok = mimosm.ldpc_decoder(code, verdict=True).process(20.0 * sent - 10)
        assert np.array_equal(found, payload) and ok.all(), code


@pytest.mark.parametrize(
    "k, e", [(512, 1024), (1000, 5000), (300, 9000), (2000, 2200), (8448, 25344)]
)
def test_there_is_no_floor_at_a_high_snr(k, e, rng):
    code = mimosm.ldpc_code(k, e)
    payload, sent = encoded(rng, code, 300_000 // e)
    for soft in (
        *(received(rng, sent, snr) for snr in (10, 14, 40)),
        np.where(sent, np.inf, -np.inf),
    ):
        found, ok = mimosm.ldpc_decoder(code, 50, False, True).process(soft)
        assert np.array_equal(found, payload) and ok.all()


def test_confident_errors_are_corrected(rng):
    code = mimosm.ldpc_code(6144, 12288)
    payload, sent = encoded(rng, code, 32)
    soft = received(rng, sent ^ (rng.random(len(sent)) < 0.002), 12)
    assert np.array_equal(mimosm.ldpc_decoder(code).process(soft), payload)


@pytest.mark.parametrize("code", [SHORT, LONG, TRANSPORT], ids=str)
def test_erased_input_is_no_success(code, rng, isa):
    soft = np.full((6, code.sent), -9, np.float32)  # the payload and its CRCs are zeros
    soft[1], soft[2], soft[3], soft[4, code.sent // 20 :] = 0, np.nan, -1e-3, 0
    soft[5, ::17] = np.nan
    found, ok, extrinsic = mimosm.ldpc_decoder(code, 9, True, True, True).process(soft.ravel())
    assert ok.tolist() == [1, 0, 0, 0, 0, 1] and not found.any() and np.isfinite(extrinsic).all()


@pytest.mark.parametrize("k", [500, 4000, 12000])
def test_the_crcs_find_what_the_checks_pass(k, rng):
    """Code blocks from different payloads are codewords, and so is a bare block without a CRC."""
    code = mimosm.ldpc_code(k, 2 * k, transport=True)
    payload, sent = encoded(rng, code, 3)
    sent = sent.reshape(3, code.code_blocks, -1)
    bare = mimosm.ldpc_code(code.block_bits, sent.shape[2], graph=code.graph)
    sent[1, 0] = sent[0, 0] if code.code_blocks > 1 else encoded(rng, bare, 1)[1]
    soft = received(rng, sent.ravel(), 5)
    assert mimosm.ldpc_decoder(bare, verdict=True).process(soft)[1].all()
    found, ok = mimosm.ldpc_decoder(code, verdict=True).process(soft)
    assert ok.tolist() == [1, 0, 1]
    assert np.array_equal(found.reshape(3, k)[::2], payload.reshape(3, k)[::2])


@pytest.mark.parametrize(
    "arguments, nearest",
    [
        ({"k": 9000, "e": 20000}, "nearest is k = 8448; a transport block"),
        ({"k": 4000, "e": 20000, "graph": 2}, "nearest is k = 3840"),
        ({"k": 100, "e": 250, "qm": 4}, "nearest are e = 248 and e = 252"),
        ({"k": 1000, "e": 1020}, "nearest is e = 1048, or k = 972 with this e"),
        ({"k": 25105, "e": 50000, "transport": True}, "k = 25104 and k = 25107"),
        ({"k": 1000, "e": 2000, "n_cb": 900}, "nearest is n_cb = 1144"),
    ],
)
def test_an_impossible_size_names_the_nearest(arguments, nearest):
    with pytest.raises(ValueError, match=nearest):
        mimosm.ldpc_code(**arguments)


def test_fit_takes_the_largest_payload():
    assert mimosm.ldpc_code.fit(25106, 50000, transport=True).k == 25104
    assert [mimosm.ldpc_code.fit(k, 1020).k for k in (500, 1000)] == [500, 972]


def test_the_mcs_tables():
    assert mimosm.ldpc_mcs(4) == (2, 308 / 1024) and mimosm.ldpc_mcs(27) == (6, 910 / 1024)
    assert mimosm.ldpc_mcs(20, 2) == (8, 682.5 / 1024) and mimosm.ldpc_mcs(0, 3) == (2, 30 / 1024)
    for table, count, last in ((1, 29, 5.5547), (2, 28, 7.4063), (3, 29, 4.5234), (4, 27, 9.2578)):
        efficiencies = [np.prod(mimosm.ldpc_mcs(index, table)) for index in range(count)]
        assert (
            efficiencies[-1] == pytest.approx(last, abs=1e-4) and min(np.diff(efficiencies)) > -0.01
        )
        with pytest.raises(ValueError, match=f"index must be from 0 to {count - 1}"):
            mimosm.ldpc_mcs(count, table)


def order_of(name):
    book = mimosm.codebook(name)
    return mimosm.ldpc_code(20, 100 * book.bits, codebook=book).order


def test_a_codebook_maps_qam_as_nr_does(rng):
    """TS 38.211, 5.1.5."""
    payload, sent = encoded(rng, mimosm.ldpc_code(300, 600, qm=6), 1)
    s = 1 - 2.0 * sent.reshape(-1, 3, 2)
    points = s[:, 0] * (4 - s[:, 1] * (2 - s[:, 2])) @ [1, 1j] / np.sqrt(42)
    ours = mimosm.ldpc_encoder(mimosm.ldpc_code(300, 600, codebook="smx-1tx-64qam")).process(
        payload
    )
    np.testing.assert_allclose(mimosm.mapper("smx-1tx-64qam").process(ours)[0], points, 1e-6)
    assert order_of("smx-16tx-256qam") == list(range(128))[::-1]


@pytest.mark.parametrize("name", ["esm-4tx8b", "sm-4tx-16qam", "smx-2tx-8psk", "alamouti-16qam"])
def test_the_order_follows_the_information_of_label_bits(name, monkeypatch):
    book, order = mimosm.codebook(name), order_of(name)
    stats = mimosm.channel_stats(book.n_tx, book.n_tx)
    alone = mimosm.label_information(book, stats, mimosm.snr_limit(book, stats, 0.5, True, 2048))
    ranked = alone["alone"][order]
    assert np.diff(ranked).max() < SIGMAS * 0.5 * (2 / 4096) ** 0.5 < ranked[0] - ranked[-1]
    monkeypatch.setenv("MIMOSM_ISA", "baseline")
    assert order_of(name) == order


@pytest.mark.parametrize("k, transport", [(1000, False), (9000, True)])
def test_transmissions_combine_however_they_come(k, transport, rng, capfd):
    """By a list of versions, by `combine`, and in a flowgraph by tags on two processes."""
    code, both = (mimosm.ldpc_code(k, k * 6 // 5, rv, 4, transport=transport) for rv in (0, [0, 2]))
    payload, sent = encoded(rng, both, 2)
    soft = received(rng, sent, 1.5).reshape(2, 2, -1)
    assert np.array_equal(mimosm.ldpc_decoder(both).process(soft.ravel()), payload)

    decoder = mimosm.ldpc_decoder(code, verdict=True)
    first = decoder.combine(soft[:, 0].ravel())
    found, ok = decoder.decode(decoder.combine(soft[:, 1].ravel(), 2, first))
    assert np.array_equal(found, payload) and ok.all() and not decoder.decode(first)[1].any()

    blocks, versions = [0, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 0]  # the third has no tag
    again = {"rv": 2, "new": False}
    harq = {0: {}, 1: {"process": 7}, 3: again, 4: again | {"process": 7}, 5: {"process": 7}}
    tags = [tag(i * k, "harq", value) for i, value in harq.items()]
    stream = payload.reshape(2, k)[blocks].ravel()
    (coded,) = run_block(mimosm.ldpc_encoder(code), [stream], [sent], {0: tags})
    assert np.array_equal(coded.data(), sent.reshape(2, 2, -1)[blocks, versions].ravel())
    found, ok = run_block(decoder, [soft[blocks, versions].ravel()], [sent] * 2, {0: coded.tags()})
    assert list(ok.data()) == [0, 0, 0, 1, 1, 0]
    assert np.array_equal(found.data()[3 * k : 5 * k], payload) and not logged(capfd)


def test_a_retransmission_may_have_another_length(rng):
    first, second = mimosm.ldpc_code(1000, 1100), mimosm.ldpc_code(1000, 900, 2, 6, graph=1)
    payload, combined = rng.integers(2, size=9000), None
    for code in (first, second):
        decoder = mimosm.ldpc_decoder(code)
        soft = received(rng, mimosm.ldpc_encoder(code).process(payload), 4)
        combined = decoder.combine(soft, combined=combined)
        found, ok = decoder.decode(combined)
        assert np.all(ok == (code is second))
    assert np.array_equal(found, payload)
    with pytest.raises(ValueError, match="same k and graph"):
        mimosm.ldpc_decoder(mimosm.ldpc_code(1000, 2000)).decode(combined)


@pytest.mark.parametrize("value", [2, {"rv": 4}, {"version": 1}, {"new": 0}, {"process": 32}])
def test_a_wrong_harq_tag_is_reported_once(value, capfd):
    payload = np.ones(200, np.uint8)
    tags = {0: [tag(0, "harq", value), tag(100, "harq", value)]}
    run_block(mimosm.ldpc_encoder(SHORT), [payload], [payload], tags)
    (line,) = logged(capfd)
    assert "harq tag" in line and "rv (0 to 3)" in line


def test_soft_bits_that_are_too_small_are_reported(rng, capfd):
    code = mimosm.ldpc_code(500, 1000)
    payload, sent = encoded(rng, code, 8)
    true = [received(rng, sent, snr_db) for snr_db in (-30, -12, -6, 0, 20)]
    signs = 2 * sent.astype(np.float32) - 1
    for soft in (*true, 0 * signs, 2 * signs):
        run_block(mimosm.ldpc_decoder(code), [soft], [payload], max_items=1)
    assert not logged(capfd)
    for soft in (signs, true[-1] / 1000):
        run_block(mimosm.ldpc_decoder(code), [soft], [payload], max_items=1)
        (line,) = logged(capfd)
        assert "true scale" in line


def block_error_rate(code, book, snr_db, count, iterations=20, early_stop=True):
    """On one antenna in white noise, or else with MMSE on 16 antennas in Rayleigh fading."""
    book, noise_var = mimosm.codebook(book), 10 ** (-snr_db / 10)
    payload = mimosm.bit_source(1).process(count * code.k)
    tx = mimosm.mapper(book).process(mimosm.ldpc_encoder(code).process(payload))
    if book.n_tx == 1:
        rx, csi = mimosm.apply_channel(1, 1, noise_var, 0).process(tx, [[1]]), [[1]]
        soft = mimosm.ml_detector(book, 1, noise_var, 0, True).process(rx, csi)
    else:
        channel = mimosm.kronecker_channel(mimosm.channel_stats(book.n_tx, 16), noise_var)
        detector = mimosm.linear_detector(book, 16, noise_var=noise_var, soft=True)
        soft = np.concatenate([detector.process(*channel.process(x)) for x in np.split(tx, 20, 1)])
    found = mimosm.ldpc_decoder(code, iterations, early_stop).process(soft)
    return np.mean((found != payload).reshape(count, -1).any(axis=1))


@pytest.mark.parametrize(
    "k, snr_db, published, count",
    [
        (512, 1.5, 0.186, 2000),
        (512, 2, 9.1e-3, 10000),
        (6144, 1.4, 0.067, 1000),
        pytest.param(6144, 1.5, 8.5e-3, 6000, marks=pytest.mark.slow),
    ],
)
def test_the_published_rates_of_offset_min_sum(k, snr_db, published, count):
    """AFF3CT's reference curves, whose points have 100 errors or more."""
    found = block_error_rate(mimosm.ldpc_code(k, 2 * k), "smx-1tx-qpsk", snr_db, count, 10, False)
    assert abs(np.log(found / published)) < SIGMAS * (1 / (published * count) + 1 / 100) ** 0.5


@pytest.mark.parametrize(
    "k, e, rv, book, snr_db, reference, iterations",
    [
        (500, 1664, 0, "smx-1tx-qpsk", -1.43, 0.089, 20),
        (500, 928, 0, "smx-1tx-16qam", 7.5, 0.035, 20),
        (2000, 2256, 0, "smx-1tx-64qam", 18.21, 0.257, 20),
        (2000, 2720, 0, "smx-1tx-256qam", 20.26, 0.038, 20),
        (512, 1024, 0, "smx-4tx-16qam", 1.51, 0.19, 20),
        (512, 1024, 0, "smx-4tx-16qam", 2.01, 0.0286, 20),
        (1000, 1200, 0, "smx-1tx-qpsk", 5.5, 0.1, 10),
        (1000, 1200, [0, 0], "smx-1tx-qpsk", 2.49, 0.1, 10),
        (1000, 1200, [0, 2], "smx-1tx-qpsk", 0.5, 0.013, 10),
    ],
)
def test_it_is_within_0_3_db_of_sum_product(k, e, rv, book, snr_db, reference, iterations):
    """The first six are Sionna's results, and the others those of a model in NumPy."""
    code = mimosm.ldpc_code(k, e, rv, codebook=book if "1tx" in book else None)
    count = 20 * round(1.5 / reference + 10)
    worse, better = (
        block_error_rate(code, book, snr_db + step, count, iterations) for step in (-0.3, 0.3)
    )
    assert better < reference < worse
