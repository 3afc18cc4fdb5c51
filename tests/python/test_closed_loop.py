# SPDX-License-Identifier: GPL-3.0-or-later
"""Feedback as messages: both ends agree, whatever happens to them on the way."""
import threading
import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, mimosm
from support import finish, gaussian, ports, run_block, sink, source, tag

PORT = pmt.intern("feedback")
WORDS = mimosm.precoder_codebook(4, 2, 16)
STATS = mimosm.channel_stats(2, 2, 0.4)


def post(block, message):
    block.to_basic_block()._post(
        PORT, pmt.to_pmt(message) if isinstance(message, dict) else message
    )


def update(number, matrices, key="csi"):
    return {"update": number, key: np.ravel(matrices).astype(np.complex64)}


def messages_of(feedback, csi):
    graph, store = gr.top_block(), blocks.message_debug()
    graph.connect(source(csi), feedback)
    graph.msg_connect(feedback, "feedback", store, "store")
    graph.start()
    finish(graph)
    late = iter(lambda: store.to_basic_block().delete_head_nowait(pmt.intern("store")), None)
    return [store.get_message(i) for i in range(store.num_messages())] + list(late)


@pytest.mark.parametrize("period, delay, subcarriers", [(1, 0, 1), (3, 7, 1), (5, 2, 4)])
def test_updates_are_thinned_and_late(period, delay, subcarriers, rng):
    csi = gaussian(rng, 60, subcarriers, 3, 2)
    csi[period], csi[3 * period, 0, 0, 0] = 0, np.nan
    usable = [i for i in range(0, 60 - delay, period) if i not in (period, 3 * period)]
    feedback = mimosm.csi_feedback(2, 3, period, delay, 0, subcarriers)
    for now, in_force in enumerate(feedback.process(csi.reshape(-1, 3, 2)).reshape(csi.shape)):
        due = [i for i in usable if i + delay <= now]
        assert np.all(in_force == (csi[due[-1]] if due else np.eye(3, 2)))
    feedback.reset()
    messages = [pmt.to_python(m) for m in messages_of(feedback, csi.reshape(-1, 3, 2))]
    assert [m["update"] for m in messages] == [i // period + 1 for i in usable]
    assert np.array_equal([m["csi"] for m in messages], csi[usable].reshape(len(usable), -1))


@pytest.mark.parametrize("bits", [1, 4, 16])
def test_quantisation_errs_by_half_a_cell(bits, rng):
    csi = gaussian(rng, 500, 2, 2) * np.float32(1e-5)
    parts, rounded = (
        m.view(np.float32).reshape(500, 8)
        for m in (csi, mimosm.csi_feedback(2, 2, bits=bits).process(csi))
    )
    cells = rounded / np.abs(parts).max(axis=1, keepdims=True) * 2 ** (bits - 1) - 0.5
    np.testing.assert_allclose(cells, np.round(cells), atol=0.01)
    assert np.all(
        np.abs(rounded - parts) <= 1.01 * np.abs(parts).max(axis=1, keepdims=True) / 2**bits
    )


def test_indices_give_the_receivers_precoders(rng):
    csi, streams = gaussian(rng, 16, 2, 4), gaussian(rng, 2, 32)
    for options in ({}, {"group": 4}, {"group": 8, "interpolate": True}):
        feedback = mimosm.csi_feedback(4, 2, subcarriers=16, codebook=WORDS, **options)
        precoders = np.tile(feedback.process(csi), (2, 1, 1))
        (message,) = messages_of(feedback, csi)
        precoder = mimosm.matrix_precoder(4, 2, 32, "messages", 16, WORDS)
        follower = mimosm.feedback_follower(4, 2, 1, 16, WORDS)
        post(precoder, message)
        post(follower, message)
        assert np.array_equal(
            precoder.process(streams), mimosm.matrix_precoder(4, 2).process(streams, precoders)
        )
        assert np.array_equal(follower.process(streams[0]), precoders)


def test_a_beam_selector_can_steer():
    selector, precoder = mimosm.beam_selector(4, 16), mimosm.matrix_precoder(4, 1, 10, "messages")
    (message,) = messages_of(selector, np.float32([0.2]))
    post(precoder, message)
    assert np.array_equal(precoder.process([1]), selector.precoder(pmt.to_python(message)["index"]))


TRANSMITTERS = {
    "thp": (lambda *a, **k: mimosm.thp_precoder(2, 2, "16qam", *a, **k), 8),
    "linear": (lambda hold, **k: mimosm.linear_precoder(2, 2, "mmse", hold, **k), 0),
    "mean": (
        lambda hold, **k: mimosm.mean_feedback_precoder(
            "alamouti-qpsk", STATS, 0.1, hold=hold, **k
        ),
        0,
    ),
    "switch": (lambda *a, **k: mimosm.switch_precoder(STATS, 0.1, *a, **k), 4),
}


@pytest.mark.parametrize("name", TRANSMITTERS)
@pytest.mark.parametrize("subcarriers", [1, 3])
def test_the_newest_update_starts_with_the_next_frame(name, subcarriers, rng):
    make, width = TRANSMITTERS[name]
    data = rng.integers(2, size=60 * width) if width else gaussian(rng, 2, 60)
    matrices = gaussian(rng, 200, subcarriers, 2, 2)
    matrices[0] = np.eye(2)
    block, parts = make(12, feedback="messages", subcarriers=subcarriers), []
    # Before these channel uses: 0, 4, 14, 24 and 40. Update 3 is overtaken; 5 is a new start.
    for numbers, part in zip(
        [[], [2], [4, 3], [199], [198, 5]],
        np.split(data, np.array([4, 14, 24, 40]) * (width or 1), -1),
    ):
        for number in numbers:
            post(block, update(number, matrices[number]))
        parts.append(ports(block.process(part))[:2])
    per_use = np.tile(matrices[[0, 2, 199, 199, 5]], (1, 12 // subcarriers, 1, 1)).reshape(-1, 2, 2)
    np.testing.assert_allclose(
        np.hstack(parts), ports(make(1).process(data, per_use))[:2], atol=1e-6
    )


GOOD = {"update": 9, "csi": np.ones(8, np.complex64), "precoder": np.ones(8, np.complex64) / 2}
INDEX = {"update": 9, "indices": np.uint16([1])}
MALFORMED = [
    pmt.PMT_NIL,
    pmt.intern("hello"),
    pmt.cons(pmt.PMT_T, pmt.PMT_F),
    pmt.cons(pmt.make_dict(), pmt.init_u8vector(1, [1])),
    pmt.dcons(pmt.cons(pmt.intern("update"), pmt.from_long(9)), pmt.make_dict()),
    *({**GOOD, "update": value} for value in (0, -1, 1.5, "9", None)),
    *({**GOOD, key: value} for key in ("n_tx", "subcarriers") for value in (3, "4")),
    *(
        {**GOOD, "csi": value, "precoder": value}
        for value in (1, np.ones(8), np.ones(7, np.complex64), np.full(8, np.nan, np.complex64))
    ),
    {"update": 9, "precoder": np.ones(8, np.complex64)},
    *(
        {**INDEX, "indices": value}
        for value in (1, np.uint16([16]), np.uint16([1, 1]), np.uint16([]))
    ),
    *({**INDEX, "turns": value} for value in (1, np.uint8([4]), np.uint8([1, 1]))),
    {**INDEX, "size": 64},
]


@pytest.mark.parametrize("kind", ["csi", "precoder"])
def test_malformed_messages_are_logged_and_ignored(kind, rng, capfd):
    block = (
        mimosm.linear_precoder(4, 2, feedback="messages")
        if kind == "csi"
        else mimosm.matrix_precoder(4, 2, 1, "messages", codebook=WORDS)
    )
    streams = gaussian(rng, 2, 5)
    post(block, update(1, WORDS.words()[3], kind))
    before = ports(block.process(streams))[:4]
    for message in MALFORMED:
        post(block, message)
    sinks = run_block(block, ports(streams), before)
    assert np.array_equal([end.data() for end in sinks], before) and block.ignored == len(MALFORMED)
    assert [pmt.to_python(t.value) for t in sinks[3].tags()] == [1] * 5
    assert "ignored a feedback message (2 so far): it must be a dictionary" in "".join(
        capfd.readouterr()
    )


def test_the_follower_looks_up_each_tag_and_erases_what_it_lacks(rng):
    matrices, follower = gaussian(rng, 8, 2, 1, 2), mimosm.feedback_follower(2, 1, 1, 2)
    matrices[0], matrices[3] = np.eye(1, 2), complex(np.nan, np.nan)
    for number in (1, 2, 4):
        post(follower, update(number, matrices[number]))
    late = threading.Timer(0.05, post, (follower, update(7, matrices[7])))
    # The frame at 9 has lost a sample.
    starts, numbers = [2, 5, 9, 12, 16, 20], [0, 2, 3, 4, 4, 7]
    tags = {0: [tag(start, "csi_update", number) for start, number in zip(starts, numbers)]}
    late.start()
    (end,) = run_block(follower, [gaussian(rng, 24)], [matrices[0]], tags, max_items=5)
    expected = [
        matrices[number, i % 2]
        for number, length in zip([0, *numbers], np.diff([0, *starts, 24]))
        for i in range(length)
    ]
    np.testing.assert_array_equal(end.data(), np.ravel(expected))


def unreliable_path(messages, precoder, rng):
    """Loses half of the messages, and holds some back until others have passed."""
    held = []
    for message in messages:
        luck = rng.random()
        if luck < 0.2:
            held.append(message)
        elif luck < 0.5:
            for passing in (message, *held):
                post(precoder, passing)
            held.clear()
        time.sleep(0.0005)


@pytest.mark.parametrize("scheme", ["thp", "switch", "limited"])
def test_the_ends_agree_when_messages_are_lost_or_late(scheme, rng):
    """There is no noise, so any error is a disagreement."""
    n_tx, hold, graph = 4 if scheme == "limited" else 2, 50, gr.top_block()
    words, stats = WORDS if scheme == "limited" else None, mimosm.channel_stats(n_tx, 4)
    messages = messages_of(
        mimosm.csi_feedback(n_tx, 4, bits=0 if words else 3, codebook=words),
        gaussian(rng, 600, 4, n_tx),
    )
    follower, channel = mimosm.feedback_follower(n_tx, 4, hold, 1, words), mimosm.kronecker_channel(
        stats, 0, hold
    )
    sent = rng.integers(2, size=8 * 40000, dtype=np.uint8)
    pace, decided, numbers = blocks.throttle(1, 8e5), sink(sent), blocks.vector_sink_c()
    if scheme == "limited":
        precoder, receiver = mimosm.matrix_precoder(
            4, 2, hold, "messages", 1, words
        ), mimosm.ml_detector("smx-2tx-16qam", 4, hold=hold)
        mapper, product = mimosm.mapper("smx-2tx-16qam"), mimosm.effective_channel(4, 4, 2)
        graph.connect(pace, mapper, precoder)
        graph.connect((mapper, 1), (precoder, 1))
        graph.connect((channel, 4), product, (receiver, 4))
        graph.connect(follower, (product, 1))
    else:
        if scheme == "thp":
            precoder, receiver = mimosm.thp_precoder(
                2, 4, "16qam", hold, feedback="messages"
            ), mimosm.thp_receiver(2, 4, "16qam", hold, known_hold=hold)
        else:
            precoder, receiver = mimosm.switch_precoder(
                stats, 0.01, hold, feedback="messages"
            ), mimosm.switch_receiver(stats, 0.01, hold, known_hold=hold)
        graph.connect(pace, precoder)
        graph.connect((channel, 4), (receiver, 4))
        graph.connect(follower, (receiver, 5))
    for port in range(n_tx):
        graph.connect((precoder, port), (channel, port))
    for port in range(4):
        graph.connect((channel, port), (receiver, port))
    graph.connect(source(sent), pace)
    graph.connect(channel, follower)
    graph.connect(channel, numbers)
    graph.connect(receiver, decided)
    for message in messages:
        post(follower, message)
    graph.start(1000)
    unreliable_path(messages, precoder, rng)
    finish(graph)
    used = [pmt.to_python(t.value) for t in numbers.tags()]
    assert [t.offset for t in numbers.tags()] == list(range(0, len(numbers.data()), hold))
    assert used == sorted(used) and len(set(used)) > 2
    assert np.array_equal(decided.data(), sent)


def test_two_loops_stay_in_step(rng):
    """THP behind an SVD precoder, each with its own messages, and so with its own tags."""
    hold, graph, sent = 50, gr.top_block(), rng.integers(2, size=8 * 20000, dtype=np.uint8)
    design = mimosm.linear_precoder(4, 4, "svd", streams=2, design_only=True)
    channels = gaussian(rng, 300, 4, 4)
    to_thp = messages_of(mimosm.csi_feedback(2, 4), gaussian(rng, 300, 4, 2))
    to_beams = [update(i + 1, w, "precoder") for i, w in enumerate(design.process(channels))]
    thp = mimosm.thp_precoder(2, 4, "16qam", hold, filter_bits=7, feedback="messages")
    beams = mimosm.matrix_precoder(4, 2, hold, "messages")
    known, weights = mimosm.feedback_follower(2, 4, hold), mimosm.feedback_follower(
        4, 4, hold, streams=2
    )
    channel = mimosm.kronecker_channel(mimosm.channel_stats(4, 4), 0, hold)
    receiver = mimosm.thp_receiver(2, 4, "16qam", hold, filter_bits=7, known_hold=hold)
    product, decided = mimosm.effective_channel(4, 4, 2), sink(sent)
    graph.connect(source(sent), blocks.throttle(1, 4e5), thp, beams)
    graph.connect((thp, 1), (beams, 1))
    for port in range(4):
        graph.connect((beams, port), (channel, port), (receiver, port))
    graph.connect((channel, 4), product, (receiver, 4))
    graph.connect(channel, weights, (product, 1))
    graph.connect(channel, known, (receiver, 5))
    graph.connect(receiver, decided)
    for first, second in zip(to_thp, to_beams):
        post(known, first)
        post(weights, second)
    graph.start(1000)
    for at in range(0, 300, 10):
        unreliable_path(to_thp[at : at + 10], thp, rng)
        unreliable_path(to_beams[at : at + 10], beams, rng)
    finish(graph)
    assert np.array_equal(decided.data(), sent)
    used = {(pmt.to_python(t.key), pmt.to_python(t.value)) for t in decided.tags()}
    assert {key for key, number in used if number} == {"csi_update", "precoder_update"}
