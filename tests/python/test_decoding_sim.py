# SPDX-License-Identifier: GPL-3.0-or-later
"""Multilevel codes and passes in the simulator."""
import numpy as np
import pytest
from gnuradio.mimosm import sim
from support import SIGMAS, gaussian, simulate


def points(**options):
    result = sim.run(jobs=1, errors=10**6, **options)
    return [point for curve in result["curves"] for point in curve["points"]]


def assert_fewer(better, worse):
    a, b = better["codeword_errors"], worse["codeword_errors"]
    assert better["codewords"] == worse["codewords"] and b - a > SIGMAS * np.sqrt(a + b), (a, b)


def test_esm_loses_with_one_code_and_wins_with_levels():
    common = {"n_rx": 4, "snr": 3.5, "max_codewords": 64}
    (levels,) = points(codebook="esm-4tx8b", coding="multilevel:rate=1/2,uses=1024", **common)
    assert levels["bits"] == 64 * 4096
    for other in points(
        codebook=["esm-4tx8b", "smx-2tx-16qam"], coding="ldpc:uses=1024,passes=4", **common
    ):
        assert_fewer(levels, other)


def test_passes_help_mmse_pic():
    one, four = (
        points(
            codebook="smx-4tx-16qam",
            n_rx=4,
            detector="mmse-pic",
            coding=coding,
            snr=10.5,
            max_codewords=100,
        )[0]
        for coding in ("ldpc:uses=256", "ldpc:uses=256,passes=4")
    )
    assert_fewer(four, one)


@pytest.mark.parametrize("coding", ["multilevel:uses=200", "ldpc:uses=200,passes=2"])
@pytest.mark.parametrize(
    "options",
    [
        {"grid": "lte", "profile": "eva", "doppler": 70, "estimator": ["lmmse", "ls", "perfect"]},
        {"grid": "psam", "doppler": 0.01},
        {"grid": "lte", "sir": 5},
        {"profile": "eva", "metric": ["cer", "mi"]},
        {"precoder": "svd"},
        {"codebook": "alamouti-16qam"},
        {"channel_file": gaussian(np.random.default_rng(0), 77, 3, 2)},
    ],
    ids=lambda options: "-".join(options),
)
def test_it_combines_with_other_parts(coding, options):
    link = {"codebook": "smx-2tx-16qam", "n_rx": 3, "coding": coding, "snr": [-6, 30]} | options
    found = points(max_codewords=8, **link)
    assert [point["cer"] for point in found] == [1, 0] * (len(found) // 2)


def test_each_user_has_its_own_code():
    strong, weak = points(
        codebook="smx-1tx-16qam",
        users=2,
        user_powers=[0, -20],
        n_rx=4,
        coding="ldpc:uses=200,passes=3",
        snr=8,
        max_codewords=20,
    )
    assert (strong["cer"], weak["cer"]) == (0, 1)


def test_estimating_again_makes_up_for_a_poor_estimator():
    link = {
        "codebook": "smx-2tx-16qam",
        "n_rx": 4,
        "grid": "lte:resource_blocks=2",
        "profile": "etu",
        "doppler": 300,
    }
    plain, again = (
        points(
            coding=f"ldpc:uses=304,passes=4,reestimate={flag}",
            estimator="ls",
            snr=7,
            max_codewords=150,
            **link,
        )[0]
        for flag in ("false", "true")
    )
    assert_fewer(again, plain)


@pytest.mark.parametrize(
    "line, cause",
    [
        ("--coding multilevel --detector mmse", "which is ml"),
        ("--coding multilevel --users 2", "no --users"),
        ("--coding multilevel:uses=10", "from 64 to 8192"),
        ("--coding multilevel:passes=2", "has no option passes"),
        ("--coding ldpc:passes=0", "passes must be from 1"),
        ("--coding ldpc:passes=2 --grid lte --detector robust", "--coding ldpc"),
        ("--coding ldpc:passes=2 --precoder thp", "--coding ldpc"),
        ("--coding ldpc:passes=2 --users 2", "one stream"),
        ("--coding ldpc:reestimate=true", "needs a --grid"),
        ("--coding ldpc:reestimate=true,uses=100 --grid lte", "152 data elements"),
    ],
)
def test_what_cannot_work_is_refused(line, cause, tmp_path):
    assert cause in simulate(tmp_path, f"--codebook smx-2tx-qpsk --n-rx 2 --snr 0 {line}", status=2)
