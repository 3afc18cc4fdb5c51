# SPDX-License-Identifier: GPL-3.0-or-later
"""EXIT curves, and the tools of `mimosm design` for codebooks."""
import re

import numpy as np
import pytest
from gnuradio import mimosm
from gnuradio.mimosm.exit_chart import prior_sigmas
from support import SIGMAS, gaussian, run_mimosm

# The standard error of a mean over 2^15 codewords, whose information deviates by less than 0.5.
ERROR = 0.5 / 2**7.5


def test_the_priors_have_their_information():
    found = prior_sigmas([0, 0.1607, 0.4859, 0.5, 0.76, 0.9128])
    np.testing.assert_allclose(found, [0, 1, 2, 2.0435, 3, 4], atol=1e-3)


@pytest.mark.parametrize(
    "name, ends", [("smx-2tx-16qam", (0.555, 0.717)), ("sm-4tx-64qam", (0.510, 0.714))]
)
def test_the_ends_of_a_curve_are_those_of_brute_force(name, ends):
    stats = mimosm.channel_stats(mimosm.codebook(name).n_tx, 2)
    first, middle, last = mimosm.design.detector_exit(name, stats, 10, [0, 0.5, 1])
    assert first < middle < last
    np.testing.assert_allclose([first, last], ends, atol=SIGMAS * np.hypot(ERROR, 0.002))


def test_gray_qpsk_gains_nothing_from_priors():
    curve = mimosm.design.detector_exit("smx-1tx-qpsk", [[[1]]], 0, [0, 0.5, 1])
    assert np.ptp(curve) < 1e-4 and abs(curve[0] - 0.9719 / 2) < SIGMAS * ERROR


@pytest.mark.parametrize("k", [1024, 3072])
def test_the_decoder_turns_just_above_its_rate(k):
    code, rate = mimosm.ldpc_code(k, 4096), k / 4096
    none, below, above = mimosm.design.decoder_exit(code, [0, rate - 0.05, rate + 0.12], samples=1)
    assert abs(none) < 1e-6 and below < 0.5 and above > 0.9


def numbers(text, start):
    (line,) = [line for line in text.splitlines() if line.split()[:1] == [start]]
    return np.array(re.findall(r"-?\d+\.?\d*", line.replace(start, "", 1)), float)


def test_the_command_prints_limits_and_levels():
    text = run_mimosm(*"design codebook esm-4tx8b --n-rx 4 --rate 1/2 --snr 3".split()).stdout
    limits, information = numbers(text, "1/2"), numbers(text, "3")
    np.testing.assert_allclose(limits[:3], [4, 1.4, 5.6], atol=0.151)
    assert len(limits) == 11 and limits[3:].sum() == pytest.approx(4, abs=0.04)
    levels = [0.22, 0.32, 0.50, 0.62, 0.75, 0.75, 0.81, 0.82]
    np.testing.assert_allclose(information[2:], levels, atol=0.021)
    assert information[1] < information[0] == pytest.approx(information[2:].sum(), abs=0.04)


def test_the_command_draws_a_chart_of_measured_channels(tmp_path, rng):
    np.save(tmp_path / "h.npy", gaussian(rng, 8192, 2, 2))
    line = "design exit smx-2tx-16qam --snr 10 --detector ml mmse-pic --channel-file h.npy"
    text = run_mimosm(*line.split(), cwd=tmp_path).stdout
    ml, pic = (np.array(row.split()[-5:], float) for row in text.splitlines()[1:])
    assert pic[0] < ml[0] and pic[-1] == pytest.approx(ml[-1], abs=0.002)
    assert (
        abs(ml[0] - 0.555) < SIGMAS * 2 * ERROR and (tmp_path / "exit.png").stat().st_size > 10**4
    )


@pytest.mark.parametrize(
    "line, cause",
    [
        ("codebook esm-4tx8b --rate 2", "between 0 and 1"),
        ("codebook smx-4tx-64qam", "16"),
        ("codebook ssk-2tx --submatrices 2x2", "needs a --channel-file"),
        ("codebook ssk-2tx --channel-file h.npy --tx-corr 0.5", "does not apply"),
        ("exit ssk-2tx --snr 3 --plot exit.txt", "must end in"),
        ("exit esm-4tx8b --snr 3 --detector kbest", "multiplexing"),
    ],
)
def test_a_wrong_option_names_its_cause(line, cause, tmp_path):
    assert cause in run_mimosm("design", *line.split(), status=2, cwd=tmp_path).stderr
