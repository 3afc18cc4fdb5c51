# SPDX-License-Identifier: GPL-3.0-or-later
import json
import signal
import subprocess

import numpy as np
import pytest
from anchors import ANCHORS
from gnuradio import mimosm
from gnuradio.mimosm.sim.running.interrupt import deferred_interrupt
from gnuradio.mimosm.sim.scenario.values import snr_list
from gnuradio.mimosm.sim.scenario.recipe import Recipe
from matplotlib.image import imread
from scipy import stats
from support import SIGMAS, command, gaussian, run_mimosm, shared_data


@pytest.fixture
def sim(tmp_path):
    def run(options, *more):
        run_mimosm("sim", "--jobs", 1, *options.split(), *more, "--out", "out.json", cwd=tmp_path)
        return json.loads((tmp_path / "out.json").read_text())

    return run


def points(result, curve=0):
    return result["curves"][curve]["points"]


def assert_same_rate(ours, theirs, our_errors, their_errors, digits=0):
    """`digits` is the rounding of the reference, as a share of it."""
    assert abs(np.log(ours / theirs)) < SIGMAS * np.sqrt(1 / our_errors + 1 / their_errors) + digits


@pytest.mark.parametrize("errors", [1500, pytest.param(20000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name, n_rx, snr_db, wrong, total, ber, bound", ANCHORS)
def test_anchors(sim, errors, name, n_rx, snr_db, wrong, total, ber, bound):
    (point,) = points(sim(f"--codebook {name} --n-rx {n_rx} --snr {snr_db} --errors {errors}"))
    count = point["codeword_errors"]
    assert count >= errors
    assert_same_rate(count / point["codewords"], wrong / total, count, wrong)
    clusters = point["bit_errors"] ** 2 / point["bit_errors_squared"]
    assert_same_rate(
        point["bit_errors"] / point["bits"], ber, clusters, clusters * wrong / count, 5e-6 / ber
    )


def test_measured_channels(sim):
    result = sim(
        "--codebook esm-2tx6b sm-2tx-32qam smx-2tx-8psk --snr 16,22 --errors 1000",
        "--channel-file",
        shared_data("intel5300_3x2.npy"),
    )
    for curve, (at_16, errors_at_22) in enumerate([(4.01e-2, 86), (3.04e-2, 96), (2.07e-2, 12)]):
        for point, errors in zip(points(result, curve), (at_16 * 194400, errors_at_22)):
            assert point["codewords"] % (540 * 30) == 0
            assert_same_rate(point["cer"], errors / 194400, point["codeword_errors"], errors)


@pytest.mark.parametrize("count", [2, 70000])
def test_a_file_is_scaled_once_and_used_in_turn(sim, tmp_path, count):
    # Half the matrices have twice the mean power, and half have none.
    np.save(
        tmp_path / "h.npy", np.repeat([1e6j, 0], count // 2).reshape(2, -1, 1, 1).astype(">c16")
    )
    (point,) = points(sim("--codebook sm-1tx-bpsk --snr -3 --errors 20000 --channel-file h.npy"))
    expected = (stats.norm.sf(np.sqrt(2 * 2 * 10**-0.3)) + 0.5) / 2
    assert point["codewords"] % count == 0
    assert_same_rate(point["ber"], expected, point["bit_errors"], np.inf)


def test_counts_depend_on_the_seed_alone(sim):
    options = (
        "--codebook esm-2tx6b --n-rx 2 --errors 500 --tx-corr 0.5 --rx-corr medium --k-factor 1"
    )
    one, many = (points(sim(options, "--snr", "10:10:30", "--jobs", jobs)) for jobs in (1, 5))
    assert one == many
    assert points(sim(options, "--snr", 20)) == one[1:2]
    assert points(sim(options, "--snr", 20, "--seed", 1)) != one[1:2]


def test_table_file_and_plot(tmp_path):
    done = command(
        "mimosm",
        "sim",
        *"--codebook SMX-2tx-qpsk --detector ml ZF --n-rx 3 --snr -5:30:55 "
        "--max-codewords 5e3 --out r.json --plot".split(),
        cwd=tmp_path,
    )
    result = json.loads((tmp_path / "r.json").read_text())
    assert result["format"] == 1 and result["complete"]
    assert [curve["name"] for curve in result["curves"]] == ["smx-2tx-qpsk", "smx-2tx-qpsk zf"]
    first, _, last = points(result)
    assert (first["snr_db"], last["codewords"], last["bits"], last["bit_errors"]) == (
        -5,
        5000,
        20000,
        0,
    )
    exact = stats.binomtest(first["codeword_errors"], first["codewords"]).proportion_ci()
    assert first["cer_interval"] == pytest.approx(list(exact))
    assert (
        last["cer_interval"] == last["ber_interval"] == pytest.approx([0, 1 - 0.025 ** (1 / 5000)])
    )
    assert f"{exact.low:8.2e} to {exact.high:8.2e}" in done.stdout and "%|" in done.stderr
    assert imread(tmp_path / "r.png").std() > 0.05
    assert sorted(path.name for path in tmp_path.iterdir()) == ["r.json", "r.png"]


def test_the_bit_interval_covers_the_true_rate():
    (link,) = Recipe({"codebook": ["esm-4tx8b"], "n_rx": 4}).links()
    truth = link.run(10, 0, 0, 500000)
    intervals = [link.run(10, seed, 0, 1000).ber_interval() for seed in range(1, 1001)]
    covered = sum(low < truth.bit_errors / truth.bits < high for low, high in intervals)
    # Treating the bits as independent would cover about 680.
    assert abs(covered - 950) < SIGMAS * np.sqrt(1000 * 0.95 * 0.05)


def test_an_interrupt_waits_for_a_safe_point():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with deferred_interrupt() as raise_if_interrupted:
            raise_if_interrupted()
            signal.raise_signal(signal.SIGINT)
            with pytest.raises(KeyboardInterrupt):
                raise_if_interrupted()
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)


def test_an_interrupt_keeps_the_finished_points(tmp_path):
    line = "mimosm sim --codebook ssk-2tx --n-rx 2 --snr 0,150 --max-codewords 1e14 --out r.json"
    words = line.split()
    with subprocess.Popen(
        words,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            # The signal comes while the bar is drawn, which is the worst moment for it.
            assert any("at 150 dB" in text for text in child.stderr)
            child.send_signal(signal.SIGINT)
            assert "ssk-2tx" in child.communicate(timeout=60)[0]
        finally:
            child.kill()
    result = json.loads((tmp_path / "r.json").read_text())
    assert child.returncode == 130 and not result["complete"] and len(points(result)) == 1


@pytest.mark.parametrize(
    "text, values",
    [
        ("10:2:15", [10, 12, 14]),
        ("0:0.1:0.3", [0, 0.1, 0.2, 0.3]),
        ("6:-3:0", [6, 3, 0]),
        ("1:3", [1, 2, 3]),
        ("-2, 1e1 3:1:4,3", [-2, 10, 3, 4]),
        (" 5 : 5 : 5 ", [5]),
    ],
)
def test_snr_lists(text, values):
    assert snr_list(text) == values


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--codebook esm-9", "unknown codebook"),
        ("--n-rx 0", "from 1 to 64"),
        ("--snr 10:0:20", "START:STEP:STOP"),
        ("--snr 10:20:2", "START:STEP:STOP"),
        ("--snr 0:30:2", "the order is"),
        ("--snr nan", "number"),
        ("--snr 0:1e-9:1", "at most 1000"),
        ("--errors 0", "--errors"),
        ("--tx-corr 2", "tx_corr"),
        ("--codebook smx-8tx-64qam", "too large"),
        ("--n-rx 1 --detector zf", "zero forcing"),
        ("--out absent/r.json", "does not exist"),
        ("--out .", "is a folder"),
        ("--plot p.txt", ".png"),
        ("--channel-file absent.npy", "absent.npy"),
        ("--channel-file text.npy", "not a .npy"),
        ("--channel-file cut.npy", "damaged"),
        ("--channel-file pickle.npy", "not an array of numbers"),
        ("--channel-file flat.npy", "(6,)"),
        ("--channel-file nan.npy", "first in number 1"),
        ("--channel-file zero.npy", "only zeros"),
        ("--channel-file turned.npy", "2 receive and 3 transmit"),
        ("--channel-file good.npy --codebook esm-4tx8b", "has 4 transmit"),
        ("--channel-file good.npy --k-factor 2", "do not apply"),
        ("--channel-file good.npy --out good.npy", "different files"),
    ],
)
def test_bad_input_names_the_cause_and_keeps_old_results(options, cause, tmp_path, rng):
    good = gaussian(rng, 4, 3, 2)
    files = {
        "good": good,
        "turned": good.transpose(0, 2, 1),
        "flat": good[0].ravel(),
        "zero": 0 * good,
        "nan": good * np.array([1, np.nan, 1, 1])[:, None, None],
        "pickle": good.astype(object),
    }
    for name, array in files.items():
        np.save(tmp_path / name, array)
    (tmp_path / "cut.npy").write_bytes((tmp_path / "good.npy").read_bytes()[:-9])
    (tmp_path / "text.npy").write_text("1 2\n3 4\n")
    (tmp_path / "r.json").write_text("old")
    words = f"sim --codebook esm-2tx4b --n-rx 3 --snr 5 --out r.json {options}".split()
    assert cause in run_mimosm(*words, status=2, cwd=tmp_path).stderr
    assert (tmp_path / "r.json").read_text() == "old"


def test_list():
    text = run_mimosm("list").stdout
    for name in [
        *mimosm.codebook.listed_names(),
        *mimosm.channel_stats.profile_names(),
        "gsm-4tx-2-qpsk",
        mimosm.isa(),
    ]:
        assert name in text


def test_demo(tmp_path):
    text = command("mimosm", "demo", "--codewords", 100000, cwd=tmp_path).stdout
    esm, sm, smx = (
        int(line.split()[2]) for line in text.splitlines() if line.split()[:1] == ["16"]
    )
    assert_same_rate(esm / 1e5, 2.00e-3, esm, 998)
    assert esm < smx < sm and mimosm.isa() in text and text.count("Mbit/s") == 3
    assert imread(tmp_path / "demo.png").std() > 0.05
