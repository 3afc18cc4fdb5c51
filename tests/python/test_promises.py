# SPDX-License-Identifier: GPL-3.0-or-later
"""What every block promises, and the faults that other modules have had, for each block.

Each promise takes a case of stream_cases.py. `applies` says which.
"""
import time
from functools import cache

import numpy as np
import pytest
import yaml
from argument_cases import VALID, check_every_parameter
from gnuradio import blocks, gr, mimosm
from stream_cases import CASES, SLOW
from support import ROOT, SIGMAS, finish, ports, run_block, source, tag

KINDS = {case: type(make()) for case, (make, _) in CASES.items()}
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
}
SOURCES = {"bit_source", "fading_source", "grid_fading", "measured"}
# Receivers with frames of several samples, whose csi, if any, has an item per sample.
FRAMED = {
    "demodulator",
    "lmmse",
    "lmmse, psam",
    "ls, long psam",
    "reduced_rank",
    "robust",
    "combiner, symbols",
    "cbdfb",
    "dsm_detector",
    "user",
    "irc",
    "irc_preprocessor",
    "sttc_decoder, weighted",
    "deinterleaver",
    "optimum",
    "phase_tracker",
    "noise_estimator",
    "symbol_sampler",
    "header_parser",
}
REMEMBERING = (mimosm.stats_estimator, mimosm.thp_isi_precoder)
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


def streamed(block, inputs, like, tags=None, max_items=10**7):
    return run_block(
        block, [] if isinstance(inputs[0], int) else ports(inputs), like, tags, max_items
    )


def setters_of(block):
    names = {name for name in dir(block) if name.startswith("set_") and not hasattr(gr.block, name)}
    return sorted(names - ({"set_stats"} if isinstance(block, mimosm.ls_estimator) else set()))


@cache
def texts(folder, pattern):
    return {path.name: path.read_text() for path in (ROOT / folder).glob(pattern)}


def test_the_table_has_every_block():
    public = {
        value
        for value in vars(mimosm).values()
        if isinstance(value, type)
        and issubclass(value, (gr.hier_block2, mimosm.frame_block.__base__))
    }
    others = {getattr(mimosm, name) for name in ELSEWHERE}
    assert public == {*KINDS.values(), *others, mimosm.frame_block} and FRAMED <= set(CASES)
    assert all(name in texts("tests/python", "test_*.py")[file] for name, file in ELSEWHERE.items())


@applies(FIRST)
def a_wrong_parameter_is_named(block, inputs):
    check_every_parameter(type(block))
    name = f"mimosm_{type(block).__name__}.block.yml"
    assert yaml.safe_load(texts("grc", "*.yml")[name])["asserts"]


@applies(FIRST)
def it_has_help_an_example_and_a_test(block, inputs):
    name = type(block).__name__
    text = yaml.safe_load(texts("grc", "*.yml")[f"mimosm_{name}.block.yml"])["documentation"]
    assert block.__doc__ and "Output" in text and "Parameters:" in text
    assert isinstance(inputs[0], int) or "Input" in text
    assert any(f"id: mimosm_{name}\n" in text for text in texts("examples", "*.grc").values())
    tests = texts("tests/python", "test_*.py").items()
    assert any(
        name in text
        for file, text in tests
        if file not in ("test_arguments.py", "test_promises.py")
    )


@applies(CASES)
def the_scheduler_gives_what_process_gives_and_ends(block, inputs):
    """On default buffers, at the largest frames too, and again after each reset."""
    expected = outputs_of(block, inputs)
    for max_items in (10**7, 37, 1):
        block.reset()
        for end, array in zip(streamed(block, inputs, expected, None, max_items), expected):
            assert np.array_equal(end.data(), array.ravel()), max_items


