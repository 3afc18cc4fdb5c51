# SPDX-License-Identifier: GPL-3.0-or-later
"""Setters take effect."""
import numpy as np
import pytest
from block_cases import CASES
from support import ports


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
