# SPDX-License-Identifier: GPL-3.0-or-later
"""Setters take effect, and are safe while a block runs."""
import time

import numpy as np
import pytest
from gnuradio import blocks, gr
from stream_cases import CASES, SLOW
from support import finish, ports, source


@pytest.mark.parametrize(
    "case",
    [
        "kronecker, hold",
        "fading_source",
        "grid_fading",
        "apply",
        "ml, soft",
        "linear",
        "kbest",
        "lmmse, psam",
        "robust",
        "thp",
        "thp_receiver",
        "user",
        "isi_receiver",
        "linear_precoder",
        "mean_feedback",
        "covariance",
        "switch",
        "switch_receiver",
        "csi_feedback",
        "irc",
        "rb",
        "irc_preprocessor",
        "sttc_decoder, weighted",
        "antenna_weights",
        "optimum",
        "optimum, trained",
        "stats_estimator",
    ],
)
def test_setters_are_safe_while_running(case, rng):
    make, make_inputs = CASES[case]
    inputs, block, graph = make_inputs(rng), make(), gr.top_block()
    outputs = ports(make().process(*inputs))
    for port, array in enumerate([] if isinstance(inputs[0], int) else ports(inputs)):
        graph.connect(source(array, repeat=True), (block, port))
    for port, array in enumerate(outputs):
        graph.connect((block, port), blocks.null_sink(array[0].nbytes))
    setters = [
        getattr(block, name) for name in dir(block) if name in ("set_noise_var", "set_doppler")
    ]
    graph.start()
    deadline, marks = time.monotonic() + 30, set()
    while len(marks) < 100 and time.monotonic() < deadline:
        for setter in setters:
            setter(rng.uniform(1e-3, 0.1))
            with pytest.raises(ValueError):
                setter(-1)
        if case == "robust":
            block.set_stats([SLOW.with_doppler(rng.uniform(1, 500))] * rng.integers(1, 4))
        marks.add(block.nitems_written(0))
    graph.stop()
    finish(graph)
    assert setters and len(marks) == 100


@pytest.mark.parametrize(
    "case",
    [
        "kronecker",
        "apply",
        "ml, soft",
        "linear",
        "kbest",
        "linear, symbols",
        "lmmse",
        "ls, long psam",
        "robust",
        "combiner, symbols",
        "thp, largest",
        "thp_receiver",
        "vblast",
        "user",
        "isi_receiver",
        "linear_precoder",
        "mean_feedback",
        "covariance",
        "switch",
        "switch_receiver",
        "irc",
        "rb",
        "irc_preprocessor",
        "sttc_decoder, weighted",
        "antenna_weights",
        "optimum",
        "optimum, trained",
        "stats_estimator",
    ],
)
def test_set_noise_var_takes_effect(case, rng):
    make, make_inputs = CASES[case]
    inputs, block = make_inputs(rng), make()
    before = ports(block.process(*inputs))
    original = 0.1 if case in ("kronecker", "apply") else 1
    for noise_var in (0.5, original):
        block.reset()
        block.set_noise_var(noise_var)
        assert all(map(np.array_equal, ports(block.process(*inputs)), before)) == (
            noise_var == original
        )