@applies(FIRST - SOURCES)
def tags_pass_once_in_order(block, inputs):
    """test_tags.py has the exact offsets. Matrices carry none."""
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
def a_fault_spoils_only_its_frame(block, inputs):
    """Blocks that average over frames may differ afterwards, but must be finite."""
    clean = outputs_of(block, inputs)
    for fault in (np.nan, np.inf, 0, 1):  # ones make a channel singular
        spoilt = [array.copy() for array in inputs]
        for array in (array for array in ports(spoilt) if len(array) > 1):  # not a matrix for ever
            array[len(array) * 4 // 9 :][:30] = fault if array.dtype != np.uint8 else 0
        block.reset()
        for ours, theirs in zip(outputs_of(block, spoilt), clean):
            edge = max(len(ours) // 20, 1)
            assert ours.dtype != np.uint8 or ours.max() <= 1
            assert np.array_equal(ours[:edge], theirs[:edge]) and np.isfinite(ours[-edge:]).all()
            assert np.array_equal(ours[-edge:], theirs[-edge:]) or isinstance(
                block, REMEMBERING
            ), fault
        if "soft: object" in type(block).__init__.__doc__:
            block.reset()
            first = outputs_of(block, spoilt)[0]
            assert first.dtype != np.float32 or np.isfinite(first).all()


@applies(FRAMED)
def it_realigns_on_a_frame_start(block, inputs):
    expected = outputs_of(block, inputs)
    late = [np.insert(array, 0, 1, axis=int(array.ndim == 2)) for array in inputs]
    block.reset()
    for end, array in zip(streamed(block, late, expected, {0: [tag(1, "frame_start")]}), expected):
        assert np.array_equal(end.data(), array.ravel())


@applies(
    {case for case in FIRST if setters_of(KINDS[case])} | {"kronecker, hold", "optimum, trained"}
)
def setters_are_safe_while_it_runs(block, inputs):
    graph, rng = gr.top_block(), np.random.default_rng(0)
    for port, array in enumerate(outputs_of(block, inputs)):
        graph.connect((block, port), blocks.null_sink(array[0].nbytes))
    for port, array in enumerate([] if isinstance(inputs[0], int) else ports(inputs)):
        graph.connect(source(array, repeat=True), (block, port))
    block.reset()
    graph.start()
    deadline, marks = time.monotonic() + 60, set()
    while len(marks) < 50 and time.monotonic() < deadline:
        for name in setters_of(block):
            models = [SLOW.with_doppler(rng.uniform(1, 500))] * rng.integers(1, 4)
            getattr(block, name)(models if name == "set_stats" else rng.uniform(1e-3, 0.1))
            with pytest.raises(ValueError):
                getattr(block, name)(-1)
        marks.add(block.nitems_written(0))
    graph.stop()
    finish(graph)
    assert len(marks) == 50


@applies(FIRST)
def every_instruction_set_agrees_with_the_baseline(block, inputs):
    """Noise as input makes near ties, so a few decisions may differ."""
    make = next(CASES[case][0] for case in FIRST if KINDS[case] is type(block))
    with pytest.MonkeyPatch.context() as patch:
        found = []
        for name in mimosm.available_isas():
            patch.setenv("MIMOSM_ISA", name)
            found.append(outputs_of(make(), inputs))
    for outputs in found:
        for ours, plain in zip(outputs, found[mimosm.available_isas().index("baseline")]):
            margin = 1e-3 * np.sqrt(np.mean(np.abs(plain) ** 2.0))
            assert np.mean(np.isclose(ours, plain, 1e-3, margin)) > 0.99


@applies({"bit_source", "kronecker", "fading_source", "grid_fading", "apply"})
def neighbouring_seeds_are_independent(block, inputs):
    stats, count, kind = mimosm.channel_stats(1, 1), 168 * 200, type(block)
    ones, grid = np.ones((count, 1, 1)), mimosm.pilot_grid.preamble(1, 1)
    draw = {
        mimosm.bit_source: lambda seed: 2.0 * kind(seed).process(count) - 1,
        mimosm.kronecker_channel: lambda seed: kind(stats, 1, 1, seed).process(ones.ravel())[0],
        mimosm.fading_source: lambda seed: kind(stats, 1, seed).process(count),
        mimosm.grid_fading_source: lambda seed: kind(grid, stats, seed).process(count)[::2],
        mimosm.apply_channel: lambda seed: kind(1, 1, 1, 1, seed).process(0 * ones.ravel(), ones),
    }[kind]
    for seed in (0, 1, 2**32 - 1):
        first, second = draw(seed).ravel(), draw(seed + 1).ravel()
        assert abs(np.vdot(first, second)) < SIGMAS * np.vdot(first, first).real / count**0.5


@pytest.mark.parametrize("promise, case", PROMISES)
def test_promise(promise, case, rng):
    make, make_inputs = CASES[case]
    promise(make(), make_inputs(rng))


def test_the_tables_agree():
    assert set(KINDS.values()) <= set(VALID)
