# SPDX-License-Identifier: GPL-3.0-or-later
"""What every block promises, and the faults that other modules have had, for each block.

Each promise takes a case of block_cases.py. `applies` says which.
"""
import ast
import inspect
from functools import cache

import numpy as np
import pytest
import yaml
from argument_cases import check_every_parameter
from block_cases import BLOCKS, CASES, OWN
from gnuradio import blocks, gr, mimosm
from layouts import cut, items_within, layout_of, untouched
from support import ROOT, SIGMAS, Feed, Tap, finish, logged, ports, run_block, tag, wait_for

MADE = {case: make() for case, (make, _) in CASES.items()}
KINDS = {case: type(block) for case, block in MADE.items()}
LAYOUTS = {case: layout_of(block) for case, block in MADE.items()}
del MADE
# Each block's first case is a small one.
FIRST = set({kind: case for case, kind in reversed(KINDS.items())}.values())
# These are no frame blocks, and these files hold them to the same promises.
ELSEWHERE = {
    "burst_detector": "test_sync.py",
    "impairments": "test_sync.py",
    "packet_framer": "test_modem.py",
    "packet_tx": "test_modem.py",
    "packet_rx": "test_modem.py",
    "interferer": "test_irc.py",
} | {
    kind.__name__: file
    for kind, (block, file) in OWN.items()
    if not block.streams and hasattr(kind, "to_basic_block")
}
SOURCES = {case for case, layout in LAYOUTS.items() if not layout["inputs"]}
# Receivers with frames of several samples, whose other inputs have an item per sample too.
FRAMED = {
    case
    for case, layout in LAYOUTS.items()
    if layout["realigns"]
    and layout["frame_uses"] > 1
    and all(items_within(layout, group, 10**6) == 10**6 for group in layout["inputs"])
}
HELD = {
    case
    for case, layout in LAYOUTS.items()
    if any(group["held"] and group["period"] != 1 for group in layout["inputs"] + layout["outputs"])
}
PROMISES = []


def applies(cases):
    def register(promise):
        PROMISES.extend(
            pytest.param(promise, case, id=f"{promise.__name__}-{case}")
            for case in CASES
            if case in cases
        )
        return promise

    return register


def outputs_of(block, inputs):
    results = block.process(*inputs)
    return (
        [results] if isinstance(block, mimosm.evm_meter) else ports(results)
    )  # two axes, one port


def streamed(block, inputs, like, tags):
    return run_block(block, ports(inputs), like, tags)


class Run:
    """A block between arrays and taps, in a flowgraph that can start again on other arrays."""

    def __init__(self, block):
        self.block, self.graph, self.ends = block, gr.top_block(), []

    def wire(self, inputs, like, repeat=False, pieces=None):
        """`pieces` is the most items that each input gets at a time."""
        self.graph.disconnect_all()
        arrays = [] if isinstance(inputs[0], int) else ports(inputs)
        self.ends = [Feed(array, repeat) for array in arrays]
        for port, feed in enumerate(self.ends):
            self.graph.connect(feed.block, (self.block, port))
            if pieces:
                feed.block.set_max_noutput_items(pieces[port])
        self.taps = [Tap(array) for array in like]
        for port, (tap, array) in enumerate(zip(self.taps, like)):
            limit = [] if arrays else [blocks.head(tap.size, len(array))]
            self.graph.connect((self.block, port), *limit, tap.block)

    def finish(self):
        finish(self.graph)
        return [tap.array() for tap in self.taps]


def same(found, expected):
    return all(np.array_equal(ours, theirs) for ours, theirs in zip(found, expected, strict=True))


def setters_of(block):
    names = {name for name in dir(block) if name.startswith("set_") and not hasattr(gr.block, name)}
    return sorted(names - ({"set_stats"} if isinstance(block, mimosm.ls_estimator) else set()))


@cache
def texts(folder, pattern):
    return {path.name: path.read_text() for path in (ROOT / folder).glob(pattern)}


@cache
def names_in_tests():
    """Each mimosm.NAME in the code of a test file, other than the lists of cases."""
    general = {"test_arguments.py", "test_promises.py", "test_restarts.py", "test_csi_format.py"}
    names = set()
    for file, text in texts("tests/python", "test_*.py").items():
        for statement in [] if file in general else ast.parse(text).body:
            if not text.splitlines()[statement.lineno - 1].startswith("BLOCKS = "):
                names |= {
                    node.attr
                    for node in ast.walk(statement)
                    if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "mimosm"
                }
    return names


@cache
def descriptor(kind):
    text = texts("grc", "*.yml")[f"mimosm_{kind.__name__}.block.yml"]
    return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def test_the_table_has_every_block():
    public = {
        value
        for value in vars(mimosm).values()
        if isinstance(value, type)
        and issubclass(value, (gr.hier_block2, mimosm.frame_block.__base__))
    }
    others = {getattr(mimosm, name) for name in ELSEWHERE}
    assert public == {*KINDS.values(), *others, mimosm.frame_block}
    assert set(KINDS.values()) <= set(BLOCKS) and set(ELSEWHERE) <= names_in_tests()
    files = texts("tests/python", "test_*.py")
    assert all(f"mimosm.{name}(" in files[file] for name, file in ELSEWHERE.items())


