# SPDX-License-Identifier: GPL-3.0-or-later
"""Tags pass at the matching offset, and frame_start realigns."""
import numpy as np
import pmt
import pytest
from block_cases import CASES
from gnuradio import mimosm
from stream_cases import JAKES, LTE
from support import gaussian, ports, run_block, tag


def seen(end):
    """All but the description that a stream of matrices gives of itself."""
    tags = [
        t
        for t in end.tags()
        if str(t.key) != "csi_format" or end.input_signature().sizeof_stream_item(0) <= 8
    ]
    return sorted((t.offset, pmt.to_python(t.key), pmt.to_python(t.value)) for t in tags)


# The output offset for an item of each input group, and the number of outputs that carry tags.
@pytest.mark.parametrize(
    "case, items, offsets, tagged",
    [
        ("mapper", [1100], [lambda i: i // 11], 4),
        ("mapper, two slots", [1000], [lambda i: i // 10], 4),
        ("kronecker, hold", [700], [lambda i: i], 3),
        ("apply", [700, 100], [lambda i: i, lambda i: 7 * i], 3),
        ("ml", [500, 500], [lambda i: 8 * i, lambda i: 8 * i], 1),
        ("ml, soft", [600, 200], [lambda i: 10 * i, lambda i: 30 * i], 1),
        ("linear, symbols", [500, 100], [lambda i: i, lambda i: 5 * i], 4),
        (
            "pilot_insert",
            [456],
            [lambda i: i // 152 * 168 + (i % 152 and LTE.data_elements[i % 152])],
            2,
        ),
        (
            "modulator",
            [240],
            [
                lambda i: i // 24 * 37
                + (19 + i % 12 * 18 // 12 if i % 24 > 11 else i % 12 * 19 // 12)
            ],
            2,
        ),
        (
            "lmmse",
            [504],
            [lambda i: i // 168 * 152 + np.searchsorted(LTE.data_elements, i % 168)],
            2,
        ),
        ("robust, psam", [400], [lambda i: i // 8 * 12 + max(i % 8 - 2, 0) // 2 * 4], 1),
        ("dsm_encoder", [400], [lambda i: i // 40 * 18 + (i % 40 and i % 40 // 8 * 3 + 3)], 3),
        ("dsm_detector", [360], [lambda i: i // 18 * 40 + max(i % 18 - 3, 0) // 3 * 8], 1),
        ("sttc_encoder", [420], [lambda i: i // 21 * 9 + i % 21 // 3], 2),
        (
            "sttc_decoder",
            [440, 88],
            [
                lambda i: i // 22 * 14 + min(i % 22 // 2, 6) * 2,
                lambda i: 5 * i // 22 * 14 + min(5 * i % 22 // 2, 6) * 2,
            ],
            1,
        ),
        ("interleaver", [450], [lambda i: i // 15 * 15 + i % 5 * 3 + i % 15 // 5], 2),
        ("optimum", [440], [lambda i: i // 22 * 38 + np.clip(i % 22 - 2, 0, 18) * 2], 1),
        ("error_rate", [700, 700], [lambda i: i // 70, lambda i: i // 70], 2),
    ],
)
@pytest.mark.parametrize("max_items", [10**7, 23])
def test_tags_pass_once_at_the_matching_offset(case, items, offsets, tagged, max_items, rng):
    make, make_inputs = CASES[case]
    inputs = [
        group[:, :n] if group.ndim == 2 else group[:n] for group, n in zip(make_inputs(rng), items)
    ]
    tags, expected = {}, []
    for number, (group, offset) in enumerate(zip(inputs, offsets)):
        shared = f"all of group {number}"
        expected += [(offset(i), shared, i) for i in range(items[number])]
        for _ in ports(group):
            own = f"port {len(tags)}"
            tags[len(tags)] = [
                tag(i, key, i) for i in range(items[number]) for key in (own, shared)
            ]
            expected += [(offset(i), own, i) for i in range(items[number])]
    sinks = run_block(make(), ports(inputs), ports(make().process(*inputs)), tags, max_items)
    assert [seen(end) for end in sinks] == [sorted(expected)] * tagged + [[]] * (
        len(sinks) - tagged
    )


def test_a_user_passes_tags_and_realigns(rng):
    make, make_inputs = CASES["user"]
    rx = make_inputs(rng)[0][:60]
    expected = make().process(np.delete(rx, range(27, 33)))
    tags = {0: [tag(3, "pilot"), tag(13, "data"), tag(33, "frame_start")]}
    (end,) = run_block(make(), [rx], [expected], tags)
    assert np.array_equal(end.data(), expected)
    assert seen(end) == [(0, "pilot", 0), (3, "data", 0), (45, "frame_start", 0)]


def test_the_irc_receiver_realigns(rng):
    make, make_inputs = CASES["irc"]
    rx, csi = make_inputs(rng)
    expected = ports(
        make().process(np.delete(rx, range(168, 200), 1), np.delete(csi, range(168, 200), 0))
    )
    sinks = run_block(make(), [*rx, csi], expected, {0: [tag(200, "frame_start")]})
    assert all(np.array_equal(end.data(), array) for end, array in zip(sinks, expected))
    assert seen(sinks[0]) == [(LTE.n_data, "frame_start", 0)]


def test_the_switch_receiver_realigns(rng):
    rx, csi = gaussian(rng, 3, 41), gaussian(rng, 41, 3, 2)
    block = mimosm.switch_receiver(JAKES, 1, 1)
    expected = block.process(np.delete(rx, 10, 1), np.delete(csi, 10, 0))
    (end,) = run_block(block, [*rx, csi], [expected], {0: [tag(11, "frame_start")]})
    assert np.array_equal(end.data(), expected)


def test_cbdfb_passes_tags_to_the_codeword_and_the_frame(rng):
    make, make_inputs = CASES["cbdfb"]
    rx = make_inputs(rng)[0][:, :66]
    tags = {1: [tag(i, "mark", i) for i in range(66)]}
    decided, csi, noise = run_block(make(), ports(rx), ports(make().process(rx)), tags)
    assert seen(decided) == [(i // 22 * 120 + max(i % 22 - 2, 0) * 6, "mark", i) for i in range(66)]
    assert seen(noise) == [(i // 22, "mark", i) for i in range(66)] and not seen(csi)


@pytest.mark.parametrize("hold", [0, 1, 5])
@pytest.mark.parametrize("max_items", [10**7, 20])
def test_a_frame_start_tag_realigns(hold, max_items, rng):
    book = mimosm.codebook("esm-type3-10")
    sent = rng.integers(2, size=20 * 300, dtype=np.uint8)
    tx = np.insert(mimosm.mapper(book).process(sent), [0, 400], 1, axis=1)  # two stray samples
    inputs = mimosm.kronecker_channel(mimosm.channel_stats(4, 4), hold=hold).process(tx)
    tags = {0: [tag(0, "stray")] + [tag(offset, "frame_start") for offset in (1, 101, 402)]}
    (end,) = run_block(
        mimosm.ml_detector(book, 4, hold=hold), ports(inputs), [sent], tags, max_items
    )
    assert np.array_equal(end.data(), sent)
    assert [entry[:2] for entry in seen(end)] == [
        (0, "frame_start"),
        (0, "stray"),
        (1000, "frame_start"),
        (4000, "frame_start"),
    ]


@pytest.mark.parametrize(
    "case, frame, step",
    [
        ("demodulator", 37, 37),
        ("lmmse", 168, 168),
        ("robust, psam", 8, 8),
        ("reduced_rank", 60, 20),
        ("cbdfb", 22, 22),
        ("optimum", 22, 22),
        ("deinterleaver, no csi", 15, 15),
        ("dsm_detector", 18, 18),
    ],
)
@pytest.mark.parametrize("max_items", [10**7, 20])
def test_framed_receivers_realign_after_lost_samples(case, frame, step, max_items, rng):
    """The frames before the loss are like the end of a stream, and those after it like a start."""
    make, make_inputs = CASES[case]
    parts = np.hsplit(make_inputs(rng)[0][:, : 30 * frame + 8], [3, 20 * frame + 8])
    whole = [parts[1][:, : 20 * frame], parts[2]]
    starts = [*range(3, 20 * frame + 4, step), 20 * frame + 8]
    block = make()
    if case == "robust, psam":  # a silent frame parts two streams too
        expected = block.process(np.hstack([whole[0], np.zeros((3, 8)), whole[1]]))
        expected = [np.delete(expected, range(240, 252))]
    else:
        expected = ports(block.process(np.hstack(whole)))
    block.reset()
    tags = {0: [tag(offset, "frame_start") for offset in starts]}
    sinks = run_block(block, ports(np.hstack(parts)), expected, tags, max_items)
    for end, array in zip(sinks, expected):
        assert np.array_equal(end.data(), array.ravel())
