# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulator gives the first release's counts, and opens what that release stored."""
import json
import shutil

import pytest
from gnuradio.mimosm import sim
from support import ROOT, run_mimosm, simulate

RELEASED = ROOT / "tests" / "released"
COUNTS = json.loads((RELEASED / "sim_counts.json").read_text())


def counts(result):
    keys = ("codewords", "bits", "codeword_errors", "bit_errors")
    return [
        [curve["name"], *([point[key] for key in keys] for point in curve["points"])]
        for curve in result["curves"]
    ]


def assert_same_counts(ours, released):
    """Another instruction set may round a few decisions otherwise. Other draws would move a count
    five times as far as is allowed here."""
    assert [curve[0] for curve in ours] == [curve[0] for curve in released]
    for (name, *points), (_, *before) in zip(ours, released):
        for (*sizes, words, bits), (*old_sizes, old_words, old_bits) in zip(
            points, before, strict=True
        ):
            slack = 1 + 0.2 * old_words**0.5
            assert sizes == old_sizes and abs(words - old_words) <= slack, name
            assert abs(bits - old_bits) <= slack * max(1, old_bits / max(old_words, 1)), name


@pytest.mark.parametrize("line", COUNTS)
def test_a_seed_gives_the_released_counts(line, tmp_path):
    shutil.copy(RELEASED / "channels.npy", tmp_path)
    result = simulate(tmp_path, f"--snr 9 --max-codewords 5000 --errors 1e15 {line}")
    assert_same_counts(counts(result), COUNTS[line])


def test_a_released_scenario_resumes_from_a_released_checkpoint(tmp_path):
    shutil.copy(RELEASED / "result.json.checkpoint", tmp_path)
    words = "sim", RELEASED / "scenario.yaml", "--out", "result.json", "--jobs", 1
    assert "resuming 32 of 32 points" in run_mimosm(*words, cwd=tmp_path).stderr
    ours, released = sim.load(tmp_path / "result.json"), sim.load(RELEASED / "result.json")
    assert_same_counts(counts(ours), counts(released))
    assert ours["scenario"] == released["scenario"]
    for curve, before in zip(ours["curves"], released["curves"]):
        assert all(curve[key] == before[key] for key in before if key != "points")
        assert set(curve["points"][0]) >= set(before["points"][0])


def test_a_released_result_is_drawn_and_tabled(tmp_path):
    run_mimosm("plot", RELEASED / "result.json", "--out", "p.svg", cwd=tmp_path)
    assert "dsm-2tx-qpsk" in (tmp_path / "p.svg").read_text()
    curves = sim.load(RELEASED / "result.json")["curves"]
    assert len(curves) == 16 and all(len(sim.table(c).splitlines()) == 4 for c in curves)