@applies(FIRST)
def a_wrong_parameter_is_named(case, block, inputs):
    check_every_parameter(BLOCKS[type(block)])
    assert descriptor(type(block))["asserts"]


@applies(FIRST)
def it_has_help_an_example_and_a_test(case, block, inputs):
    name, text = type(block).__name__, descriptor(type(block))["documentation"]
    assert block.__doc__ and "Output" in text and "Parameters:" in text
    assert isinstance(inputs[0], int) or "Input" in text
    assert any(f"id: mimosm_{name}\n" in text for text in texts("examples", "*.grc").values())
    assert name in names_in_tests()


@applies(CASES)
def the_scheduler_gives_what_process_gives_and_ends(case, block, inputs):
    """On default buffers, at the largest frames too, and again after each reset.

    A call for each frame is slow, so that run is cut short, though not within its first holds.
    """
    layout, run = LAYOUTS[case], Run(block)
    holds = [group["period"] for group in layout["inputs"] + layout["outputs"] if group["held"]]
    frames = max([300] + [3 * hold // layout["frame_uses"] for hold in holds if hold <= 1000])
    expected = outputs_of(block, inputs)
    for max_items in (10**7, 37, 1):
        if max_items == 1:
            inputs = cut(layout, inputs, frames * layout["frame_uses"])
            block.reset()
            expected = outputs_of(block, inputs)
        pieces = [
            max(max_items, group["items"] // 7)
            for group in layout["inputs"]
            for _ in range(group["ports"])
        ]
        block.reset()
        run.wire(inputs, expected, pieces=pieces)
        if case in SOURCES:  # GNU Radio never calls a source whose own limit is below its frame
            run.graph.start(max_items)
        else:
            block.set_max_noutput_items(max_items)
            run.graph.start()
        assert same(run.finish(), expected), max_items


def after_a_restart(case, how, inputs, like, frames):
    """What the block gives for `inputs`, after a run that was cut off after about `frames`."""
    layout, run = LAYOUTS[case], Run(CASES[case][0]())
    head = cut(layout, inputs, (frames + 1) * layout["frame_uses"] - 1)
    before = outputs_of(CASES[case][0](), head)
    run.wire(head, before)
    run.graph.start()
    assert wait_for(lambda: run.taps[0].block.nitems_read(0) == len(before[0]))
    if how == "start":
        run.graph.stop()
        run.graph.wait()
    else:
        run.graph.lock()
    run.wire(inputs, like)
    run.graph.start() if how == "start" else run.graph.unlock()
    return run.finish()


@applies({case for case in FIRST | HELD if "large" not in case and "wide" not in case})
def a_restart_begins_a_new_stream(case, block, inputs):
    """Wherever the first run ended, and by stop() and start() as by lock() and unlock()."""
    traits, layout = BLOCKS[type(block)], LAYOUTS[case]
    inputs = cut(layout, inputs, 200 * layout["frame_uses"])
    fresh = outputs_of(block, inputs)
    first, second = (
        after_a_restart(case, how, inputs, fresh, frames)
        for how, frames in (("start", 11), ("unlock", 11 if traits.learns else 17))
    )
    assert same(first, second)
    if traits.learns:
        block.reset()
        outputs_of(block, cut(layout, inputs, 12 * layout["frame_uses"] - 1))
        assert same(first, outputs_of(block, inputs))
    elif traits.draw and len(fresh[0]) > 1:
        assert [len(array) for array in first] == [len(array) for array in fresh]
        assert not np.array_equal(first[0], fresh[0]), "it repeats its random values"
    else:
        assert same(first, fresh)


@applies(FIRST - SOURCES)
def tags_pass_once_in_order(case, block, inputs):
    """test_tags.py has the exact offsets. Matrices carry none of them."""
    expected, arrays = outputs_of(block, inputs), ports(inputs)
    tags = {
        p: [tag(len(a) * i // 9, f"port {p}", i) for i in range(4)] for p, a in enumerate(arrays)
    }
    block.reset()
    end = streamed(block, inputs, expected, tags)[0]
    for port in tags if expected[0].ndim == 1 else ():
        own = sorted(
            (int(str(t.value)), t.offset) for t in end.tags() if str(t.key) == f"port {port}"
        )
        assert [i for i, _ in own] == [0, 1, 2, 3]
        shares = np.array([offset for _, offset in own]) / len(expected[0])
        assert np.all(np.diff(shares) >= 0) and np.abs(shares - np.arange(4) / 9).max() < 0.34
    assert expected[0].ndim == 1 or not any(str(t.key).startswith("port") for t in end.tags())


@applies(FIRST - SOURCES)
def a_fault_spoils_only_its_frame(case, block, inputs):
    """Every item outside the frames that read a faulty one stays as it was, bit for bit.

    Blocks that never forget may differ afterwards, but must be finite.
    """
    layout, memory = LAYOUTS[case], BLOCKS[type(block)].memory
    clean = outputs_of(block, inputs)
    groups = [group for group in layout["outputs"] for _ in range(group["ports"])]
    for number, group in enumerate(layout["inputs"]):
        length = len(ports(inputs[number])[0])
        if length == 1:  # a matrix for ever
            continue
        faulty = slice(length * 4 // 9, min(length * 4 // 9 + 30, length * 5 // 9 + 1))
        for fault in (0,) if inputs[number].dtype == np.uint8 else (np.nan, np.inf, 0, 1):
            spoilt = [array.copy() for array in inputs]
            for array in ports(spoilt[number]):
                array[faulty] = fault  # ones make a channel singular
            block.reset()
            found = outputs_of(block, spoilt)
            for ours, theirs, output in zip(found, clean, groups, strict=True):
                before, after = untouched(layout, group, faulty, output, memory or 0)
                assert ours.dtype != np.uint8 or ours.max() <= 1
                assert np.array_equal(ours[before], theirs[before]), (number, fault)
                assert np.isfinite(ours[after]).all(), (number, fault)
                assert memory is None or np.array_equal(ours[after], theirs[after]), (number, fault)
            if layout["outputs"][0]["name"] == "soft bits":
                assert np.isfinite(found[0]).all()


@applies({case for case in FRAMED if case in FIRST or LAYOUTS[case]["frame_uses"] < 10000})
def it_realigns_on_a_frame_start(case, block, inputs):
    expected = outputs_of(block, inputs)
    late = [np.insert(array, 0, 1, axis=int(array.ndim == 2)) for array in inputs]
    block.reset()
    for end, array in zip(streamed(block, late, expected, {0: [tag(1, "frame_start")]}), expected):
        assert np.array_equal(end.data(), array.ravel())


@applies(
    {case for case in FIRST if setters_of(KINDS[case])} | {"kronecker, hold", "optimum, trained"}
)
def setters_are_safe_while_it_runs(case, block, inputs):
    graph, rng, values = gr.top_block(), np.random.default_rng(0), BLOCKS[type(block)].setters
    inputs = cut(LAYOUTS[case], inputs, 100 * LAYOUTS[case]["frame_uses"])
    feeds = [Feed(array, True) for array in ([] if case in SOURCES else ports(inputs))]
    for port, array in enumerate(outputs_of(block, inputs)):
        graph.connect((block, port), blocks.null_sink(array[0].nbytes))
    for port, feed in enumerate(feeds):
        graph.connect(feed.block, (block, port))
    block.reset()
    block.set_max_noutput_items(
        max(64, block.output_multiple())
    )  # a setter waits for the current call
    graph.start()
    marks = set()

    def set_all():
        for name in setters_of(block):
            getattr(block, name)(values[name](rng) if name in values else rng.uniform(1e-3, 0.1))
            with pytest.raises(ValueError):
                getattr(block, name)(-1)
        marks.add(block.nitems_written(0))
        return len(marks) == 50

    try:
        assert wait_for(set_all, 60, pause=0)
    finally:
        graph.stop()
        finish(graph)


@applies(FIRST)
def every_instruction_set_agrees_with_the_baseline(case, block, inputs):
    """Noise as input makes near ties, so a few decisions may differ."""
    make = CASES[case][0]
    with pytest.MonkeyPatch.context() as patch:
        found = []
        for name in mimosm.available_isas():
            patch.setenv("MIMOSM_ISA", name)
            found.append(outputs_of(make(), inputs))
    for outputs in found:
        for ours, plain in zip(outputs, found[mimosm.available_isas().index("baseline")]):
            margin = 1e-3 * np.sqrt(np.mean(np.abs(plain) ** 2.0))
            assert np.mean(np.isclose(ours, plain, 1e-3, margin)) > 0.99


@applies({case for case in FIRST if "seed" in inspect.signature(KINDS[case]).parameters})
def neighbouring_seeds_are_independent(case, block, inputs):
    draw, count = BLOCKS[type(block)].draw, 168 * 200
    for seed in (0, 1, 2**32 - 1):
        first, second = draw(seed, count).ravel(), draw(seed + 1, count).ravel()
        assert abs(np.vdot(first, second)) < SIGMAS * np.vdot(first, first).real / count**0.5


@pytest.mark.parametrize("promise, case", PROMISES)
def test_promise(promise, case, rng, capfd):
    make, make_inputs = CASES[case]
    promise(case, make(), make_inputs(rng))
    assert not [line for line in logged(capfd) if "buffer" in line]
